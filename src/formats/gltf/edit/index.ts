import { remembered } from '../../../cached.js';
import { clamp } from '../../../geometry/math.js';
import { groupBy, sumOf } from '../../../lists.js';
import type { GltfOrigin, Mesh } from '../../../scene/model.js';
import type { Editor, Edits, ModelFiles } from '../../common/edit.js';
import { sequence } from '../../common/mesh.js';
import { EditTable } from '../../common/same-edit.js';
import type { Source } from '../../common/source.js';
import { readComponents, SIZES } from '../accessors.js';
import { type Gltf, item, openGltf } from '../document.js';
import { objectsIn } from '../unchecked.js';
import type { GltfJson, NodeJson, PrimitiveJson } from './json.js';
import { layOut } from './layout.js';
import { type Writing, writeColumn, writePrimitive } from './primitive.js';
import { Repack } from './repack.js';
import { posedPrimitive, storedOf } from './stored.js';

const DRACO = 'KHR_draco_mesh_compression';
/** A Draco model may grow by this share of its size, and these bytes, for the sake of finer positions. */
const GROWTH = { share: 0.25, bytes: 40_000 };

/** For each node that changes, and each of its instances: its mesh's new primitives by their place, and a text for that set. */
type Changes = Map<number, Map<number, { primitives: PrimitiveJson[]; ids: number[] }>>;

async function changesOf(writing: Writing, edits: Edits): Promise<Changes> {
  const { meshes } = writing.gltf.json as GltfJson;
  const tables = new Map<Mesh, EditTable<{ id: number; primitive: Promise<PrimitiveJson> }>>();
  const changes: Changes = new Map();
  let count = 0;
  for (const [object, edit] of edits) {
    const { node, mesh, primitive: place, instance = 0 } = object.origin as GltfOrigin;
    const table = remembered(tables, object.mesh, () => new EditTable());
    const write = async (): Promise<PrimitiveJson> =>
      writePrimitive(writing, meshes[mesh].primitives[place], await posedPrimitive(writing.gltf, object), edit);
    const { id, primitive } = table.get(edit, () => ({ id: count++, primitive: write() }));
    const instances = changes.get(node) ?? new Map();
    const own = instances.get(instance) ?? { primitives: [], ids: [] };
    [own.primitives[place], own.ids[place]] = [await primitive, id];
    changes.set(node, instances.set(instance, own));
  }
  return changes;
}

/** A node with only some of its GPU instances. */
async function withInstances(writing: Writing, node: NodeJson, some: number[]): Promise<NodeJson> {
  const instancing = node.extensions?.EXT_mesh_gpu_instancing;
  const attributes = { ...instancing?.attributes };
  for (const [name, reference] of Object.entries(attributes)) {
    const index = Number(reference);
    const accessor = item(writing.gltf, 'accessors', index, name);
    const size = SIZES[accessor.type];
    const all = await readComponents(writing.gltf, index, name);
    const data = all.slice(0, size * some.length).map((_, at) => all[size * some[Math.floor(at / size)] + (at % size)]);
    attributes[name] = writeColumn(writing, { index, accessor, data, size }, {});
  }
  return { ...node, extensions: { ...node.extensions, EXT_mesh_gpu_instancing: { ...instancing, attributes } } };
}

/** Gives each node the mesh that it needs. One that no node needs as it was gives its index to the first of its copies. */
async function withChanges(writing: Writing, changes: Changes, everywhere: boolean): Promise<GltfJson> {
  const old = writing.gltf.json as GltfJson;
  const json = { ...old, nodes: [...old.nodes], meshes: [...old.meshes] };
  const instancesOf = ({ extensions }: NodeJson): number => {
    const [accessor] = Object.values(extensions?.EXT_mesh_gpu_instancing?.attributes ?? {});
    return accessor === undefined ? 1 : item(writing.gltf, 'accessors', Number(accessor), 'nodes').count;
  };
  const keepsMesh = (node: NodeJson, at: number): boolean =>
    !everywhere && (changes.get(at)?.size ?? 0) < instancesOf(node);
  const taken = new Set(old.nodes.filter(keepsMesh).map(({ mesh }) => Number(mesh)));
  const copies = new Map<string, number>();
  for (const [index, instances] of changes) {
    const node = old.nodes[index];
    const original = Number(node.mesh);
    const meshOf = (instance: number): number => {
      const own = instances.get(instance);
      if (!own) return original;
      return remembered(copies, `${original} ${own.ids}`, () => {
        const place = taken.has(original) ? json.meshes.length : original;
        const mesh = old.meshes[original];
        const primitives = mesh.primitives.map((primitive, at) => own.primitives[at] ?? primitive);
        json.meshes[place] = { ...mesh, primitives };
        taken.add(original);
        return place;
      });
    };
    const [[mesh, first], ...others] = groupBy([...sequence(instancesOf(node))], meshOf);
    if (everywhere) continue;
    if (mesh !== original) json.nodes[index] = { ...node, mesh };
    if (others.length === 0) continue;
    // A node has one mesh, so instances that need another go to a child in the same place.
    const extensions = Object.fromEntries(
      Object.entries(node.extensions ?? {}).filter(([name]) => name.includes('instanc')),
    );
    const children = [...(node.children ?? [])];
    for (const [own, some] of others) {
      const child = { name: node.name, mesh: own, weights: node.weights, extensions };
      children.push(json.nodes.push(await withInstances(writing, child, some)) - 1);
    }
    json.nodes[index] = await withInstances(writing, { ...node, mesh, children }, first);
  }
  // A new stream has no plain data to fall back on.
  const isPacked = [...changes.values()].some((own) =>
    [...own.values()].some(({ primitives }) => primitives.some(({ extensions }) => extensions?.[DRACO])),
  );
  if (isPacked && !old.extensionsRequired?.includes(DRACO))
    json.extensionsRequired = [...(old.extensionsRequired ?? []), DRACO];
  return json;
}

function extraBitsFor(gltf: Gltf, files: ModelFiles, edits: Edits): number {
  const buffers = objectsIn((gltf.json as GltfJson).buffers);
  const stated = sumOf(buffers, ({ byteLength }) => Number(byteLength) || 0);
  const size = Math.max(files.bytes.length, stated);
  const meshes = new Set(Array.from(edits.keys(), ({ mesh }) => mesh));
  const numbers = sumOf([...meshes], ({ positions }) => positions.length);
  return clamp(Math.floor((8 * (GROWTH.share * size + GROWTH.bytes)) / numbers), 3, 16);
}

export async function gltfEditor(
  source: Source,
  files: ModelFiles,
  nameBuffer: (index: number) => string,
): Promise<Editor> {
  const gltf = await openGltf(source, files.bytes);
  return {
    storedOf: (object) => storedOf(gltf, object),
    async write(edits, everywhere) {
      const writing = { gltf, repack: new Repack(gltf), extraBits: extraBitsFor(gltf, files, edits) };
      const { json, contents } = await writing.repack.settle(
        await withChanges(writing, await changesOf(writing, edits), everywhere),
      );
      return layOut(gltf, files, json, contents, nameBuffer);
    },
  };
}
