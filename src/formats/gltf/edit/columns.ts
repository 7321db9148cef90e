// Accessors like old ones, with other data.

import { bytesOf } from '../../common/bytes.js';
import { type Components, elementOf } from '../accessors.js';
import type { Gltf } from '../document.js';
import { ARRAY_BUFFER, aligned, ELEMENT_ARRAY_BUFFER } from './glb.js';
import type { AccessorJson, GltfJson, Pending } from './json.js';
import type { WrittenColumn } from './rebuild.js';
import type { NewView, Repack } from './repack.js';

export interface Writing {
  gltf: Gltf;
  repack: Repack;
  /** How many more bits the file can afford for Draco positions, to make seams finer. */
  spareBits: number;
}

/** With a `count`, a Draco stream holds the data. */
type Destination = Pick<NewView, 'like'> & { count?: number };

const oldAccessor = ({ json }: Gltf, index: number | undefined): AccessorJson =>
  index === undefined ? {} : (json as GltfJson).accessors[index];

function boundsOf(data: Components, size: number): { min: number[]; max: number[] } {
  const [min, max] = [Array(size).fill(Infinity), Array(size).fill(-Infinity)];
  for (let at = 0; at < data.length; at++) {
    if (data[at] < min[at % size]) min[at % size] = data[at];
    if (data[at] > max[at % size]) max[at % size] = data[at];
  }
  return { min, max };
}

/** glTF starts each element of a vertex attribute at a multiple of four bytes. Any other data has no gaps. */
function viewOf({ data, accessor }: Pick<WrittenColumn, 'data' | 'accessor'>, ofVertices: boolean): NewView {
  const { places, width } = elementOf(accessor);
  const stride = ofVertices ? aligned(width) : width;
  const tight = bytesOf(data);
  let bytes = tight;
  if (stride !== places.length) {
    bytes = new Uint8Array((stride * tight.length) / places.length);
    for (let at = 0; at < tight.length; at++)
      bytes[stride * Math.floor(at / places.length) + places[at % places.length]] = tight[at];
  }
  return { bytes, stride, target: ofVertices ? ARRAY_BUFFER : undefined, mode: stride % 4 ? undefined : 'ATTRIBUTES' };
}

export function writeColumn(
  { gltf, repack }: Writing,
  column: Pick<WrittenColumn, 'index' | 'accessor' | 'data' | 'size'>,
  of: 'vertices' | 'instances',
  { like = column.accessor.bufferView, count }: Destination = {},
): Pending {
  const { index, accessor, data, size } = column;
  const old = oldAccessor(gltf, index);
  const json = {
    ...old,
    type: accessor.type,
    componentType: accessor.componentType,
    normalized: accessor.normalized,
    count: count ?? data.length / size,
    sparse: undefined,
    ...((old.min ?? old.max) !== undefined && boundsOf(data, size)),
  };
  return repack.accessor(json, index, count === undefined ? { ...viewOf(column, of === 'vertices'), like } : undefined);
}

/** Vertex numbers, in place of the accessor at `index`. */
export function writeIndices(
  { gltf, repack }: Writing,
  index: number | undefined,
  indices: Uint32Array,
  vertexCount: number,
  { like, count, mode }: Destination & Pick<NewView, 'mode'>,
): Pending {
  const data = vertexCount < 0xffff ? new Uint16Array(indices) : indices;
  const json = {
    ...oldAccessor(gltf, index),
    type: 'SCALAR',
    componentType: data instanceof Uint16Array ? 5123 : 5125,
    count: count ?? data.length,
    sparse: undefined,
    min: undefined,
    max: undefined,
  };
  const view = { bytes: bytesOf(data), stride: data.BYTES_PER_ELEMENT, target: ELEMENT_ARRAY_BUFFER, like, mode };
  return repack.accessor(json, index, count === undefined ? view : undefined);
}
