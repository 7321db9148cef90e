import { cached } from '../cached.js';
import { hashOfVertex } from '../geometry/weld.js';
import type { Mesh } from './model.js';

/** A hash table of a mesh's corners by their position. Corners count from 1, and 0 ends a chain. */
interface CornerTable {
  firsts: Uint32Array;
  nexts: Uint32Array;
}

const slotOf = ({ positions, indices }: Mesh, corner: number, slots: number): number =>
  (hashOfVertex(positions, indices[corner]) >>> 1) % slots;

const tableOf = cached((mesh: Mesh): CornerTable => {
  const corners = mesh.indices.length;
  const table = { firsts: new Uint32Array(corners + 1), nexts: new Uint32Array(corners + 1) };
  for (let corner = 0; corner < corners; corner++) {
    const slot = slotOf(mesh, corner, corners + 1);
    table.nexts[corner + 1] = table.firsts[slot];
    table.firsts[slot] = corner + 1;
  }
  return table;
});

/** A fan's centre can have thousands of triangles. */
const MOST_AT_A_CORNER = 64;

/** Whether `test` holds for another triangle of a mesh that has a corner in the same place as one of this one's. */
export function someNeighbour(mesh: Mesh, triangle: number, test: (other: number) => boolean): boolean {
  const { firsts, nexts } = tableOf(mesh);
  const { positions, indices } = mesh;
  const isAt = (a: number, b: number): boolean =>
    [0, 1, 2].every((axis) => positions[3 * indices[a] + axis] === positions[3 * indices[b] + axis]);
  for (let corner = 3 * triangle; corner < 3 * triangle + 3; corner++) {
    let link = firsts[slotOf(mesh, corner, firsts.length)];
    for (let tried = 0; link !== 0 && tried < MOST_AT_A_CORNER; link = nexts[link], tried++) {
      const other = Math.floor((link - 1) / 3);
      if (other !== triangle && isAt(link - 1, corner) && test(other)) return true;
    }
  }
  return false;
}
