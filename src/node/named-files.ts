// The files that a model names go with it, so that it opens wherever it is written.

import { readFileSync } from 'node:fs';
import { dirname, isAbsolute, join, normalize, relative, resolve, sep } from 'node:path';
import { attempt } from '../errors.js';
import type { ModelFiles } from '../formats/common/edit.js';
import { type ReadResource, sourceFor, stemOf } from '../formats/common/source.js';
import { editableFormatOf, readerFor } from '../formats/editors.js';
import { statOf, withSlashes } from './paths.js';

/** By the paths that the model names them by. */
async function namedFiles(files: ModelFiles, readResource?: ReadResource): Promise<Map<string, Uint8Array>> {
  const named = new Map<string, Uint8Array>();
  const record: ReadResource = async (path) => {
    const bytes = await readResource?.(path);
    if (bytes && !isAbsolute(path)) named.set(normalize(path), bytes);
    return bytes;
  };
  const { read, readNamedFiles = read } = editableFormatOf(files.name);
  const readAll = await readNamedFiles();
  await readAll(sourceFor(files.name, { readResource: readerFor(files, record) }), files.bytes);
  return named;
}

/**
 * Every file to write for a model at `output`, by its path, with the model's own last. What it names is copied beside it.
 * Where that would replace another file, or climb out of the folder, all goes into a folder of the model's own.
 */
export async function filesToWrite(
  files: ModelFiles,
  readResource: ReadResource | undefined,
  output: string,
): Promise<Map<string, Uint8Array>> {
  const [from, to] = [dirname(files.name), dirname(output)];
  const relocate = await editableFormatOf(files.name).relocate?.();
  const named = relocate && resolve(from) !== resolve(to) ? [...(await namedFiles(files, readResource))] : [];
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
  const own = relocate && !fits ? await relocate(sourceFor(files.name), files, prefix) : files.bytes;
  return new Map([...copies, ...buffers, [output, own]]);
}
