// Seeded scenes that are hard on a depth buffer. Each is built in front of a camera at the origin, and then the
// camera and the objects are turned and moved together.

import { seededRandom } from '../../src/geometry/math.js';
import { placementMatrix, transformed } from '../../src/geometry/transform.js';
import type { Vec3 } from '../../src/geometry/vector.js';
import type { CameraEntry, ObjectEntry, SceneFile } from '../../src/scene/schema.js';
import { multiply } from './matrices.js';

export const SIZE: [number, number] = [320, 200];

export interface Lens {
  near: number;
  far: number;
  fov?: number;
  height?: number;
}

/** The distance between neighbouring codes of standard depth, by the textbook formula. */
export function predictedStep({ near, far, height }: Lens, distance: number, bits: number): number {
  const span = height === undefined ? (distance * distance * (far - near)) / (near * far) : far - near;
  return span / (2 ** bits - 1);
}

export class Dice {
  readonly next: () => number;

  constructor(seed: number) {
    this.next = seededRandom(seed);
  }

  between(low: number, high: number): number {
    return low + (high - low) * this.next();
  }

  decades(low: number, high: number): number {
    return low * (high / low) ** this.next();
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[Math.floor(this.next() * items.length)];
  }

  vector(reach: number): Vec3 {
    return [this.between(-reach, reach), this.between(-reach, reach), this.between(-reach, reach)];
  }
}

export interface Sketch {
  lens: Lens;
  objects: ObjectEntry[];
  /** How far from the origin it may be put. 0 leaves it exactly as it is. */
  reach: number;
}

/** `step` gives the rough size of one step of the buffer under test, so that gaps straddle it. */
type Family = (dice: Dice, step: (lens: Lens, distance: number) => number) => Sketch;

function perspective(dice: Dice, distance: number): Lens {
  return { near: distance / dice.decades(3, 3000), far: distance * dice.decades(3, 100), fov: dice.between(25, 90) };
}

export const viewHeight = ({ fov = 0, height }: Lens, distance: number): number =>
  height ?? 2 * distance * Math.tan((fov * Math.PI) / 360);

function pane(dice: Dice, size: number, position: Vec3, rotation: Vec3): ObjectEntry {
  return {
    shape: 'plane',
    size: [size, size * dice.between(0.7, 1)],
    segments: dice.pick([1, 1, 2, 5]),
    position,
    rotation,
  };
}

/** Six pairs of panes in a grid. `gap` and `twist` part each pair, and either one may be drawn first. */
function pairs(dice: Dice, lens: Lens, distance: number, tilt: number, gap: (distance: number) => number, twist = 0) {
  return Array.from({ length: 6 }, (_, cell) => {
    const own = distance * dice.between(0.9, 1.1);
    const side = viewHeight(lens, own) / 2;
    const centre: Vec3 = [((cell % 3) - 1) * side, (Math.floor(cell / 3) - 0.5) * side, -own];
    const rotation: Vec3 = [dice.between(-tilt, tilt), dice.between(-tilt, tilt) / 2, dice.between(0, 90)];
    const twisted: Vec3 = [rotation[0] + twist * dice.between(-1, 1), rotation[1], rotation[2] + 20];
    const behind: Vec3 = [centre[0], centre[1], centre[2] - gap(own)];
    const pair = [pane(dice, 0.7 * side, centre, rotation), pane(dice, 0.8 * side, behind, twisted)];
    return dice.next() < 0.5 ? pair : pair.reverse();
  }).flat();
}

const nearParallel: Family = (dice, step) => {
  const distance = dice.decades(1, 3000);
  const lens = perspective(dice, distance);
  const gap = (own: number) => Math.min(step(lens, own) * dice.decades(0.01, 1000), own / 2);
  return { lens, objects: pairs(dice, lens, distance, 75, gap, dice.pick([0, 0, 1e-3])), reach: distance };
};

/** Far beyond the near plane and a few steps apart, where rounding is the only error. */
const faceOn: Family = (dice, step) => {
  const distance = dice.decades(10, 3000);
  const lens = { ...perspective(dice, distance), near: distance / dice.decades(300, 10_000) };
  const gap = (own: number) => step(lens, own) * dice.between(0.5, 3);
  return { lens, objects: pairs(dice, lens, distance, dice.pick([0.5, 8]), gap), reach: distance };
};

const farFromOrigin: Family = (dice, step) => {
  const distance = dice.decades(2, 50);
  const lens = perspective(dice, distance);
  const reach = dice.decades(1e3, 1e5);
  const gap = (own: number) => Math.max(step(lens, own), reach / 2 ** 24) * dice.decades(0.1, 100);
  return { lens, objects: pairs(dice, lens, distance, 60, gap), reach };
};

const orthographic: Family = (dice, step) => {
  const distance = dice.decades(1, 1000);
  const lens = {
    near: distance * dice.pick([-10, 0, 0.1]),
    far: distance * dice.decades(3, 1000),
    height: distance / 2,
  };
  const gap = (own: number) => Math.min(step(lens, own) * dice.decades(0.01, 1000), own);
  return { lens, objects: pairs(dice, lens, distance, 75, gap), reach: distance };
};

const intersections: Family = (dice) => {
  const distance = dice.decades(1, 1000);
  const lens = perspective(dice, distance);
  const size = viewHeight(lens, distance) / 3;
  const solids = Array.from({ length: 4 }, (): ObjectEntry => {
    const [x, y, z] = dice.vector(size / 2);
    const placing = { position: [x, y, z - distance] as Vec3, rotation: dice.vector(180) };
    const mirror: Vec3 = [dice.pick([1, -1]), 1, 1];
    return {
      shape: dice.pick(['box', 'sphere']),
      size,
      ...placing,
      scale: mirror,
      cull: dice.pick(['none', 'back', 'front']),
    };
  });
  const crossing = pairs(dice, lens, distance, 50, () => 0, dice.decades(3, 40));
  return { lens, objects: [...solids, ...crossing], reach: distance };
};

/** Long triangles from a tenth of a pixel to six pixels wide, just off a wall. */
const slivers: Family = (dice, step) => {
  const distance = dice.decades(1, 1000);
  const lens = perspective(dice, distance);
  const size = viewHeight(lens, distance) / 2;
  const placing = { position: [0, 0, -distance] as Vec3, rotation: dice.vector(50) };
  const positions = Array.from({ length: 80 }, () => {
    const [a, b] = [dice.vector(size), dice.vector(size)];
    const width = (2 * size * dice.decades(0.1, 6)) / SIZE[1];
    const lift = Math.min(step(lens, distance) * dice.decades(0.01, 1000), size / 10);
    return [a[0], a[1], lift, b[0], b[1], lift, b[0] + width, b[1] + width, lift];
  }).flat();
  return {
    lens,
    objects: [
      { positions, ...placing },
      { shape: 'plane', size: 1.6 * size, ...placing },
    ],
    reach: distance,
  };
};

/** Floors that run from behind the eye, through the near plane, to the distance. */
const throughNear: Family = (dice, step) => {
  const height = dice.decades(0.5, 20);
  const size = height * dice.decades(10, 3000);
  const lens = { near: height * dice.decades(0.01, 3), far: size * dice.pick([0.3, 2]), fov: dice.between(40, 90) };
  const pitch = dice.between(5, 60);
  const tilt = placementMatrix({ rotation: [pitch, 0, dice.between(-20, 20)] });
  const floor = (drop: number): ObjectEntry => {
    const level = placementMatrix({ position: [0, -height - drop, 0], rotation: [-90, 0, dice.between(0, 90)] });
    return {
      shape: 'plane',
      size: size * dice.between(0.5, 1),
      segments: dice.pick([1, 1, 3]),
      matrix: multiply(tilt, level),
    };
  };
  const gap = Math.min(Math.max(step(lens, 3 * height), size / 2 ** 24) * dice.decades(0.1, 300), height);
  return {
    lens,
    objects: dice.pick([
      [floor(0), floor(gap)],
      [floor(gap), floor(0)],
    ]),
    reach: height,
  };
};

/** Squares and fans whose edges pass exactly through pixel centres, where the fill rule alone decides. */
const sharedEdges: Family = (dice) => {
  const centre = (span: number): number => Math.round(dice.between(-span, span) * 0.3) + 0.5;
  const objects = Array.from({ length: 8 }, (_, index): ObjectEntry => {
    const side = 2 * Math.round(dice.between(5, 25));
    const position: Vec3 = [centre(SIZE[0]), centre(SIZE[1]), -10 - index];
    if (index % 2) return { shape: 'plane', size: side, segments: 2, position };
    const rim = [1, 0, 0, 0, 1, 0, -1, 0, 0, 0, -1, 0].map((part) => (part * side) / 2);
    return { positions: [...rim, 0, 0, 0], indices: [4, 0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0], position };
  });
  return { lens: { near: 1, far: 100, height: SIZE[1] }, objects, reach: 0 };
};

const hills: Family = (dice) => {
  const distance = dice.decades(5, 3000);
  const seed = Math.floor(dice.between(1, 1000));
  const position: Vec3 = [0, -distance / 5, -distance];
  const land: ObjectEntry = { shape: 'terrain', size: distance, height: distance / 6, seed, segments: 12, position };
  const water = pane(dice, distance, position, [-90, 0, 0]);
  return { lens: perspective(dice, distance), objects: [land, water], reach: distance };
};

/** Coplanar decals, with and without polygon offset. */
const decals: Family = (dice) => {
  const distance = dice.decades(1, 1000);
  const lens = perspective(dice, distance);
  const objects = pairs(dice, lens, distance, 75, () => 0).map((object, index) => {
    const [factor, units] = dice.pick([
      [0, 0],
      [0, -1],
      [0, -4],
      [0, -40],
      [-1, 0],
      [-1, -1],
      [-2, -10],
      [1, 1],
    ]);
    return index % 2 ? { ...object, polygonOffset: { factor, units } } : object;
  });
  return { lens, objects, reach: distance };
};

export const FAMILIES = {
  nearParallel,
  faceOn,
  farFromOrigin,
  orthographic,
  intersections,
  slivers,
  throughNear,
  sharedEdges,
  hills,
  decals,
};

export type FamilyName = keyof typeof FAMILIES;
export const FAMILY_NAMES = Object.keys(FAMILIES) as FamilyName[];

/** The sketch as a scene file, in a random pose. */
export function posed(dice: Dice, { lens, objects, reach }: Sketch): SceneFile {
  const pose = placementMatrix(reach === 0 ? {} : { position: dice.vector(reach), rotation: dice.vector(180) });
  const camera: CameraEntry = {
    ...lens,
    position: transformed(pose, [0, 0, 0]),
    target: transformed(pose, [0, 0, -Math.max(reach, 1)]),
    up: transformed(pose, [0, 1, 0], 0),
  };
  const moved = objects.map((object) => {
    const { position, rotation, scale, matrix, ...rest } = object;
    return { ...rest, matrix: multiply(pose, placementMatrix({ position, rotation, scale, matrix })) };
  });
  return { size: SIZE, camera, objects: moved };
}
