// The files that a glTF names.

import type { ModelFiles } from '../common/edit.js';
import { findResource } from '../common/resources.js';
import { baseName, type Source } from '../common/source.js';
import { openGltf } from './document.js';
import type { GltfJson } from './edit/json.js';
import { fileWith } from './edit/layout.js';
import { objectsIn } from './unchecked.js';

const namesFile = (uri: unknown): uri is string =>
  typeof uri === 'string' && !/^(data:|[a-z][a-z0-9+.-]+:\/\/)/i.test(uri.replace(/^file:/i, ''));

/** Reads every file that a glTF names, for the sake of the source's `readResource`. */
export async function readNamedFiles(source: Source, bytes: Uint8Array): Promise<void> {
  const { buffers, images } = (await openGltf(source, bytes)).json as GltfJson;
  for (const { uri } of [...objectsIn(buffers), ...objectsIn(images)])
    if (namesFile(uri)) await findResource(source, uri);
}

/** The same file, for a folder from which all that it names lies under `prefix`, but for its own new buffers. */
export async function withFilesUnder(
  source: Source,
  { bytes, buffers }: ModelFiles,
  prefix: string,
): Promise<Uint8Array> {
  const gltf = await openGltf(source, bytes);
  const json = { ...gltf.json } as GltfJson;
  const own = new Set(Array.from(buffers.keys(), encodeURIComponent));
  const moved = <Item extends { uri?: string }>(entry: Item): Item => {
    const uri = entry?.uri;
    return namesFile(uri) && !own.has(uri)
      ? { ...entry, uri: prefix + (/^([/\\]|[a-z]+:)/i.test(uri) ? baseName(uri) : uri) }
      : entry;
  };
  return fileWith(gltf, bytes, { ...json, buffers: json.buffers?.map(moved), images: json.images?.map(moved) });
}
