// A scene's triangles in one space, as flat arrays. A face is a number into them.

import { mat4 } from 'gl-matrix';
import { type Bvh, buildBvh } from '../geometry/bvh.js';
import { length3 } from '../geometry/math.js';
import { type Box, boxOf, diagonalOf, type Polygon } from '../geometry/polygon.js';
import { stretchOf, transformed } from '../geometry/transform.js';
import { cornerOf, type Vec3 } from '../geometry/vector.js';
import { localSize, storageRounding } from '../scene/extent.js';
import type { FacePoint } from '../scene/material/face-point.js';
import type { SceneObject } from '../scene/stage.js';
import { sharedArray } from '../shared-array.js';
import type { OverlapOptions } from './options.js';
import { type Scale, scaleOf, toleranceOf } from './scale.js';

/** The sides of a face, as bits. */
export const FRONT = 1;
export const BACK = 2;
const DRAWN_SIDES = { none: FRONT | BACK, back: FRONT, front: BACK };

/** All that the search for overlaps reads. It can be sent to another thread. */
export interface Geometry {
  /** Nine numbers a face, from `origin`. They run counter-clockwise about the normal, under a mirror too. */
  corners: Float64Array;
  /** The unit normal of each face's front. */
  normals: Float64Array;
  /** The sides from which each face is drawn. None for one that has no area or skips the depth test. */
  sides: Uint8Array;
  /** Each face's object. */
  owners: Uint32Array;
  /** For each object: what float32 may have moved its vertices by, and how near another face must be to overlap. */
  roundings: Float64Array;
  tolerances: Float64Array;
  bvh: Bvh;
}

export interface Faces extends Geometry {
  objects: readonly SceneObject[];
  /** Each object's first face, and then the count of all. */
  firstFaces: Uint32Array;
  /** For each object, 1 if its matrix mirrors. Its faces then have their last two corners swapped. */
  mirrored: Uint8Array;
  /** A point of the scene, in the world. Measuring from there keeps digits that map coordinates would lose. */
  origin: Vec3;
  bounds: Box;
  scale: Scale;
}

/** The same sides, as a face that points the other way knows them. */
export const opposite = (sides: number): number => ((sides & FRONT) << 1) | (sides >> 1);

/** The step of an object's quantisation grid in the world, or 0. */
export const gridOf = ({ mesh, matrix }: SceneObject): number => (mesh.grid ? mesh.grid * stretchOf(matrix) : 0);

function placeCorners(
  { mesh, matrix: m }: SceneObject,
  mirrored: boolean,
  origin: Vec3,
  corners: Float64Array,
  start: number,
): void {
  const { positions, indices } = mesh;
  for (let at = 0; at < indices.length; at++) {
    const vertex = 3 * indices[mirrored ? at - (at % 3) + ((3 - (at % 3)) % 3) : at];
    const [x, y, z] = [positions[vertex], positions[vertex + 1], positions[vertex + 2]];
    for (let axis = 0; axis < 3; axis++) {
      corners[start + 3 * at + axis] = m[axis] * x + m[4 + axis] * y + m[8 + axis] * z + (m[12 + axis] - origin[axis]);
    }
  }
}

/** Sets a face's normal, and returns whether it has one. */
function setNormal({ corners: p, normals }: Pick<Geometry, 'corners' | 'normals'>, face: number): boolean {
  const at = 9 * face;
  const [ux, uy, uz] = [p[at + 3] - p[at], p[at + 4] - p[at + 1], p[at + 5] - p[at + 2]];
  const [vx, vy, vz] = [p[at + 6] - p[at], p[at + 7] - p[at + 1], p[at + 8] - p[at + 2]];
  const [x, y, z] = [uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx];
  const length = length3(x, y, z);
  if (length <= 1e-12 * length3(ux, uy, uz) * length3(vx, vy, vz)) return false;
  normals[3 * face] = x / length;
  normals[3 * face + 1] = y / length;
  normals[3 * face + 2] = z / length;
  return true;
}

/** Sets a face's box, widened by `margin`. */
function setBox(boxes: Float64Array, corners: Float64Array, face: number, margin: number): void {
  for (let axis = 0, at = 9 * face; axis < 3; axis++, at++) {
    boxes[6 * face + axis] = Math.min(corners[at], corners[at + 3], corners[at + 6]) - margin;
    boxes[6 * face + 3 + axis] = Math.max(corners[at], corners[at + 3], corners[at + 6]) + margin;
  }
}

/** A round point near the scene. It is the world's origin for all but a scene that is placed far from that. */
function originOf(objects: readonly SceneObject[]): Vec3 {
  const step = 0x10000;
  const first = objects.find(({ mesh }) => mesh.indices.length > 0);
  if (!first) return [0, 0, 0];
  const corner = transformed(first.matrix, cornerOf(first.mesh.positions, 3 * first.mesh.indices[0]));
  return corner.map((value) => step * Math.round(value / step)) as Vec3;
}

/** With `shared`, other threads can read the geometry. */
export function facesOf(objects: readonly SceneObject[], options: OverlapOptions, shared = false): Faces {
  const firstFaces = new Uint32Array(objects.length + 1);
  for (const [owner, { mesh }] of objects.entries())
    firstFaces[owner + 1] = firstFaces[owner] + mesh.indices.length / 3;
  const count = firstFaces[objects.length];
  const origin = originOf(objects);
  const mirrored = Uint8Array.from(objects, ({ matrix }) => Number(mat4.determinant(matrix) < 0));
  const corners = sharedArray(Float64Array, 9 * count, shared);
  for (const [owner, object] of objects.entries())
    placeCorners(object, mirrored[owner] === 1, origin, corners, 9 * firstFaces[owner]);
  const bounds = boxOf(corners);
  const scale = scaleOf(diagonalOf(bounds), options);

  // Float64 has its own rounding, which shows where a small mesh stands far from the others.
  const leastRounding = 1e-14 * Math.max(...bounds.map(Math.abs));
  const roundings = Float64Array.from(objects, (object) => Math.max(storageRounding(localSize(object)), leastRounding));
  const tolerances = roundings.map((rounding, owner) => toleranceOf(scale, rounding, gridOf(objects[owner])));
  const normals = sharedArray(Float64Array, 3 * count, shared);
  const sides = sharedArray(Uint8Array, count, shared);
  const owners = sharedArray(Uint32Array, count, shared);
  const boxes = sharedArray(Float64Array, 6 * count, shared);
  const shapes = { corners, normals };
  for (const [owner, { cull, depthTest }] of objects.entries()) {
    for (let face = firstFaces[owner]; face < firstFaces[owner + 1]; face++) {
      owners[face] = owner;
      sides[face] = depthTest && setNormal(shapes, face) ? DRAWN_SIDES[cull] : 0;
      setBox(boxes, corners, face, sides[face] === 0 ? -Infinity : tolerances[owner]);
    }
  }
  const bvh = buildBvh(boxes, shared);
  return {
    corners,
    normals,
    sides,
    owners,
    roundings,
    tolerances,
    bvh,
    objects,
    firstFaces,
    mirrored,
    origin,
    bounds,
    scale,
  };
}

export function triangleOf({ corners: p }: Geometry, face: number): Polygon {
  const at = 9 * face;
  return [p[at], p[at + 1], p[at + 2], p[at + 3], p[at + 4], p[at + 5], p[at + 6], p[at + 7], p[at + 8]];
}

/** The unit normal of one side of a face. */
export function normalOf({ normals }: Geometry, face: number, side = FRONT): Vec3 {
  const sign = side === BACK ? -1 : 1;
  return [sign * normals[3 * face], sign * normals[3 * face + 1], sign * normals[3 * face + 2]];
}

export function objectOf({ objects, owners }: Faces, face: number): SceneObject {
  return objects[owners[face]];
}

/** A face's number in its mesh. */
export function triangleNumber({ firstFaces, owners }: Faces, face: number): number {
  return face - firstFaces[owners[face]];
}

/** Sets `point` to the point of a face that is nearest (x, y, z), seen from the side that `normal` is on. */
export function locate(
  faces: Faces,
  face: number,
  x: number,
  y: number,
  z: number,
  normal: Vec3,
  point: FacePoint,
): FacePoint {
  const { normals: n } = faces;
  const object = objectOf(faces, face);
  point.moveTo(object, triangleNumber(faces, face), object.matrix);
  const side = n[3 * face] * normal[0] + n[3 * face + 1] * normal[1] + n[3 * face + 2] * normal[2] < 0 ? -1 : 1;
  for (let axis = 0; axis < 3; axis++) point.normal[axis] = side * n[3 * face + axis];

  weigh(faces, face, x, y, z, point);
  return point;
}

/** Sets the weights of a face's second and third vertex, in its mesh's order, at the point nearest (x, y, z). */
export function weigh(
  faces: Faces,
  face: number,
  x: number,
  y: number,
  z: number,
  point: Pick<FacePoint, 'weightB' | 'weightC'>,
): void {
  const p = faces.corners;
  const at = 9 * face;
  const [ux, uy, uz] = [p[at + 3] - p[at], p[at + 4] - p[at + 1], p[at + 5] - p[at + 2]];
  const [vx, vy, vz] = [p[at + 6] - p[at], p[at + 7] - p[at + 1], p[at + 8] - p[at + 2]];
  const [wx, wy, wz] = [x - p[at], y - p[at + 1], z - p[at + 2]];
  const [nx, ny, nz] = [uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx];
  const whole = nx * nx + ny * ny + nz * nz;
  const second = (nx * (wy * vz - wz * vy) + ny * (wz * vx - wx * vz) + nz * (wx * vy - wy * vx)) / whole;
  const third = (nx * (uy * wz - uz * wy) + ny * (uz * wx - ux * wz) + nz * (ux * wy - uy * wx)) / whole;
  const isMirrored = faces.mirrored[faces.owners[face]] === 1;
  point.weightB = isMirrored ? third : second;
  point.weightC = isMirrored ? second : third;
}
