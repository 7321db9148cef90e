import { remembered } from '../../../cached.js';
import { clamp } from '../../../geometry/math.js';
import { groupBy, sumOf } from '../../../lists.js';
import type { GltfOrigin, Mesh } from '../../../scene/model.js';
import type { Edit, Editor, Edits, ModelFiles } from '../../common/edit.js';
import { sequence } from '../../common/mesh.js';
import type { Source } from '../../common/source.js';
import { type Gltf, openGltf } from '../document.js';
import { instanceCount } from '../nodes.js';
import { objectsIn } from '../unchecked.js';
import type { Writing } from './columns.js';
import { numberingKeptFor, placementsOf } from './extensions.js';
import { instancePicker } from './instances.js';
import type { GltfJson, PrimitiveJson } from './json.js';
import { layOut } from './layout.js';
import { changesNothing, writePrimitive } from './primitive.js';
import { type Copies, withReferencesTo } from './references.js';
import { Repack } from './repack.js';
import { posedPrimitive, storedOf } from './stored.js';

const DRACO = 'KHR_draco_mesh_compression';
/** A Draco model may grow by this share of its size, and these bytes, for the sake of finer positions. */
const GROWTH = { share: 0.25, bytes: 40_000 };

/** Numbers in a list of new primitives, by their places in a mesh. A place that has none keeps the old one. */
type MeshChange = number[];

interface Changes {
  primitives: PrimitiveJson[];
  /** For each node that changes, and each of its instances. */
  nodes: Map<number, Map<number, MeshChange>>;
}

async function changesOf(writing: Writing, edits: Edits): Promise<Changes> {
  const { gltf } = writing;
  const { meshes } = gltf.json as GltfJson;
  const known = new Map<Mesh, Map<Edit, number>>();
  const { primitives, nodes }: Changes = { primitives: [], nodes: new Map() };
  for (const [object, edit] of edits) {
    const origin = object.origin as GltfOrigin;
    const posed = await posedPrimitive(gltf, object);
    if (changesNothing(posed, edit)) continue;
    const numbers = remembered(known, object.mesh, () => new Map<Edit, number>());
    const number = remembered(numbers, edit, () => primitives.length);
    if (number === primitives.length) {
      const old = meshes[origin.mesh].primitives[origin.primitive];
      primitives.push(await writePrimitive(writing, old, posed, edit, numberingKeptFor(gltf, origin) !== undefined));
    }
    const instances = remembered(nodes, origin.node, () => new Map<number, MeshChange>());
    remembered(instances, origin.instance ?? 0, (): MeshChange => [])[origin.primitive] = number;
  }
  return { primitives, nodes };
}

/** Gives each node the mesh that it needs. One that no node needs as it was gives its index to the first of its copies. */
async function withChanges(writing: Writing, changes: Changes): Promise<GltfJson> {
  const { gltf } = writing;
  const old = gltf.json as GltfJson;
  const json = { ...old, nodes: [...old.nodes], meshes: [...old.meshes] };
  const placements = placementsOf(gltf);
  // Joints alone place a skinned mesh, so its instances are all one.
  const counts = placements.map((own) => (own.node.skin === undefined ? instanceCount(gltf, own) : undefined) ?? 1);
  const keepers = placements.filter(({ index }) => (changes.nodes.get(index)?.size ?? 0) < counts[index]);
  const taken = new Set(keepers.map(({ node }) => node.mesh));
  const copies: Copies = { nodes: new Map(), meshes: new Map() };
  const made = new Map<string, number>();
  const meshWith = (original: number, change: MeshChange): number =>
    remembered(made, `${original} ${change}`, () => {
      const place = taken.has(original) ? json.meshes.length : original;
      const mesh = old.meshes[original];
      json.meshes[place] = {
        ...mesh,
        primitives: mesh.primitives.map((own, at) => changes.primitives[change[at]] ?? own),
      };
      if (place !== original) remembered(copies.meshes, original, () => []).push(place);
      taken.add(original);
      return place;
    });

  for (const [index, instances] of changes.nodes) {
    const node = old.nodes[index];
    const original = Number(node.mesh);
    const [[mesh, first], ...others] = groupBy([...sequence(counts[index])], (instance) => {
      const change = instances.get(instance);
      return change ? meshWith(original, change) : original;
    });
    if (mesh !== original) json.nodes[index] = { ...node, mesh };
    if (others.length === 0) continue;
    const pick = await instancePicker(writing, node, counts[index]);
    const { name, weights, extras, children } = node;
    const added = others.map(
      ([own, some]) => json.nodes.push({ name, mesh: own, weights, extensions: pick(some), extras }) - 1,
    );
    copies.nodes.set(index, added);
    const extensions = { ...node.extensions, ...pick(first) };
    json.nodes[index] = { ...node, mesh, children: (children ?? []).concat(added), extensions };
  }
  // A new stream has no plain data to fall back on.
  if (changes.primitives.some(({ extensions }) => extensions?.[DRACO]) && !old.extensionsRequired?.includes(DRACO))
    json.extensionsRequired = [...(old.extensionsRequired ?? []), DRACO];
  return withReferencesTo(copies, json);
}

function spareBitsFor(gltf: Gltf, files: ModelFiles, edits: Edits): number {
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
    async write(edits) {
      const writing = { gltf, repack: new Repack(gltf), spareBits: spareBitsFor(gltf, files, edits) };
      const { json, contents } = await writing.repack.settle(
        await withChanges(writing, await changesOf(writing, edits)),
      );
      return layOut(gltf, files, json, contents, nameBuffer);
    },
  };
}
