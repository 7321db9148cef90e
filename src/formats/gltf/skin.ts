import { mat4 } from 'gl-matrix';
import type { Matrix } from '../../geometry/transform.js';
import type { Mesh } from '../../scene/model.js';
import { counted } from '../../words.js';
import { readFloats } from './accessors.js';
import { type Gltf, invalid, item, once } from './document.js';
import type { PlacedNode } from './nodes.js';
import type { Primitive } from './schema.js';
import type { Vertices } from './vertices.js';

/** For each joint of a skin, the matrix from the mesh's space to the model's. */
function jointMatrices(gltf: Gltf, index: number, from: string, placements: PlacedNode[]): Promise<Matrix[]> {
  return once(gltf, `joints ${index}`, async () => {
    const where = `skins[${index}]`;
    const { joints, inverseBindMatrices: accessor } = item(gltf, 'skins', index, from);
    const inverses =
      accessor === undefined
        ? undefined
        : await readFloats(gltf, accessor, `${where}.inverseBindMatrices`, 'MAT4', joints.length);
    return joints.map((joint, at) => {
      item(gltf, 'nodes', joint, `${where}.joints[${at}]`);
      const matrix = placements[joint].matrix.slice();
      if (inverses) mat4.multiply(matrix, matrix, inverses.subarray(16 * at, 16 * at + 16));
      return matrix;
    });
  });
}

/** The skin that poses a node's primitive, if one does. A mesh that it poses keeps no matrix to say that it is `mirrored`. */
export async function skinOf(gltf: Gltf, { attributes }: Primitive, placed: PlacedNode, all: PlacedNode[]) {
  const skin = 'JOINTS_0' in attributes && 'WEIGHTS_0' in attributes ? placed.node.skin : undefined;
  const joints = skin === undefined ? undefined : await jointMatrices(gltf, skin, `${placed.where}.skin`, all);
  return { skin, joints, mirrored: joints !== undefined && mat4.determinant(placed.matrix) < 0 };
}

/** Positions, or with `w` 0 normals, in the model's space: each the weighted mean of where its joints put it. */
export async function skinned(
  gltf: Gltf,
  where: string,
  vertices: Vertices,
  positions: Mesh['positions'],
  matrices: Matrix[],
  w: 0 | 1,
): Promise<Float64Array> {
  const sums = new Float64Array(positions.length);
  const totals = new Float64Array(positions.length / 3);
  const pull = (vertex: number, joint: number, weight: number): void => {
    const m = matrices[joint];
    if (!m) invalid(gltf, where, `uses joint ${joint}, but its skin has ${counted(matrices.length, 'joint')}`);
    const at = 3 * vertex;
    for (let row = 0; row < 3; row++) {
      const moved =
        m[row] * positions[at] + m[4 + row] * positions[at + 1] + m[8 + row] * positions[at + 2] + m[12 + row] * w;
      sums[at + row] += weight * moved;
    }
    totals[vertex] += weight;
  };
  for (let set = 0; ; set++) {
    const joints = await vertices.read(`JOINTS_${set}`, 'VEC4');
    const weights = await vertices.read(`WEIGHTS_${set}`, 'VEC4');
    if (!joints || !weights) break;
    for (let at = 0; at < 4 * totals.length; at++) if (weights[at] !== 0) pull(at >> 2, joints[at], weights[at]);
  }
  for (let vertex = 0; vertex < totals.length; vertex++) {
    if (totals[vertex] === 0) pull(vertex, 0, 1);
    for (let axis = 0; axis < 3; axis++) sums[3 * vertex + axis] /= totals[vertex];
  }
  return sums;
}
