import { clamp, length3 } from './math.js';

export type Vec3 = [number, number, number];

export const add = (a: Vec3, b: Vec3): Vec3 => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];

export const subtract = (a: Vec3, b: Vec3): Vec3 => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];

/** It never gives -0, whose bytes in a written file would differ from those of 0. */
export const scaled = (a: Vec3, factor: number): Vec3 => addScaled([0, 0, 0], a, factor);

export const lengthOf = (a: Vec3): number => length3(a[0], a[1], a[2]);

/** The point a share of the way from `a` to `b`. */
export const between = (a: Vec3, b: Vec3, share: number): Vec3 => addScaled(a, subtract(b, a), share);

/** a + factor * b. */
export function addScaled(a: Vec3, b: Vec3, factor: number): Vec3 {
  return [a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]];
}

export function distanceBetween(a: Vec3, b: Vec3): number {
  return length3(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
}

export function dot(a: Vec3, b: Vec3): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Vec3, b: Vec3): Vec3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** The same direction at length 1, or zero for zero. */
export function unit(a: Vec3): Vec3 {
  return scaled(a, 1 / (lengthOf(a) || 1));
}

/** `up`, unless it runs along the view. Looking straight down then has -z at the top, as a map has north. */
export function usableUp(forward: Vec3, up: Vec3): Vec3 {
  const crosses = (other: Vec3): boolean => lengthOf(cross(unit(forward), unit(other))) > 1e-9;
  if (crosses(up)) return up;
  return crosses([0, 1, 0]) ? [0, 1, 0] : [0, 0, forward[1] < 0 ? -1 : 1];
}

/** The point that starts at a place in a flat list. */
export function cornerOf(points: ArrayLike<number>, at: number): Vec3 {
  return [points[at], points[at + 1], points[at + 2]];
}

/** How far along the line from `a` to `b` the point nearest to another lies, as a share of the way. */
export function shareAlong(point: Vec3, a: Vec3, b: Vec3): number {
  const [x, y, z] = [b[0] - a[0], b[1] - a[1], b[2] - a[2]];
  return ((point[0] - a[0]) * x + (point[1] - a[1]) * y + (point[2] - a[2]) * z) / (x * x + y * y + z * z || 1);
}

export function distanceToSegment(point: Vec3, a: Vec3, b: Vec3): number {
  return distanceBetween(point, between(a, b, clamp(shareAlong(point, a, b), 0, 1)));
}
