// Divides a polygon in a face among the faces that lie on it.

import { areaOf, halvesOf, type Plane, type Polygon, splitBy, within } from '../geometry/polygon.js';
import { largestOf } from '../lists.js';
import type { FaceSet } from './face-set.js';

/** A convex part of a face, and the face that covers it. */
export interface Covered {
  cover: number;
  polygon: Polygon;
}

/** Convex parts that fill a polygon, with no overlap. Those that are near each other in a list are so in space too. */
export interface Division {
  covered: Covered[];
  rest: Polygon[];
}

export interface Covering {
  covers: FaceSet;
  /** The planes that bound the space which a face covers. Undefined for one that does not count. */
  slabOf(cover: number): readonly Plane[] | undefined;
  /** A corner this near a cover's edge is on it. */
  slack: number;
}

/** A part with more covers than this is first cut smaller. */
const MOST_AT_ONCE = 8;
/** Cutting by the edges of a cover that is under this share of a part would shred the others, so the part is halved. */
export const SMALL_SHARE = 1 / 8;

interface Candidate {
  cover: number;
  slab: readonly Plane[];
  area: number;
}

export function divide(face: number, polygon: Polygon, { covers, slabOf, slack }: Covering): Division {
  const division: Division = { covered: [], rest: [] };
  const candidatesOn = (part: Polygon): Candidate[] => {
    const found: Candidate[] = [];
    covers.some(face, part, (cover) => {
      const slab = slabOf(cover);
      const area = slab ? areaOf(within(part, slab, slack)) : 0;
      return slab !== undefined && area > 0 && found.push({ cover, slab, area }) > MOST_AT_ONCE;
    });
    return found;
  };

  const pending: { part: Polygon; known?: Candidate[] }[] = [{ part: polygon }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { part, known } = next;
    const candidates = known?.filter(({ slab }) => within(part, slab, slack).length > 0) ?? candidatesOn(part);
    if (candidates.length === 0) {
      division.rest.push(part);
      continue;
    }
    const best = largestOf(candidates, ({ area }) => area);
    const isCrowded = candidates.length > MOST_AT_ONCE;
    const halves = isCrowded && best.area < SMALL_SHARE * areaOf(part) ? halvesOf(part, slack) : [];
    if (halves.length === 2) {
      pending.push({ part: halves[0] }, { part: halves[1] });
      continue;
    }
    const { inside, outside } = splitBy(part, best.slab, slack);
    const others = isCrowded ? undefined : candidates.filter((other) => other !== best);
    division.covered.push({ cover: best.cover, polygon: inside });
    for (const own of outside) pending.push({ part: own, known: others });
  }
  return division;
}
