// A change to a model, in terms that every format can write.

import type { Vec3 } from '../../geometry/vector.js';
import type { SceneObject } from '../../scene/stage.js';
import type { Attribute } from './attributes.js';

/** A vertex, as a blend of the three of one of its mesh's triangles. */
export interface Corner {
  triangle: number;
  weights: Vec3;
  /** In the mesh's space, as it is posed. Left out, it is the triangle's own vertex of weight 1, unchanged. */
  position?: Vec3;
}

export interface Edit {
  /** For each triangle that goes, those that take its place: three corners each. */
  replaced: Map<number, Corner[]>;
  /** A file that rounds to a grid must write each position this near, and so on a grid no coarser. Even if none is replaced. */
  precision?: number;
  /** Positions this near each other are the same. */
  slack: number;
}

/** Users of one mesh that need the same change have the same `Edit`. */
export type Edits = ReadonlyMap<SceneObject, Edit>;

/** All that a file stores of an object's vertices, of which its mesh has only what is drawn. */
export interface Stored {
  /** The stored vertex at each corner of the mesh's triangles. */
  corners: Uint32Array;
  attributes: Attribute[];
  /** A text that is the same for triangles that stay together, and are shown together, in every state of the file. */
  motionOf(triangle: number): string;
  /** The file is of solids, or declares this one closed, so it must not be opened. */
  staysClosed?: boolean;
  /** The name of an extension whose data would not survive an edit of this object. */
  obstacle?: string;
}

/** A model's own file, and the buffers that were written for it, by the paths that it names them by. */
export interface ModelFiles {
  name: string;
  bytes: Uint8Array;
  buffers: ReadonlyMap<string, Uint8Array>;
}

/** Where the files that a model names have gone. */
export interface Relocation {
  /** The folder that holds the copies, in ASCII and ending in `/`. Empty, they keep their paths. */
  prefix: string;
  /** The names that were copied, as the model spells them. */
  copied: ReadonlySet<string>;
  /** The final name of each new buffer, by its draft name. */
  buffers: ReadonlyMap<string, string>;
}

export interface Editor {
  storedOf(object: SceneObject): Promise<Stored>;
  write(edits: Edits): Promise<ModelFiles>;
}

export const verticesOf = ({ corners }: Pick<Stored, 'corners'>, triangle: number): Vec3 => [
  corners[3 * triangle],
  corners[3 * triangle + 1],
  corners[3 * triangle + 2],
];
