import { cached } from '../../cached.js';
import { weld } from '../../geometry/weld.js';
import type { Mesh } from '../../scene/model.js';

export type IndexedPositions = Pick<Mesh, 'positions' | 'indices'>;

/** A mesh's triangles with each position once. A box with flat normals has 24 vertices, and only 8 places. */
export const weldedTriangles = cached((mesh: Mesh): IndexedPositions => {
  const kept: number[] = [];
  const renumbered = weld(mesh.positions);
  for (let vertex = 0; vertex < renumbered.length; vertex++) {
    const first = renumbered[vertex];
    if (first < vertex) renumbered[vertex] = renumbered[first];
    else renumbered[vertex] = kept.push(...mesh.positions.subarray(3 * vertex, 3 * vertex + 3)) / 3 - 1;
  }
  return { positions: Float64Array.from(kept), indices: mesh.indices.map((vertex) => renumbered[vertex]) };
});
