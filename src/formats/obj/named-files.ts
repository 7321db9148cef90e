// The files that an OBJ names.

import type { ModelFiles } from '../common/edit.js';
import type { Source } from '../common/source.js';
import { openText } from '../common/text-file.js';

/** The same file, for a folder from which its material files lie under `prefix`, which is ASCII. */
export function withLibrariesUnder(_: Source, { bytes }: ModelFiles, prefix: string): Uint8Array {
  const { text, encode } = openText(bytes);
  const moved = (names: string): string =>
    names
      .split(/(?<=\.mtl"?)\s+(?=\S)/i)
      .map((name) => name.replace(/^("?)(([/\\]|[a-z]:).*[/\\])?/i, `$1${prefix}`))
      .join(' ');
  return encode(text.replace(/^([^a-z#\r\n]*mtllib[ \t]+)(.+)/gim, (_, start, names) => start + moved(names)));
}
