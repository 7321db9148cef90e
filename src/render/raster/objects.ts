import { mat4 } from 'gl-matrix';
import { cached } from '../../cached.js';
import type { Matrix } from '../../geometry/transform.js';
import { localSize } from '../../scene/extent.js';
import type { Material, Mesh } from '../../scene/model.js';
import { type DrawState, isSameOffset, type SceneObject, writesDepth } from '../../scene/stage.js';
import { CAN_SHARE, sharedArray } from '../../shared-array.js';

/** A scene's objects as flat arrays, which threads share. */
export interface ObjectTable {
  count: number;
  /** Each distinct state once, and each object's index into them. */
  states: DrawState[];
  stateIndices: Uint32Array;
  /** Matrices, sixteen numbers each. A model's stay in the blocks that it was read into, and the rest are in the first. */
  blocks: Float64Array[];
  /** For each object: its block, and where its matrix starts in that. */
  matrixPlaces: Uint32Array;
  localSizes: Float64Array;
  /** 1 where the matrix turns the mesh inside out. */
  mirrored: Uint8Array;
}

const isInBlock = ({ buffer, byteLength }: Matrix): boolean =>
  buffer.byteLength > byteLength && buffer.byteLength % 8 === 0;

function isAlike(a: DrawState, b: DrawState): boolean {
  const isOffsetAlike = isSameOffset(a.polygonOffset, b.polygonOffset);
  return isOffsetAlike && a.cull === b.cull && a.depthTest === b.depthTest && a.depthWrite === b.depthWrite;
}

export const tableOf = cached((objects: readonly SceneObject[]): ObjectTable => {
  const count = objects.length;
  const table: ObjectTable = {
    count,
    states: [],
    stateIndices: sharedArray(Uint32Array, count, CAN_SHARE),
    blocks: [new Float64Array(16 * objects.filter(({ matrix }) => !isInBlock(matrix)).length)],
    matrixPlaces: sharedArray(Uint32Array, 2 * count, CAN_SHARE),
    localSizes: sharedArray(Float64Array, count, CAN_SHARE),
    mirrored: sharedArray(Uint8Array, count, CAN_SHARE),
  };
  const latest = new Map<Mesh, Map<Material, number>>();
  const blocks = new Map<ArrayBufferLike, number>();
  let copied = 0;
  objects.forEach((object, index) => {
    const { mesh, material, cull, polygonOffset, depthTest, depthWrite } = object;
    const ofMesh = latest.get(mesh) ?? new Map<Material, number>();
    let state = ofMesh.get(material);
    if (state === undefined || !isAlike(table.states[state], object)) {
      state = table.states.push({ mesh, material, cull, polygonOffset, depthTest, depthWrite }) - 1;
      latest.set(mesh, ofMesh.set(material, state));
    }
    table.stateIndices[index] = state;
    const { matrix } = object;
    if (isInBlock(matrix)) {
      if (!blocks.has(matrix.buffer)) blocks.set(matrix.buffer, table.blocks.push(new Float64Array(matrix.buffer)) - 1);
      table.matrixPlaces[2 * index] = blocks.get(matrix.buffer) as number;
      table.matrixPlaces[2 * index + 1] = matrix.byteOffset / 8;
    } else {
      table.blocks[0].set(matrix, copied);
      table.matrixPlaces[2 * index + 1] = copied;
      copied += 16;
    }
    table.localSizes[index] = localSize(object);
    table.mirrored[index] = mat4.determinant(object.matrix) < 0 ? 1 : 0;
  });
  return table;
});

export const stateOf = (table: ObjectTable, index: number): DrawState => table.states[table.stateIndices[index]];

/** Glass is see-through, and yet writes depth. */
export function isGlass(state: DrawState): boolean {
  return writesDepth(state) && (state.material.alphaMode === 'blend' || state.material.transmissive === true);
}

/** Whether an object hides what is behind it. */
export const isSolid = (state: DrawState): boolean => writesDepth(state) && !isGlass(state);
