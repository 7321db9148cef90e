// Flat convex polygons in space. Cutting one by a plane gives two more, so nothing here needs a general clipper.

import { length3 } from './math.js';
import { cornerOf, type Vec3 } from './vector.js';

/** x, y, z for each corner, in order. An empty list is no polygon. */
export type Polygon = readonly number[];

/** A point's height over it is x a + y b + z c - d. */
export type Plane = readonly [a: number, b: number, c: number, d: number];

/** The least x, y and z, then the greatest. */
export type Box = [number, number, number, number, number, number];

export const NOTHING: Polygon = [];

export function planeThrough([x, y, z]: Vec3, [a, b, c]: Vec3): Plane {
  return [a, b, c, a * x + b * y + c * z];
}

export function heightOver(plane: Plane, points: ArrayLike<number>, at = 0): number {
  return plane[0] * points[at] + plane[1] * points[at + 1] + plane[2] * points[at + 2] - plane[3];
}

/** The part over a plane, or with `side` -1 under it. A corner within `slack` of the plane counts as on it. */
export function clip(polygon: Polygon, plane: Plane, side: number, slack = 0): Polygon {
  let least = Infinity;
  let most = -Infinity;
  for (let at = 0; at < polygon.length; at += 3) {
    const height = side * heightOver(plane, polygon, at);
    if (height < least) least = height;
    if (height > most) most = height;
  }
  if (most <= slack) return NOTHING;
  if (least >= -slack) return polygon;

  const kept: number[] = [];
  let from = polygon.length - 3;
  let before = side * heightOver(plane, polygon, from);
  for (let to = 0; to < polygon.length; from = to, to += 3) {
    const after = side * heightOver(plane, polygon, to);
    if ((before > slack && after < -slack) || (before < -slack && after > slack)) {
      const share = before / (before - after);
      for (let axis = 0; axis < 3; axis++) {
        kept.push(polygon[from + axis] + share * (polygon[to + axis] - polygon[from + axis]));
      }
    }
    if (after >= -slack) kept.push(polygon[to], polygon[to + 1], polygon[to + 2]);
    before = after;
  }
  return kept;
}

/** The area of the triangle of three points, each given by a list and a place in it. */
export function triangleArea(apex: ArrayLike<number>, points: ArrayLike<number>, b: number, c: number): number {
  const ux = points[b] - apex[0];
  const uy = points[b + 1] - apex[1];
  const uz = points[b + 2] - apex[2];
  const vx = points[c] - apex[0];
  const vy = points[c + 1] - apex[1];
  const vz = points[c + 2] - apex[2];
  return length3(uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx) / 2;
}

export function areaOf(polygon: Polygon): number {
  let area = 0;
  for (let at = 6; at < polygon.length; at += 3) area += triangleArea(polygon, polygon, at - 3, at);
  return area;
}

/** The centre of mass of some polygons, which does not depend on how they are cut up. */
export function centroidOf(polygons: readonly Polygon[]): Vec3 {
  const sum: Vec3 = [0, 0, 0];
  let total = 0;
  for (const polygon of polygons) {
    for (let at = 6; at < polygon.length; at += 3) {
      const area = triangleArea(polygon, polygon, at - 3, at);
      for (let axis = 0; axis < 3; axis++)
        sum[axis] += area * (polygon[axis] + polygon[at - 3 + axis] + polygon[at + axis]);
      total += 3 * area;
    }
  }
  return total > 0 ? [sum[0] / total, sum[1] / total, sum[2] / total] : cornerOf(polygons[0], 0);
}

export function emptyBox(): Box {
  return [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
}

/** Widens a box to hold some points, with `margin` around each. */
export function enclose(box: Box, points: ArrayLike<number>, margin = 0): Box {
  for (let at = 0; at < points.length; at += 3) {
    for (let axis = 0; axis < 3; axis++) {
      const value = points[at + axis];
      if (value - margin < box[axis]) box[axis] = value - margin;
      if (value + margin > box[3 + axis]) box[3 + axis] = value + margin;
    }
  }
  return box;
}

export function boxOf(points: ArrayLike<number>, margin = 0): Box {
  return enclose(emptyBox(), points, margin);
}

export function diagonalOf(box: Box): number {
  return box[0] > box[3] ? 0 : length3(box[3] - box[0], box[4] - box[1], box[5] - box[2]);
}

/** Whether a box meets the one that starts at `at` in a list of boxes. */
export function boxesMeet(box: Box, boxes: ArrayLike<number>, at = 0): boolean {
  return (
    box[0] <= boxes[at + 3] &&
    box[3] >= boxes[at] &&
    box[1] <= boxes[at + 4] &&
    box[4] >= boxes[at + 1] &&
    box[2] <= boxes[at + 5] &&
    box[5] >= boxes[at + 2]
  );
}

/** For each edge, the upright plane through it that faces inwards. The polygon runs counter-clockwise about `normal`. */
export function wallsOf(polygon: Polygon, [nx, ny, nz]: Vec3): Plane[] {
  const walls: Plane[] = [];
  for (let from = polygon.length - 3, to = 0; to < polygon.length; from = to, to += 3) {
    const x = polygon[to] - polygon[from];
    const y = polygon[to + 1] - polygon[from + 1];
    const z = polygon[to + 2] - polygon[from + 2];
    const a = ny * z - nz * y;
    const b = nz * x - nx * z;
    const c = nx * y - ny * x;
    const length = length3(a, b, c);
    if (length > 0)
      walls.push([
        a / length,
        b / length,
        c / length,
        (a * polygon[to] + b * polygon[to + 1] + c * polygon[to + 2]) / length,
      ]);
  }
  return walls;
}

/** The part that is over every plane. */
export function within(polygon: Polygon, planes: readonly Plane[], slack: number): Polygon {
  let part = polygon;
  for (let at = 0; at < planes.length && part.length > 0; at++) part = clip(part, planes[at], 1, slack);
  return part;
}

/** A convex region to cut away: what is over all its planes, and a box around that. */
export interface Hole {
  planes: readonly Plane[];
  box: Box;
}

/** What is left of a polygon outside some holes, in convex parts. */
export function withoutHoles(polygon: Polygon, holes: readonly Hole[], slack: number): Polygon[] {
  const parts: Polygon[] = [];
  for (const pending = [{ part: polygon, holes }]; pending.length > 0; ) {
    const { part, holes: candidates } = pending.pop() as (typeof pending)[number];
    const box = boxOf(part);
    const near = candidates.filter((hole) => boxesMeet(box, hole.box));
    let cut: Hole | undefined;
    while (!cut && near.length > 0) {
      // Holes come in rows, so the middle one parts the others evenly.
      const [hole] = near.splice(near.length >> 1, 1);
      if (within(part, hole.planes, slack).length > 0) cut = hole;
    }
    if (!cut) parts.push(part);
    let rest = part;
    for (const plane of cut?.planes ?? []) {
      const outside = clip(rest, plane, -1, slack);
      if (outside.length > 0) pending.push({ part: outside, holes: near });
      rest = clip(rest, plane, 1, slack);
    }
  }
  return parts;
}

/** The square of the distance from a point to the segment between two corners. */
export function squaredDistanceToEdge(
  x: number,
  y: number,
  z: number,
  points: ArrayLike<number>,
  from: number,
  to: number,
): number {
  const ex = points[to] - points[from];
  const ey = points[to + 1] - points[from + 1];
  const ez = points[to + 2] - points[from + 2];
  const px = x - points[from];
  const py = y - points[from + 1];
  const pz = z - points[from + 2];
  const share = Math.min(Math.max((px * ex + py * ey + pz * ez) / (ex * ex + ey * ey + ez * ez || 1), 0), 1);
  const dx = px - share * ex;
  const dy = py - share * ey;
  const dz = pz - share * ez;
  return dx * dx + dy * dy + dz * dz;
}

/** Whether a corner of the first polygon is within `reach` of an edge of the second. */
export function reachesEdge(polygon: Polygon, other: Polygon, reach: number): boolean {
  for (let at = 0; at < polygon.length; at += 3) {
    for (let from = other.length - 3, to = 0; to < other.length; from = to, to += 3) {
      if (squaredDistanceToEdge(polygon[at], polygon[at + 1], polygon[at + 2], other, from, to) <= reach * reach)
        return true;
    }
  }
  return false;
}
