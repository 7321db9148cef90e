// A scene's triangles in one space, as flat arrays. A face is a number into them.

import { mat4 } from 'gl-matrix';
import { type Bvh, buildBvh } from '../geometry/bvh.js';
import { FlatNodes } from '../geometry/flat-nodes.js';
import {
  type Box,
  boxOf,
  diagonalOf,
  type Plane,
  type Polygon,
  planeThrough,
  setNormal,
  weightsIn,
} from '../geometry/polygon.js';
import { stretchOf, transformed } from '../geometry/transform.js';
import { cornerOf, type Vec3 } from '../geometry/vector.js';
import { localSize, storageRounding } from '../scene/extent.js';
import type { FacePoint } from '../scene/material/face-point.js';
import type { SceneObject } from '../scene/stage.js';
import { sharedArray } from '../shared-array.js';

import type { OverlapOptions } from './options.js';
import { patchesOf } from './patches.js';
import { type Scale, scaleOf, toleranceOf } from './scale.js';

/** The sides of a face, as bits. */
export const FRONT = 1;
export const BACK = 2;
export const DRAWN_SIDES = { none: FRONT | BACK, back: FRONT, front: BACK };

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
  flatNodes: FlatNodes;
  /** Each object's first face, and then the count of all. */
  firstFaces: Uint32Array;
  /** How many faces the file has. Those after them stand in for its facets, whose own faces the tree then lacks. */
  triangles: number;
  /** Three vertices for each stand-in. */
  standIns: Uint32Array;
  /** For each face, the first of its planar patch. */
  patches: Uint32Array;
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
  { mesh: { positions }, matrix: m }: SceneObject,
  indices: ArrayLike<number>,
  mirrored: boolean,
  origin: Vec3,
  corners: Float64Array,
): void {
  for (let at = 0; at < indices.length; at++) {
    const vertex = 3 * indices[mirrored ? at - (at % 3) + ((3 - (at % 3)) % 3) : at];
    const [x, y, z] = [positions[vertex], positions[vertex + 1], positions[vertex + 2]];
    for (let axis = 0; axis < 3; axis++) {
      corners[3 * at + axis] = m[axis] * x + m[4 + axis] * y + m[8 + axis] * z + (m[12 + axis] - origin[axis]);
    }
  }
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
  const facets = objects.flatMap(({ mesh }, owner) =>
    Array.from(patchesOf(mesh).facets.values(), (facet) => ({ ...facet, owner })),
  );
  const standIns = Uint32Array.from(facets.flatMap((facet) => facet.standIns));
  const triangles = firstFaces[objects.length];
  const count = triangles + standIns.length / 3;
  const origin = originOf(objects);
  const mirrored = Uint8Array.from(objects, ({ matrix }) => Number(mat4.determinant(matrix) < 0));
  const corners = sharedArray(Float64Array, 9 * count, shared);
  const normals = sharedArray(Float64Array, 3 * count, shared);
  const sides = sharedArray(Uint8Array, count, shared);
  const owners = sharedArray(Uint32Array, count, shared);
  const patches = new Uint32Array(count);
  const place = (owner: number, indices: ArrayLike<number>, first: number): void => {
    const { cull, depthTest } = objects[owner];
    placeCorners(objects[owner], indices, mirrored[owner] === 1, origin, corners.subarray(9 * first));
    for (let face = first; face < first + indices.length / 3; face++) {
      owners[face] = owner;
      const hasArea = setNormal(corners, 9 * face, 9 * face + 3, 9 * face + 6, normals, 3 * face) > 0;
      sides[face] = depthTest && hasArea ? DRAWN_SIDES[cull] : 0;
    }
  };
  for (const [owner, { mesh }] of objects.entries()) {
    const [first, { firsts }] = [firstFaces[owner], patchesOf(mesh)];
    place(owner, mesh.indices, first);
    for (let triangle = 0; triangle < firsts.length; triangle++) patches[first + triangle] = first + firsts[triangle];
  }
  const isSearched = new Uint8Array(count).fill(1);
  let next = triangles;
  for (const { owner, triangles: members, standIns: own } of facets) {
    const [first, largest] = [firstFaces[owner], next];
    place(owner, own, largest);
    // A thin triangle's own normal is mostly rounding.
    const level = (face: number): Float64Array => normals.copyWithin(3 * face, 3 * largest, 3 * largest + 3);
    for (; next < largest + own.length / 3; next++) {
      patches[next] = first + members[0];
      level(next);
    }
    for (const member of members) {
      isSearched[first + member] = 0;
      level(first + member);
    }
  }

  const bounds = boxOf(corners);
  const scale = scaleOf(diagonalOf(bounds), options);
  // Float64 has its own rounding, which shows where a small mesh stands far from the others.
  const leastRounding = 1e-14 * Math.max(...bounds.map(Math.abs));
  const roundings = Float64Array.from(objects, (object) => Math.max(storageRounding(localSize(object)), leastRounding));
  const tolerances = roundings.map((rounding, owner) => toleranceOf(scale, rounding, gridOf(objects[owner])));
  const boxes = sharedArray(Float64Array, 6 * count, shared);
  for (let face = 0; face < count; face++)
    setBox(boxes, corners, face, sides[face] && isSearched[face] ? tolerances[owners[face]] : -Infinity);
  const geometry = { corners, normals, sides, owners, roundings, tolerances, bvh: buildBvh(boxes, shared) };
  return {
    ...geometry,
    flatNodes: new FlatNodes(geometry),
    objects,
    firstFaces,
    triangles,
    standIns,
    patches,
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

export function planeOf(geometry: Geometry, face: number, side = FRONT): Plane {
  return planeThrough(cornerOf(geometry.corners, 9 * face), normalOf(geometry, face, side));
}

export const isStandIn = ({ triangles }: Faces, face: number): boolean => face >= triangles;

/** A face's number in its mesh. For a stand-in, that of its facet's first triangle. */
export function triangleNumber(faces: Faces, face: number): number {
  return (isStandIn(faces, face) ? faces.patches[face] : face) - faces.firstFaces[faces.owners[face]];
}

/** Whether a face is of a roof, a carpet or a terrain, behind which one is in no solid. */
export function isOfSheet(faces: Faces, face: number): boolean {
  return patchesOf(objectOf(faces, face).mesh).isOfSheet[triangleNumber(faces, face)] === 1;
}

/** The weights of a face's vertices, in its mesh's order, at the point of its plane that is nearest another. */
export function weightsAt(faces: Faces, face: number, point: Vec3): Vec3 {
  const weights = weightsIn(faces.corners, 9 * face, point);
  return faces.mirrored[faces.owners[face]] ? [weights[0], weights[2], weights[1]] : weights;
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
  if (isStandIn(faces, face)) point.moveTo(object, face - faces.triangles, object.matrix, faces.standIns);
  else point.moveTo(object, triangleNumber(faces, face), object.matrix);
  const side = n[3 * face] * normal[0] + n[3 * face + 1] * normal[1] + n[3 * face + 2] * normal[2] < 0 ? -1 : 1;
  for (let axis = 0; axis < 3; axis++) point.normal[axis] = side * n[3 * face + axis];

  [, point.weightB, point.weightC] = weightsAt(faces, face, [x, y, z]);
  return point;
}
