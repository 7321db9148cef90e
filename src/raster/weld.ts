import type { Mesh } from '../scene/model.js';

export type Triangles = Pick<Mesh, 'positions' | 'indices'>;

const welded = new WeakMap<Mesh, Triangles>();

/** A mesh's triangles with each position once. A box with flat normals has 24 vertices, and only 8 places. */
export function weld(mesh: Mesh): Triangles {
  const known = welded.get(mesh);
  if (known) return known;
  const numbers = new Map<string, number>();
  const kept: number[] = [];
  const renumbered = Uint32Array.from({ length: mesh.positions.length / 3 }, (_, vertex) => {
    const place = mesh.positions.subarray(3 * vertex, 3 * vertex + 3);
    const key = place.join();
    if (!numbers.has(key)) numbers.set(key, kept.push(...place) / 3 - 1);
    return numbers.get(key) as number;
  });
  const triangles = { positions: Float64Array.from(kept), indices: mesh.indices.map((vertex) => renumbered[vertex]) };
  welded.set(mesh, triangles);
  return triangles;
}
