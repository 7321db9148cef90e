// The files that a model names go with it, so that it opens wherever it is written.

import { readFileSync } from 'node:fs';
import { dirname, isAbsolute, join, normalize, relative, resolve, sep } from 'node:path';
import { readerFor } from '../fix/mend.js';
import type { ModelFiles } from '../formats/common/edit.js';
import { sourceFor, stemOf } from '../formats/common/source.js';
import { relocated } from '../formats/editors.js';
import { readNamedFiles } from '../formats/gltf/edit/index.js';
import { type ImportOptions, importModel, isGltfFile } from '../formats/index.js';
import { attempt, statOf, withSlashes } from './paths.js';

/** By the paths that the model names them by. */
async function namedFiles(files: ModelFiles, options: ImportOptions): Promise<Map<string, Uint8Array>> {
  const named = new Map<string, Uint8Array>();
  const reader = readerFor(files, {
    async readResource(path) {
      const bytes = await options.readResource?.(path);
      if (bytes && !isAbsolute(path)) named.set(normalize(path), bytes);
      return bytes;
    },
  });
  if (isGltfFile(files.name)) await readNamedFiles(sourceFor(files.name, reader), files.bytes);
  else if (/\.obj$/i.test(files.name)) await importModel(files.name, files.bytes, reader);
  return named;
}

/**
 * Every file to write for a model at `output`, by its path, with the model's own last. What it names is copied beside it.
 * Where that would replace another file, or climb out of the folder, all goes into a folder of the model's own.
 */
export async function filesToWrite(
  files: ModelFiles,
  options: ImportOptions,
  output: string,
): Promise<Map<string, Uint8Array>> {
  const [from, to] = [dirname(files.name), dirname(output)];
  const named = resolve(from) === resolve(to) ? [] : [...(await namedFiles(files, options))];
  const isThere = (path: string, bytes: Uint8Array): boolean =>
    attempt(() => readFileSync(path).equals(bytes)) === true;
  const climbOf = (name: string): number => name.split(sep).filter((step) => step === '..').length;
  const fits = named.every(
    ([name, bytes]) =>
      !files.buffers.has(name) && (isThere(join(to, name), bytes) || (climbOf(name) === 0 && !statOf(join(to, name)))),
  );
  const top = resolve(from, ...Array(Math.max(0, ...named.map(([name]) => climbOf(name)))).fill('..'));
  const plain = (text: string): string => text.replace(/[^\w/.-]/g, '_');
  const prefix = fits ? '' : `${plain(withSlashes(join(`${stemOf(output)}.files`, relative(top, from))))}/`;
  const copies = named
    .map(([name, bytes]) => [join(to, prefix, name), bytes] as const)
    .filter(([path, bytes]) => !isThere(path, bytes));
  const buffers = Array.from(files.buffers, ([name, bytes]) => [join(to, name), bytes] as const);
  return new Map([...copies, ...buffers, [output, fits ? files.bytes : await relocated(files, prefix)]]);
}
