// What an output's name may be.

import { accessSync, constants, mkdtempSync, rmdirSync, statSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { ZFightError } from '../errors.js';
import { FORMATS, foreignFormatOf, SCENE_EXTENSIONS } from '../formats/table.js';
import { follow, identityOf, statOf } from './paths.js';

const REMEDIES: Record<string, string> = {
  ENOSPC: 'the disk is full. Free some space',
  EDQUOT: 'the disk quota is used up. Free some space',
  EFBIG: 'the file would be larger than is allowed here. Use a smaller size',
  EACCES: 'permission is denied. Choose another place',
  EPERM: 'permission is denied. Choose another place',
  EROFS: 'the file system is read-only. Choose another place',
  ENOTDIR: 'part of the path is a file, not a folder. Choose another place',
  EEXIST: 'part of the path is a file, not a folder. Choose another place',
  ELOOP: 'its links lead round in a circle. Choose another place',
  ENAMETOOLONG: 'the name is too long. Choose a shorter one',
};

export const NAMED_TWICE = 'is named twice. Name another file.';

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

export function unwritable(path: string, error: unknown): ZFightError {
  const { code = 'unknown error' } = error as NodeJS.ErrnoException;
  return new ZFightError(`cannot be written: ${REMEDIES[code] ?? `${code}. Choose another place`}.`, { file: path });
}

/** Refuses a path that is a folder or, by any spelling, one of the inputs or another of the paths. */
export function checkTargets(paths: readonly string[], inputs: Iterable<string>): void {
  const read = new Set(Array.from(inputs, identityOf));
  const written = new Set<string>();
  for (const path of paths) {
    const refuse = (problem: string): never => {
      throw new ZFightError(problem, { file: path });
    };
    if (path === '') throw new ZFightError('the name of the output is empty. Name a file.');
    if (path === '-') throw new ZFightError('"-" is no file, and stdout carries the results. Name a file.');
    const existing = statOf(path) ?? statOf(follow(path).target);
    if (existing?.isDirectory() || /[\\/]\.{0,2}$/.test(path)) refuse('is a folder. Name a file in it.');
    // A device takes any number of writes.
    if (existing && !existing.isFile()) continue;
    const identity = identityOf(path);
    if (read.has(identity)) refuse('is an input, and would be lost. Name another file.');
    if (written.has(identity)) refuse(NAMED_TWICE);
    written.add(identity);
  }
}

/** Refuses a path where no file can be made. Only a trial tells, as permissions do not cover every file system. */
export function checkWritable(path: string): void {
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing) accessSync(path, constants.W_OK);
    if (existing && !existing.isFile()) return;
    let folder = dirname(follow(path).target);
    while (!statOf(folder) && folder !== dirname(folder)) folder = dirname(folder);
    rmdirSync(mkdtempSync(join(folder, '.zfight-')));
  } catch (error) {
    throw unwritable(path, error);
  }
}

/** Refuses all that would stop a write, and a name that promises another format. Call it before long work. */
export function checkOutput(path: string, format: OutputFormat, inputs: readonly string[] = []): void {
  checkTargets([path], inputs);
  const extension = extname(path).toLowerCase();
  const promised = OUTPUTS.find(({ extensions }) => extensions.some((own) => own === extension));
  if (promised ? promised.name !== format : OTHER_EXTENSIONS.test(extension) || foreignFormatOf(path)) {
    const own = OUTPUTS.find(({ name }) => name === format)?.extensions[0];
    const problem = `this output is ${format}, not ${extension}. Give it a name that ends in ${own}.`;
    throw new ZFightError(problem, { file: path });
  }
  checkWritable(path);
}
