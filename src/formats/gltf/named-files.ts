import type { ModelFiles, Relocation } from '../common/edit.js';
import { isAbsolute, pathsOf } from '../common/resources.js';
import { baseName, type Source } from '../common/source.js';
import { openGltf } from './document.js';
import type { GltfJson } from './edit/json.js';
import { fileWith } from './edit/layout.js';
import { noteUris, withUris } from './uris.js';

export async function noteReferences(source: Source, bytes: Uint8Array): Promise<void> {
  noteUris(await openGltf(source, bytes));
}

export async function relocate(source: Source, { bytes }: ModelFiles, to: Relocation): Promise<Uint8Array> {
  const gltf = await openGltf(source, bytes);
  const json = withUris(gltf.json, (uri) => {
    const buffer = to.buffers.get(pathsOf({ name: uri, folder: '' })[0]);
    if (buffer !== undefined) return encodeURIComponent(buffer);
    return to.prefix && to.copied.has(uri) ? to.prefix + (isAbsolute(uri) ? baseName(uri) : uri) : uri;
  });
  return json === gltf.json ? bytes : fileWith(gltf, bytes, json as GltfJson);
}
