import { lstatSync, readlinkSync, realpathSync, type Stats, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, parse, relative, resolve, sep } from 'node:path';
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

/** As many as Linux follows. */
const MOST_LINKS = 40;

/**
 * Where a write to a path would land, and the folders that must be made for the path to lead there. Unlike `realpath`,
 * it goes through dangling links and missing folders. Unlike `resolve`, it takes ".." from where a link has led.
 */
export function follow(path: string): { target: string; missingFolders: string[] } {
  const stepsOf = (text: string): string[] => withSlashes(text.slice(parse(text).root.length)).split('/');
  // Windows itself takes ".." from the text.
  const typed = sep === '/' ? path : resolve(path);
  const steps = stepsOf(typed);
  const missingFolders: string[] = [];
  let target = parse(typed).root || process.cwd();
  let links = 0;
  for (let step = steps.shift(); step !== undefined; step = steps.shift()) {
    const next = join(target, step);
    const stats = attempt(() => lstatSync(next, { throwIfNoEntry: false }));
    const link = stats?.isSymbolicLink() && links++ < MOST_LINKS ? attempt(() => readlinkSync(next)) : undefined;
    if (link === undefined) target = next;
    else {
      if (isAbsolute(link)) target = parse(link).root;
      steps.unshift(...stepsOf(link));
    }
    if (!stats && steps.length > 0) missingFolders.push(next);
  }
  return { target, missingFolders };
}

/** A text that is the same for every spelling of a file and every hard link to it, whether or not it exists yet. */
export function identityOf(path: string): string {
  const { target } = follow(path);
  const stats = attempt(() => statSync(target, { bigint: true, throwIfNoEntry: false }));
  // Some network drives number no files.
  return stats?.ino ? `${stats.dev} ${stats.ino}` : target;
}

/** A file's folder, spelt so that names can be joined to it. */
export function folderOf(path: string): string {
  const folder = dirname(path);
  const { target } = follow(folder);
  return follow(resolve(folder)).target === target ? folder : target;
}

/** What Windows or macOS make of a name: they overlook letter case, Unicode form, or dots and spaces at the end. */
export const foldedName = (name: string): string =>
  name
    .normalize()
    .toLowerCase()
    .replace(/[. ]+$/, '');
