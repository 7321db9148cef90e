// The JSON of an edited primitive, and the data that it refers to.

import { bytesOf } from '../../common/bytes.js';
import type { Edit } from '../../common/edit.js';
import type { Components } from '../accessors.js';
import { type Gltf, item } from '../document.js';
import { TRIANGLES } from '../vertices.js';
import { ARRAY_BUFFER, aligned, ELEMENT_ARRAY_BUFFER } from './glb.js';
import type { AttributesJson, GltfJson, Pending, PrimitiveJson } from './json.js';
import { editedTriangles, type WrittenColumn, withVertices } from './rebuild.js';
import type { NewView, Repack } from './repack.js';
import { isPosition, type PosedPrimitive } from './stored.js';

export interface Writing {
  gltf: Gltf;
  repack: Repack;
  /** How many more bits Draco positions may have. */
  extraBits: number;
}

function boundsOf(data: Components, size: number): { min: number[]; max: number[] } {
  const [min, max] = [Array(size).fill(Infinity), Array(size).fill(-Infinity)];
  for (let at = 0; at < data.length; at++) {
    if (data[at] < min[at % size]) min[at % size] = data[at];
    if (data[at] > max[at % size]) max[at % size] = data[at];
  }
  return { min, max };
}

/** glTF starts each element of a vertex attribute at a multiple of four bytes. */
function padded(data: Components, size: number): Pick<NewView, 'bytes' | 'stride'> {
  const width = size * data.BYTES_PER_ELEMENT;
  const [stride, tight] = [aligned(width), bytesOf(data)];
  if (stride === width) return { bytes: tight, stride };
  const bytes = new Uint8Array((stride * data.length) / size);
  for (let at = 0; at < tight.length; at++) bytes[stride * Math.floor(at / width) + (at % width)] = tight[at];
  return { bytes, stride };
}

/** An accessor like an old one, with other data. With a `count`, a Draco stream holds the data. */
export function writeColumn(
  { gltf, repack }: Writing,
  { index, accessor, data, size }: Pick<WrittenColumn, 'index' | 'accessor' | 'data' | 'size'>,
  { like = accessor.bufferView, count, target }: { like?: number; count?: number; target?: number },
): Pending {
  const old = (gltf.json as GltfJson).accessors[index];
  const { componentType, normalized } = accessor;
  const json = {
    ...old,
    componentType,
    normalized,
    count: count ?? data.length / size,
    sparse: undefined,
    ...(old.min !== undefined && boundsOf(data, size)),
  };
  return repack.accessor(json, index, count === undefined ? { ...padded(data, size), target, like } : undefined);
}

function writeIndices(
  { gltf, repack }: Writing,
  { primitive }: PosedPrimitive,
  indices: ArrayLike<number>,
  vertexCount: number,
  like?: number,
  count?: number,
): Pending {
  const data = vertexCount < 0xffff ? Uint16Array.from(indices) : Uint32Array.from(indices);
  const old = primitive.indices === undefined ? {} : (gltf.json as GltfJson).accessors[primitive.indices];
  const json = {
    ...old,
    type: 'SCALAR',
    componentType: data instanceof Uint16Array ? 5123 : 5125,
    count: count ?? data.length,
    sparse: undefined,
    min: undefined,
    max: undefined,
  };
  const view = { bytes: bytesOf(data), stride: data.BYTES_PER_ELEMENT, target: ELEMENT_ARRAY_BUFFER, like };
  return repack.accessor(json, primitive.indices, count === undefined ? view : undefined);
}

export async function writePrimitive(
  writing: Writing,
  old: PrimitiveJson,
  posed: PosedPrimitive,
  edit: Edit,
): Promise<PrimitiveJson> {
  const { gltf, repack } = writing;
  const oldDraco = posed.primitive.extensions?.KHR_draco_mesh_compression;
  const viewOf = (accessor: number | undefined): number | undefined =>
    accessor === undefined ? undefined : item(gltf, 'accessors', accessor, posed.where).bufferView;
  const home = oldDraco?.bufferView ?? viewOf(posed.primitive.attributes.POSITION);
  const indexHome = viewOf(posed.primitive.indices) ?? home;
  const mode = old.mode === undefined ? undefined : TRIANGLES;
  const { indices, added } = editedTriangles(posed, edit);
  if (added.length === 0 && !oldDraco)
    return { ...old, mode, indices: writeIndices(writing, posed, indices, posed.vertexCount, indexHome) };

  const rebuilt = withVertices(posed, indices, added, old.extensions ?? {});
  const hasArea = indices.some((vertex) => vertex !== indices[0]);
  const packed =
    oldDraco && hasArea
      ? await (await import('./draco.js')).packDraco(gltf, posed, rebuilt, writing.extraBits)
      : undefined;
  const attributesOf = (target: number | undefined): AttributesJson =>
    Object.fromEntries(
      rebuilt.columns
        .filter((column) => column.target === target)
        .map((column) => {
          const count = target === undefined && packed && column.name in packed.ids ? packed.vertexCount : undefined;
          const like = isPosition(column) ? home : (column.accessor.bufferView ?? home);
          return [column.name, writeColumn(writing, column, { like, count, target: ARRAY_BUFFER })];
        }),
    );
  const draco = packed && {
    ...old.extensions?.KHR_draco_mesh_compression,
    bufferView: repack.view({ bytes: packed.bytes, like: home }),
    attributes: packed.ids,
  };
  if (oldDraco) repack.release(oldDraco.bufferView);
  return {
    ...old,
    mode,
    attributes: attributesOf(undefined),
    targets: old.targets?.map((_, target) => attributesOf(target)),
    indices: writeIndices(
      writing,
      posed,
      rebuilt.indices,
      packed?.vertexCount ?? rebuilt.vertexCount,
      indexHome,
      packed && 3 * packed.triangleCount,
    ),
    extensions: oldDraco ? { ...old.extensions, KHR_draco_mesh_compression: draco } : old.extensions,
  };
}
