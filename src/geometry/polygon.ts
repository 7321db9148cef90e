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

/**
 * Writes the unit normal of the triangle of three places in a list of points, and returns its area.
 * For corners that are in a line to within rounding, it writes nothing and returns 0.
 */
export function setNormal(
  p: ArrayLike<number>,
  a: number,
  b: number,
  c: number,
  out: Float64Array,
  at: number,
): number {
  const [ux, uy, uz] = [p[b] - p[a], p[b + 1] - p[a + 1], p[b + 2] - p[a + 2]];
  const [vx, vy, vz] = [p[c] - p[a], p[c + 1] - p[a + 1], p[c + 2] - p[a + 2]];
  const [x, y, z] = [uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx];
  const length = length3(x, y, z);
  if (length <= 1e-12 * length3(ux, uy, uz) * length3(vx, vy, vz)) return 0;
  out[at] = x / length;
  out[at + 1] = y / length;
  out[at + 2] = z / length;
  return length / 2;
}

/** The weights of a triangle's corners at the point of its plane that is nearest another. It starts at `at` in a list. */
export function weightsIn(p: ArrayLike<number>, at: number, [x, y, z]: Vec3): Vec3 {
  const [ux, uy, uz] = [p[at + 3] - p[at], p[at + 4] - p[at + 1], p[at + 5] - p[at + 2]];
  const [vx, vy, vz] = [p[at + 6] - p[at], p[at + 7] - p[at + 1], p[at + 8] - p[at + 2]];
  const [wx, wy, wz] = [x - p[at], y - p[at + 1], z - p[at + 2]];
  const [nx, ny, nz] = [uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx];
  const whole = nx * nx + ny * ny + nz * nz;
  const second = (nx * (wy * vz - wz * vy) + ny * (wz * vx - wx * vz) + nz * (wx * vy - wy * vx)) / whole;
  const third = (nx * (uy * wz - uz * wy) + ny * (uz * wx - ux * wz) + nz * (ux * wy - uy * wx)) / whole;
  return [1 - second - third, second, third];
}

export function pointsOf(polygon: Polygon): Vec3[] {
  const points: Vec3[] = [];
  for (let at = 0; at < polygon.length; at += 3) points.push(cornerOf(polygon, at));
  return points;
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

/** Whether all of the box that starts at `at` in a list of boxes is under a plane. */
export function isBoxUnder([a, b, c, d]: Plane, boxes: ArrayLike<number>, at: number): boolean {
  return a * boxes[at + (a > 0 ? 3 : 0)] + b * boxes[at + (b > 0 ? 4 : 1)] + c * boxes[at + (c > 0 ? 5 : 2)] < d;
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

/** Whether a point is over every plane, or within `slack` of that. */
export function holds(planes: readonly Plane[], point: Vec3, slack = 0): boolean {
  return planes.every((plane) => heightOver(plane, point) >= -slack);
}

/** The part that is over every plane. */
export function within(polygon: Polygon, planes: readonly Plane[], slack: number): Polygon {
  let part = polygon;
  for (let at = 0; at < planes.length && part.length > 0; at++) part = clip(part, planes[at], 1, slack);
  return part;
}

/** The part that is over every plane, and the rest in convex parts. */
export function splitBy(
  polygon: Polygon,
  planes: readonly Plane[],
  slack: number,
): { inside: Polygon; outside: Polygon[] } {
  const outside: Polygon[] = [];
  let inside = polygon;
  for (const plane of planes) {
    const part = clip(inside, plane, -1, slack);
    if (part.length > 0) outside.push(part);
    inside = clip(inside, plane, 1, slack);
  }
  return { inside, outside };
}

/** Unequal, so that the sides of a square are never a tie. */
const AXIS_WEIGHTS = [1, 0.993, 0.987];
/** Off the very middle, where a face of a symmetric model may lie. */
const HALVES = [0.4993, 0.5007];

/** The plane across the middle of a box's longest side. */
export function halvingPlane(box: Box): Plane {
  const sides = AXIS_WEIGHTS.map((weight, axis) => weight * (box[3 + axis] - box[axis]));
  const axis = sides.indexOf(Math.max(...sides));
  return [
    Number(axis === 0),
    Number(axis === 1),
    Number(axis === 2),
    HALVES[0] * box[axis] + HALVES[1] * box[3 + axis],
  ];
}

/** Two halves, or none for a polygon that is too small to have them. */
export function halvesOf(polygon: Polygon, slack: number): Polygon[] {
  const plane = halvingPlane(boxOf(polygon));
  const halves = [-1, 1].map((side) => clip(polygon, plane, side, slack));
  return halves.every(({ length }) => length > 0) ? halves : [];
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

/** From a point to the triangle that starts at `at` in a list of points. */
export function distanceToTriangle(point: Vec3, corners: ArrayLike<number>, at: number): number {
  const [a, b, c] = weightsIn(corners, at, point);
  const off = (axis: number): number =>
    a * corners[at + axis] + b * corners[at + 3 + axis] + c * corners[at + 6 + axis] - point[axis];
  if (a >= 0 && b >= 0 && c >= 0) return length3(off(0), off(1), off(2));
  const toEdge = (from: number, to: number): number => squaredDistanceToEdge(...point, corners, at + from, at + to);
  return Math.sqrt(Math.min(toEdge(0, 3), toEdge(3, 6), toEdge(6, 0)));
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
