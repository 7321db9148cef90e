// The triangles that take the place of a face, in the world, before they are turned into edits of meshes.

import { cornerOf, type Vec3 } from '../geometry/vector.js';
import { type Faces, weigh } from '../scan/faces.js';

export interface ShardCorner {
  at: Vec3;
  /** Where it is a vertex of the mesh: three times a face that has it, and its corner of that face. */
  corner?: number;
}

export interface Shard {
  /** The face whose attributes it has. */
  face: number;
  points: [ShardCorner, ShardCorner, ShardCorner];
}

/** For each face that changes, what takes its place. */
export type Shards = Map<number, Shard[]>;

export function wholeFace({ corners }: Faces, face: number): Shard {
  const point = (corner: number): ShardCorner => ({ at: cornerOf(corners, 3 * corner), corner });
  return { face, points: [point(3 * face), point(3 * face + 1), point(3 * face + 2)] };
}

/** A point's weights in a face, in its mesh's order of corners. */
export function weightsIn(faces: Faces, face: number, [x, y, z]: Vec3): Vec3 {
  const found = { weightB: 0.5, weightC: 0.5 };
  weigh(faces, face, x, y, z, found);
  return [1 - found.weightB - found.weightC, found.weightB, found.weightC];
}

/** Which of its mesh's corners a face's corner is. A mirror swaps the last two. */
export function cornerInMesh({ mirrored, owners }: Faces, corner: number): number {
  return mirrored[owners[Math.floor(corner / 3)]] ? (3 - (corner % 3)) % 3 : corner % 3;
}

/** For each object, a number that the primitives of one node, or of one OBJ group, share. They are one body. */
export function bodiesOf({ objects }: Faces): number[] {
  const numbers = new Map<string | undefined, number>();
  return objects.map(({ origin, path }) => {
    const key = origin ? `${origin.node} ${origin.instance}` : path;
    return numbers.get(key) ?? numbers.set(key, numbers.size).size - 1;
  });
}
