// The part of each face that no opaque one should show over.

import { areaOf, type Polygon, within } from '../geometry/polygon.js';
import { writesDepth } from '../scene/stage.js';
import { sharedSides, slabOf, toleranceBetween } from './contact.js';
import { type Division, divide } from './cover.js';
import { FaceSet } from './face-set.js';
import { BACK, type Faces, FRONT, objectOf, triangleOf } from './faces.js';
import type { OrderRules } from './order.js';
import { isSeeThrough } from './see-through.js';

export interface PairingRules extends OrderRules {
  /** Whether the fights of two objects, by their places, are accepted. */
  ignores(a: number, b: number): boolean;
}

/** A convex part of a face, and the sides from which it should show. */
export interface ShowingPart {
  sides: number;
  polygon: Polygon;
}

export interface Showing {
  /** For each face that is covered anywhere. */
  parts: Map<number, ShowingPart[]>;
  /** For a face, the masked ones that should show over it. Only their texels say where they do. */
  cutOuts: Map<number, number[]>;
}

/** A face under this many masked ones is taken to be hidden, so that a deep stack of them stays cheap. */
const MOST_CUT_OUTS = 6;
const NOWHERE: ShowingPart[] = [];

export const isIgnored = ({ owners }: Faces, { ignores }: PairingRules, a: number, b: number): boolean =>
  ignores(owners[a], owners[b]);

export function hasHoles(faces: Faces, face: number): boolean {
  return objectOf(faces, face).material.alphaMode === 'mask' && isSeeThrough(faces, face, triangleOf(faces, face));
}

/** Only faces that show somewhere cover others, so hidden layers cost little. */
export function showingOf(faces: Faces, order: Uint32Array, rules: PairingRules): Showing {
  const showing: Showing = { parts: new Map(), cutOuts: new Map() };
  const [opaque, masked] = [new FaceSet(faces), new FaceSet(faces)];

  /** What some covers leave of a part. One that is drawn from a single side leaves the other. */
  function uncovered(face: number, { sides, polygon }: ShowingPart, covers: FaceSet): ShowingPart[] {
    let isUneven = false;
    const dividedFrom = (from: number, part: Polygon): Division =>
      divide(face, part, {
        covers,
        slack: faces.roundings[faces.owners[face]] / 2,
        slabOf(cover) {
          const shared = isIgnored(faces, rules, face, cover) ? 0 : sharedSides(faces, face, cover) & from;
          isUneven ||= shared !== 0 && shared !== from;
          return shared === from ? slabOf(faces, cover, toleranceBetween(faces, face, cover)) : undefined;
        },
      });
    const { rest } = dividedFrom(sides, polygon);
    if (!isUneven) return rest.map((own) => ({ sides, polygon: own }));
    const without =
      (side: number) =>
      (part: ShowingPart): ShowingPart[] => {
        const division = dividedFrom(side, part.polygon);
        const covered = division.covered.map(({ polygon: own }) => ({ sides: part.sides & ~side, polygon: own }));
        return [...covered, ...division.rest.map((own) => ({ ...part, polygon: own }))].filter((own) => own.sides > 0);
      };
    return rest
      .map((own) => ({ sides, polygon: own }))
      .flatMap(without(FRONT))
      .flatMap(without(BACK));
  }

  for (const face of order) {
    const triangle = triangleOf(faces, face);
    let parts = uncovered(face, { sides: faces.sides[face], polygon: triangle }, opaque);
    const masks =
      parts.length > 0 ? masked.on(face, triangle).filter((mask) => !isIgnored(faces, rules, face, mask)) : [];
    if (masks.length > 0) showing.cutOuts.set(face, masks);
    const depth = masks.reduce(
      (sum, mask) => sum + areaOf(within(triangle, slabOf(faces, mask, toleranceBetween(faces, face, mask)), 0)),
      0,
    );
    if (depth > MOST_CUT_OUTS * areaOf(triangle)) parts = parts.flatMap((part) => uncovered(face, part, masked));
    if (parts.length !== 1 || parts[0].polygon !== triangle || parts[0].sides !== faces.sides[face])
      showing.parts.set(face, parts.length > 0 ? parts : NOWHERE);
    if (parts.length > 0 && writesDepth(objectOf(faces, face))) (hasHoles(faces, face) ? masked : opaque).add(face);
  }
  return showing;
}
