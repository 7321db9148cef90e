import { cached } from '../cached.js';
import { FLOAT32_EPSILON, length3 } from '../geometry/math.js';
import type { Vec3 } from '../geometry/vector.js';
import type { Mesh } from './model.js';
import type { SceneObject } from './stage.js';

export interface MeshBox {
  centre: Vec3;
  half: Vec3;
}

/** A mesh's bounds, in its own space. */
export const meshBox = cached(({ positions }: Mesh): MeshBox => {
  const box: MeshBox = { centre: [0, 0, 0], half: [0, 0, 0] };
  for (let axis = 0; axis < 3 && positions.length > 0; axis++) {
    let low = Infinity;
    let high = -Infinity;
    for (let at = axis; at < positions.length; at += 3) {
      if (positions[at] < low) low = positions[at];
      if (positions[at] > high) high = positions[at];
    }
    box.centre[axis] = (low + high) / 2;
    box.half[axis] = (high - low) / 2;
  }
  return box;
});

/** The largest coordinate that an object's mesh stores, scaled as the object is. */
export function localSize({ mesh, matrix: m }: SceneObject): number {
  const { centre, half } = meshBox(mesh);
  let size = mesh.computedAt ?? 0;
  for (let axis = 0; axis < 3; axis++) {
    const stretch = length3(m[4 * axis], m[4 * axis + 1], m[4 * axis + 2]);
    size = Math.max(size, stretch * (Math.abs(centre[axis]) + half[axis]));
  }
  return size;
}

/** How far apart storage in float32 alone could put two faces that were meant to be in one plane, at a `localSize`. */
export const storageRounding = (size: number): number => 2 * FLOAT32_EPSILON * size;
