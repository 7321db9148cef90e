// What a scan reports of an overlap that can be seen.

import { clamp } from '../geometry/math.js';
import { areaOf } from '../geometry/polygon.js';
import { add, distanceBetween, type Vec3 } from '../geometry/vector.js';
import { sumOf } from '../lists.js';
import type { GltfOrigin } from '../scene/model.js';
import type { SceneObject } from '../scene/stage.js';
import { cosineOf, toleranceBetween } from './contact.js';
import { type Faces, gridOf, normalOf, objectOf, triangleNumber, triangleOf } from './faces.js';
import type { Findings } from './find.js';
import type { Exposed, Grade, Overlap } from './measure.js';
import { fileFacesUnder } from './members.js';
import type { Piece } from './piece.js';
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

/** Rounds to the power of ten that is `share` of `length`, or just under. */
function roundTo(value: number, length: number, share: number): number {
  let steps = 1;
  while (steps * length * share < 1 && steps < 1e22) steps *= 10;
  return Math.round(value * steps) / steps + 0;
}

/** Six digits keep the noise of float64 sums out of a report. */
export const roundSize = (value: number): number => roundTo(value, value, 1e-5);

const roundPoint = ([x, y, z]: Vec3, length: number, share = 1e-6): Vec3 => [
  roundTo(x, length, share),
  roundTo(y, length, share),
  roundTo(z, length, share),
];

/** A spot's place, with no more digits than it takes to find one of that size. */
export const roughPlace = ({ at, camera }: Spot): Vec3 => roundPoint(at, camera.near, 1);

/** The object that should show over most of an overlap, and the other, each with its faces. */
function partiesOf(faces: Faces, pieces: Piece[]): [number[], number[]] {
  const first = faces.owners[pieces[0].over];
  let lead = 0;
  for (const { over, polygon } of pieces) lead += (faces.owners[over] === first ? 1 : -1) * areaOf(polygon);
  const reach = toleranceBetween(faces, pieces[0].over, pieces[0].under);
  const [upper, lower] = [true, false].map((isUpper) => {
    const parts = pieces.map(({ over, under, polygon }) => {
      const leads = (faces.owners[over] === first) === lead >= 0;
      return { face: leads === isUpper ? over : under, polygon };
    });
    const found = fileFacesUnder(faces, parts, reach);
    // A sliver of a facet may lie on none of its triangles by more than rounding.
    return found.length > 0 ? found : [faces.patches[parts[0].face]];
  });
  return [upper, lower];
}

function numbersInFile(faces: Faces, some: number[]): number[] {
  const { faces: numbers } = objectOf(faces, some[0]).mesh;
  const all = some.map((face) => numbers?.[triangleNumber(faces, face)] ?? triangleNumber(faces, face));
  return (numbers ? [...new Set(all)] : all).sort((a, b) => a - b);
}

/** Sets a spot's `cause` and `grid`, where it has them. */
function explain(spot: Spot, faces: Faces, pieces: Piece[], parties: number[][]): void {
  const area = areaOfPieces(pieces);
  const isWhole = (some: number[]): boolean => sumOf(some, (face) => areaOf(triangleOf(faces, face))) < 1.01 * area;
  const grid = Math.max(gridOf(objectOf(faces, parties[0][0])), gridOf(objectOf(faces, parties[1][0])));
  const isCoarse = grid > toleranceOf(faces.scale, 0, 0);
  const backToBack = pieces.filter(({ over, under }) => cosineOf(faces, over, under) < 0);
  if (2 * areaOfPieces(backToBack) > area) spot.cause = 'back-to-back';
  else if (parties.every(isWhole)) spot.cause = 'duplicate';
  else if (isCoarse) spot.cause = 'quantisation';
  if (isCoarse) spot.grid = roundSize(grid * faces.scale.metres);
}

const origins = new WeakMap<SceneObject, SpotOrigin>();

function originOf(object: SceneObject): SpotOrigin {
  let found = origins.get(object);
  if (found) return found;
  found = {};
  if (object.path !== undefined) found.path = object.path;
  if (object.material.name !== undefined) found.material = object.material.name;
  origins.set(object, Object.assign(found, object.origin));
  return found;
}

function cameraOf({ faces, sight }: Findings, exposed: Exposed, target: Vec3): Spot['camera'] {
  const eye = viewpointOf(faces, sight, exposed);
  const distance = distanceBetween(eye, exposed.at);
  const [near, far] = [distance / 20, clamp(1.5 * faces.scale.diagonal, 10 * distance, 1000 * distance)];
  return {
    position: roundPoint(add(eye, faces.origin), Math.min(faces.scale.size, 100 * distance)),
    target,
    near: roundTo(near, near, 0.1),
    far: roundTo(far, far, 0.1),
  };
}

/** Its `fault` is left at 0, as that depends on the other spots. */
export function spotOf(findings: Findings, overlap: Overlap, exposed: Exposed): FoundSpot {
  const { faces } = findings;
  const { metres, size } = faces.scale;
  const parties = partiesOf(faces, overlap.pieces);
  const [upper, lower] = parties.map(([face]) => objectOf(faces, face));
  const at = roundPoint(add(exposed.at, faces.origin), Math.min(size, (1000 * exposed.area) / exposed.length));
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
    fault: 0,
    camera: cameraOf(findings, exposed, at),
  };
  explain(spot, faces, overlap.pieces, parties);
  return { spot, overlap, exposed, objects: [upper, lower] };
}
