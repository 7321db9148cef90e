import { realpathSync, type Stats, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { attempt } from '../errors.js';

export const withSlashes = (path: string): string => path.split(sep).join('/');

/** A path as reports give it: from a folder, by default the working directory, with `/` on every system. */
export function portablePath(path: string, from = '.'): string {
  return withSlashes(relative(from, path)) || '.';
}

export function isWithin(folder: string, path: string): boolean {
  const steps = relative(folder, path);
  return steps.split(sep)[0] !== '..' && !isAbsolute(steps);
}

export const pathOf = (location: string | URL): string =>
  location instanceof URL ? fileURLToPath(location) : location;

/** The path of a name that starts from a file's folder. */
export const beside = (file: string, name: string): string => join(dirname(file), name);

export const statOf = (path: string): Stats | undefined => attempt(() => statSync(path));

/** One spelling for a file, whatever links lead to its folder. The file itself may be a link into some store. */
export function settledPath(path: string): string {
  const absolute = resolve(path);
  const folder = dirname(absolute);
  if (folder === absolute) return absolute;
  return join(attempt(() => realpathSync.native(folder)) ?? settledPath(folder), basename(absolute));
}
