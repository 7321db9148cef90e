import { type Dirent, readdir, readdirSync, realpathSync } from 'node:fs';
import { extname, join, resolve } from 'node:path';
import picomatch from 'picomatch';
import { glob, isDynamicPattern } from 'tinyglobby';
import { isPlainlyNotAScene, resemblesAScene } from '../../check/scene-sniff.js';
import { attempt } from '../../errors.js';
import { decodeText } from '../../formats/common/text.js';
import { EXTENSIONS, foreignFormatOf, formatOf, isSceneFile } from '../../formats/table.js';
import type { Omission } from '../../scene/omission.js';
import { readInput } from '../model-files.js';
import { isUrl, pageRefusal } from '../page-address.js';
import { isWithin, portablePath, settledPath, statOf, withSlashes } from '../paths.js';

/** A file to check, or a path that gave none and why. */
export interface Found {
  file: string;
  problem?: string;
  /** Why a search passed it over, though it may hold something to check. */
  omission?: Omission;
}

export interface FileSearch {
  /** The folder of the run's own output, which a search does not enter. */
  out: string;
  /** Files, folders and globs to leave out. */
  exclude?: readonly string[];
}

const KINDS = `scene (${EXTENSIONS.scene}) or model (${EXTENSIONS.model})`;

const UNREADABLE = 'this folder cannot be read. Check its permissions.';
const DEAD_LINK: Omission = { kind: 'unreadable', message: 'this link leads nowhere. Mend or remove it.' };

/** What a search makes of a path that is no folder. A dead link with no extension may have led to one. */
function sortOut(file: string): Found[] {
  if (formatOf(file) || isSceneFile(file)) return [{ file }];
  const message = foreignFormatOf(file);
  if (message) return [{ file, omission: { kind: 'formats', message } }];
  return extname(file) === '' && !statOf(file) ? [{ file, omission: DEAD_LINK }] : [];
}

/** Lists a folder's candidates at any depth. `entered` holds the real folders seen so far, since links can loop. */
function walk(folder: string, out: string, entered: Set<string>): Found[] {
  const real = attempt(() => realpathSync(folder)) ?? folder;
  if (entered.has(real)) return [];
  entered.add(real);
  const names = attempt(() => readdirSync(folder));
  if (!names) return [{ file: folder, problem: UNREADABLE }];
  return names.sort().flatMap((name) => {
    const path = join(folder, name);
    if (name.startsWith('.') || name === 'node_modules' || resolve(path) === out) return [];
    if (statOf(path)?.isDirectory()) return walk(path, out, entered);
    return sortOut(path);
  });
}

/** A glob enters node_modules or the output folder only if it names them. `onLost` hears of what it cannot follow. */
async function expandGlob(pattern: string, out: string, onLost: (found: Found) => void = () => {}): Promise<string[]> {
  const steps = pattern.split('/');
  const fixed = steps.findIndex((step) => isDynamicPattern(step));
  if (fixed < 0) return [];
  // From its fixed start, since patterns to ignore do not reach above the folder that a search starts in.
  const cwd = resolve(steps.slice(0, fixed).join('/') + (fixed > 0 ? '/' : ''));
  const rest = steps.slice(fixed);
  const ignore = rest.includes('node_modules') ? [] : ['**/node_modules'];
  const isSearched = (path: string): boolean => isWithin(out, cwd) || !isWithin(out, path);
  const matches = picomatch(rest.join('/'));
  const mayLeadOn = picomatch(rest.map((_, at) => rest.slice(0, at + 1).join('/')));
  const isMissed = (link: string): boolean =>
    extname(link) === ''
      ? mayLeadOn(portablePath(link, cwd))
      : matches(portablePath(link, cwd)) && sortOut(link).length > 0;
  // The library drops errors and dead links in silence, so we watch what it reads.
  const watched = (folder: string, _: unknown, done: (error: Error | null, entries: Dirent[]) => void): void =>
    readdir(folder, { withFileTypes: true }, (error, entries) => {
      if (error && statOf(folder)?.isDirectory())
        onLost({ file: folder, omission: { kind: 'unreadable', message: UNREADABLE } });
      for (const entry of entries ?? []) {
        const file = join(folder, entry.name);
        if (entry.isSymbolicLink() && !statOf(file) && isSearched(file) && isMissed(file))
          onLost({ file, omission: DEAD_LINK });
      }
      done(error, entries);
    });
  const fs = { readdir: watched as typeof readdir };
  const paths = await glob(rest.join('/'), {
    cwd,
    ignore,
    fs,
    absolute: true,
    onlyFiles: false,
    expandDirectories: false,
  });
  return paths.filter(isSearched).sort();
}

/** Drops JSON that is no scene. A file that cannot be read stays in, to be reported. */
async function unlessOtherJson(found: Found): Promise<Found[]> {
  const isJson = isSceneFile(found.file) && !found.problem;
  const text = isJson
    ? await readInput(found.file)
        .then(decodeText)
        .catch(() => undefined)
    : undefined;
  if (text === undefined || !isPlainlyNotAScene(text)) return [found];
  const message = 'skipped, as it has no "objects" and so is no scene. Name the file to see its faults.';
  return resemblesAScene(text) ? [{ file: found.file, omission: { kind: 'json', message } }] : [];
}

async function search(argument: string, out: string): Promise<Found[]> {
  if (argument === '') return [{ file: '""', problem: 'the path is empty. Is a variable unset?' }];
  if (isUrl(argument)) return [pageRefusal(argument)];
  const stats = statOf(argument);
  const pattern = withSlashes(argument);
  if (stats ? !stats.isDirectory() : !isDynamicPattern(pattern)) return [{ file: argument }];

  const entered = new Set<string>();
  const found: Found[] = [];
  for (const path of stats ? [argument] : await expandGlob(pattern, out, (lost) => found.push(lost))) {
    const inside = statOf(path)?.isDirectory() ? walk(path, out, entered) : sortOut(path);
    for (const item of inside) found.push(...(await unlessOtherJson(item)));
  }
  if (found.some(({ omission }) => !omission)) return found;
  return [...found, { file: argument, problem: `${stats ? 'holds' : 'matches'} no ${KINDS}. Check the path.` }];
}

/** The scenes and models that some files, folders and globs give: each once, and in the same order on every system. */
export async function findFiles(paths: readonly string[], options: FileSearch): Promise<Found[]> {
  const out = resolve(options.out);
  const excluded: string[] = [];
  for (const path of options.exclude ?? []) {
    excluded.push(...(statOf(path) ? [path] : await expandGlob(withSlashes(path), out)));
  }
  const unique = new Map<string, Found>();
  for (const path of paths) {
    for (const { file, problem, omission } of await search(path, out)) {
      const identity = settledPath(file);
      // A file that is also named outright is not passed over.
      const isKnown = unique.has(identity) && (omission || !unique.get(identity)?.omission);
      if (isKnown || excluded.some((folder) => isWithin(folder, file))) continue;
      unique.set(identity, { file: isUrl(file) ? file : portablePath(file), problem, omission });
    }
  }
  return [...unique.values()].sort((a, b) => (a.file.normalize() < b.file.normalize() ? -1 : 1));
}
