// What a file's clips, behaviour graphs and VRM expressions can change, in the terms of KHR_animation_pointer.

import { remembered } from '../../cached.js';
import { groupBy } from '../../lists.js';
import { type Gltf, once } from './document.js';
import { extensionsOn, indicesIn, type JsonObject, objectsIn, objectsWithin, valueAt } from './unchecked.js';

export interface Setter {
  /** A place in braces stands for every item of its list. */
  pointer: string;
  /** The extension whose graph sets it. */
  graph?: string;
  /** The values that it takes, or their accessor. With neither, it may take any. */
  values?: unknown;
  output?: number;
}

/** With the part of its pointer that lies within the item. */
export type ItemSetter = Setter & { property: string };

const GRAPH = /interactiv|behavio/i;
const POINTER = /^\/(\w+)\/(\d+|[{[][^/]*)\/(.+)$/;
const COLOR = 'pbrMetallicRoughness/baseColorFactor';
const LAYOUT = 'pbrMetallicRoughness/baseColorTexture';
const VRM_PROPERTIES: JsonObject = { _Color: COLOR, _Cutoff: 'alphaCutoff' };

export const isGraph = (extension: string): boolean => GRAPH.test(extension);

/** What an animation's channel sets. */
export function pointerOf({ target }: JsonObject): string {
  const pointer = valueAt(target, 'extensions', 'KHR_animation_pointer', 'pointer');
  return String(pointer ?? `/nodes/${valueAt(target, 'node')}/${valueAt(target, 'path')}`);
}

function* clipSetters({ json }: Gltf): Generator<Setter> {
  for (const { channels, samplers } of objectsIn(json.animations)) {
    for (const channel of objectsIn(channels)) {
      const [output] = indicesIn(valueAt(samplers, Number(channel.sampler), 'output'));
      yield { pointer: pointerOf(channel), output };
    }
  }
}

function* graphSetters(graph: string, data: unknown): Generator<Setter> {
  // A vendor's graph, or operation, may do anything to any node.
  let isForeign = graph !== 'KHR_interactivity';
  for (const { nodes, declarations } of objectsWithin(data)) {
    for (const node of objectsIn(nodes)) {
      const declared = (key: string): unknown => valueAt(declarations, Number(node.declaration), key);
      isForeign ||= !String(declared('extension') ?? 'KHR_').startsWith('KHR_');
      if ((declared('op') ?? node.type) === 'pointer/get') continue;
      for (const holder of objectsWithin(node))
        for (const pointer of Object.values(holder)) if (typeof pointer === 'string') yield { pointer, graph };
    }
  }
  if (isForeign) yield { pointer: '/nodes/{}/extensions', graph };
}

function* vrmSetters({ json }: Gltf): Generator<Setter> {
  const materials = Array.isArray(json.materials) ? json.materials : [];
  const named = groupBy([...materials.keys()], (at) => valueAt(materials, at, 'name'));
  for (const expression of objectsWithin(valueAt(json.extensions, 'VRMC_vrm', 'expressions'))) {
    for (const { material, type, targetValue } of objectsIn(expression.materialColorBinds))
      if (type === 'color') yield { pointer: `/materials/${material}/${COLOR}`, values: targetValue };
    for (const { material } of objectsIn(expression.textureTransformBinds))
      yield { pointer: `/materials/${material}/${LAYOUT}` };
  }
  for (const group of objectsIn(valueAt(json.extensions, 'VRM', 'blendShapeMaster', 'blendShapeGroups'))) {
    for (const { materialName, propertyName, targetValue } of objectsIn(group.materialValues)) {
      const property = String(propertyName).startsWith('_MainTex') ? LAYOUT : VRM_PROPERTIES[String(propertyName)];
      for (const material of named.get(materialName) ?? [])
        yield { pointer: `/materials/${material}/${property}`, values: targetValue };
    }
  }
  // MToon scrolls and turns its textures by itself.
  for (const material of materials.keys()) {
    const speeds = [
      valueAt(materials, material, 'extensions', 'VRMC_materials_mtoon'),
      valueAt(json.extensions, 'VRM', 'materialProperties', material, 'floatProperties'),
    ].flatMap((values) => Object.entries(values ?? {}));
    if (speeds.some(([key, speed]) => speed && /uvAnim(ation)?(Scroll|Rotation)/i.test(key)))
      yield { pointer: `/materials/${material}/${LAYOUT}` };
  }
}

function allSetters(gltf: Gltf): Map<string, ItemSetter[]> {
  const graphs = [gltf.json, ...objectsIn(gltf.json.scenes)].flatMap(extensionsOn).filter(([name]) => isGraph(name));
  const byItem = new Map<string, ItemSetter[]>();
  for (const setters of [clipSetters(gltf), vrmSetters(gltf), ...graphs.map((graph) => graphSetters(...graph))]) {
    for (const setter of setters) {
      const [, list, place, property] = POINTER.exec(setter.pointer) ?? [];
      if (list)
        remembered(byItem, /^\d/.test(place) ? `${list} ${place}` : list, () => []).push({ ...setter, property });
    }
  }
  return byItem;
}

/** All that can change one item of a top-level list. */
export function settersOf(gltf: Gltf, list: 'nodes' | 'meshes' | 'materials', index: number): ItemSetter[] {
  const all = once(gltf, 'setters', () => allSetters(gltf));
  return (all.get(`${list} ${index}`) ?? []).concat(all.get(list) ?? []);
}
