// What the extensions on and around an object allow an edit to do.

import { remembered } from '../../../cached.js';
import { groupBy } from '../../../lists.js';
import type { GltfOrigin } from '../../../scene/model.js';
import type { Stored } from '../../common/edit.js';
import { type Gltf, item, listOf, once } from '../document.js';
import { instanceCount, type PlacedNode, placeNodes } from '../nodes.js';
import { isGraph, settersOf } from '../setters.js';
import { extensionsOn, indicesIn, objectsIn, objectsWithin, valueAt } from '../unchecked.js';
import { TRIANGLES } from '../vertices.js';

/** These neither move nor hide a node, and an edit keeps what they say. */
const STILL = new Set(
  `AGI_stk_metadata CESIUM_primitive_outline EXT_instance_features EXT_lights_area EXT_lights_ies
   EXT_lights_image_based EXT_mesh_features EXT_mesh_gpu_instancing EXT_structural_metadata KHR_audio KHR_audio_emitter
   KHR_audio_graph KHR_draco_mesh_compression KHR_lights_punctual KHR_materials_variants KHR_node_hoverability
   KHR_node_selectability KHR_xmp KHR_xmp_json_ld MSFT_audio_emitter OMI_audio_emitter`.split(/\s+/),
);
/** These do move or hide one, and an edit keeps what they say too. */
const MOVING = /^(KHR_node_visibility|MSFT_lod|VRM|VRMC_(vrm|springBone|node_constraint))$/;
/** These have data for each triangle or vertex, which new ones would lack. */
const FRAGILE = /_(manifold|edge_visibility|micromap|polygon|ngon|feature_metadata)/;
/** These give a solid's shape by a mesh. */
const SOLID = /_(manifold|physics|collider|collision)/;

export const isStill = (extension: string): boolean => STILL.has(extension);
const isUnknown = (extension: string): boolean => !STILL.has(extension) && !MOVING.test(extension);
const namesOn = (owner: unknown): string[] => extensionsOn(owner).map(([name]) => name);

export const placementsOf = (gltf: Gltf): PlacedNode[] => once(gltf, 'placements', () => placeNodes(gltf).all);

/** For each node and mesh that an extension elsewhere names, those extensions. An unknown one is judged by its keys. */
function mentionsIn({ json }: Gltf): Map<string, Set<string>> {
  const mentions = new Map<string, Set<string>>();
  for (const [name, data] of [json, ...objectsIn(json.scenes), ...objectsIn(json.nodes)].flatMap(extensionsOn)) {
    if (isStill(name) || isGraph(name)) continue;
    for (const [key, value] of [...objectsWithin(data)].flatMap((holder) => Object.entries(holder))) {
      const isNode = /(node|bone)s?$/i.test(key) || (name === 'MSFT_lod' && key === 'ids');
      const list = isNode ? 'nodes' : /mesh(es)?$/i.test(key) && 'meshes';
      if (list)
        for (const index of indicesIn(value)) remembered(mentions, `${list} ${index}`, () => new Set()).add(name);
    }
  }
  return mentions;
}

export function extensionsNaming(gltf: Gltf, list: 'nodes' | 'meshes', index: number | undefined): string[] {
  return [...(once(gltf, 'mentions', () => mentionsIn(gltf)).get(`${list} ${index}`) ?? [])];
}

/** The extensions that stand on an item, or name it. */
export const extensionsAbout = (gltf: Gltf, list: 'nodes' | 'meshes', index: number): string[] =>
  namesOn(listOf(gltf, list)[index]).concat(extensionsNaming(gltf, list, index));

const usersOf = (gltf: Gltf, mesh: number): PlacedNode[] =>
  once(gltf, 'users of meshes', () => groupBy(placementsOf(gltf), ({ node }) => node.mesh)).get(mesh) ?? [];

const namesOnPrimitive = (gltf: Gltf, { mesh, primitive }: GltfOrigin): string[] =>
  namesOn(valueAt(gltf.json.meshes, mesh, 'primitives', primitive));

/** An unknown extension that may count on the numbers of a primitive's vertices and triangles. */
export function numberingKeptFor(gltf: Gltf, origin: GltfOrigin): string | undefined {
  const { mesh } = origin;
  const around = once(gltf, `unknown around ${mesh}`, () =>
    usersOf(gltf, mesh)
      .flatMap(({ index }) => extensionsAbout(gltf, 'nodes', index))
      .concat(extensionsAbout(gltf, 'meshes', mesh))
      .find(isUnknown),
  );
  return namesOnPrimitive(gltf, origin).find(isUnknown) ?? around;
}

/** An extension whose references would not follow a copy of the mesh, or instances that go to a new node. */
function againstCopying(gltf: Gltf, { node, mesh }: GltfOrigin): string | undefined {
  const isInstanced = (instanceCount(gltf, placementsOf(gltf)[node]) ?? 1) > 1;
  if (!isInstanced && usersOf(gltf, mesh).length === 1) return undefined;
  // A collider keeps its shape, whichever copy it names.
  const ofMesh =
    extensionsNaming(gltf, 'meshes', mesh).find((name) => isUnknown(name) && !SOLID.test(name)) ??
    settersOf(gltf, 'meshes', mesh).find(({ graph }) => graph)?.graph;
  if (ofMesh || !isInstanced) return ofMesh;
  const instancing = valueAt(gltf.json.nodes, node, 'extensions', 'EXT_mesh_gpu_instancing');
  return (
    [...extensionsAbout(gltf, 'nodes', node), ...namesOn(instancing)].find(isUnknown) ??
    settersOf(gltf, 'nodes', node).find(({ graph, property }) => graph && property.startsWith('weights'))?.graph
  );
}

export function limitsOn(gltf: Gltf, origin: GltfOrigin): Pick<Stored, 'staysClosed' | 'obstacle'> {
  const names = [...namesOnPrimitive(gltf, origin), ...extensionsAbout(gltf, 'meshes', origin.mesh)];
  const isList = item(gltf, 'meshes', origin.mesh, 'meshes').primitives[origin.primitive].mode === TRIANGLES;
  return {
    staysClosed: [...names, ...extensionsNaming(gltf, 'nodes', origin.node)].some((name) => SOLID.test(name)),
    obstacle:
      names.find((name) => FRAGILE.test(name)) ??
      // A strip or a fan becomes a list, which is numbered another way.
      (isList ? undefined : numberingKeptFor(gltf, origin)) ??
      againstCopying(gltf, origin),
  };
}
