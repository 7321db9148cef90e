import {
  accessSync,
  constants,
  mkdirSync,
  mkdtempSync,
  realpathSync,
  renameSync,
  rmdirSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, extname, join, resolve } from 'node:path';
import { ZFightError } from '../errors.js';
import { FORMATS, foreignFormatOf, SCENE_EXTENSIONS } from '../formats/table.js';
import { statOf } from './paths.js';

const REMEDIES: Record<string, string> = {
  ENOSPC: 'the disk is full. Free some space',
  EDQUOT: 'the disk quota is used up. Free some space',
  EFBIG: 'the file would be larger than is allowed here. Use a smaller size',
  EACCES: 'permission is denied. Choose another place',
  EPERM: 'permission is denied. Choose another place',
  EROFS: 'the file system is read-only. Choose another place',
  ENOTDIR: 'part of the path is a file, not a folder. Choose another place',
  EEXIST: 'part of the path is a file, not a folder. Choose another place',
  ENAMETOOLONG: 'the name is too long. Choose a shorter one',
};

/** The formats that we write. */
const OUTPUTS = [
  { name: 'PNG', extensions: ['.png'] },
  { name: 'SVG', extensions: ['.svg'] },
  { name: 'HTML', extensions: ['.html', '.htm'] },
  { name: 'XML', extensions: ['.xml'] },
  { name: 'Markdown', extensions: ['.md', '.markdown'] },
  { name: 'JSON', extensions: SCENE_EXTENSIONS },
  ...FORMATS,
] as const;
export type OutputFormat = (typeof OUTPUTS)[number]['name'];

const OTHER_EXTENSIONS =
  /^\.(bin|mtl|drc|jpe?g|webp|avif|gif|bmp|tga|tiff?|exr|hdr|dds|ktx2?|basis|psd|pdf|zip|gz|csv|ya?ml|[mc]?js|ts|css|wasm|mp4)$/;

function unwritable(path: string, error: unknown): ZFightError {
  const { code = 'unknown error' } = error as NodeJS.ErrnoException;
  return new ZFightError(`cannot be written: ${REMEDIES[code] ?? `${code}. Choose another place`}.`, { file: path });
}

/** Refuses a path that is a folder or, under any name, one of the inputs. */
export function checkTarget(path: string, inputs: Iterable<string>): void {
  if (path === '') throw new ZFightError('the name of the output is empty. Name a file.');
  if (path === '-') throw new ZFightError('"-" is no file, and stdout carries the results. Name a file.');
  const existing = statOf(path);
  if (existing?.isDirectory() || /[\\/]$/.test(path))
    throw new ZFightError('is a folder. Name a file in it.', { file: path });
  const isSame = (input: Stats | undefined): boolean => input?.dev === existing?.dev && input?.ino === existing?.ino;
  if (existing && Array.from(inputs, statOf).some(isSame)) {
    throw new ZFightError('is an input, and would be lost. Name another file.', { file: path });
  }
}

/** Refuses a path where no file can be made. Only a trial tells, as permissions do not cover every file system. */
export function checkWritable(path: string): void {
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing) accessSync(path, constants.W_OK);
    if (existing && !existing.isFile()) return;
    let folder = dirname(existing ? realpathSync(path) : resolve(path));
    while (!statOf(folder) && folder !== dirname(folder)) folder = dirname(folder);
    rmdirSync(mkdtempSync(join(folder, '.zfight-')));
  } catch (error) {
    throw unwritable(path, error);
  }
}

/** Refuses all that would stop a write, and a name that promises another format. Call it before long work. */
export function checkOutput(path: string, format: OutputFormat, inputs: readonly string[] = []): void {
  checkTarget(path, inputs);
  const extension = extname(path).toLowerCase();
  const promised = OUTPUTS.find(({ extensions }) => extensions.some((own) => own === extension));
  if (promised ? promised.name !== format : OTHER_EXTENSIONS.test(extension) || foreignFormatOf(path)) {
    const own = OUTPUTS.find(({ name }) => name === format)?.extensions[0];
    const problem = `this output is ${format}, not ${extension}. Give it a name that ends in ${own}.`;
    throw new ZFightError(problem, { file: path });
  }
  checkWritable(path);
}

function replaceFile(target: string, data: Uint8Array | string, mode: number | undefined): void {
  const temporary = join(dirname(target), `.${basename(target).slice(0, 40)}.${process.pid}.tmp`);
  // With a listener, a signal waits for this synchronous write, so no temporary file is left behind.
  const signals = (['SIGINT', 'SIGTERM'] as const).filter((name) => process.listenerCount(name) === 0);
  const resend = (name: NodeJS.Signals): void => void process.kill(process.pid, name);
  for (const name of signals) process.once(name, resend);
  try {
    writeFileSync(temporary, data, { mode });
    renameSync(temporary, target);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  } finally {
    const release = (): void => {
      for (const name of signals) process.off(name, resend);
    };
    // A signal is delivered in the event loop's poll phase, and one surely comes between these two turns.
    setImmediate(() => setImmediate(release));
  }
}

/** Writes a file whole or not at all, making its folder if need be, and never over an input. */
export function writeOutput(path: string, data: Uint8Array | string, inputs: readonly string[] = []): void {
  checkTarget(path, inputs);
  try {
    const existing = statOf(path);
    mkdirSync(dirname(path), { recursive: true });
    // A device or a pipe cannot be replaced, only written to.
    if (existing && !existing.isFile()) writeFileSync(path, data);
    else replaceFile(existing ? realpathSync(path) : path, data, existing?.mode);
  } catch (error) {
    throw unwritable(path, error);
  }
}
