// Rays through a scene's faces. Blended and transmissive faces hide nothing, and neither do a mask's holes.

import { MOST_DEPTH, nodeAbout, siblingOf } from '../geometry/bvh.js';
import { Slabs } from '../geometry/slabs.js';
import { cornerOf, type Vec3 } from '../geometry/vector.js';
import { FacePoint } from '../scene/material/face-point.js';
import type { SceneObject } from '../scene/stage.js';
import { BACK, type Faces, FRONT, locate } from './faces.js';
import { Solids } from './solids.js';

/** A ray that meets two faces on the edge between them must hit one at least. */
const EDGE_SLACK = 1e-9;

/** Places in a ray: how far it goes, and how near a face ends the search for the nearest. */
const REACH = 6;
const ENOUGH = 7;

enum Opacity {
  Clear,
  Solid,
  Masked,
}

export function hides({ material }: SceneObject): boolean {
  return material.alphaMode !== 'blend' && !material.transmissive;
}

function opacityOf(object: SceneObject): Opacity {
  if (!hides(object)) return Opacity.Clear;
  return object.material.alphaMode === 'mask' ? Opacity.Masked : Opacity.Solid;
}

/** What a ray is cast to find. */
enum Goal {
  /** Any face that an eye at its far end would be shown. */
  Blocker,
  Nearest,
  Every,
}

/** Casts one ray after another from a point. */
export class Rays {
  /** Whether the last `nearest` met its face from the front. */
  metFront = false;
  /** The face that stopped the last ray, or -1. */
  face = -1;

  private readonly faces: Faces;
  private readonly opacities: Uint8Array;
  private readonly stack = new Uint32Array(MOST_DEPTH + 1);
  private readonly entries = new Float64Array(MOST_DEPTH + 1);
  private readonly point = new FacePoint();
  private readonly color = new Float64Array(4);
  /** The origin and the direction, then `REACH` and `ENOUGH`. */
  private readonly ray = new Float64Array(8);
  private readonly slabs: Slabs;
  /** A small node of the tree at the origin. */
  private home = 0;
  private goal = Goal.Nearest;
  private direction: Vec3 = [0, 0, 1];
  private readonly crossings: { face: number; distance: number; fromFront: boolean }[] = [];
  private solids?: Solids;
  /** The solids about the origin, once `startsInSolid` has needed them. */
  private around?: ReturnType<Solids['around']>;

  constructor(faces: Faces) {
    this.faces = faces;
    this.slabs = new Slabs(faces.bvh.boxes);
    this.opacities = Uint8Array.from(faces.objects, opacityOf);
  }

  startAt(origin: Vec3): void {
    for (let axis = 0; axis < 3; axis++) this.ray[axis] = origin[axis];
    this.home = nodeAbout(this.faces.bvh, origin, this.home);
    this.around = undefined;
  }

  /** Whether an eye at `reach` along a unit direction has the origin hidden from it. `suspect` is a face to try first. */
  isBlocked(direction: Vec3, reach = Infinity, suspect = -1): boolean {
    this.cast(Goal.Blocker, direction, reach, suspect);
    return this.face >= 0;
  }

  /** Whether the ray meets a face at all, whether or not it is drawn from that side. */
  meetsAny(direction: Vec3, suspect: number): boolean {
    this.nearest(direction, Infinity, suspect);
    return this.face >= 0;
  }

  /**
   * The distance to the first face, whether or not it is drawn from that side, or to any that is nearer than `enough`.
   * It is `reach` at most.
   */
  nearest(direction: Vec3, enough = 0, suspect = -1, reach = Infinity): number {
    this.ray[ENOUGH] = enough;
    this.cast(Goal.Nearest, direction, reach, suspect);
    return this.ray[REACH];
  }

  /** Whether the ray leaves a solid that it did not enter. The order counts: a sky box that it meets later makes up for nothing. */
  startsInSolid(direction: Vec3): boolean {
    this.solids ??= new Solids(this.faces);
    this.around ??= this.solids.around(cornerOf(this.ray, 0));
    this.crossings.length = 0;
    this.cast(Goal.Every, direction, Infinity, -1);
    let entered = 0;
    for (const { face, fromFront } of this.crossings.sort((a, b) => a.distance - b.distance)) {
      if (fromFront) entered++;
      else if (entered > 0) entered--;
      else if (!this.solids.isOfSheet(face)) return true;
    }
    return false;
  }

  private cast(goal: Goal, direction: Vec3, reach: number, suspect: number): void {
    const { ray } = this;
    for (let axis = 0; axis < 3; axis++) ray[3 + axis] = direction[axis];
    ray[REACH] = reach;
    this.goal = goal;
    this.direction = direction;
    this.face = -1;
    if (suspect < 0 || !this.meet(suspect)) this.walk();
  }

  /** Searches outwards from the origin's own node. That meets near faces first, and spares each ray the way down from the root. */
  private walk(): void {
    const { stack, entries, ray, goal, slabs } = this;
    const { links, items, parents } = this.faces.bvh;
    const closedNodes = goal === Goal.Every ? this.solids?.closedNodes : undefined;
    const solidReach = this.around?.reach ?? 0;
    slabs.aim(ray);
    // From the root, a search for every face passes all closed meshes by at once.
    let searched = closedNodes ? 0 : this.home;
    stack[0] = searched;
    entries[0] = 0;
    for (let height = 1; ; ) {
      for (; height === 0; searched = parents[searched]) {
        if (searched === 0) return;
        stack[0] = siblingOf(searched);
        if (slabs.meets(stack[0], entries, 0)) height = 1;
      }
      const node = stack[--height];
      if (entries[height] > ray[REACH] || (closedNodes?.[node] && entries[height] >= solidReach)) continue;
      const first = links[2 * node];
      const count = links[2 * node + 1];
      for (let at = first; at < first + count; at++) if (this.meet(items[at])) return;
      if (count > 0) continue;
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

  /** Tests one face, and returns whether the search is over. */
  private meet(face: number): boolean {
    const { ray, faces, goal } = this;
    const { normals, owners } = faces;
    const along = normals[3 * face] * ray[3] + normals[3 * face + 1] * ray[4] + normals[3 * face + 2] * ray[5];
    const fromFront = along < 0;
    // The eye sees the other side from the one that the ray meets.
    if (goal === Goal.Blocker && (faces.sides[face] & (fromFront ? BACK : FRONT)) === 0) return false;
    if (goal === Goal.Every && this.solids?.closed[owners[face]] && !this.around?.owners.includes(owners[face]))
      return false;
    const opacity = this.opacities[owners[face]];
    let distance = opacity === Opacity.Clear ? Infinity : this.distanceTo(face);
    if (distance === Infinity || (opacity === Opacity.Masked && this.isHole(face, distance))) return false;
    // Of faces back to back, the front is met first, whichever rounding favours.
    if (goal !== Goal.Blocker && !fromFront) distance += faces.roundings[owners[face]];
    if (distance >= ray[REACH]) return false;
    if (goal === Goal.Every) this.crossings.push({ face, distance, fromFront });
    if (goal === Goal.Nearest) ray[REACH] = distance;
    this.metFront = fromFront;
    this.face = face;
    return goal === Goal.Blocker || (goal === Goal.Nearest && distance < ray[ENOUGH]);
  }

  /** By Möller and Trumbore's test. Infinity for a miss. */
  private distanceTo(face: number): number {
    const { ray } = this;
    const p = this.faces.corners;
    const at = 9 * face;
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

  private isHole(face: number, distance: number): boolean {
    const { ray } = this;
    const [x, y, z] = [ray[0] + distance * ray[3], ray[1] + distance * ray[4], ray[2] + distance * ray[5]];
    return locate(this.faces, face, x, y, z, this.direction, this.point).isMaskedAway(this.color);
  }
}
