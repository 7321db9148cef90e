// Some of a scene's faces, among which to find those that lie on a polygon. Thousands may lie in one place, so a search
// passes by the parts of the tree that hold none of the set, or none that is parallel, and can stop early.

import { MOST_DEPTH } from '../geometry/bvh.js';
import { boxesMeet, boxOf, isBoxUnder, type Polygon, wallsOf } from '../geometry/polygon.js';
import { unit } from '../geometry/vector.js';
import { mayOverlap } from './contact.js';
import { type Geometry, normalOf } from './faces.js';

/** A normal goes by the band, of 16, in which it lies along each of two slanting axes. */
const AXES = [unit([0.2, 0.5, 0.84]), unit([0.84, 0.2, 0.5])];
const BANDS = 15;
/** A turn of 1 degree changes a cosine by less. */
const SPREAD = 0.02;
const LOW_HALF = 0xffff;

/** The bits of the bands within `spread` of a face's normal, whichever way that points. */
function bandsOf({ normals }: Geometry, face: number, spread: number): number {
  let bits = 0;
  for (let half = 0; half < 2; half++) {
    const axis = AXES[half];
    const along = Math.abs(
      normals[3 * face] * axis[0] + normals[3 * face + 1] * axis[1] + normals[3 * face + 2] * axis[2],
    );
    bits |= ((1 << (BANDS * Math.max(along - spread, 0))) | (1 << (BANDS * (along + spread)))) << (16 * half);
  }
  return bits;
}

/** A search that has looked at so many nodes is worth narrowing by the polygon's edges, as its box may be mostly empty. */
const NODES_BY_BOX = 64;
const stack = new Uint32Array(MOST_DEPTH + 1);

export class FaceSet {
  private readonly geometry: Geometry;
  /** For each face, when it was added, from 1. */
  private readonly turns: Uint32Array;
  /** A search passes by all that was added up to this turn. */
  private since = 0;
  private readonly leaves: Uint32Array;
  /** For each node of the tree: the bands of its faces, and when the last was added. */
  private readonly bands: Int32Array;
  private readonly stamps: Uint32Array;
  private size = 0;

  constructor(geometry: Geometry, faces: Iterable<number> = []) {
    const { links, items, parents } = geometry.bvh;
    this.geometry = geometry;
    this.turns = new Uint32Array(geometry.owners.length);
    this.leaves = new Uint32Array(geometry.owners.length);
    this.bands = new Int32Array(parents.length);
    this.stamps = new Uint32Array(parents.length);
    for (let node = 0; node < parents.length; node++)
      for (let at = links[2 * node]; at < links[2 * node] + links[2 * node + 1]; at++) this.leaves[items[at]] = node;
    for (const face of faces) this.add(face);
  }

  add(face: number): void {
    const bands = bandsOf(this.geometry, face, SPREAD);
    if (this.turns[face] > 0) return;
    this.turns[face] = ++this.size;
    for (let node = this.leaves[face]; ; node = this.geometry.bvh.parents[node]) {
      this.bands[node] |= bands;
      this.stamps[node] = this.size;
      if (node === 0) return;
    }
  }

  /**
   * Whether `test` holds for one of the set that may overlap a polygon in a face. Those added last tend to come first.
   * `test` must start no search.
   */
  some(face: number, polygon: Polygon, test: (other: number) => boolean): boolean {
    const { geometry, stamps } = this;
    const { boxes, itemBoxes, links, items } = geometry.bvh;
    const own = bandsOf(geometry, face, 0);
    const box = boxOf(polygon, geometry.tolerances[geometry.owners[face]]);
    let walls: ReturnType<typeof wallsOf> | undefined;
    const meets = (some: Float64Array, at: number): boolean =>
      boxesMeet(box, some, 6 * at) && !walls?.some((wall) => isBoxUnder(wall, some, 6 * at));
    stack[0] = 0;
    for (let height = 1, visits = 0; height > 0; visits++) {
      const node = stack[--height];
      const shared = this.bands[node] & own;
      if ((shared & LOW_HALF) === 0 || (shared & ~LOW_HALF) === 0 || stamps[node] <= this.since || !meets(boxes, node))
        continue;
      if (visits > NODES_BY_BOX) walls ??= wallsOf(polygon, normalOf(geometry, face));
      const [first, count] = [links[2 * node], links[2 * node + 1]];
      if (count === 0) {
        const later = Number(stamps[first + 1] > stamps[first]);
        stack[height++] = first + 1 - later;
        stack[height++] = first + later;
      }
      for (let at = first; at < first + count; at++) {
        const other = items[at];
        if (
          this.turns[other] > this.since &&
          meets(itemBoxes, other) &&
          mayOverlap(geometry, face, other) &&
          test(other)
        )
          return true;
      }
    }
    return false;
  }

  /** Of those that may overlap a polygon in a face and pass a test, the one that was added last, or -1. */
  latest(face: number, polygon: Polygon, test: (other: number) => boolean): number {
    let found = -1;
    this.some(face, polygon, (other) => {
      if (test(other)) [found, this.since] = [other, this.turns[other]];
      return false;
    });
    this.since = 0;
    return found;
  }

  /** All that may overlap a polygon in a face. */
  on(face: number, polygon: Polygon): number[] {
    const found: number[] = [];
    this.some(face, polygon, (other) => found.push(other) < 0);
    return found;
  }
}
