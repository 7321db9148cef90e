import { FLOAT32_EPSILON } from './math.js';
import type { Mesh, Vec3 } from './model.js';
import type { SceneObject } from './stage.js';
import { axisLengths } from './transform.js';

export interface MeshBox {
  centre: Vec3;
  half: Vec3;
}

const boxes = new WeakMap<Mesh, MeshBox>();

/** A mesh's bounds, in its own space. */
export function meshBox(mesh: Mesh): MeshBox {
  let box = boxes.get(mesh);
  if (box) return box;
  box = { centre: [0, 0, 0], half: [0, 0, 0] };
  const { positions } = mesh;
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
  boxes.set(mesh, box);
  return box;
}

/** The largest coordinate that an object's mesh stores, scaled as the object is. */
export function localSize({ mesh, matrix }: SceneObject): number {
  const { centre, half } = meshBox(mesh);
  return Math.max(...axisLengths(matrix).map((length, axis) => length * (Math.abs(centre[axis]) + half[axis])));
}

/** How far apart storage in float32 alone could put two of an object's faces that were meant to be in one plane. */
export function storageRounding(object: SceneObject): number {
  return 2 * FLOAT32_EPSILON * localSize(object);
}
