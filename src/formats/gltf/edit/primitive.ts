// The JSON of an edited primitive, and the data that it refers to.

import { stretchOf } from '../../../geometry/transform.js';
import type { Edit } from '../../common/edit.js';
import { item } from '../document.js';
import { TRIANGLES } from '../vertices.js';
import { type Writing, writeColumn, writeIndices } from './columns.js';
import type { Packed } from './draco.js';
import { withIdsStated } from './features.js';
import type { AttributesJson, PrimitiveJson } from './json.js';
import { type Rebuilt, withVertices } from './rebuild.js';
import { isPosition, type PosedPrimitive } from './stored.js';
import { type EditedTriangles, editedTriangles } from './triangles.js';

const isTooCoarse = ({ mesh: { grid = 0 } }: PosedPrimitive, { precision = grid }: Edit): boolean => grid > precision;

export const changesNothing = (posed: PosedPrimitive, edit: Edit): boolean =>
  edit.replaced.size === 0 && !isTooCoarse(posed, edit);

/** The view that new data goes beside: in its buffer, and packed like it. */
function homeOf({ gltf }: Writing, { primitive, where }: PosedPrimitive, accessor?: number): number | undefined {
  const viewOf = (index: number): number | undefined => item(gltf, 'accessors', index, where).bufferView;
  const own = accessor === undefined ? undefined : viewOf(accessor);
  return own ?? primitive.extensions?.KHR_draco_mesh_compression?.bufferView ?? viewOf(primitive.attributes.POSITION);
}

function withTriangles(
  writing: Writing,
  old: PrimitiveJson,
  posed: PosedPrimitive,
  { indices, outline, vertexCount }: EditedTriangles & { vertexCount: number },
  { keepsNumbering, packed }: { keepsNumbering: boolean; packed?: Packed },
): PrimitiveJson {
  const like = homeOf(writing, posed, posed.primitive.indices);
  const edited = {
    ...old,
    mode: old.mode === undefined ? undefined : TRIANGLES,
    indices: writeIndices(writing, posed.primitive.indices, indices, packed?.vertexCount ?? vertexCount, {
      like,
      count: packed && 3 * packed.triangleCount,
      // As triangles, meshopt may start each at another corner.
      mode: keepsNumbering ? 'INDICES' : 'TRIANGLES',
    }),
  };
  const oldOutline = old.extensions?.CESIUM_primitive_outline;
  if (!outline?.length || !oldOutline) return edited;
  const edges = writeIndices(writing, Number(oldOutline.indices), outline, vertexCount, { like });
  return { ...edited, extensions: { ...old.extensions, CESIUM_primitive_outline: { ...oldOutline, indices: edges } } };
}

function withColumns(
  writing: Writing,
  old: PrimitiveJson,
  posed: PosedPrimitive,
  { columns }: Rebuilt,
  packed?: Packed,
) {
  const home = homeOf(writing, posed);
  const attributesOf = (target: number | undefined): AttributesJson =>
    Object.fromEntries(
      columns
        .filter((column) => column.target === target)
        .map((column) => {
          const count = target === undefined && packed && column.name in packed.ids ? packed.vertexCount : undefined;
          const like = isPosition(column) ? home : (column.accessor.bufferView ?? home);
          return [column.name, writeColumn(writing, column, 'vertices', { like, count })];
        }),
    );
  const extensions = old.extensions && {
    ...old.extensions,
    EXT_mesh_features: withIdsStated(old.extensions.EXT_mesh_features, old.attributes),
    KHR_draco_mesh_compression: packed && {
      ...old.extensions.KHR_draco_mesh_compression,
      bufferView: writing.repack.view({ bytes: packed.bytes, like: home }),
      attributes: packed.ids,
    },
  };
  if (posed.isPacked) writing.repack.release(Number(home));
  const targets = old.targets?.map((_, target) => attributesOf(target));
  return { ...old, attributes: attributesOf(undefined), targets, extensions };
}

/** With `keepsNumbering`, every old vertex and triangle keeps its number. */
export async function writePrimitive(
  writing: Writing,
  old: PrimitiveJson,
  posed: PosedPrimitive,
  edit: Edit,
  keepsNumbering: boolean,
): Promise<PrimitiveJson> {
  const edited = editedTriangles(posed, edit, keepsNumbering);
  if (edited.addedCount === 0 && !posed.isPacked && !isTooCoarse(posed, edit))
    return withTriangles(writing, old, posed, { ...edited, vertexCount: posed.vertexCount }, { keepsNumbering });

  const rebuilt = withVertices(posed, edited, keepsNumbering);
  const stretch = posed.joints?.reduce((most, joint) => Math.max(most, stretchOf(joint)), 0) ?? 1;
  const packing = {
    precision: edit.precision && edit.precision / stretch,
    spareBits: writing.spareBits,
    keepsNumbering,
  };
  const canPack = posed.isPacked && edited.indices.some((vertex) => vertex !== edited.indices[0]);
  const packed = canPack
    ? await (await import('./draco.js')).packDraco(writing.gltf, posed, rebuilt, packing)
    : undefined;
  return withTriangles(writing, withColumns(writing, old, posed, rebuilt, packed), posed, rebuilt, {
    keepsNumbering,
    packed,
  });
}
