// Lays a glTF's views out in its buffers again, and makes the files.

import { groupBy } from '../../../lists.js';
import { charactersOf, dataViewOf } from '../../common/bytes.js';
import type { ModelFiles } from '../../common/edit.js';
import { type ByteRange, readRange } from '../buffers.js';
import { type Gltf, item } from '../document.js';
import type { Item, Meshopt } from '../schema.js';
import { aligned, BufferWriter, packGlb } from './glb.js';
import type { GltfJson, RangeJson } from './json.js';
import { patchJson } from './json-text.js';

const MESHOPT = ['EXT_meshopt_compression', 'KHR_meshopt_compression'] as const;

export function meshoptOf({ extensions }: Item<'bufferViews'>): [name: string, Meshopt] | undefined {
  const name = MESHOPT.find((own) => extensions?.[own]);
  return name && [name, extensions?.[name] as Meshopt];
}

/** A stretch of a buffer: a view's own, or under `extension` its compressed one. It has new `bytes`, or an `old` place. */
interface Stretch {
  view: number;
  extension?: string;
  buffer: number;
  bytes?: Uint8Array;
  old?: ByteRange;
}

async function stretchesOf(
  gltf: Gltf,
  json: GltfJson,
  view: number,
  bytes: Uint8Array | undefined,
): Promise<Stretch[]> {
  if (!bytes) {
    const old = item(gltf, 'bufferViews', view, 'bufferViews');
    const [extension, packed] = meshoptOf(old) ?? [];
    return [
      { view, buffer: old.buffer, old },
      ...(packed ? [{ view, extension, buffer: packed.buffer, old: packed }] : []),
    ];
  }
  const { buffer, extensions = {} } = json.bufferViews[view];
  const extension = MESHOPT.find((name) => extensions[name]);
  if (!extension) return [{ view, buffer: Number(buffer), bytes }];
  const { MeshoptEncoder } = await import('meshoptimizer/encoder');
  await MeshoptEncoder.ready;
  const [stride, mode] = [Number(extensions[extension].byteStride), String(extensions[extension].mode)];
  const count = bytes.length / stride;
  json.bufferViews[view] = {
    ...json.bufferViews[view],
    extensions: { ...extensions, [extension]: { ...extensions[extension], count } },
  };
  const packed = MeshoptEncoder.encodeGltfBuffer(bytes, count, stride, mode, 0);
  // A reader without meshopt takes the view's own bytes, and applies no filter to them.
  const { MeshoptDecoder } = await import('meshoptimizer/decoder');
  await MeshoptDecoder.ready;
  const plain = new Uint8Array(bytes.length);
  const filter = String(extensions[extension].filter ?? 'NONE').toUpperCase();
  MeshoptDecoder.decodeGltfBuffer(plain, count, stride, packed, mode, filter);
  return [
    { view, buffer: Number(buffer), bytes: plain },
    { view, extension, buffer: Number(extensions[extension].buffer), bytes: packed },
  ];
}

function moveTo(json: GltfJson, { view, extension }: Stretch, byteOffset: number, byteLength: number): void {
  const own = json.bufferViews[view];
  const moved = (range: RangeJson): RangeJson =>
    (range.byteOffset ?? 0) === byteOffset && range.byteLength === byteLength
      ? range
      : { ...range, byteOffset, byteLength };
  const { extensions = {} } = own;
  json.bufferViews[view] = extension
    ? { ...own, extensions: { ...extensions, [extension]: moved(extensions[extension]) } }
    : moved(own);
}

const dataUri = (old: string, bytes: Uint8Array): string =>
  `${/^data:[^;,]*/i.exec(old)?.[0]};base64,${btoa(charactersOf(bytes))}`;

/** The chunks after a GLB's JSON and binary ones. */
function trailerOf({ binary }: Gltf, bytes: Uint8Array): Uint8Array {
  const header = dataViewOf(bytes);
  const end = 20 + aligned(header.getUint32(12, true)) + (binary ? 8 + aligned(binary.length) : 0);
  return bytes.subarray(end, header.getUint32(8, true));
}

/** The model's own file, with other JSON. */
export function fileWith(gltf: Gltf, original: Uint8Array, json: GltfJson, binary = gltf.binary): Uint8Array {
  const text = patchJson(gltf.text, gltf.json, json);
  return gltf.isGlb ? packGlb(text, binary, trailerOf(gltf, original)) : new TextEncoder().encode(text);
}

/** Writes each buffer that has new `contents` again. One in a file of its own goes to the path that `nameBuffer` gives. */
export async function layOut(
  gltf: Gltf,
  files: ModelFiles,
  edited: GltfJson,
  contents: ReadonlyMap<number, Uint8Array>,
  nameBuffer: (index: number) => string,
): Promise<ModelFiles> {
  const json = { ...edited, bufferViews: [...edited.bufferViews], buffers: [...edited.buffers] };
  const all: Stretch[] = [];
  for (const view of json.bufferViews.keys()) all.push(...(await stretchesOf(gltf, json, view, contents.get(view))));
  const buffers = new Map(files.buffers);
  let { binary } = gltf;
  for (const [index, stretches] of groupBy(all, ({ buffer }) => buffer)) {
    if (stretches.every(({ old }) => old)) continue;
    const { uri } = item(gltf, 'buffers', index, 'buffers');
    // The buffer that meshopt data unpacks into has a length, but no bytes.
    const isStored = Boolean(uri || (index === 0 && gltf.binary));
    const writer = new BufferWriter();
    for (const stretch of stretches) {
      const { bytes, old } = stretch;
      const data =
        bytes ??
        (isStored
          ? await readRange(gltf, 'bufferViews', old as ByteRange)
          : new Uint8Array((old as ByteRange).byteLength));
      // Metadata may hold doubles.
      moveTo(json, stretch, writer.add(data, old && old.byteOffset % 8 === 0 ? 8 : 4), data.length);
    }
    const buffer = { ...json.buffers[index], byteLength: writer.length };
    if (uri && /^data:/i.test(uri)) buffer.uri = dataUri(uri, writer.toBytes());
    else if (uri) {
      buffers.set(nameBuffer(index), writer.toBytes());
      buffer.uri = encodeURIComponent(nameBuffer(index));
    } else if (isStored) binary = writer.toBytes();
    json.buffers[index] = buffer;
  }
  return { ...files, bytes: fileWith(gltf, files.bytes, json, binary), buffers };
}
