import { type Bvh, MOST_DEPTH, nodeAbout, siblingOf } from './bvh.js';
import type { FlatNodes } from './flat-nodes.js';
import { Slabs } from './slabs.js';
import type { Vec3 } from './vector.js';

/** A ray that meets two triangles on the edge between them must hit one at least. */
const EDGE_SLACK = 1e-9;

/** The place in a ray that says how far it goes. */
export const REACH = 6;

/** Casts one ray after another from a point, through a tree of triangles. A subclass says what a meeting means. */
export abstract class RayCaster {
  /** The origin and the direction, then `REACH`. */
  protected readonly ray = new Float64Array(7);
  private readonly bvh: Bvh;
  private readonly corners: Float64Array;
  private readonly stack = new Uint32Array(MOST_DEPTH + 1);
  private readonly entries = new Float64Array(MOST_DEPTH + 1);
  private readonly slabs: Slabs;
  private readonly flatNodes: FlatNodes;
  /** A small node of the tree at the origin. */
  private home = 0;

  /** `corners` has nine numbers for each item of the tree. */
  constructor({ bvh, corners, flatNodes }: { bvh: Bvh; corners: Float64Array; flatNodes: FlatNodes }) {
    this.flatNodes = flatNodes;
    this.bvh = bvh;
    this.corners = corners;
    this.slabs = new Slabs(bvh.boxes);
  }

  /** Tests a triangle whose box the ray meets, and returns whether the search is over. It may shorten the ray. */
  protected abstract meet(triangle: number): boolean;

  startAt(origin: Vec3): void {
    for (let axis = 0; axis < 3; axis++) this.ray[axis] = origin[axis];
    this.home = nodeAbout(this.bvh, origin, this.home);
  }

  protected aim(direction: Vec3, reach: number): void {
    for (let axis = 0; axis < 3; axis++) this.ray[3 + axis] = direction[axis];
    this.ray[REACH] = reach;
  }

  /**
   * Searches outwards from the origin's own node. That meets near triangles first, and spares each ray the way down from
   * the root. The nodes marked in `passedBy` are not entered beyond the distance `passedFrom`.
   */
  protected walk(passedBy?: Uint8Array, passedFrom = 0): void {
    const { stack, entries, ray, slabs } = this;
    const { links, items, parents } = this.bvh;
    slabs.aim(ray);
    // From the root, many nodes are passed by at once.
    let searched = passedBy ? 0 : this.home;
    stack[0] = searched;
    entries[0] = 0;
    for (let height = 1; ; ) {
      for (; height === 0; searched = parents[searched]) {
        if (searched === 0) return;
        stack[0] = siblingOf(searched);
        if (slabs.meets(stack[0], entries, 0)) height = 1;
      }
      const node = stack[--height];
      if (entries[height] > ray[REACH] || (passedBy?.[node] && entries[height] >= passedFrom)) continue;
      const first = links[2 * node];
      const count = links[2 * node + 1];
      for (let at = first; at < first + count; at++) if (this.meet(items[at])) return;
      if (count > 0 || this.flatNodes.isLeftBy(node, ray)) continue;
      const bottom = height;
      for (let child = first; child < first + 2; child++)
        if (slabs.meets(child, entries, height)) stack[height++] = child;
      if (height < bottom + 2 || entries[bottom + 1] < entries[bottom]) continue;
      // The nearer child goes on top.
      const nearer = entries[bottom];
      entries[bottom] = entries[bottom + 1];
      entries[bottom + 1] = nearer;
      stack[bottom] = first + 1;
      stack[bottom + 1] = first;
    }
  }

  /** By Möller and Trumbore's test. Infinity for a miss. */
  protected distanceTo(triangle: number): number {
    const { ray } = this;
    const p = this.corners;
    const at = 9 * triangle;
    const ux = p[at + 3] - p[at];
    const uy = p[at + 4] - p[at + 1];
    const uz = p[at + 5] - p[at + 2];
    const vx = p[at + 6] - p[at];
    const vy = p[at + 7] - p[at + 1];
    const vz = p[at + 8] - p[at + 2];
    const hx = ray[4] * vz - ray[5] * vy;
    const hy = ray[5] * vx - ray[3] * vz;
    const hz = ray[3] * vy - ray[4] * vx;
    const inverse = 1 / (ux * hx + uy * hy + uz * hz);
    const sx = ray[0] - p[at];
    const sy = ray[1] - p[at + 1];
    const sz = ray[2] - p[at + 2];
    const second = (sx * hx + sy * hy + sz * hz) * inverse;
    if (!(second >= -EDGE_SLACK && second <= 1 + EDGE_SLACK)) return Infinity;
    const qx = sy * uz - sz * uy;
    const qy = sz * ux - sx * uz;
    const qz = sx * uy - sy * ux;
    const third = (ray[3] * qx + ray[4] * qy + ray[5] * qz) * inverse;
    if (!(third >= -EDGE_SLACK && second + third <= 1 + EDGE_SLACK)) return Infinity;
    const distance = (vx * qx + vy * qy + vz * qz) * inverse;
    return distance > 0 ? distance : Infinity;
  }
}
