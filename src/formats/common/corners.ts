// An edit's corners as points, for a format that stores polygons or must tell a skirt from a face.

import { cornerOf, cross, dot, subtract, unit, type Vec3 } from '../../geometry/vector.js';
import type { Mesh } from '../../scene/model.js';
import type { Corner, Edit } from './edit.js';

/** The cosine beyond which a new triangle stands across the face that it came from, and no longer lies in it. */
const ACROSS = 0.9;

export const cornersOfTriangle = (triangle: number): Corner[] => [
  { triangle, weights: [1, 0, 0] },
  { triangle, weights: [0, 1, 0] },
  { triangle, weights: [0, 0, 1] },
];

export const pointOf = ({ positions, indices }: Mesh, { triangle, weights, position }: Corner): Vec3 =>
  position ?? cornerOf(positions, 3 * indices[3 * triangle + weights.indexOf(1)]);

/** Zero for a triangle with no area. */
export function normalAt(mesh: Mesh, corners: readonly Corner[]): Vec3 {
  const [a, b, c] = corners.map((corner) => pointOf(mesh, corner));
  return unit(cross(subtract(b, a), subtract(c, a)));
}

/** Whether a new triangle closes the step beside a sunk one. */
export function isSkirt(mesh: Mesh, corners: readonly Corner[]): boolean {
  const own = normalAt(mesh, corners);
  return own.some(Boolean) && dot(own, normalAt(mesh, cornersOfTriangle(corners[0].triangle))) < ACROSS;
}

export const inThrees = <Item>(items: readonly Item[]): Item[][] =>
  Array.from({ length: items.length / 3 }, (_, at) => items.slice(3 * at, 3 * at + 3));

/** The triangles that an edit replaces, in rising order. */
export const replacedIn = ({ replaced }: Edit): Uint32Array => Uint32Array.from(replaced.keys()).sort();

/** The number of each face that an edit changes, and all its triangles after it. A polygon's triangles follow each other. */
export function* changedFaces({ faces }: Mesh, edit: Edit): Generator<[face: number, triangles: Corner[][]]> {
  let next = 0;
  for (const triangle of replacedIn(edit)) {
    if (triangle < next) continue;
    const face = faces?.[triangle] ?? triangle;
    const triangles: Corner[][] = [];
    for (next = triangle; faces?.[next - 1] === face; ) next--;
    do for (const three of inThrees(edit.replaced.get(next) ?? cornersOfTriangle(next))) triangles.push(three);
    while (faces?.[++next] === face);
    yield [face, triangles];
  }
}
