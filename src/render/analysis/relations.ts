// How two surfaces at one pixel stand to each other.

import { cosDegrees } from '../../geometry/math.js';
import { isSameOffset, pairKey } from '../../scene/stage.js';
import type { Surface } from '../raster/surface.js';
import type { View } from '../raster/view.js';
import type { Face } from './face.js';

export const COPLANAR_COSINE = cosDegrees(1);
/** Offsets closer than this share of a unit differ only by rounding. */
const SAME_PULL = 1e-6;

export function areParallel(a: Surface, b: Surface): boolean {
  const cosine = a.normalX * b.normalX + a.normalY * b.normalY + a.normalZ * b.normalZ;
  return !(a.isDegenerate || b.isDegenerate || Math.abs(cosine) < COPLANAR_COSINE);
}

export function areCoplanar(view: View, a: Surface, b: Surface, x: number, y: number, least = 0): boolean {
  if (!areParallel(a, b)) return false;
  const tolerance = Math.max(a.draw.placement.coplanarTolerance, b.draw.placement.coplanarTolerance, least);
  // Seen edge on, faces far apart along the ray can share a plane without sharing a place.
  if (a.nearest - b.farthest > 2 * tolerance || b.nearest - a.farthest > 2 * tolerance) return false;
  const qa = a.q.at(x, y);
  const qb = b.q.at(x, y);
  // The mean of the distances from each one's point to the other's plane.
  const perQ = view.orthographic ? a.clearance + b.clearance : a.clearance / Math.abs(qb) + b.clearance / Math.abs(qa);
  return (Math.abs(qa - qb) * perQ) / 2 <= tolerance;
}

/** Whether the two planes cross within one pixel. A degenerate triangle lies in many planes, and one of them does. */
export function isOnSeam(a: Surface, b: Surface, x: number, y: number): boolean {
  const gap = a.q.at(x, y) - b.q.at(x, y);
  const perX = a.q.perX - b.q.perX;
  const perY = a.q.perY - b.q.perY;
  return a.isDegenerate || b.isDegenerate || gap * gap <= perX * perX + perY * perY;
}

/** Which of two coplanar faces its polygon offset pulls farther forward: -1 for `a`, 1 for `b`, 0 for neither. */
export function comparePull(a: Face, b: Face): number {
  // Equal settings are the same offset, though the two slopes may differ in their last digits.
  if (isSameOffset(a.surface.draw.polygonOffset, b.surface.draw.polygonOffset)) return 0;
  const difference = a.bound.offset - b.bound.offset;
  return Math.abs(difference) <= SAME_PULL * a.bound.unit ? 0 : Math.sign(difference);
}

export function isIgnored(ignored: ReadonlySet<number>, a: Face, b: Face): boolean {
  return ignored.size > 0 && ignored.has(pairKey(a.surface.draw.index, b.surface.draw.index));
}
