import { constants } from 'node:fs';
import { open, readdir, realpath } from 'node:fs/promises';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { ZFightError } from '../errors.js';
import { type ImportOptions, importModel } from '../formats/index.js';
import { LIMITS } from '../scene/limits.js';
import type { Model } from '../scene/model.js';
import { counted } from '../words.js';

export interface ModelFileOptions {
  /** A further folder under which the model may read its buffers, materials and images. */
  root?: string;
  /** Which of a glTF file's scenes to read, by index or name. */
  scene?: number | string;
  /** Hears of every file that is read, by its real path. */
  onRead?: (absolutePath: string) => void;
}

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

/** The bytes of a regular file within the size limit. */
export async function readInput(path: string, limit: number = LIMITS.fileBytes): Promise<Uint8Array> {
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

function isUnder(folder: string, path: string): boolean {
  const steps = relative(folder, path);
  return steps.split(sep)[0] !== '..' && !isAbsolute(steps);
}

const realPathOf = (path: string): Promise<string | undefined> => realpath(path).catch(() => undefined);

/** Models made on Windows or macOS name their files in any letter case and either Unicode form. */
async function findInAnyCase(folder: string, steps: string[]): Promise<string | undefined> {
  const fold = (name: string): string => name.normalize().toLowerCase();
  let path = folder;
  for (const step of steps) {
    const names = await readdir(path).catch((): string[] => []);
    const found = step === '..' || names.includes(step) ? step : names.sort().find((name) => fold(name) === fold(step));
    if (found === undefined) return undefined;
    path = join(path, found);
  }
  return realPathOf(path);
}

/** A model's bytes, and a reader of the files that it names, which must lie under its own folder or under `root`. */
export async function openModelFile(
  path: string,
  options: ModelFileOptions,
): Promise<{ bytes: Uint8Array } & Required<Pick<ImportOptions, 'readResource'>>> {
  const bytes = await readInput(path);
  options.onRead?.(await realpath(path));
  const folder = await realpath(dirname(path));
  const allowed = [folder];
  if (options.root !== undefined) {
    const root = await realPathOf(options.root);
    if (!root) throw new ZFightError('no such folder. Give --root a folder that exists.', { file: options.root });
    allowed.push(root);
  }
  const confine = (target: string): void => {
    if (allowed.some((root) => isUnder(root, target))) return;
    throw new ZFightError("lies outside the model's folder. Pass --root with a folder that holds it.");
  };

  const readResource = async (name: string): Promise<Uint8Array | undefined> => {
    const named = resolve(folder, name);
    // Before any look at the disk, since on Windows a path can name another machine.
    confine(named);
    const real = (await realPathOf(named)) ?? (await findInAnyCase(folder, relative(folder, named).split(sep)));
    if (!real) return undefined;
    confine(real);
    const content = await readInput(real).catch((error: ZFightError) => {
      // The importer names the file as the model does, which keeps this machine's paths out of reports.
      throw new ZFightError(error.problem);
    });
    options.onRead?.(real);
    return content;
  };
  return { bytes, readResource };
}

export async function loadModelFile(path: string, options: ModelFileOptions = {}): Promise<Model> {
  const { bytes, readResource } = await openModelFile(path, options);
  return importModel(path, bytes, { readResource, scene: options.scene });
}
