// A box fits a slanting plane badly: every ray that leaves a pile of such triangles starts in all their boxes. So a
// large node of a tree whose triangles lie in one slanting plane is also bounded by two planes.

import type { Bvh } from './bvh.js';
import type { Plane } from './polygon.js';

/** A smaller node is soon searched. */
const LEAST_ITEMS = 64;
/** The planes are kept if they are at most this share as far apart as the node's box is deep. */
const THIN = 0.01;

export class FlatNodes {
  /** For each node, where its five numbers start in `slabs`, or 0: a unit normal, and the least and most along it. */
  private readonly places: Uint32Array;
  private readonly slabs = [0];
  private readonly boxes: Float64Array;

  constructor({ bvh, corners, normals }: { bvh: Bvh; corners: Float64Array; normals: Float64Array }) {
    const { links, items, boxes } = bvh;
    this.boxes = boxes;
    this.places = new Uint32Array(bvh.parents.length);
    // A node's items stand in one run, and children come after their parents.
    const [starts, ends] = [new Uint32Array(this.places.length), new Uint32Array(this.places.length)];
    for (let node = items.length > 0 ? this.places.length - 1 : -1; node >= 0; node--) {
      const [first, count] = [links[2 * node], links[2 * node + 1]];
      starts[node] = count > 0 ? first : starts[first];
      ends[node] = count > 0 ? first + count : ends[first + 1];
      if (ends[node] - starts[node] < LEAST_ITEMS) continue;
      const [x, y, z] = normals.subarray(3 * items[starts[node]], 3 * items[starts[node]] + 3);
      const sideOf = (axis: number): number => boxes[6 * node + 3 + axis] - boxes[6 * node + axis];
      const most = THIN * (Math.abs(x) * sideOf(0) + Math.abs(y) * sideOf(1) + Math.abs(z) * sideOf(2));
      let [low, high] = [Infinity, -Infinity];
      for (let at = starts[node]; at < ends[node] && high - low < most; at++) {
        for (let corner = 9 * items[at]; corner < 9 * items[at] + 9; corner += 3) {
          const along = x * corners[corner] + y * corners[corner + 1] + z * corners[corner + 2];
          if (along < low) low = along;
          if (along > high) high = along;
        }
      }
      if (high - low < most) this.places[node] = this.slabs.push(x, y, z, low, high) - 5;
    }
  }

  /** Whether a ray, as its origin and direction, starts beside a node's planes and heads away from them. */
  isLeftBy(node: number, ray: Float64Array): boolean {
    const { slabs } = this;
    const at = this.places[node];
    if (at === 0) return false;
    const start = slabs[at] * ray[0] + slabs[at + 1] * ray[1] + slabs[at + 2] * ray[2];
    const along = slabs[at] * ray[3] + slabs[at + 1] * ray[4] + slabs[at + 2] * ray[5];
    return (start > slabs[at + 4] && along >= 0) || (start < slabs[at + 3] && along <= 0);
  }

  /** Whether no triangle of a node reaches `height` over a plane. */
  isUnder(node: number, plane: Plane, height: number): boolean {
    const { slabs, boxes } = this;
    const at = this.places[node];
    if (at === 0) return false;
    const sign = slabs[at] * plane[0] + slabs[at + 1] * plane[1] + slabs[at + 2] * plane[2] < 0 ? -1 : 1;
    // The plane's normal is the node's, and a small rest that the box bounds.
    let most = sign > 0 ? slabs[at + 4] : -slabs[at + 3];
    for (let axis = 0; axis < 3; axis++) {
      const rest = plane[axis] - sign * slabs[at + axis];
      most += rest * boxes[6 * node + axis + (rest > 0 ? 3 : 0)];
    }
    return most - plane[3] < height;
  }
}
