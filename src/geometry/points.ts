// Points among which to find those at a place, or along an edge. A point is known by its identity.

import { type Bvh, bvhOf, someItem } from './bvh.js';
import { length3 } from './math.js';
import { type Box, boxOf, enclose, squaredDistanceToEdge } from './polygon.js';
import { distanceBetween, shareAlong, type Vec3 } from './vector.js';
import { weld } from './weld.js';

/** Fewer are searched one by one. */
const WORTH_A_TREE = 32;

export class Points {
  private readonly all: readonly Vec3[];
  private readonly tree: Bvh | undefined;

  constructor(all: readonly Vec3[]) {
    this.all = all;
    this.tree = all.length >= WORTH_A_TREE ? bvhOf(all, boxOf) : undefined;
  }

  /** The place of a point within `slack` of another that passes a test, or -1. */
  at(point: Vec3, slack: number, passes: (index: number) => boolean): number {
    let found = -1;
    this.some(boxOf(point, slack), (index) => {
      if (passes(index) && distanceBetween(this.all[index], point) <= slack) found = index;
      return found >= 0;
    });
    return found;
  }

  /** The places of those within `slack` of an edge and farther than that from its ends, in order along it. */
  along(from: Vec3, to: Vec3, slack: number): number[] {
    const edge = [...from, ...to];
    const isNear = (x: number, y: number, z: number, reach: number): boolean =>
      squaredDistanceToEdge(x, y, z, edge, 0, 3) <= reach * reach;
    const found: number[] = [];
    const test = (index: number): boolean => {
      const point = this.all[index];
      if (
        isNear(point[0], point[1], point[2], slack) &&
        Math.min(distanceBetween(point, from), distanceBetween(point, to)) > slack
      )
        found.push(index);
      return false;
    };
    // By the ball about a node, since a slanting edge leaves most of its own box empty.
    const enters = (b: Float64Array, at: number): boolean => {
      const [x, y, z] = [(b[at + 3] - b[at]) / 2, (b[at + 4] - b[at + 1]) / 2, (b[at + 5] - b[at + 2]) / 2];
      return isNear(b[at] + x, b[at + 1] + y, b[at + 2] + z, slack + length3(x, y, z));
    };
    this.some(enclose(boxOf(from, slack), to, slack), test, enters);
    return found.sort((a, b) => shareAlong(this.all[a], from, to) - shareAlong(this.all[b], from, to) || a - b);
  }

  private some(
    box: Box,
    test: (index: number) => boolean,
    enters?: (boxes: Float64Array, at: number) => boolean,
  ): void {
    if (this.tree) someItem(this.tree, box, test, enters);
    else this.all.some((_, index) => test(index));
  }
}

/** For each point, the place of the one that stands for it: an earlier one within its slack, or itself. */
export function weldedWithin(points: readonly Vec3[], slackOf: (index: number) => number): Uint32Array {
  const positions = new Float64Array(3 * points.length);
  for (let index = 0; index < points.length; index++) positions.set(points[index], 3 * index);
  // Equal points go first, as a search among thousands in one place would meet them all.
  const firsts = weld(positions);
  const distinct = firsts.filter((first, index) => first === index);
  const search = new Points(Array.from(distinct, (index) => points[index]));
  for (const index of distinct) {
    const stands = (at: number): boolean => distinct[at] < index && firsts[distinct[at]] === distinct[at];
    const found = slackOf(index) > 0 ? search.at(points[index], slackOf(index), stands) : -1;
    if (found >= 0) firsts[index] = distinct[found];
  }
  return firsts.map((first) => firsts[first]);
}
