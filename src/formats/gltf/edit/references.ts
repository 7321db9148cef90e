// Makes what referred to a mesh, or to a node's morph weights, refer to its copies too.

import { pointerOf } from '../setters.js';
import { isObject, type JsonObject, objectsIn, valueAt } from '../unchecked.js';
import type { GltfJson } from './json.js';

/** For each old index, the new ones that draw what it did. */
export type Copies = Record<'nodes' | 'meshes', Map<number, number[]>>;

/** A node's copies are its children, so they already follow all else that is set on it. */
const COPIED = /^\/(?:(nodes)\/(\d+)\/(weights.*)|(meshes)\/(\d+)\/(.*))$/;
/** The paths to VRM's lists whose items name a `mesh` or a `node`. A star is every key. */
const VRM_LISTS = [
  'VRM blendShapeMaster blendShapeGroups * binds',
  'VRM firstPerson meshAnnotations',
  'VRMC_vrm expressions * * morphTargetBinds',
  'VRMC_vrm firstPerson meshAnnotations',
].map((path) => ['extensions', ...path.split(' ')]);

/** The same JSON, with more items in the lists at a path. What does not change is not copied. */
function extended(json: unknown, path: string[], more: (item: JsonObject) => JsonObject[]): unknown {
  if (!isObject(json)) return json;
  if (path.length === 0) {
    const added = objectsIn(json).flatMap(more);
    return Array.isArray(json) && added.length > 0 ? json.concat(added) : json;
  }
  const [step, ...rest] = path;
  const changed = (step === '*' ? Object.keys(json) : [step])
    .map((key) => [key, extended(json[key], rest, more)] as const)
    .filter(([key, value]) => value !== json[key]);
  return changed.length > 0 ? Object.assign(Array.isArray(json) ? [] : {}, json, Object.fromEntries(changed)) : json;
}

function channelsLike(channel: JsonObject, copies: Copies): JsonObject[] {
  const [, list, index, property] = COPIED.exec(pointerOf(channel))?.filter((part) => part !== undefined) ?? [];
  const target = channel.target as JsonObject;
  const pointing = valueAt(target, 'extensions', 'KHR_animation_pointer');
  return (copies[list as keyof Copies]?.get(Number(index)) ?? []).map((copy) => {
    if (!isObject(pointing)) return { ...channel, target: { ...target, node: copy } };
    const KHR_animation_pointer = { ...pointing, pointer: `/${list}/${copy}/${property}` };
    return {
      ...channel,
      target: { ...target, extensions: { ...(target.extensions as JsonObject), KHR_animation_pointer } },
    };
  });
}

export function withReferencesTo(copies: Copies, json: GltfJson): GltfJson {
  const bindsLike = (bind: JsonObject): JsonObject[] => [
    ...(copies.meshes.get(Number(bind.mesh)) ?? []).map((mesh) => ({ ...bind, mesh })),
    ...(copies.nodes.get(Number(bind.node)) ?? []).map((node) => ({ ...bind, node })),
  ];
  const animated = extended(json, ['animations', '*', 'channels'], (channel) => channelsLike(channel, copies));
  return VRM_LISTS.reduce((own, path) => extended(own, path, bindsLike), animated) as GltfJson;
}
