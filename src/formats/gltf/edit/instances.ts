// A node has one mesh, so GPU instances that need another go to a child in the same place.

import { readComponents, SIZES } from '../accessors.js';
import { item } from '../document.js';
import { type Writing, writeColumn } from './columns.js';
import { impliedIds, withIdsStated } from './features.js';
import type { NodeJson } from './json.js';

/** Gives a way to make the same node with only some of its `count` instances, each with all its attributes and ids. */
export async function instancePicker(writing: Writing, node: NodeJson, count: number) {
  const { EXT_mesh_gpu_instancing: instancing, EXT_instance_features: features } = node.extensions ?? {};
  const attributes = instancing?.attributes ?? {};
  const stated = await Promise.all(
    Object.entries(attributes).map(async ([name, reference]) => {
      const index = Number(reference);
      const accessor = item(writing.gltf, 'accessors', index, name);
      return {
        name,
        index,
        accessor,
        size: SIZES[accessor.type],
        data: await readComponents(writing.gltf, index, name),
      };
    }),
  );
  const columns = [...stated, impliedIds(features, attributes, count) ?? []].flat();
  const EXT_instance_features = withIdsStated(features, attributes);

  return (some: number[]): NodeJson['extensions'] => {
    const picked = columns.map((column) => {
      const { name, size, data: all } = column;
      const data = all
        .slice(0, size * some.length)
        .map((_, at) => all[size * some[Math.floor(at / size)] + (at % size)]);
      return [name, writeColumn(writing, { ...column, data }, 'instances')];
    });
    return {
      EXT_mesh_gpu_instancing: { ...instancing, attributes: Object.fromEntries(picked) },
      EXT_instance_features,
    };
  };
}
