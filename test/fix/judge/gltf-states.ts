// The states that a glTF describes: its scenes, variants, levels of detail, animations, joints, morphs and behaviour.

import type { Accessor } from '@gltf-transform/core';
import { seeded } from './vectors.js';

/** Plain data, so that a state of the input can be asked of the output. */
export interface State {
  name: string;
  scene?: number;
  variant?: number;
  level?: number;
  animation?: { index: number; time: number };
  /** Seeds a turn of every joint. */
  joints?: number;
  /** Seeds the weight of every morph target. */
  morphs?: number;
  /** Values that a behaviour graph sets, by JSON pointer. */
  set?: [string, unknown][];
}

/** At most `count` of a list, evenly spread, and always with the last. */
const some = <T>(list: T[], count: number): T[] =>
  list.filter((_, at) => Math.floor(((at + 1) * count) / list.length) > Math.floor((at * count) / list.length));

function framesOf(json, accessors: Accessor[]): State[] {
  return (json.animations ?? []).flatMap(({ name, samplers }, index) => {
    const keys = new Set<number>(samplers.flatMap(({ input }) => [...accessors[input].getArray()]));
    const times = [...keys].sort((a, b) => a - b);
    const between = (times[0] + (times[1] ?? times[0])) / 2;
    return [between, ...some(times, 3)].map((time) => ({
      name: `animation ${name ?? index} at ${Number(time.toFixed(3))} s`,
      animation: { index, time },
    }));
  });
}

function behavioursOf(json): State[] {
  const nodes = (json.extensions?.KHR_interactivity?.graphs ?? []).flatMap((graph) => graph.nodes ?? []);
  return nodes.flatMap(({ configuration, values }) => {
    const [pointer, value] = [configuration?.pointer?.value?.[0], values?.value?.value];
    if (!pointer || !value || pointer.includes('{')) return [];
    return [{ name: `${pointer} set`, set: [[pointer, value.length > 1 ? value : value[0]]] }];
  });
}

export function statesOf(json, accessors: Accessor[]): State[] {
  const scenes = (json.scenes ?? []).map(({ name }, scene) => ({ name: `scene ${name ?? scene}`, scene }));
  const variants = json.extensions?.KHR_materials_variants?.variants ?? [];
  const levels = (json.nodes ?? []).reduce((most, node) => Math.max(most, lowerLevelsOf(node).length), 0);
  const hasMorphs = json.meshes?.some(({ primitives }) => primitives.some(({ targets }) => targets));
  return [
    { name: 'at rest' },
    ...scenes.filter(({ scene }) => scene !== (json.scene ?? 0)),
    ...variants.map(({ name }, variant) => ({ name: `variant ${name}`, variant })),
    ...Array.from({ length: levels }, (_, at) => ({ name: `level of detail ${at + 1}`, level: at + 1 })),
    ...some(framesOf(json, accessors), 6),
    ...(json.skins ? [1, 2].map((joints) => ({ name: `joints turned (${joints})`, joints })) : []),
    ...(hasMorphs ? [1, 2].map((morphs) => ({ name: `morph weights moved (${morphs})`, morphs })) : []),
    ...some(behavioursOf(json), 4),
  ];
}

export const lowerLevelsOf = (node): number[] => node.extensions?.MSFT_lod?.ids ?? [];

/** A channel's value. Between keys it is blended in a straight line, which is a pose near the true one. */
function valueAt({ input, output, interpolation }, accessors: Accessor[], time: number, isRotation: boolean) {
  const [times, values] = [[...accessors[input].getArray()], accessors[output]];
  const stride = interpolation === 'CUBICSPLINE' ? 3 : 1;
  const count = values.getCount() / times.length / stride;
  const key = (at: number) =>
    Array.from({ length: count }, (_, own) =>
      values.getElement((stride * at + (stride >> 1)) * count + own, []),
    ).flat();
  const last = times.findLastIndex((own) => own <= time);
  if (last < 0 || last === times.length - 1 || interpolation === 'STEP') return key(Math.max(last, 0));
  const [from, to, share] = [key(last), key(last + 1), (time - times[last]) / (times[last + 1] - times[last])];
  const sign = isRotation && from.reduce((sum, value, at) => sum + value * to[at], 0) < 0 ? -1 : 1;
  const value = from.map((own, at) => own + share * (sign * to[at] - own));
  return isRotation ? value.map((own) => own / Math.hypot(...value)) : value;
}

/** The file's nodes and materials, as they are in a state. A joint gains a `turn`, in Euler angles. */
export function posed(json, accessors: Accessor[], { animation, joints, morphs, set = [] }: State) {
  const pose = structuredClone({ nodes: json.nodes ?? [], materials: json.materials ?? [] });
  const assign = (pointer: string, value: unknown) => {
    const keys = pointer.split('/').slice(1);
    let owner = pose;
    for (const key of keys.slice(0, -1)) owner = owner[key] ??= {};
    owner[keys.at(-1)] = value;
  };
  for (const [pointer, value] of set) assign(pointer, value);
  const clip = animation && json.animations?.[animation.index];
  for (const { sampler, target } of clip?.channels ?? []) {
    const pointer = target.extensions?.KHR_animation_pointer?.pointer ?? `/nodes/${target.node}/${target.path}`;
    const value = valueAt(clip.samplers[sampler], accessors, animation.time, /^\/nodes.*rotation$/.test(pointer));
    assign(pointer, value.length > 1 || pointer.endsWith('weights') ? value : value[0]);
  }
  for (const joint of joints ? (json.skins ?? []).flatMap((skin) => skin.joints) : []) {
    const random = seeded(2 * joint + joints);
    pose.nodes[joint].turn = [0, 1, 2].map(() => 0.6 * (random() - 0.5));
  }
  for (const [index, node] of morphs ? pose.nodes.entries() : []) {
    // Instances that were split off to a child must be posed as they were in their node.
    const from = pose.nodes.findIndex(
      ({ name, children, extensions }) =>
        extensions?.EXT_mesh_gpu_instancing && name === node.name && children?.includes(index),
    );
    const random = seeded(2 * (from < 0 ? index : from) + morphs);
    node.weights = json.meshes[node.mesh]?.primitives[0].targets?.map(() => random());
  }
  return pose;
}
