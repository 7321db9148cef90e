// What an object is like as a whole: how large, and whether it copies or wraps another.

import { cached } from '../cached.js';
import { emptyBox, enclose } from '../geometry/polygon.js';
import { transformed } from '../geometry/transform.js';
import {
  add,
  addScaled,
  cornerOf,
  cross,
  distanceBetween,
  dot,
  lengthOf,
  scaled,
  subtract,
  unit,
  type Vec3,
} from '../geometry/vector.js';
import { largestOf } from '../render/raster/placement.js';
import type { Mesh } from '../scene/model.js';
import type { SceneObject } from '../scene/stage.js';

/** Cosines. A flat object's faces tilt by under 3 degrees on average, and normals within 8 degrees point one way. */
const FLAT_COSINE = 0.999;
export const SAME_WAY = 0.99;
/** The least length of a sheet's `facing`. Half a tube has 0.64. */
export const SHEET_FACING = 0.7;

/** Of the turned and scaled triangles, before the object's translation. */
interface Proportions {
  area: number;
  /** Of the bounding box. `size` is its longest side. */
  centre: Vec3;
  sides: Vec3;
  size: number;
  /** The mean normal, by area. Its length is near 1 for a sheet, and 0 for a solid. */
  facing: Vec3;
  /** Whether all its triangles are parallel. */
  isFlat: boolean;
}

/** Visits each triangle with its corners, before the translation, and its normal, which is as long as its area. */
function eachTriangle({ mesh, matrix }: SceneObject, visit: (corners: Vec3[], normal: Vec3) => void): void {
  const { positions, indices } = mesh;
  const cornerAt = (at: number): Vec3 => transformed(matrix, cornerOf(positions, 3 * indices[at]), 0);
  for (let first = 0; first < indices.length; first += 3) {
    const corners = [cornerAt(first), cornerAt(first + 1), cornerAt(first + 2)];
    visit(corners, scaled(cross(subtract(corners[1], corners[0]), subtract(corners[2], corners[0])), 0.5));
  }
}

function measure(object: SceneObject): Proportions {
  const box = emptyBox();
  let [area, parallelArea] = [0, 0];
  let first: Vec3 | undefined;
  let sum: Vec3 = [0, 0, 0];
  eachTriangle(object, (corners, normal) => {
    for (const corner of corners) enclose(box, corner);
    const own = lengthOf(normal);
    if (own === 0) return;
    first ??= unit(normal);
    area += own;
    parallelArea += Math.abs(dot(normal, first));
    sum = add(sum, normal);
  });
  const low = cornerOf(box, 0);
  const sides = subtract(cornerOf(box, 3), low);
  return {
    area,
    centre: addScaled(low, sides, 0.5),
    sides,
    size: Math.max(...sides),
    facing: scaled(sum, 1 / (area || 1)),
    isFlat: parallelArea > FLAT_COSINE * area,
  };
}

// By mesh too, since every edit of a scene makes new objects.
const knownFor = cached((_: Mesh) => new Map<string, Proportions>());

export const proportionsOf = cached((object: SceneObject): Proportions => {
  const [known, key] = [knownFor(object.mesh), object.matrix.subarray(0, 12).join()];
  const proportions = known.get(key) ?? measure(object);
  known.set(key, proportions);
  return proportions;
});

const translationOf = ({ matrix }: SceneObject): Vec3 => cornerOf(matrix, 12);

/** In the world. */
export const centreOf = (object: SceneObject): Vec3 => add(proportionsOf(object).centre, translationOf(object));

/** Whether its vertices lie so far from its own origin that recentring them would gain float32 some bits. */
export function hasFarVertices(object: SceneObject): boolean {
  const { centre, size } = proportionsOf(object);
  return largestOf(...centre) > 4 * size;
}

/** Float32 vertices move an area or a side by far less than this share. */
const SAME = 1e-5;

/** How far two objects' bounding boxes differ, as a share of the first one's size. */
export function boxDifference(a: SceneObject, b: SceneObject): number {
  const [first, second] = [proportionsOf(a), proportionsOf(b)];
  return Math.max(distanceBetween(centreOf(a), centreOf(b)), distanceBetween(first.sides, second.sides)) / first.size;
}

/** Whether two objects have one area and one bounding box, however they are cut into triangles. */
export function areCopies(a: SceneObject, b: SceneObject): boolean {
  const { area } = proportionsOf(a);
  return Math.abs(area - proportionsOf(b).area) <= SAME * area && boxDifference(a, b) <= SAME;
}

/** The share of `a`'s bounding box that lies in `b`'s. */
export function shareWithin(a: SceneObject, b: SceneObject): number {
  const [{ sides, size }, other] = [proportionsOf(a), proportionsOf(b).sides];
  return subtract(centreOf(a), centreOf(b)).reduce((share, apart, axis) => {
    const common = Math.min((sides[axis] + other[axis]) / 2 - Math.abs(apart), sides[axis], other[axis]);
    const slack = SAME * size;
    return (share * Math.max(common + slack, 0)) / (sides[axis] + slack);
  }, 1);
}

/** Whether a shell also lies on its core on the far side from `normal`, where a move along that would bury it. */
export function wraps(shell: SceneObject, core: SceneObject, normal: Vec3, within: number): boolean {
  if (proportionsOf(shell).isFlat || proportionsOf(core).isFlat) return false;
  let far = { reach: Infinity, point: normal, normal };
  eachTriangle(shell, ([a, b, c], own) => {
    const point = scaled(add(add(a, b), c), 1 / 3);
    const reach = dot(point, normal);
    if (reach < far.reach && Math.abs(dot(unit(own), normal)) > 0.5) far = { reach, point, normal: unit(own) };
  });
  const point = add(far.point, subtract(translationOf(shell), translationOf(core)));
  let isFlush = false;
  eachTriangle(core, ([corner], own) => {
    const direction = unit(own);
    isFlush ||= dot(direction, far.normal) > SAME_WAY && Math.abs(dot(subtract(point, corner), direction)) <= within;
  });
  // A curved sheet has no far side: its farthest face looks the same way as its nearest.
  return isFlush && lengthOf(proportionsOf(shell).facing) < SHEET_FACING;
}
