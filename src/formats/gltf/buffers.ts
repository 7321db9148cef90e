import { LIMITS } from '../../scene/limits.js';
import { counted } from '../../words.js';
import { findResource } from '../common/resources.js';
import { fail } from '../common/source.js';
import { type Gltf, invalid, item, LONGEST_PATH, once } from './document.js';
import type { Meshopt } from './schema.js';

/** A stream of zeros, meshopt's best case, shrinks about 1,000 times. */
const BEST_MESHOPT_RATIO = 2048;

/** Counts bytes about to be unpacked. Views and accessors may overlap, so a file's size does not bound them. */
export function spendBytes(gltf: Gltf, where: string, bytes: number): void {
  gltf.spent.bytes += bytes;
  if (gltf.spent.bytes <= LIMITS.unpackedBytes) return;
  const limit = counted(LIMITS.unpackedBytes, 'byte');
  fail(gltf.source, where, `the model unpacks to over the limit of ${limit}. Export a part of it.`);
}

async function readBuffer(gltf: Gltf, index: number, from: string): Promise<Uint8Array> {
  const where = `buffers[${index}]`;
  const { uri } = item(gltf, 'buffers', index, from);
  if (!uri)
    return (index === 0 && gltf.binary) || invalid(gltf, where, 'has no uri, and no binary chunk holds its data');
  return once(gltf, uri.length > LONGEST_PATH ? `data ${index}` : `file ${uri}`, async () => {
    const resource = await findResource(gltf.source, uri);
    if (!resource.bytes) fail(gltf.source, where, `the buffer ${resource.label} ${resource.problem}`);
    spendBytes(gltf, where, resource.bytes.length);
    return resource.bytes;
  });
}

export type ByteRange = Pick<Meshopt, 'buffer' | 'byteOffset' | 'byteLength'>;

export async function readRange(
  gltf: Gltf,
  where: string,
  { buffer, byteOffset, byteLength }: ByteRange,
): Promise<Uint8Array> {
  const bytes = await readBuffer(gltf, buffer, `${where}.buffer`);
  const end = byteOffset + byteLength;
  if (end > bytes.length) {
    const problem = `ends at byte ${end}, but buffers[${buffer}] has ${counted(bytes.length, 'byte')}.`;
    fail(gltf.source, where, `${problem} The data is cut short: export or copy it again.`);
  }
  return bytes.subarray(byteOffset, end);
}

export async function unpackMeshopt(gltf: Gltf, where: string, meshopt: Meshopt): Promise<Uint8Array> {
  const { count, byteStride: stride, mode, filter } = meshopt;
  const packed = await readRange(gltf, where, meshopt);
  // The decoder trusts its caller in these, and would write outside its buffer.
  const strides = { NONE: [], EXPONENTIAL: [], OCTAHEDRAL: [4, 8], COLOR: [4, 8], QUATERNION: [8] }[filter] as number[];
  const sound =
    mode === 'ATTRIBUTES'
      ? stride > 0 && stride <= 256 && stride % 4 === 0 && (strides.length === 0 || strides.includes(stride))
      : (stride === 2 || stride === 4) && filter === 'NONE' && (mode === 'INDICES' || count % 3 === 0);
  if (!sound || count * stride > packed.length * BEST_MESHOPT_RATIO) {
    invalid(
      gltf,
      where,
      `${counted(packed.length, 'byte')} of meshopt data cannot hold ${count} items of ${stride} bytes`,
    );
  }
  spendBytes(gltf, where, count * stride);
  const { MeshoptDecoder } = await import('meshoptimizer/decoder');
  await MeshoptDecoder.ready;
  try {
    const bytes = new Uint8Array(count * stride);
    MeshoptDecoder.decodeGltfBuffer(bytes, count, stride, packed, mode, filter);
    return bytes;
  } catch {
    return invalid(gltf, where, 'the meshopt data is damaged');
  }
}

/** The bytes of a buffer view, unpacked. */
export function readView(gltf: Gltf, index: number, from: string): Promise<Uint8Array> {
  return once(gltf, `view ${index}`, () => {
    const where = `bufferViews[${index}]`;
    const view = item(gltf, 'bufferViews', index, from);
    const meshopt = view.extensions?.EXT_meshopt_compression ?? view.extensions?.KHR_meshopt_compression;
    return meshopt ? unpackMeshopt(gltf, where, meshopt) : readRange(gltf, where, view);
  });
}
