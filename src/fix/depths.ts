// How deep each sunk part goes: a step below the lowest that covers it, and short of whatever lies behind it.

import { someItem } from '../geometry/bvh.js';
import { cosDegrees } from '../geometry/math.js';
import { boxOf, enclose, heightOver, type Polygon, pointsOf, wallsOf, within } from '../geometry/polygon.js';
import { addScaled, dot, scaled, type Vec3 } from '../geometry/vector.js';
import { groupBy } from '../lists.js';
import { cosineOf, roundingBetween, toleranceBetween } from '../scan/contact.js';
import { BACK, FRONT, isOfSheet, normalOf, planeOf, triangleOf } from '../scan/faces.js';
import { toleranceOf } from '../scan/scale.js';
import type { Claims, Sunk } from './claims.js';
import { apartFrom, bodyOf, type Site } from './site.js';

/** The parts of one patch that go one way, all by one depth. */
export interface Sinking {
  parts: Sunk[];
  direction: number;
  /** From 1: how many steps it goes below the top of its pile. */
  level: number;
  /** How far it stands before what covers it, and so must go besides. */
  lead: number;
  /** A smaller step would leave an overlap. */
  leastStep: number;
  /** These are set once its pile is known. They stay 0 where there is no room. */
  step: number;
  depth: number;
  /** On its way it passes through a face that it could not stop short of. */
  isCrossed?: boolean;
  /** Faces on its two sides push it opposite ways, so it cannot move. */
  isPinched?: boolean;
  /** It is a winner that goes forward, as what it covers has no room to go back. */
  isRaised?: boolean;
}

/** A step is this share of the room, where a pile has few layers. A corner moves farther than its faces do. */
const STEP_SHARE = 0.3;
/** In tolerances. */
const LEAST_STEP = 1.5;
/** Layers under so many share the lowest level, as the room would not hold more. */
export const MOST_LEVELS = 48;
/** A patch with more parts than this is taken to be sunk all over. */
const MOST_PARTS = 64;
/** A face within 10 degrees of a dent's floor would come out of it whole, and a steeper one by an edge. */
const BEHIND_COSINE = cosDegrees(10);

const wayOf = ({ faces }: Site, { face, direction }: Sunk): Vec3 => scaled(normalOf(faces, face), direction);

export function isSunkAt({ faces }: Site, { parts }: Sinking, polygon: Polygon): Sunk | undefined {
  if (parts.length > MOST_PARTS) return parts[0];
  const rounding = faces.roundings[faces.owners[parts[0].face]];
  return parts.find((part) => within(polygon, wallsOf(part.polygon, normalOf(faces, part.face)), rounding).length > 0);
}

/** For the sunk parts of one patch. `above` has those of the patches before it. */
export function sinkingsOf(site: Site, claims: Claims, sunk: Sunk[], above: ReadonlyMap<number, Sinking[]>): Sinking[] {
  const { faces } = site;
  return Array.from(
    groupBy(sunk, ({ direction }) => direction),
    ([direction, parts]) => {
      const sinking: Sinking = { parts, direction, level: 1, lead: 0, leastStep: 0, step: 0, depth: 0 };
      for (const part of parts) {
        const way = wayOf(site, part);
        let seen = 0;
        const isTooDeep = claims.covers.some(part.face, part.polygon, (cover) => {
          const slab = claims.slabOver(cover, part.face);
          const overlap = slab ? within(part.polygon, slab, faces.roundings[faces.owners[part.face]] / 2) : [];
          if (overlap.length === 0) return false;
          const isOpposed = cosineOf(faces, cover, part.cover) < 0;
          sinking.isPinched ||= isOpposed && claims.directionFrom(cover, part.face, overlap) !== direction;
          const higher = above
            .get(faces.patches[cover])
            ?.find((own) => dot(wayOf(site, own.parts[0]), way) > 0 && isSunkAt(site, own, overlap));
          const plane = planeOf(faces, cover, dot(normalOf(faces, cover), way) < 0 ? FRONT : BACK);
          const lead = Math.max(...pointsOf(overlap).map((point) => heightOver(plane, point)));
          sinking.level = Math.max(sinking.level, (higher?.level ?? 0) + 1);
          sinking.lead = Math.max(sinking.lead, lead + (higher?.lead ?? 0));
          // A grid is made finer where it would stand in the way.
          const tolerance = toleranceOf(faces.scale, roundingBetween(faces, cover, part.face), 0);
          sinking.leastStep = Math.max(sinking.leastStep, LEAST_STEP * tolerance);
          return higher !== undefined && (sinking.level >= MOST_LEVELS || ++seen > 4 * MOST_LEVELS);
        });
        if (isTooDeep) sinking.level = MOST_LEVELS;
      }
      return sinking;
    },
  );
}

/** How far a part can go before it meets a face that lies behind it, up to `reach`. */
function clearanceOf(site: Site, sinking: Sinking, part: Sunk, reach: number): number {
  const { faces, pileOf } = site;
  const { face, polygon, direction } = part;
  const floor = planeOf(faces, face, direction > 0 ? FRONT : BACK);
  const walls = wallsOf(polygon, normalOf(faces, face));
  const moved = pointsOf(polygon).flatMap((point) => addScaled(point, wayOf(site, part), reach));
  // The two sides of a sheet must not pass each other, though culling keeps them from fighting.
  const isOwnBack = (other: number): boolean =>
    direction < 0 &&
    cosineOf(faces, face, other) < 0 &&
    (bodyOf(site, other) === bodyOf(site, face) || isOfSheet(faces, other));
  const least = sinking.lead + (sinking.level + 1) * sinking.leastStep;
  let clearance = reach;
  someItem(faces.bvh, enclose(boxOf(polygon), moved), (other) => {
    if (faces.patches[other] === faces.patches[face]) return false;
    const tolerance = toleranceBetween(faces, face, other);
    const rounding = roundingBetween(faces, face, other);
    const heights = pointsOf(within(triangleOf(faces, other), walls, 2 * rounding)).map((point) =>
      heightOver(floor, point),
    );
    const [nearest, farthest] = [Math.min(...heights), Math.max(...heights)];
    const isInPile = pileOf(other) === pileOf(face);
    const flush = isInPile ? Math.min(tolerance, apartFrom(site)) : toleranceOf(faces.scale, rounding, 0);
    const cosine = Math.abs(cosineOf(faces, face, other));
    if (farthest <= flush) {
      if (farthest >= -flush && cosine >= BEHIND_COSINE && !isInPile && isOwnBack(other)) clearance = 0;
      return clearance === 0;
    }
    // The line on which a face crosses it moves sideways, the more the shallower they meet.
    const allowed = nearest > flush ? nearest : (site.room * Math.sqrt(Math.max(1 - cosine * cosine, 0))) / cosine;
    if (allowed >= least || (nearest > flush && cosine >= BEHIND_COSINE)) clearance = Math.min(clearance, allowed);
    else sinking.isCrossed = true;
    return false;
  });
  return clearance;
}

/** Whether it is the limit that keeps a part from sinking, and not a face behind it. */
export const needsMoreRoom = ({ room }: Site, { level, lead, leastStep }: Sinking): boolean =>
  lead + level * leastStep > room || leastStep > STEP_SHARE * room;

/** Sets the depths in one pile. The layers of a pile take equal steps, so that they keep their order. */
export function setDepths(site: Site, sinkings: readonly Sinking[], room: number): void {
  const mostSteps = sinkings.map((sinking) => {
    const { parts, level, lead } = sinking;
    if (sinking.isPinched) return 0;
    const wanted = Math.min(STEP_SHARE * site.room, (room - lead) / level);
    const reach = lead + (level + 1) * wanted;
    // What lies behind the lowest layers was looked for by those above them.
    const clearance = (level < MOST_LEVELS ? parts : []).reduce(
      (least, part) => clearanceOf(site, sinking, part, least),
      reach,
    );
    return Math.min(wanted, (clearance - lead) / (level + 1));
  });
  const fits = (at: number): boolean => mostSteps[at] >= sinkings[at].leastStep;
  const step = mostSteps.reduce((least, own, at) => (fits(at) ? Math.min(least, own) : least), Infinity);
  sinkings.forEach((sinking, at) => {
    if (!fits(at)) return;
    sinking.step = Math.max(step, sinking.leastStep);
    sinking.depth = sinking.lead + sinking.level * sinking.step;
  });
}
