// The pieces in which faces overlap. Where many lie in one place, each is paired only with the one that should show.

import { pairKey, type SceneObject, writesDepth } from '../scene/stage.js';
import { eachItem, itemBox } from './bvh.js';
import { cosineOf, mayOverlap, roundingBetween, sharedSides, slabOf, toleranceBetween } from './contact.js';
import { BACK, type Faces, FRONT, objectOf, opposite, triangleOf } from './faces.js';
import { compareOffsets, type OrderRules } from './order.js';
import { areaOf, boxOf, diagonalOf, type Polygon, subtract, within } from './polygon.js';

/** A convex part of the overlap of two faces. */
export interface Piece {
  /** The face that should show. The polygon lies in it. */
  over: number;
  under: number;
  /** The sides of `over` from which both are drawn. */
  sides: number;
  polygon: Polygon;
}

export interface PairingRules extends OrderRules {
  /** By `pairKey`, the pairs of objects whose fights are accepted. */
  ignored: ReadonlySet<number>;
}

export interface Pairing {
  pieces: Piece[];
  /** For a face, the masked ones that should show over it. Only their texels say where they do. */
  cutOuts: Map<number, number[]>;
}

/** The part of a face that no opaque one should show over, from some of its sides. */
interface Showing {
  sides: number;
  parts: Polygon[];
}

/** A face under this many masked ones is taken to be hidden, so that a deep stack of them stays cheap. */
const MOST_CUT_OUTS = 6;
/** Float64's error in a height over a plane, as a share of float32's. */
const SLACK = 1e-6;

/** Pairs faces, from the first in precedence to the last. */
export function pairFaces(
  faces: Faces,
  order: Uint32Array,
  rules: PairingRules,
  onFace: (done: number) => void,
): Pairing {
  const pieces: Piece[] = [];
  const cutOuts = new Map<number, number[]>();
  // Only faces that have had their turn and show somewhere have an entry, so hidden layers cost little.
  const showing: (Showing[] | undefined)[] = new Array(faces.owners.length).fill(undefined);
  const isIgnored = (a: number, b: number): boolean =>
    rules.ignored.size > 0 && rules.ignored.has(pairKey(faces.owners[a], faces.owners[b]));
  const isOrdered = (a: SceneObject, b: SceneObject): boolean => rules.offsetsWork && compareOffsets(a, b) !== 0;

  function piecesOf(over: number, under: number): Piece[] {
    const slab = slabOf(faces, under, toleranceBetween(faces, over, under));
    const rounding = roundingBetween(faces, over, under);
    const found: Piece[] = [];
    for (const { sides: open, parts } of showing[over] ?? []) {
      const sides = open & sharedSides(faces, over, under);
      for (const part of sides === 0 ? [] : parts) {
        const polygon = within(part, slab, SLACK * rounding);
        if (polygon.length > 0 && 2 * areaOf(polygon) > rounding * diagonalOf(boxOf(polygon)))
          found.push({ over, under, sides, polygon });
      }
    }
    return found;
  }

  function without(polygon: Polygon, face: number, covers: number[]): Polygon[] {
    const holes = covers.map((cover) => ({
      planes: slabOf(faces, cover, toleranceBetween(faces, face, cover)),
      box: itemBox(faces.bvh, cover),
    }));
    return subtract(polygon, holes, faces.roundings[faces.owners[face]] / 2);
  }

  /** What is left of a face where some others, which cover it, do not. */
  function uncovered(face: number, covers: number[]): Showing[] {
    const drawnFrom = (side: number): number[] => covers.filter((cover) => sharedSides(faces, face, cover) & side);
    const isEven = covers.every((cover) => sharedSides(faces, face, cover) === faces.sides[face]);
    return (isEven ? [faces.sides[face]] : [FRONT, BACK]).flatMap((sides) => {
      const parts = sides & faces.sides[face] ? without(triangleOf(faces, face), face, drawnFrom(sides)) : [];
      return parts.length > 0 ? [{ sides, parts }] : [];
    });
  }

  function pair(face: number): void {
    const object = objectOf(faces, face);
    const above: number[] = [];
    eachItem(faces.bvh, itemBox(faces.bvh, face), (other) => {
      if (showing[other] && mayOverlap(faces, other, face) && !isIgnored(other, face)) above.push(other);
    });
    const covers: number[] = [];
    const masks: number[] = [];
    const blended: Piece[] = [];
    let maskedArea = 0;
    for (const over of above.sort((a, b) => a - b)) {
      const other = objectOf(faces, over);
      const found = writesDepth(object) || writesDepth(other) ? piecesOf(over, face) : [];
      if (!isOrdered(other, object)) for (const piece of found) (writesDepth(other) ? pieces : blended).push(piece);
      if (found.length === 0 || !writesDepth(other)) continue;
      const isMasked = other.material.alphaMode === 'mask';
      (isMasked ? masks : covers).push(over);
      if (isMasked) for (const { polygon } of found) maskedArea += areaOf(polygon);
    }
    // A face that writes no depth fights only with the one that shows through it.
    for (const piece of blended)
      for (const polygon of without(piece.polygon, face, covers)) pieces.push({ ...piece, polygon });
    if (masks.length > 0) cutOuts.set(face, masks);
    const isDeep = maskedArea > MOST_CUT_OUTS * areaOf(triangleOf(faces, face));
    const left = uncovered(face, isDeep ? [...covers, ...masks] : covers);
    if (left.length > 0) showing[face] = left;
  }

  order.forEach((face, done) => {
    pair(face);
    onFace(done);
  });
  return { pieces, cutOuts };
}

/** The sides of a piece's lower face from which both are drawn. */
export function sidesOfUnder(faces: Faces, { over, under, sides }: Piece): number {
  return cosineOf(faces, over, under) < 0 ? opposite(sides) : sides;
}
