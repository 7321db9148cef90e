// Rays through a scene's faces. Blended and transmissive faces hide nothing, and neither do a mask's holes.

import { RayCaster, REACH } from '../geometry/rays.js';
import { cornerOf, type Vec3 } from '../geometry/vector.js';
import { FacePoint } from '../scene/material/face-point.js';
import type { SceneObject } from '../scene/stage.js';
import { BACK, type Faces, FRONT, isOfSheet, locate } from './faces.js';
import { Solids } from './solids.js';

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
export class Rays extends RayCaster {
  /** Whether the last `nearest` met its face from the front. */
  metFront = false;
  /** The face that stopped the last ray, or -1. */
  face = -1;

  private readonly faces: Faces;
  private readonly opacities: Uint8Array;
  private readonly point = new FacePoint();
  private readonly color = new Float64Array(4);
  /** How near a face ends the search for the nearest. */
  private enough = Infinity;
  private goal = Goal.Nearest;
  private direction: Vec3 = [0, 0, 1];
  private readonly crossings: { face: number; distance: number; fromFront: boolean }[] = [];
  private solids?: Solids;
  /** The solids about the origin, once `startsInSolid` has needed them. */
  private around?: ReturnType<Solids['around']>;

  constructor(faces: Faces) {
    super(faces);
    this.faces = faces;
    this.opacities = Uint8Array.from(faces.objects, opacityOf);
  }

  override startAt(origin: Vec3): void {
    super.startAt(origin);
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
    this.enough = enough;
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
      else if (!isOfSheet(this.faces, face)) return true;
    }
    return false;
  }

  private cast(goal: Goal, direction: Vec3, reach: number, suspect: number): void {
    this.aim(direction, reach);
    this.goal = goal;
    this.direction = direction;
    this.face = -1;
    if (goal === Goal.Every) this.walk(this.solids?.closedNodes, this.around?.reach);
    else if (suspect < 0 || !this.meet(suspect)) this.walk();
  }

  protected meet(face: number): boolean {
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
    return goal === Goal.Blocker || (goal === Goal.Nearest && distance < this.enough);
  }

  private isHole(face: number, distance: number): boolean {
    const { ray } = this;
    const [x, y, z] = [ray[0] + distance * ray[3], ray[1] + distance * ray[4], ray[2] + distance * ray[5]];
    return locate(this.faces, face, x, y, z, this.direction, this.point).isMaskedAway(this.color);
  }
}
