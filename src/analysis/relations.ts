// How two surfaces at one pixel stand to each other.

import { largestOf } from '../raster/placement.js';
import type { Surface } from '../raster/surface.js';
import type { View } from '../raster/view.js';
import { cosDegrees, FLOAT32_EPSILON, length3 } from '../scene/math.js';
import { pairKey } from '../scene/stage.js';
import type { Face } from './face.js';

export const COPLANAR_COSINE = cosDegrees(1);

function cosineBetween(a: Surface, b: Surface): number {
  return a.normalX * b.normalX + a.normalY * b.normalY + a.normalZ * b.normalZ;
}

export function areCoplanar(view: View, a: Surface, b: Surface, x: number, y: number, least = 0): boolean {
  if (a.isLine || b.isLine || Math.abs(cosineBetween(a, b)) < COPLANAR_COSINE) return false;
  const tolerance = Math.max(a.draw.placement.coplanarTolerance, b.draw.placement.coplanarTolerance, least);
  // Seen edge on, faces far apart along the ray can share a plane without sharing a place.
  if (a.nearest - b.farthest > 2 * tolerance || b.nearest - a.farthest > 2 * tolerance) return false;
  const qa = a.q.at(x, y);
  const qb = b.q.at(x, y);
  // The mean of the distances from each one's point to the other's plane.
  const perQ = view.orthographic ? a.clearance + b.clearance : a.clearance / Math.abs(qb) + b.clearance / Math.abs(qa);
  return (Math.abs(qa - qb) * perQ) / 2 <= tolerance;
}

/** How far beyond the plane through `point` with this normal the corners of a triangle reach, at the least. */
function leastHeight({ eye }: Surface, point: Surface, corner: number, x: number, y: number, z: number): number {
  const base = x * point.eye[corner] + y * point.eye[corner + 1] + z * point.eye[corner + 2];
  let least = Infinity;
  for (let at = 0; at < 9; at += 3) least = Math.min(least, x * eye[at] + y * eye[at + 1] + z * eye[at + 2] - base);
  return least;
}

/** Whether `b` lies beyond one of the edges of `a`, or over it by no more than `width`. */
function isBeyondEdge(a: Surface, b: Surface, width: number): boolean {
  const { eye, normalX, normalY, normalZ } = a;
  for (let from = 0; from < 9; from += 3) {
    const [to, third] = [(from + 3) % 9, (from + 6) % 9];
    const alongX = eye[to] - eye[from];
    const alongY = eye[to + 1] - eye[from + 1];
    const alongZ = eye[to + 2] - eye[from + 2];
    const x = alongY * normalZ - alongZ * normalY;
    const y = alongZ * normalX - alongX * normalZ;
    const z = alongX * normalY - alongY * normalX;
    const inward =
      x * (eye[third] - eye[from]) + y * (eye[third + 1] - eye[from + 1]) + z * (eye[third + 2] - eye[from + 2]);
    const out = inward > 0 ? -1 : 1;
    if (leastHeight(b, a, from, out * x, out * y, out * z) >= -width * length3(x, y, z)) return true;
  }
  return false;
}

function touchesPlane(a: Surface, { eye }: Surface, width: number): boolean {
  for (let at = 0; at < 9; at += 3) {
    const height =
      a.normalX * (eye[at] - a.eye[0]) + a.normalY * (eye[at + 1] - a.eye[1]) + a.normalZ * (eye[at + 2] - a.eye[2]);
    if (Math.abs(height) <= width) return true;
  }
  return false;
}

/** How far float32 could have moved a face in its file: in its mesh, and by its node's position. */
function roundingOf({ draw: { placement } }: Surface): number {
  const m = placement.localToWorld;
  return placement.coplanarTolerance + FLOAT32_EPSILON * largestOf(m[12], m[13], m[14]);
}

/** Whether two faces in one plane only meet, as at a T-junction. Snapping can still let both cover a pixel. */
export function onlyMeet(view: View, a: Surface, b: Surface): boolean {
  if (a.isLine || b.isLine || Math.abs(cosineBetween(a, b)) < COPLANAR_COSINE) return false;
  // Far from the origin, rounding is wide enough to excuse an overlap that anyone can see.
  const pixel = view.rayStepX * (view.orthographic ? 1 : Math.min(a.farthest, b.farthest));
  const width = Math.min(roundingOf(a) + roundingOf(b), pixel / 16);
  if (!touchesPlane(a, b, width) && !touchesPlane(b, a, width)) return false;
  return isBeyondEdge(a, b, width) || isBeyondEdge(b, a, width);
}

/** Whether the two planes cross within one pixel. A line lies in many planes, and one of them does. */
export function isOnSeam(a: Surface, b: Surface, x: number, y: number): boolean {
  const gap = a.q.at(x, y) - b.q.at(x, y);
  const perX = a.q.perX - b.q.perX;
  const perY = a.q.perY - b.q.perY;
  return a.isLine || b.isLine || gap * gap <= perX * perX + perY * perY;
}

/** Which of two coplanar faces its polygon offset pulls farther forward: -1 for `a`, 1 for `b`, 0 for neither. */
export function comparePull(a: Face, b: Face): number {
  const first = a.surface.draw.polygonOffset;
  const second = b.surface.draw.polygonOffset;
  // Equal settings are the same offset, though the two slopes may differ in their last digits.
  if (first.factor === second.factor && first.units === second.units && first.clamp === second.clamp) return 0;
  const difference = a.bound.offset - b.bound.offset;
  return Math.abs(difference) <= 1e-6 * a.bound.unit ? 0 : Math.sign(difference);
}

export function isIgnored(ignored: ReadonlySet<number>, a: Face, b: Face): boolean {
  return ignored.size > 0 && ignored.has(pairKey(a.surface.draw.index, b.surface.draw.index));
}
