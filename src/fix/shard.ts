// The triangles that take the place of a face, in the world, before they are turned into edits of meshes.

import { cornerOf, type Vec3 } from '../geometry/vector.js';
import type { Faces } from '../scan/faces.js';
import type { Sinking } from './depths.js';

export interface ShardCorner {
  /** Corners that are welded have the very same list here. */
  at: Vec3;
  /** Where it is a vertex of the mesh: three times a face that has it, and its corner of that face. */
  corner?: number;
  /** Where it has been moved: the point whose attributes it has. */
  from?: Vec3;
}

/** Faces of one plane that are replaced together, over which every attribute runs on as in the first. */
export interface Sheet {
  faces: number[];
  /** Points this near an edge are on it. */
  slack: number;
  /** Its own body, and those that its cuts must meet without a crack. */
  bodies: number[];
  /** Points at which its outline must be split, as faces beside it have vertices there. */
  pins: ShardCorner[];
}

export interface Shard {
  sheet: Sheet;
  points: ShardCorner[];
  sinking?: Sinking;
}

export function cornersOfFace({ corners }: Faces, face: number): ShardCorner[] {
  return [3 * face, 3 * face + 1, 3 * face + 2].map((corner) => ({ at: cornerOf(corners, 3 * corner), corner }));
}

/** Which of its mesh's corners a face's corner is. A mirror swaps the last two. */
export function cornerInMesh({ mirrored, owners }: Faces, corner: number): number {
  return mirrored[owners[Math.floor(corner / 3)]] ? (3 - (corner % 3)) % 3 : corner % 3;
}

/** The two triangles that close the step from an edge of a hole to where that edge has gone. Less if an end stays. */
export function skirtOf(sheet: Sheet, [a, b]: ShardCorner[], [movedA, movedB]: ShardCorner[]): Shard[] {
  const triangles = [...(movedB === b ? [] : [[a, b, movedB]]), ...(movedA === a ? [] : [[a, movedB, movedA]])];
  return triangles.map((points) => ({ sheet, points }));
}
