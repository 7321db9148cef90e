// From where a point of an overlap can be seen.

import { cosDegrees, GOLDEN_ANGLE, sinDegrees } from '../geometry/math.js';
import { addScaled, cross, distanceBetween, dot, subtract, unit, type Vec3 } from '../geometry/vector.js';
import { toleranceBetween } from './contact.js';
import { BACK, type Faces, FRONT, normalOf } from './faces.js';
import type { Piece } from './piece.js';
import { Rays } from './rays.js';

export type Seen = 'outside' | 'inside' | 'underneath';

/** From the most open to the least. */
export const EXPOSURES = ['outside', 'inside', 'underneath', 'buried'] as const;
export type Exposure = (typeof EXPOSURES)[number];

/** How a point of a piece is seen, and from which side of the piece's upper face. */
export interface Sighting {
  exposure: Exposure;
  side: number;
}

const RAYS = 16;
const RAY_NUMBERS = [...Array(RAYS).keys()];
/** A spiral over the hemisphere about z, from the pole out. It is denser where a surface looks larger. */
const HEMISPHERE = RAY_NUMBERS.map((index): Vec3 => {
  const share = (index + 0.5) / RAYS;
  const angle = 31 + index * GOLDEN_ANGLE;
  return [Math.sqrt(share) * cosDegrees(angle), Math.sqrt(share) * sinDegrees(angle), Math.sqrt(1 - share)];
});
/** No face of a real model has this normal, so the spiral always has a way to turn. */
const ASKEW = unit([0.137, 1, 0.291]);
const DOWN = unit([1.3e-4, -1, 0.7e-4]);
/** Of a normal's y. An upright wall is not to turn on rounding, and a face within 60 degrees of down is an underside. */
const FACING_DOWN = { atAll: -0.01, mostly: -0.5 };
/** What lies within this share of the diagonal of the lowest point rests on the ground. */
const GROUND_SHARE = 0.02;

/** How far over a piece rays start: clear of both faces, and inside whatever is pressed against them. */
export function clearanceOf(faces: Faces, { over, under }: Piece): number {
  return 1.5 * toleranceBetween(faces, over, under);
}

/** The directions in which rays leave a face. */
function directionsAbout(normal: Vec3): Vec3[] {
  const [ax, ay, az] = unit(cross(ASKEW, normal));
  const [bx, by, bz] = cross(normal, [ax, ay, az]);
  const [nx, ny, nz] = normal;
  return HEMISPHERE.map(([a, b, n]) => [a * ax + b * bx + n * nx, a * ay + b * by + n * ny, a * az + b * bz + n * nz]);
}

/** The rays about one normal. Neighbouring points mostly fare alike, so it also says what to try first. That changes no result. */
interface Fan {
  normal: Vec3;
  directions: Vec3[];
  /** The same, laid flat along the face, once a point in a room has needed them. */
  sideways: Vec3[] | undefined;
  blockers: Int32Array;
  firstFaces: Int32Array;
  sidewaysBlockers: Int32Array;
  lastEscape: number;
  isUnderCanopy: boolean;
}

/** Enough for the sides of a box. */
const FANS_KEPT = 8;

export class Sight {
  readonly rays: Rays;
  private readonly faces: Faces;
  private readonly eyes: readonly Vec3[];
  /** Under this height, a point that is seen only from below may be on the ground. */
  private readonly groundLevel: number;
  private readonly middle: Vec3;
  private readonly fans: Fan[] = [];

  /** `eyes` are where the file's own cameras stand. */
  constructor(faces: Faces, eyes: readonly Vec3[], fromBelow: boolean) {
    this.faces = faces;
    this.rays = new Rays(faces);
    this.eyes = eyes.map((eye) => subtract(eye, faces.origin));
    this.middle = [0, 1, 2].map((axis) => (faces.bounds[axis] + faces.bounds[3 + axis]) / 2) as Vec3;
    this.groundLevel = fromBelow ? -Infinity : faces.bounds[1] + GROUND_SHARE * faces.scale.diagonal;
  }

  /** The more open of the sides from which a piece is drawn. */
  of(piece: Piece, point: Vec3): Sighting {
    let best: Sighting = { exposure: 'buried', side: piece.sides & FRONT || BACK };
    const { normals } = this.faces;
    // Where both sides are open, people look at the upper one.
    const first = normals[3 * piece.over + 1] < FACING_DOWN.atAll ? BACK : FRONT;
    for (const side of [first, FRONT + BACK - first]) {
      if ((piece.sides & side) === 0 || best.exposure === 'outside') continue;
      const normal = normalOf(this.faces, piece.over, side);
      const exposure = this.exposureOf(addScaled(point, normal, clearanceOf(this.faces, piece)), normal);
      if (EXPOSURES.indexOf(exposure) < EXPOSURES.indexOf(best.exposure)) best = { exposure, side };
    }
    return best;
  }

  sees(eye: Vec3, point: Vec3): boolean {
    this.rays.startAt(point);
    return !this.rays.isBlocked(unit(subtract(eye, point)), distanceBetween(eye, point));
  }

  fanAbout(normal: Vec3): Fan {
    const { fans } = this;
    for (const fan of fans) {
      if (fan.normal[0] === normal[0] && fan.normal[1] === normal[1] && fan.normal[2] === normal[2]) return fan;
    }
    const fan = {
      normal,
      directions: directionsAbout(normal),
      sideways: undefined,
      blockers: new Int32Array(RAYS).fill(-1),
      firstFaces: new Int32Array(RAYS).fill(-1),
      sidewaysBlockers: new Int32Array(RAYS).fill(-1),
      lastEscape: 0,
      isUnderCanopy: false,
    };
    if (fans.unshift(fan) > FANS_KEPT) fans.pop();
    return fan;
  }

  private exposureOf(origin: Vec3, normal: Vec3): Exposure {
    const { rays } = this;
    const fan = this.fanAbout(normal);
    const isLow = origin[1] <= this.groundLevel;
    rays.startAt(origin);
    // To show that no ray escapes takes them all, so next to a point under a canopy that is put off.
    if (fan.isUnderCanopy && !isLow) {
      fan.isUnderCanopy = this.isBlocked(fan, fan.lastEscape) && this.isInRoom(fan) && this.isOpenSideways(fan, origin);
      if (fan.isUnderCanopy) return 'outside';
    }
    const wayOut = this.wayOut(fan, isLow);
    const isOpenBelow = wayOut === 'below';
    if (wayOut === 'open' || (isOpenBelow && rays.nearest(DOWN) < Infinity)) return 'outside';
    // A room need have no floor, but a hollow underside is no room.
    if (!(isOpenBelow && normal[1] < FACING_DOWN.mostly) && this.isInRoom(fan)) {
      fan.isUnderCanopy = this.isOpenSideways(fan, origin);
      return fan.isUnderCanopy ? 'outside' : 'inside';
    }
    if (isOpenBelow) return 'underneath';
    return this.isNearEye(origin, normal, fan.directions) ? 'inside' : 'buried';
  }

  /** Whether some ray escapes, or only one that goes down from a low point. */
  private wayOut(fan: Fan, isLow: boolean): 'open' | 'below' | undefined {
    let found: 'below' | undefined;
    for (let turn = 0; turn < RAYS; turn++) {
      const index = (fan.lastEscape + turn) % RAYS;
      const isFromBelow = isLow && fan.directions[index][1] < 0;
      if ((isFromBelow && found) || this.isBlocked(fan, index)) continue;
      if (!isFromBelow) {
        fan.lastEscape = index;
        return 'open';
      }
      found = 'below';
    }
    return found;
  }

  private isBlocked({ directions, blockers }: Fan, index: number): boolean {
    const isBlocked = this.rays.isBlocked(directions[index], Infinity, blockers[index]);
    if (isBlocked) blockers[index] = this.rays.face;
    return isBlocked;
  }

  /**
   * Whether a quarter of the rays first meet a front face beyond a room's depth, and most start in no solid.
   * From the back of a shelf fewer get that far, and then nearly all must start in none.
   */
  private isInRoom({ directions, firstFaces }: Fan): boolean {
    const { rays } = this;
    let deep = 0;
    for (let index = 0; index < RAYS && deep < RAYS / 4; index++) {
      const least = this.faces.scale.roomDepth / HEMISPHERE[index][2];
      if (rays.nearest(directions[index], least, firstFaces[index]) >= least && rays.metFront) deep++;
      firstFaces[index] = rays.face;
    }
    const least = deep === RAYS / 4 ? RAYS / 2 + 1 : RAYS - 1;
    return deep > 0 && holdsFor(least, (index) => !rays.startsInSolid(directions[index]));
  }

  /** Under a canopy every ray meets the ground, but the way along the face is open. */
  private isOpenSideways(fan: Fan, origin: Vec3): boolean {
    fan.sideways ??= fan.directions.map((direction, index) =>
      unit(addScaled(direction, fan.normal, -HEMISPHERE[index][2])),
    );
    const { sideways, sidewaysBlockers } = fan;
    // Rays that head away from the model's middle are the shortest, and the likeliest to escape.
    const outwards = subtract(origin, this.middle);
    const headsOut = (index: number): boolean => dot(sideways[index], outwards) > 0;
    const order = [...RAY_NUMBERS.filter(headsOut), ...RAY_NUMBERS.filter((index) => !headsOut(index))];
    return holdsFor(RAYS / 2, (turn) => {
      const index = order[turn];
      if (!this.rays.meetsAny(sideways[index], sidewaysBlockers[index])) return true;
      sidewaysBlockers[index] = this.rays.face;
      return false;
    });
  }

  /** A room of one outward-facing shell is just like a solid, but for a camera that sees the point or the space before it. */
  private isNearEye(origin: Vec3, normal: Vec3, directions: Vec3[]): boolean {
    const { rays, eyes } = this;
    if (eyes.length === 0) return false;
    if (eyes.some((eye) => dot(subtract(eye, origin), normal) > 0 && this.sees(eye, origin))) return true;
    return holdsFor(RAYS / 4, (index) => {
      rays.startAt(origin);
      const reach = rays.nearest(directions[index]);
      const halfway = addScaled(origin, directions[index], reach / 2);
      return reach * HEMISPHERE[index][2] >= this.faces.scale.roomDepth && eyes.some((eye) => this.sees(eye, halfway));
    });
  }
}

/** Whether a test holds for at least so many of the rays. It stops once that is settled. */
function holdsFor(least: number, test: (index: number) => boolean): boolean {
  let passed = 0;
  for (let index = 0; passed < least && passed + RAYS - index >= least; index++) if (test(index)) passed++;
  return passed >= least;
}
