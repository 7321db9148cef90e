// Whether two faces overlap, and where.

import { itemBox, someItem } from '../geometry/bvh.js';
import { boxesMeet, type Plane, wallsOf } from '../geometry/polygon.js';
import { type Geometry, normalOf, opposite, planeOf, triangleOf } from './faces.js';

import { PARALLEL_COSINE } from './patches.js';

export function cosineOf({ normals: n }: Geometry, a: number, b: number): number {
  return n[3 * a] * n[3 * b] + n[3 * a + 1] * n[3 * b + 1] + n[3 * a + 2] * n[3 * b + 2];
}

/** The sides of `a` from which `b` is drawn too. */
export function sharedSides(geometry: Geometry, a: number, b: number): number {
  const { sides } = geometry;
  return sides[a] & (cosineOf(geometry, a, b) < 0 ? opposite(sides[b]) : sides[b]);
}

export function toleranceBetween({ tolerances, owners }: Geometry, a: number, b: number): number {
  return Math.max(tolerances[owners[a]], tolerances[owners[b]]);
}

export function roundingBetween({ roundings, owners }: Geometry, a: number, b: number): number {
  return Math.max(roundings[owners[a]], roundings[owners[b]]);
}

/** How far face `b` reaches from the corner at `from`, along (x, y, z). */
function farthestAlong(p: Float64Array, b: number, from: number, x: number, y: number, z: number): number {
  let most = -Infinity;
  for (let at = 9 * b; at < 9 * b + 9; at += 3) {
    const along = x * (p[at] - p[from]) + y * (p[at + 1] - p[from + 1]) + z * (p[at + 2] - p[from + 2]);
    if (along > most) most = along;
  }
  return most;
}

/** Whether the plane of `a`, or one of its edges, parts it from `b`. */
function keepsOff(
  { corners: p, normals }: Geometry,
  a: number,
  b: number,
  tolerance: number,
  rounding: number,
): boolean {
  const [nx, ny, nz] = [normals[3 * a], normals[3 * a + 1], normals[3 * a + 2]];
  for (let from = 9 * a + 6, to = 9 * a; to < 9 * a + 9; from = to, to += 3) {
    const [x, y, z] = [p[to] - p[from], p[to + 1] - p[from + 1], p[to + 2] - p[from + 2]];
    const inside = farthestAlong(p, b, from, ny * z - nz * y, nz * x - nx * z, nx * y - ny * x);
    if (inside <= 0 || inside * inside <= rounding * rounding * (x * x + y * y + z * z)) return true;
  }
  return farthestAlong(p, b, 9 * a, nx, ny, nz) < -tolerance || farthestAlong(p, b, 9 * a, -nx, -ny, -nz) < -tolerance;
}

/** False only where two faces surely do not overlap. It allocates nothing, and gives the same for either order. */
export function mayOverlap(geometry: Geometry, a: number, b: number): boolean {
  if (a === b || Math.abs(cosineOf(geometry, a, b)) < PARALLEL_COSINE || sharedSides(geometry, a, b) === 0)
    return false;
  const tolerance = toleranceBetween(geometry, a, b);
  const rounding = roundingBetween(geometry, a, b);
  return !keepsOff(geometry, a, b, tolerance, rounding) && !keepsOff(geometry, b, a, tolerance, rounding);
}

/** So many places on either side. The two halves of a quad have one box, and so are mixed. */
const NEAR = 4;

/** Sets `marks` for the faces that may overlap another, from one place in the tree's order up to another. */
export function markContacts(geometry: Geometry, marks: Uint8Array, start: number, end: number): void {
  const { bvh } = geometry;
  let face = 0;
  const touches = (other: number): boolean => mayOverlap(geometry, face, other);
  for (let at = start; at < Math.min(end, bvh.items.length); at++) {
    face = bvh.items[at];
    const box = itemBox(bvh, face);
    // In a deep pile one of the next in the tree nearly always touches. A search might first wade through thousands that do not.
    let isTouched = false;
    for (let near = Math.max(at - NEAR, 0); !isTouched && near < Math.min(at + NEAR, bvh.items.length); near++)
      isTouched = boxesMeet(box, bvh.itemBoxes, 6 * bvh.items[near]) && touches(bvh.items[near]);
    if (isTouched || someItem(bvh, box, touches)) marks[face] = 1;
  }
}

/** The planes that bound the space within `tolerance` of a face: one through each edge, one over it and one under. */
export function slabOf(geometry: Geometry, face: number, tolerance: number): Plane[] {
  const normal = normalOf(geometry, face);
  const [a, b, c, d] = planeOf(geometry, face);
  return [...wallsOf(triangleOf(geometry, face), normal), [a, b, c, d - tolerance], [-a, -b, -c, -d - tolerance]];
}
