// The files that an OBJ names: its material files, and their maps.

import type { ModelFiles, Relocation } from '../common/edit.js';
import { type Source, sourceFor } from '../common/source.js';
import { statementsOf, textOf } from '../common/statements.js';
import { openText } from '../common/text-file.js';
import { checkTriangles } from './count.js';
import { findLibraries, isMap, otherValue } from './mtl.js';

/** Notes every map, also of materials that no face uses. */
export async function noteLibraries(source: Source, statements: Iterable<string>): Promise<void> {
  const { onReference } = source;
  if (!onReference) return;
  const withoutWarnings = sourceFor(source.file, source);
  for await (const { name, folder, library } of findLibraries(source, statements)) {
    onReference({ name, folder: '' });
    for (const statement of library.bytes ? statementsOf(withoutWarnings, library.bytes) : []) {
      // `map_aat` only turns anti-aliasing on or off.
      if (!isMap(statement.keyword) || statement.keyword === 'map_aat') continue;
      const map = otherValue(source, statement, folder);
      if (typeof map === 'object' && !/^data:/i.test(map.path)) onReference({ name: map.path, folder });
    }
  }
}

export async function noteReferences(source: Source, bytes: Uint8Array): Promise<void> {
  checkTriangles(source, bytes);
  const libraries = new Set<string>();
  for (const statement of statementsOf(source, bytes)) {
    if (statement.keyword === 'mtllib') libraries.add(textOf(statement));
  }
  await noteLibraries(source, libraries);
}

/** A material file names its maps from its own folder, so they go with it. */
export function relocate(_: Source, { bytes }: ModelFiles, { prefix }: Relocation): Uint8Array {
  if (!prefix) return bytes;
  const { text, encode } = openText(bytes);
  const moved = (names: string): string =>
    names
      .split(/(?<=\.mtl"?)\s+(?=\S)/i)
      .map((name) => name.replace(/^("?)(([/\\]|[a-z]:).*[/\\])?/i, `$1${prefix}`))
      .join(' ');
  return encode(text.replace(/^([^a-z#\r\n]*mtllib[ \t]+)(.+)/gim, (_, start, names) => start + moved(names)));
}
