// What a scan reports of an overlap that can be seen.

import { clamp, length3 } from '../scene/math.js';
import type { GltfOrigin, Vec3 } from '../scene/model.js';
import type { SceneObject } from '../scene/stage.js';
import { addScaled } from '../scene/vector.js';
import { cosineOf } from './contact.js';
import { type Faces, gridOf, normalOf, objectOf, triangleNumber, triangleOf } from './faces.js';
import type { Findings } from './find.js';
import type { Exposed, Grade, Overlap } from './measure.js';
import type { Piece } from './pieces.js';
import { areaOf } from './polygon.js';
import { areaOfPieces } from './regions.js';
import { toleranceOf } from './scale.js';
import type { Seen } from './sight.js';
import { viewpointOf } from './viewpoint.js';

/** Where to find an object in a modelling tool. The numbers are a glTF file's. */
export interface SpotOrigin extends Partial<GltfOrigin> {
  path?: string;
  material?: string;
}

/** One connected patch of overlap between two objects, or within one. Sizes are in metres, and places in the scene's coordinates. */
export interface Spot {
  /** The one that should show comes first. */
  objects: [string, string];
  grade: Grade;
  seen: Seen;
  /** Without what is buried. */
  area: number;
  /** The part of `area` where the two look different. */
  unlikeArea: number;
  /** The diagonal of its bounds. */
  length: number;
  at: Vec3;
  /** At `at`, on the side from which it is seen. */
  normal: Vec3;
  /** Each object's: a triangle's number from 0 in its primitive or file, or the line of an OBJ's face. */
  faces: [number[], number[]];
  origins: [SpotOrigin, SpotOrigin];
  /** The likely one, where there is one. */
  cause?: 'duplicate' | 'back-to-back' | 'quantisation';
  /** The step of a quantisation grid that is coarse enough to have closed a gap. */
  grid?: number;
  /** From 1. Spots with one number repeat one fault, in instances of the same meshes. */
  fault: number;
  /** It stands in open space, and shows the spot through a lens of 60 degrees. */
  camera: { position: Vec3; target: Vec3; near: number; far: number };
}

/** A spot, and what it was made from. */
export interface FoundSpot {
  spot: Spot;
  overlap: Overlap;
  exposed: Exposed;
  objects: [SceneObject, SceneObject];
}

/** Six digits keep the noise of float64 sums out of a report. */
export const roundSize = (value: number): number => Number(value.toPrecision(6));

/** Rounds to a power of ten that is a millionth of `length`, or less. */
function roundPoint([x, y, z]: Vec3, length: number): Vec3 {
  let steps = 1;
  while (steps * length < 1e6 && steps < 1e18) steps *= 10;
  return [Math.round(x * steps) / steps + 0, Math.round(y * steps) / steps + 0, Math.round(z * steps) / steps + 0];
}

/** The object that should show over most of an overlap, and the other, each with its faces. */
function partiesOf(faces: Faces, pieces: Piece[]): [number[], number[]] {
  const first = faces.owners[pieces[0].over];
  let lead = 0;
  for (const { over, polygon } of pieces) lead += (faces.owners[over] === first ? 1 : -1) * areaOf(polygon);
  const [upper, lower] = [new Set<number>(), new Set<number>()];
  for (const { over, under } of pieces) {
    const leads = (faces.owners[over] === first) === lead >= 0;
    upper.add(leads ? over : under);
    lower.add(leads ? under : over);
  }
  return [[...upper], [...lower]];
}

function numbersInFile(faces: Faces, some: number[]): number[] {
  const { faces: numbers } = objectOf(faces, some[0]).mesh;
  const all = some.map((face) => numbers?.[triangleNumber(faces, face)] ?? triangleNumber(faces, face));
  return (numbers ? [...new Set(all)] : all).sort((a, b) => a - b);
}

function causeOf(faces: Faces, pieces: Piece[], parties: number[][]): Pick<Spot, 'cause' | 'grid'> {
  const area = areaOfPieces(pieces);
  const isWhole = (some: number[]): boolean =>
    some.reduce((sum, face) => sum + areaOf(triangleOf(faces, face)), 0) < 1.01 * area;
  const grid = Math.max(...parties.map(([face]) => gridOf(objectOf(faces, face))));
  const isCoarse = grid > toleranceOf(faces.scale, 0, 0);
  const isBackToBack = 2 * areaOfPieces(pieces.filter(({ over, under }) => cosineOf(faces, over, under) < 0)) > area;
  const cause = isBackToBack
    ? 'back-to-back'
    : parties.every(isWhole)
      ? 'duplicate'
      : isCoarse
        ? 'quantisation'
        : undefined;
  return { ...(cause && { cause }), ...(isCoarse && { grid: roundSize(grid * faces.scale.metres) }) };
}

function originOf({ path, material, origin }: SceneObject): SpotOrigin {
  return {
    ...(path !== undefined && { path }),
    ...(material.name !== undefined && { material: material.name }),
    ...origin,
  };
}

function cameraOf({ faces, sight }: Findings, exposed: Exposed, target: Vec3): Spot['camera'] {
  const eye = viewpointOf(faces, sight, exposed);
  const distance = length3(...addScaled(eye, exposed.at, -1));
  const [near, far] = [distance / 20, clamp(1.5 * faces.scale.diagonal, 10 * distance, 1000 * distance)];
  return {
    position: roundPoint(addScaled(eye, faces.origin, 1), Math.min(faces.scale.size, 100 * distance)),
    target,
    near: Number(near.toPrecision(2)),
    far: Number(far.toPrecision(2)),
  };
}

/** Its `fault` is left at 0, as that depends on the other spots. */
export function spotOf(findings: Findings, overlap: Overlap, exposed: Exposed): FoundSpot {
  const { faces } = findings;
  const { metres, size } = faces.scale;
  const parties = partiesOf(faces, overlap.pieces);
  const [upper, lower] = parties.map(([face]) => objectOf(faces, face));
  const at = roundPoint(addScaled(exposed.at, faces.origin, 1), Math.min(size, (1000 * exposed.area) / exposed.length));
  const spot: Spot = {
    objects: [upper.name, lower.name],
    grade: exposed.grade,
    seen: exposed.seen,
    area: roundSize(exposed.area * metres * metres),
    unlikeArea: roundSize(exposed.unlikeArea * metres * metres),
    length: roundSize(exposed.length * metres),
    at,
    normal: roundPoint(normalOf(faces, exposed.piece.over, exposed.side), 1),
    faces: [numbersInFile(faces, parties[0]), numbersInFile(faces, parties[1])],
    origins: [originOf(upper), originOf(lower)],
    ...causeOf(faces, overlap.pieces, parties),
    fault: 0,
    camera: cameraOf(findings, exposed, at),
  };
  return { spot, overlap, exposed, objects: [upper, lower] };
}
