// The files that a glTF names: buffers, images, and whatever an extension gives a URI.

import type { Gltf } from './document.js';

const URI_KEY = /^uri$|Uri$|URI$/;
/** No extension nests as deep. A damaged file may, beyond what the stack holds. */
const DEEPEST = 64;

/** Some JSON with each URI of a file replaced. It shares all that stays, and `extras`, which mean nothing to a loader. */
export function withUris(value: unknown, replace: (uri: string) => string, depth = 0): unknown {
  if (typeof value !== 'object' || value === null || depth > DEEPEST) return value;
  if (Array.isArray(value)) {
    const items = value.map((item) => withUris(item, replace, depth + 1));
    return items.some((item, at) => item !== value[at]) ? items : value;
  }
  let result = value;
  for (const [key, old] of Object.entries(value)) {
    if (key === 'extras') continue;
    const namesFile = typeof old === 'string' && old !== '' && URI_KEY.test(key) && !/^data:/i.test(old);
    const edited = namesFile ? replace(old) : withUris(old, replace, depth + 1);
    if (edited !== old) result = { ...result, [key]: edited };
  }
  return result;
}

function urisIn(value: unknown): Set<string> {
  const uris = new Set<string>();
  withUris(value, (uri) => {
    uris.add(uri);
    return uri;
  });
  return uris;
}

export function noteUris({ source: { onReference }, json }: Gltf): void {
  if (!onReference) return;
  const buffers = urisIn(json.buffers);
  for (const name of urisIn(json)) onReference({ name, folder: '', isBuffer: buffers.has(name) });
}
