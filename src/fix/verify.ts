// Holds the model that was written to the promise, around every face that differs from the original's, in the pose in
// which both were read. It looks at the middle of each such face, and at both sides of each edge that has come open.

import { someItem } from '../geometry/bvh.js';
import { boxOf, centroidOf, distanceToTriangle, pointsOf } from '../geometry/polygon.js';
import { RayCaster, REACH } from '../geometry/rays.js';
import {
  add,
  addScaled,
  between,
  cornerOf,
  cross,
  dot,
  scaled,
  subtract,
  unit,
  type Vec3,
} from '../geometry/vector.js';
import { type Faces, locate, normalOf, objectOf, opposite, triangleOf } from '../scan/faces.js';
import { PARALLEL_COSINE } from '../scan/patches.js';
import { hides } from '../scan/rays.js';
import { TIE_BREAK } from '../scan/regions.js';
import { FacePoint } from '../scene/material/face-point.js';
import { differenceOf, paintOf } from './difference.js';

export interface Allowance {
  /** How far any point is claimed to have moved. */
  moved: number;
  /** How far behind its face a ray may now end. */
  limit: number;
  /** The width of a seam that rounding excuses. */
  seam: number;
}

const point = new FacePoint();
const color = new Float64Array(4);

/** Finds whether a short ray meets opaque faces that are drawn towards its ends. */
class Stopper extends RayCaster {
  private readonly faces: Faces;
  private direction: Vec3 = [0, 0, 1];
  private open = 0;

  constructor(faces: Faces) {
    super(faces);
    this.faces = faces;
  }

  /** Of some ends, those from which it gets through a point: `FRONT` for along its direction, and `BACK` for against. */
  through(middle: Vec3, direction: Vec3, reach: number, ends: number): number {
    [this.direction, this.open] = [direction, ends];
    this.startAt(addScaled(middle, direction, -reach));
    this.aim(direction, 2 * reach);
    this.walk();
    return this.open;
  }

  protected meet(face: number): boolean {
    const { faces, ray, direction } = this;
    const distance = this.distanceTo(face);
    if (distance > ray[REACH] || !hides(objectOf(faces, face))) return false;
    const [x, y, z] = addScaled(cornerOf(ray, 0), direction, distance);
    const isMasked = objectOf(faces, face).material.alphaMode === 'mask';
    if (isMasked && locate(faces, face, x, y, z, direction, point).isMaskedAway(color)) return false;
    const sides = faces.sides[face];
    this.open &= ~(dot(normalOf(faces, face), direction) < 0 ? sides : opposite(sides));
    return this.open === 0;
  }
}

function isNear(
  faces: Faces,
  place: Vec3,
  reach: number,
  mayPass: (face: number) => boolean,
  passes = (_: number): boolean => true,
): boolean {
  const test = (face: number): boolean =>
    mayPass(face) && distanceToTriangle(place, faces.corners, 9 * face) <= reach && passes(face);
  return someItem(faces.bvh, boxOf(place, reach), test);
}

/** Draco's rounding of a texture coordinate or a colour is far less. */
const SAME_VALUE = 0.005;

/** New corners have unit normals, which bends those between them. So normals may differ by this many times as much. */
const NORMAL_SLACK = 80;

/** A face's texture coordinates, colour and normal at a place. */
function attributesAt(faces: Faces, face: number, [x, y, z]: Vec3): number[] {
  const { uvs, uvSets = {}, colors, normals } = objectOf(faces, face).mesh;
  if (!uvs && !colors && !normals && Object.keys(uvSets).length === 0) return [];
  locate(faces, face, x, y, z, [0, 0, 1], point);
  const coordinates = [uvs, ...Object.values(uvSets)].flatMap((set) =>
    [0, 1].map((part) => point.attribute(set, 2, part)),
  );
  const normal = unit([0, 1, 2].map((part) => point.attribute(normals, 3, part)) as Vec3);
  return [
    ...coordinates,
    ...[0, 1, 2, 3].map((part) => point.attribute(colors, 4, part)),
    ...scaled(normal, 1 / NORMAL_SLACK),
  ];
}

/** Whether an old face has some attributes within `reach` of a place. */
function hasAttributes(faces: Faces, face: number, place: Vec3, wanted: number[], reach: number): boolean {
  const own = attributesAt(faces, face, place);
  const isSame = (spread: (at: number) => number): boolean =>
    own.every((value, at) => Math.abs(value - wanted[at]) <= SAME_VALUE + spread(at));
  if (isSame(() => 0)) return true;
  const around = [0, 1, 2].map((axis) => attributesAt(faces, face, place.with(axis, place[axis] + reach) as Vec3));
  return isSame((at) => around.reduce((sum, values) => sum + Math.abs(values[at] - own[at]), 0));
}

/** Rays that look for a slit come in at this slope, from a few seams beside the edge. */
const SLIT = { slope: 0.5, seams: 6 };
/** In seams: a ray must have met its face this near the point that it is cast through. */
const NEARBY = 8;

/** The places, from the first model's origin, where the second breaks the promise. */
export function flawsOf(before: Faces, after: Faces, { moved, limit, seam }: Allowance): Vec3[] {
  const { gone, added, hasEdge } = differenceOf(before, after);
  const [was, is] = [new Stopper(before), new Stopper(after)];
  const shift = subtract(before.origin, after.origin);
  const flaws: Vec3[] = [];

  /** Whether a ray into a face's front, or its back, is no longer stopped. One that slips through a seam is a hair beside it. */
  const opens = (place: Vec3, direction: Vec3, reach: number, sides: number): boolean => {
    const isLostAt = (at: Vec3): boolean => {
      const open = is.through(add(at, shift), direction, reach, sides);
      return open !== 0 && was.through(at, direction, Math.min(NEARBY * seam, reach), open) !== open;
    };
    if (!isLostAt(place)) return false;
    const aside = unit(cross(direction, TIE_BREAK));
    return [aside, cross(direction, aside)].every((way) =>
      [-2, 2].every((by) => isLostAt(addScaled(place, way, by * seam))),
    );
  };
  const checkEdge = (faces: Faces, face: number, edge: number, side: number): void => {
    const corners = pointsOf(triangleOf(faces, face)).map((own) => (faces === after ? subtract(own, shift) : own));
    const [from, to, normal] = [corners[edge], corners[(edge + 1) % 3], normalOf(faces, face)];
    const inwards = unit(cross(normal, subtract(to, from)));
    const place = addScaled(between(from, to, 0.47), inwards, side * SLIT.seams * seam);
    const slants = [-1, 1].map((sign) => unit(addScaled(scaled(inwards, sign), normal, -SLIT.slope)));
    if (slants.some((slant) => opens(place, slant, limit / -dot(slant, normal), faces.sides[face]))) flaws.push(place);
  };

  for (const face of gone) {
    const [place, normal] = [centroidOf([triangleOf(before, face)]), normalOf(before, face)];
    const { material } = objectOf(before, face);
    const isAlike = (other: number): boolean => paintOf(objectOf(after, other).material) === paintOf(material);
    const overlaps = (other: number): boolean =>
      before.patches[other] !== before.patches[face] &&
      Math.abs(dot(normalOf(before, other), normal)) >= PARALLEL_COSINE;
    const isCovered = (): boolean =>
      isNear(after, add(place, shift), moved, () => true) && isNear(before, place, limit, overlaps);
    if (
      !(isNear(after, add(place, shift), moved, isAlike) || isCovered()) ||
      opens(place, scaled(normal, -1), limit, before.sides[face])
    )
      flaws.push(place);
    for (let edge = 0; edge < 3; edge++)
      if (hasEdge(before, face, edge, true) && !hasEdge(before, face, edge)) checkEdge(before, face, edge, 1);
  }
  for (const face of added) {
    const own = centroidOf([triangleOf(after, face)]);
    const [place, attributes] = [subtract(own, shift), attributesAt(after, face, own)];
    const isAlike = (old: number): boolean =>
      paintOf(objectOf(before, old).material) === paintOf(objectOf(after, face).material);
    const isSource = (old: number): boolean => hasAttributes(before, old, place, attributes, 2 * moved);
    if (!isNear(before, place, moved, isAlike, isSource)) flaws.push(place);
    for (let edge = 0; edge < 3; edge++) if (!hasEdge(after, face, edge, true)) checkEdge(after, face, edge, -1);
  }
  return flaws;
}
