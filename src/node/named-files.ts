// The files that a model names go with it, so that it opens wherever it is written.

import { basename, dirname, isAbsolute, join, normalize, relative, resolve, sep } from 'node:path';
import type { ModelFiles } from '../formats/common/edit.js';
import { numbered } from '../formats/common/names.js';
import { findResource, isAbsolute as isAbsoluteName, pathsOf } from '../formats/common/resources.js';
import { type FileReference, quote, type ReadResource, sourceFor, stemOf } from '../formats/common/source.js';
import { editableFormatOf, referencesOf } from '../formats/editors.js';
import { holds, Places } from './beside.js';
import { filesOnlyOf } from './earlier-files.js';
import { folderOf, identityOf, statOf, withSlashes } from './paths.js';
import type { Output } from './write.js';

const OWN_FOLDER = '.files';
const ABSOLUTE = 'is named by an absolute path, which other machines lack. Name it from the model.';

interface Copy extends FileReference {
  /** Where it was found, from the model's folder. */
  path: string;
  bytes: Uint8Array;
}

/** What a model comes to at its output. */
export interface Delivery extends Pick<ModelFiles, 'bytes' | 'buffers'> {
  /** The model's own file is the last. */
  outputs: Output[];
  /** Files that it names, which were there already. */
  shared: string[];
  /** By the name of the file that each is about. */
  warnings: Map<string, string>;
}

/** Reads what the model names, but for its new buffers. Each one that cannot go with it gets a warning. */
async function gather(files: ModelFiles, readResource: ReadResource | undefined) {
  const copies: Copy[] = [];
  const lost: (FileReference & { label: string; problem: string })[] = [];
  const source = sourceFor(files.name, { readResource });
  for (const reference of await referencesOf(files.name, files.bytes, readResource)) {
    if (files.buffers.has(pathsOf(reference)[0])) continue;
    const found = await findResource(source, reference.name, reference.folder);
    const path = found.bytes && found.path;
    if (found.bytes && path && !isAbsolute(path)) copies.push({ ...reference, path, bytes: found.bytes });
    else lost.push({ ...reference, label: found.label, problem: found.bytes ? ABSOLUTE : found.problem });
  }
  return { copies, lost };
}

const climbOf = (path: string): number =>
  normalize(path)
    .split(sep)
    .filter((step) => step === '..').length;

/** In a folder of the model's own, a map must lie where its material file looks for it. */
const pathUnder = (prefix: string, { path, folder }: Copy): string =>
  prefix && !path.startsWith(folder) ? prefix + folder + path : prefix + path;

/** The model's own folder for copies, with the steps in it that their paths climb out of. Any text format can hold it. */
function prefixOf(output: string, from: string, copies: readonly Copy[], copy: number): string {
  const climb = copies.reduce((most, { path }) => Math.max(most, climbOf(path)), 0);
  const steps = relative(resolve(from, ...Array(climb).fill('..')), from);
  return `${withSlashes(join(numbered(stemOf(output), copy) + OWN_FOLDER, steps)).replace(/[^\w/.-]/g, '_')}/`;
}

/**
 * Lays a model out at `output`. What it names is copied beside it. Where that would replace another file, or climb out
 * of the folder, all goes into a folder of the model's own. A new buffer whose name is taken gets a number.
 */
export async function deliver(
  files: ModelFiles,
  readResource: ReadResource | undefined,
  output: string,
  inputs: Iterable<string>,
): Promise<Delivery> {
  const relocate = await editableFormatOf(files.name).relocate?.();
  // A device, such as /dev/null, gets no files beside it.
  if (!relocate || statOf(output)?.isFile() === false)
    return { ...files, outputs: [[output, files.bytes]], shared: [], warnings: new Map() };
  const [from, to] = [folderOf(files.name), folderOf(output)];
  const staysHome = identityOf(from) === identityOf(to);
  const { copies: found, lost } = await gather(files, readResource);
  const copies = staysHome ? [] : found;
  const places = new Places([...inputs, output]);
  const isEarlier = filesOnlyOf(output);

  /** Each folder on the way must be one, or be free to make. */
  const isFree = (name: string): boolean =>
    name === '.' ||
    (places.isFree(join(to, name)) && (statOf(join(to, dirname(name)))?.isDirectory() || isFree(dirname(name))));
  const mayReplace = async (path: string): Promise<boolean> => places.isSpare(path) && (await isEarlier(path));
  const isThere = (path: string, bytes: Uint8Array): boolean =>
    identityOf(path) !== identityOf(output) && holds(path, bytes);
  // An old copy beside the output looks like any file of the user's. Only one in the model's own folder is surely ours.
  const fits = async (prefix: string): Promise<boolean> => {
    for (const copy of copies) {
      const name = normalize(pathUnder(prefix, copy));
      if (isThere(join(to, name), copy.bytes) || (climbOf(name) === 0 && isFree(name))) continue;
      if (!prefix || !(await mayReplace(join(to, name)))) return false;
    }
    return true;
  };
  let prefix = '';
  for (let copy = 1; !(await fits(prefix)); copy++) prefix = prefixOf(output, from, copies, copy);
  const placed = new Map(copies.map((copy) => [join(to, pathUnder(prefix, copy)), copy.bytes]));
  // A name that dangles must not come to mean a new buffer.
  for (const path of [...placed.keys(), ...lost.flatMap((own) => pathsOf(own).map((name) => join(to, name)))])
    places.reserve(path);

  const names = new Map<string, string>();
  const buffers = new Map<string, Uint8Array>();
  for (const [draft, bytes] of files.buffers) {
    let name = '';
    for (let copy = 1; !name; copy++) {
      const path = join(to, `${numbered(stemOf(output), copy)}.bin`);
      if (!places.isFree(path) && !(places.isSpare(path) && holds(path, bytes)) && !(await mayReplace(path))) continue;
      name = basename(path);
      places.reserve(path);
    }
    names.set(draft, name);
    buffers.set(name, bytes);
  }

  const copied = new Set(copies.map(({ name }) => name));
  const bytes = await relocate(sourceFor(files.name), files, { prefix, copied, buffers: names });
  const shared = [...placed].filter(([path, own]) => isThere(path, own)).map(([path]) => path);
  for (const path of shared) placed.delete(path);
  const outputs: Output[] = [
    ...placed,
    ...Array.from(buffers, ([name, own]): Output => [join(to, name), own]),
    [output, bytes],
  ];

  const stillLeads = (reference: FileReference): boolean =>
    !prefix &&
    !isAbsoluteName(reference.name) &&
    pathsOf(reference).some(
      (name) => statOf(join(from, name)) && identityOf(join(from, name)) === identityOf(join(to, name)),
    );
  const warnings = new Map([
    ...lost
      .filter((reference) => !stillLeads(reference))
      .map(({ label, problem }) => [label, `The model names ${label}, which is not copied: it ${problem}`] as const),
    ...copies
      .filter(({ name }) => isAbsoluteName(name))
      .map(({ path }) => [quote(path), `${quote(path)} is copied, but it ${ABSOLUTE}`] as const),
  ]);
  return { bytes, buffers, outputs, shared, warnings };
}
