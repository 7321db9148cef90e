import { constants } from 'node:fs';
import { open, readdir, realpath } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { ZFightError } from '../errors.js';
import { pathsOf } from '../formats/common/resources.js';
import { type FileReference, type ReadResource, sourceFor } from '../formats/common/source.js';
import type { Host } from '../formats/load.js';
import { formatOf, isModelFile } from '../formats/table.js';
import { LIMITS, type SizeLimits } from '../scene/limits.js';
import { nearestWord } from '../scene/suggest.js';
import { counted } from '../words.js';
import { beside, isWithin } from './paths.js';

const MISSING = 'no such file. Check the path and its spelling.';
const FOLDER = 'is a folder. Name a file in it.';
const SPECIAL = 'is not a regular file. Save the data to a file and name that.';
const DENIED = 'permission denied. Make the file readable.';
const PROBLEMS: Record<string, string> = {
  ENOENT: MISSING,
  ENOTDIR: MISSING,
  EISDIR: FOLDER,
  ENXIO: SPECIAL,
  EACCES: DENIED,
  EPERM: DENIED,
  ELOOP: 'is a link that leads round in a circle. Name the file itself.',
  ENAMETOOLONG: 'the name is too long for this system. Check the path.',
};

const HEAD_BYTES = 4096;

/** The bytes of a regular file within the size limit. A model's head may show it to be over `limits`. */
export async function readInput(
  path: string,
  limit: number = LIMITS.fileBytes,
  limits?: SizeLimits,
): Promise<Uint8Array> {
  const refuse = (problem: string): never => {
    throw new ZFightError(problem, { file: path });
  };
  try {
    // Without O_NONBLOCK, opening a named pipe waits for a writer.
    const handle = await open(path, constants.O_RDONLY | (constants.O_NONBLOCK ?? 0));
    try {
      const stats = await handle.stat();
      if (!stats.isFile()) refuse(stats.isDirectory() ? FOLDER : SPECIAL);
      if (stats.size > limit) {
        refuse(`has ${counted(stats.size, 'byte')}, over the limit of ${counted(limit, 'byte')}. Split it.`);
      }
      const checkHead = await formatOf(path)?.checkHead?.();
      if (checkHead) {
        const { buffer, bytesRead } = await handle.read(new Uint8Array(HEAD_BYTES), 0, HEAD_BYTES, 0);
        await checkHead(sourceFor(path, { limits }), buffer.subarray(0, bytesRead), stats.size);
      }
      const bytes = new Uint8Array(stats.size);
      let filled = 0;
      while (filled < bytes.length) {
        const { bytesRead } = await handle.read(bytes, filled, bytes.length - filled, filled);
        if (bytesRead === 0) break;
        filled += bytesRead;
      }
      return bytes.subarray(0, filled);
    } finally {
      await handle.close();
    }
  } catch (error) {
    if (error instanceof ZFightError) throw error;
    const code = (error as NodeJS.ErrnoException).code ?? 'unknown cause';
    return refuse(PROBLEMS[code] ?? `cannot be read (${code}). Check the path and the disk.`);
  }
}

const realPathOf = (path: string): Promise<string | undefined> => realpath(path).catch(() => undefined);

const namesIn = (folder: string): Promise<string[]> => readdir(folder).catch(() => []);

/** Models made on Windows or macOS name their files in any letter case and either Unicode form. */
async function findInAnyCase(folder: string, steps: string[]): Promise<string | undefined> {
  const fold = (name: string): string => name.normalize().toLowerCase();
  let path = folder;
  for (const step of steps) {
    const names = await namesIn(path);
    const found = step === '..' || names.includes(step) ? step : names.sort().find((name) => fold(name) === fold(step));
    if (found === undefined) return undefined;
    path = join(path, found);
  }
  return realPathOf(path);
}

const findFile = async (folder: string, path: string): Promise<string | undefined> =>
  (await realPathOf(path)) ?? findInAnyCase(folder, relative(folder, path).split(sep));

/** A path typed on Windows or macOS may differ from the file's name in letter case alone. */
async function hintFor(path: string): Promise<string> {
  const names = await namesIn(dirname(path));
  const nearest = nearestWord(basename(path), names.filter(isModelFile).sort());
  return nearest === undefined || names.includes(basename(path)) ? '' : ` Did you mean "${nearest}"?`;
}

/** A reader of the files that a model names, which must lie under its own folder or under `root`. */
async function confinedReader(path: string, root: string | undefined, read: Host['read']): Promise<ReadResource> {
  const folder = await realpath(dirname(path));
  const allowed = [folder];
  if (root !== undefined) {
    const real = await realPathOf(root);
    if (!real) throw new ZFightError('no such folder. Give --root a folder that exists.', { file: root });
    allowed.push(real);
  }
  const confine = (target: string): void => {
    if (allowed.some((top) => isWithin(top, target))) return;
    throw new ZFightError("lies outside the model's folder. Pass --root with a folder that holds it.");
  };

  return async (name) => {
    const named = resolve(folder, name);
    // Before any look at the disk, since on Windows a path can name another machine.
    confine(named);
    const real = await findFile(folder, named);
    if (!real) return undefined;
    confine(real);
    return read(real).catch((error: ZFightError) => {
      // The importer names the file as the model does, which keeps this machine's paths out of reports.
      throw new ZFightError(error.problem);
    });
  };
}

/** The real paths of the files that a model names, of those that exist. It opens none, so they may lie anywhere. */
export async function pathsNamed(model: string, references: readonly FileReference[]): Promise<string[]> {
  const folder = await realpath(dirname(model));
  // On Windows, two slashes lead to another machine.
  const names = new Set(references.flatMap(pathsOf).filter((name) => !/^[/\\]{2}/.test(name)));
  const found: (string | undefined)[] = [];
  for (const name of names) found.push(await findFile(folder, resolve(folder, name)));
  return found.filter((path) => path !== undefined);
}

/** The loader's host in Node. `inputs` gathers the real path of every file that is read, or that a model names. */
export function diskHost(root?: string, inputs = new Set<string>(), limits?: SizeLimits): Host {
  const read: Host['read'] = async (path, limit) => {
    const bytes = await readInput(path, limit, limits);
    inputs.add(await realpath(path));
    return bytes;
  };
  return {
    limits,
    read,
    resourcesOf: (path) => confinedReader(path, root, read),
    async onReferences(path, references) {
      for (const named of await pathsNamed(path, references)) inputs.add(named);
    },
    locate: ({ model }, scenePath) => (isAbsolute(model) ? model : beside(scenePath, model)),
    hintFor,
    baseName: basename,
  };
}
