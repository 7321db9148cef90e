// Which parts of each face of a pile are cut, and which are sunk. The piles are gone through from the top down.

import { remembered } from '../cached.js';
import { areaOf, heightOver, type Plane, type Polygon, within } from '../geometry/polygon.js';
import { groupBy, sumOf } from '../lists.js';
import { cosineOf, roundingBetween, slabOf, toleranceBetween } from '../scan/contact.js';
import { type Covered, divide } from '../scan/cover.js';
import { FaceSet } from '../scan/face-set.js';
import { isStandIn, planeOf, triangleOf } from '../scan/faces.js';
import { membersOf } from '../scan/members.js';
import { isIgnored } from '../scan/showing.js';
import { bends, reasonAgainstCut, sinkDirection } from './permit.js';
import type { SinkReason } from './report.js';
import { apartFrom, isTooCoarse, type Site } from './site.js';

/** A part of a loser that goes deeper. */
export interface Sunk extends Covered {
  face: number;
  reason: SinkReason;
  /** 1 along the face's normal, and -1 against it. */
  direction: number;
}

/** One of the file's faces, in convex parts. */
export interface Claimed {
  face: number;
  cut: Covered[];
  sunk: Sunk[];
  rest: Polygon[];
}

/** An object is removed whole if so much of it goes that the rest is rounding. */
const WHOLE = 0.99999;

/** How far the corners of a polygon lie from a plane at most. */
export function gapBetween(polygon: Polygon, plane: Plane): number {
  let gap = 0;
  for (let at = 0; at < polygon.length; at += 3) gap = Math.max(gap, Math.abs(heightOver(plane, polygon, at)));
  return gap;
}

/** A face that bends cannot be divided, so all of it goes with its first part. */
function wholeIfBent(site: Site, claimed: Claimed, first = claimed.sunk.at(0)): Claimed {
  const { face } = claimed;
  if (!first || !bends(site, face)) return claimed;
  return { face, cut: [], sunk: [{ ...first, polygon: triangleOf(site.faces, face) }], rest: [] };
}

export class Claims {
  /** By patch: how far a point that was cut from it may be from the surface that stays. */
  readonly drifts = new Map<number, number>();
  /** The patches that stand in for what was cut. */
  readonly standing = new Set<number>();
  /** The faces that still show somewhere, or could in some state. */
  readonly covers: FaceSet;
  private readonly site: Site;
  private readonly kept: ReadonlySet<number>;
  private readonly isRaising: boolean;

  /** The objects in `kept` are never cut. With `isRaising`, the covers are the faces beneath. */
  constructor(site: Site, kept: ReadonlySet<number>, isRaising = false) {
    this.isRaising = isRaising;
    this.site = site;
    this.kept = kept;
    this.covers = new FaceSet(site.faces);
  }

  /** The space that a winner covers of a loser, up to a gap. Undefined if they are not mended against each other. */
  slabOver(winner: number, loser: number, gap = apartFrom(this.site)): Plane[] | undefined {
    const { faces, findings, pileOf } = this.site;
    if (pileOf(winner) !== pileOf(loser) || isIgnored(faces, findings.rules, winner, loser)) return undefined;
    if (isTooCoarse(this.site, winner)) return undefined;
    // With rounding to spare, so that what remains of a slanting face is clear of the tolerance.
    const reach = toleranceBetween(faces, winner, loser) + roundingBetween(faces, winner, loser);
    return slabOf(faces, winner, Math.min(reach, Math.max(gap, 2 * faces.roundings[faces.owners[loser]])));
  }

  /** Which way a face must go to get clear of a cover: 1 along its normal, and -1 against it. */
  directionFrom(cover: number, face: number, polygon: Polygon): number {
    const { site } = this;
    if (!this.isRaising) return sinkDirection(site, cover, face, polygon);
    return -sinkDirection(site, face, cover, polygon) * Math.sign(cosineOf(site.faces, face, cover));
  }

  /** How far a polygon that is cut from under a cover would be from the surface that stays. */
  private driftUnder(cover: number, polygon: Polygon): number {
    const { faces } = this.site;
    return (this.drifts.get(faces.patches[cover]) ?? 0) + gapBetween(polygon, planeOf(faces, cover));
  }

  private reasonAt(winner: number, loser: number, polygon: Polygon): SinkReason | undefined {
    const { site, kept } = this;
    return reasonAgainstCut(site, winner, loser, polygon) ?? (kept.has(site.faces.owners[loser]) ? 'whole' : undefined);
  }

  /** For a pile that is gone through from the bottom up: what is not cut of a face, raised where it lies on another. */
  raised({ face, cut, sunk: lowered, rest }: Claimed): Claimed {
    const { site, covers } = this;
    const { faces } = site;
    const slack = faces.roundings[faces.owners[face]] / 2;
    const slabOf = (loser: number): Plane[] | undefined => {
      const slab = this.slabOver(loser, face);
      const overlap = slab ? within(triangleOf(faces, face), slab, slack) : [];
      return overlap.length > 0 && this.reasonAt(face, loser, overlap) ? slab : undefined;
    };
    const divisions = [...rest, ...lowered.map(({ polygon }) => polygon)].map((part) =>
      divide(face, part, { covers, slack, slabOf }),
    );
    const sunk = divisions
      .flatMap(({ covered }) => covered)
      .map(({ cover, polygon }): Sunk => {
        const direction = this.directionFrom(cover, face, polygon);
        return { face, cover, polygon, direction, reason: this.reasonAt(face, cover, polygon) ?? 'see-through' };
      });
    return wholeIfBent(site, { face, cut, sunk, rest: divisions.flatMap((own) => own.rest) });
  }

  of(face: number): Claimed {
    const { site, covers, drifts } = this;
    const { faces } = site;
    const triangle = triangleOf(faces, face);
    const slack = faces.roundings[faces.owners[face]] / 2;
    const known = new Map<number, { slab?: Plane[]; overlap: Polygon; reason?: SinkReason }>();
    const termsOf = (cover: number) =>
      remembered(known, cover, () => {
        const slab = this.slabOver(cover, face, site.room);
        const overlap = slab ? within(triangle, slab, slack) : [];
        if (overlap.length === 0) return { overlap };
        const reason = this.reasonAt(cover, face, overlap);
        const drift = this.driftUnder(cover, overlap);
        return {
          overlap,
          reason,
          slab: reason ? this.slabOver(cover, face) : drift <= site.room + 4 * slack ? slab : undefined,
        };
      });
    const divided = (polygon: Polygon, isCut: boolean) =>
      divide(face, polygon, {
        covers,
        slack,
        slabOf: (cover) => ((termsOf(cover).reason === undefined) === isCut ? termsOf(cover).slab : undefined),
      });

    const directions = new Map<number, number>();
    const sunkUnder = ({ cover, polygon }: Covered): Sunk => {
      const { overlap, reason = 'moves' } = termsOf(cover);
      const direction = remembered(directions, cover, () => this.directionFrom(cover, face, overlap));
      return { face, cover, polygon, reason, direction };
    };
    const { covered: cut, rest: uncut } = divided(triangle, true);
    const maySink = [...known.values()].some(({ reason }) => reason);
    const others = uncut.map((part) => (maySink ? divided(part, false) : { covered: [], rest: [part] }));
    const sunk = others.flatMap(({ covered }) => covered.map(sunkUnder));
    const isCutInPart = cut.length > 0 && uncut.length > 0 && bends(site, face);
    const first = sunk.at(0) ?? (isCutInPart ? sunkUnder(cut[0]) : undefined);
    const claimed = wholeIfBent(site, { face, cut, sunk, rest: others.flatMap(({ rest }) => rest) }, first);
    for (const { cover, polygon } of claimed.cut) {
      const drift = this.driftUnder(cover, polygon);
      this.standing.add(faces.patches[cover]);
      drifts.set(faces.patches[face], Math.max(drifts.get(faces.patches[face]) ?? 0, drift));
    }
    return claimed;
  }
}

/** The faces of the piles as they are searched, a patch at a time, from the top down. */
export function patchesInOrder({ findings, faces, pileOf }: Site): number[][] {
  const members = [...findings.order].filter((face) => pileOf(face) >= 0);
  return [...groupBy(members, (face) => faces.patches[face]).values()];
}

/** The file's own faces for some of a patch. */
export const fileFacesOf = ({ faces }: Site, some: number[]): Iterable<number> =>
  isStandIn(faces, some[0]) ? membersOf(faces, some[0]) : some;

/** The objects that cuts would remove whole, though they look unlike what covers them. */
export function objectsToKeep(site: Site, patches: number[][]): Set<number> {
  const { faces, findings } = site;
  const areaIn = (some: Iterable<number>): number => sumOf([...some], (face) => areaOf(triangleOf(faces, face)));
  const wholes = new Map<number, number>();
  const wholeOf = (owner: number): number =>
    remembered(wholes, owner, () => {
      let area = 0;
      for (let face = faces.firstFaces[owner]; face < faces.firstFaces[owner + 1]; face++)
        area += areaOf(triangleOf(faces, face));
      return area;
    });
  const atRisk = new Set(
    [...groupBy(patches, ([face]) => faces.owners[face])].flatMap(([owner, own]) =>
      sumOf(own, areaIn) > WHOLE * wholeOf(owner) ? owner : [],
    ),
  );
  const piles = new Set(patches.flatMap(([face]) => (atRisk.has(faces.owners[face]) ? site.pileOf(face) : [])));
  const claims = new Claims(site, new Set());
  const [lost, unlike] = [new Map<number, number>(), new Set<number>()];
  for (const face of patches.filter(([first]) => piles.has(site.pileOf(first))).flat()) {
    const owner = faces.owners[face];
    const { cut, sunk, rest } = claims.of(face);
    if (sunk.length + rest.length > 0) claims.covers.add(face);
    lost.set(owner, (lost.get(owner) ?? 0) + sumOf(cut, ({ polygon }) => areaOf(polygon)));
    const looksUnlike = ({ cover, polygon }: Covered): boolean => {
      const piece = { over: cover, under: face, sides: faces.sides[cover], polygon };
      return findings.looks.isAnyUnlike(piece);
    };
    if (atRisk.has(owner) && !unlike.has(owner) && cut.some(looksUnlike)) unlike.add(owner);
  }
  return new Set([...unlike].filter((owner) => (lost.get(owner) ?? 0) > WHOLE * wholeOf(owner)));
}
