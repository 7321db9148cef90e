import { mat4 } from 'gl-matrix';
import type { Matrix } from '../../geometry/transform.js';
import { isRecord } from '../../scene/fields.js';
import { LIMITS } from '../../scene/limits.js';
import { CAN_SHARE, sharedArray } from '../../shared-array.js';
import { counted } from '../../words.js';
import { identity } from '../common/mesh.js';
import { cleanName } from '../common/names.js';
import { fail, omit, quote } from '../common/source.js';
import { readFloats } from './accessors.js';
import { type Gltf, invalid, item, listOf, once } from './document.js';
import type { Item } from './schema.js';

/** A node, and where its ancestors put it. */
export interface PlacedNode {
  node: Item<'nodes'>;
  index: number;
  /** Its place in the file, for errors. */
  where: string;
  name: string;
  path: string;
  /** The path of the highest joint among it and its ancestors. */
  joint?: string;
  /** From the node's space to the model's. */
  matrix: Matrix;
  visible: boolean;
  depth: number;
}

/** So many matrices are worth sharing with threads, and not copying. */
const MANY_INSTANCES = 10_000;
const IDENTITY = identity();

/** The roots of the scene to draw. Undefined for a file without scenes. */
function sceneRoots(gltf: Gltf): number[] | undefined {
  const { source } = gltf;
  const scenes = listOf(gltf, 'scenes').map((_, index) => item(gltf, 'scenes', index, 'scenes'));
  const labels = scenes.map(({ name }, index) => (name ? `${index} ${quote(name)}` : String(index)));
  const choices = labels.length > 10 ? `${labels.slice(0, 10).join(', ')} and more` : labels.join(', ') || 'none';
  let index = gltf.root.scene ?? 0;
  if (source.scene !== undefined) {
    const asked = String(source.scene);
    index = scenes.findIndex(({ name }) => typeof source.scene === 'string' && name?.normalize() === asked.normalize());
    if (index < 0) index = /^\d+$/.test(asked) ? Number(asked) : scenes.length;
    if (index >= scenes.length) fail(source, 'scenes', `has no scene ${quote(asked)}. Choose from: ${choices}.`);
  } else if (scenes.length === 0) return undefined;
  const { nodes = [] } = item(gltf, 'scenes', index, 'scene');
  if (source.scene === undefined && scenes.length > 1) {
    omit(source, 'scenes', `Only scene ${labels[index]} is read. The file has these: ${choices}.`);
  }
  for (const [at, node] of nodes.entries()) item(gltf, 'nodes', node, `scenes[${index}].nodes[${at}]`);
  return nodes;
}

/** Room for one of many matrices. A buffer for each would take more memory than its numbers. */
const matrixIn = (block: Float64Array, index: number): Matrix => block.subarray(16 * index, 16 * index + 16);

function compose(
  matrix: Matrix,
  translation?: ArrayLike<number>,
  rotation?: ArrayLike<number>,
  scale?: ArrayLike<number>,
): Matrix {
  const [move, turn, size] = [translation ?? [0, 0, 0], rotation ?? [0, 0, 0, 1], scale ?? [1, 1, 1]] as number[][];
  mat4.fromRotationTranslationScale(matrix, turn, move, size);
  return matrix;
}

/** A skin is checked only when a mesh uses it. */
const jointsOf = (gltf: Gltf): Set<unknown> =>
  once(gltf, 'joints', () => new Set(listOf(gltf, 'skins').flatMap((skin) => (isRecord(skin) ? skin.joints : []))));

function place(gltf: Gltf, index: number, parent: PlacedNode | undefined, matrix: Matrix): PlacedNode {
  const where = `nodes[${index}]`;
  const node = item(gltf, 'nodes', index, where);
  const depth = (parent?.depth ?? 0) + 1;
  if (depth > LIMITS.nesting) {
    fail(gltf.source, where, `is nested over the limit of ${counted(LIMITS.nesting, 'level')}. Flatten the hierarchy.`);
  }
  const name =
    cleanName(node.name) ??
    (node.mesh === undefined ? undefined : cleanName(item(gltf, 'meshes', node.mesh, `${where}.mesh`).name)) ??
    (node.camera === undefined ? undefined : cleanName(item(gltf, 'cameras', node.camera, `${where}.camera`).name)) ??
    `node${index}`;
  if (node.matrix) matrix.set(node.matrix);
  else compose(matrix, node.translation, node.rotation, node.scale);
  mat4.multiply(matrix, parent?.matrix ?? IDENTITY, matrix);
  const visible = (parent?.visible ?? true) && node.extensions?.KHR_node_visibility?.visible !== false;
  const path = parent ? `${parent.path}/${name}` : name;
  const joint = parent?.joint ?? (jointsOf(gltf).has(index) ? path : undefined);
  return { node, index, where, name, path, joint, matrix, visible, depth };
}

/** Places every node, by index, since a joint may lie outside the scene. `drawn` is the scene's, depth first. */
export function placeNodes(gltf: Gltf): { all: PlacedNode[]; drawn: PlacedNode[] } {
  const nodes = listOf(gltf, 'nodes').map((_, index) => item(gltf, 'nodes', index, 'nodes'));
  const parents = new Map<number, number>();
  for (const [index, { children = [] }] of nodes.entries()) {
    for (const [at, child] of children.entries()) {
      const from = `nodes[${index}].children[${at}]`;
      item(gltf, 'nodes', child, from);
      const other = parents.get(child) ?? index;
      if (other !== index) {
        invalid(
          gltf,
          from,
          `nodes[${child}] is a child of nodes[${other}] too: a second parent or a cycle, not a tree`,
        );
      }
      parents.set(child, index);
    }
  }

  const all: PlacedNode[] = [];
  const matrices = new Float64Array(16 * nodes.length);
  const descend = (root: number, visit: (index: number) => boolean): void => {
    for (const pending = [root]; pending.length > 0; ) {
      const index = pending.pop() as number;
      if (visit(index)) for (const child of (nodes[index].children ?? []).toReversed()) pending.push(child);
    }
  };
  const roots = [...nodes.keys()].filter((index) => !parents.has(index));
  for (const root of roots) {
    descend(root, (index) => {
      if (all[index]) return false;
      all[index] = place(gltf, index, all[parents.get(index) ?? -1], matrixIn(matrices, index));
      return true;
    });
  }
  const stranded = nodes.findIndex((_, index) => !all[index]);
  if (stranded >= 0) invalid(gltf, `nodes[${stranded}]`, 'its ancestors form a cycle, where glTF needs a tree');

  const seen = new Set<number>();
  for (const root of sceneRoots(gltf) ?? roots) descend(root, (index) => !seen.has(index) && !!seen.add(index));
  return { all, drawn: [...seen].map((index) => all[index]) };
}

/** How many copies of its mesh a node draws by EXT_mesh_gpu_instancing. Undefined where it draws just the one. */
export function instanceCount(gltf: Gltf, { node, where }: PlacedNode): number | undefined {
  const [accessor] = Object.values(node.extensions?.EXT_mesh_gpu_instancing?.attributes ?? {});
  return accessor === undefined ? undefined : item(gltf, 'accessors', accessor, `${where}.extensions`).count;
}

/** The matrix of each instance, into the model's space. */
export async function instanceMatrices(gltf: Gltf, placement: PlacedNode, count: number): Promise<Matrix[]> {
  const { attributes = {} } = placement.node.extensions?.EXT_mesh_gpu_instancing ?? {};
  const read = async (name: string, size: 3 | 4): Promise<(at: number) => Float32Array | undefined> => {
    const from = `${placement.where}.extensions.EXT_mesh_gpu_instancing.attributes.${name}`;
    const values = name in attributes ? await readFloats(gltf, attributes[name], from, `VEC${size}`, count) : undefined;
    return (at) => values?.subarray(size * at, size * at + size);
  };
  const [translation, rotation, scale] = [
    await read('TRANSLATION', 3),
    await read('ROTATION', 4),
    await read('SCALE', 3),
  ];
  const matrices = sharedArray(Float64Array, 16 * count, CAN_SHARE && count > MANY_INSTANCES);
  return Array.from({ length: count }, (_, at) => {
    const matrix = compose(matrixIn(matrices, at), translation(at), rotation(at), scale(at));
    mat4.multiply(matrix, placement.matrix, matrix);
    return matrix;
  });
}
