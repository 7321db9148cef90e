import { isUtf8 } from 'node:buffer';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, realpathSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { acceptsAny, type Baseline } from '../../check/baseline.js';
import { formatBaseline, parseBaseline } from '../../check/baseline-text.js';
import { attempt, ZFightError } from '../../errors.js';
import { decodeText } from '../../formats/common/text.js';
import { readInput } from '../model-files.js';
import { portablePath, settledPath } from '../paths.js';
import { writeOutput } from '../write.js';

const DEFAULT_BASELINE = 'zfight-baseline.json';
/** A lock that is not renewed for so long belongs to a run that was killed. */
const STALE_LOCK_MS = 5000;
const LOCK_RETRIES = { retries: 600, minTimeout: 20, maxTimeout: 200, randomize: true };

export interface BaselineFile {
  path: string;
  scenes: Baseline;
}

async function readBaseline(path: string): Promise<Baseline> {
  if (!existsSync(path)) return new Map();
  const bytes = await readInput(path);
  // A guess at a code page could garble names, and --update would then save them so. UTF-16 shows by its zeros.
  if (!isUtf8(bytes) && !bytes.includes(0)) {
    throw new ZFightError('is not UTF-8. Save it as UTF-8, or restore it from version control.', { file: path });
  }
  return parseBaseline(decodeText(bytes), path);
}

/** The named baseline, or else the default one if it exists or is about to be written. */
export async function openBaseline(named: string | undefined, update: boolean): Promise<BaselineFile | undefined> {
  if (named === '') throw new ZFightError('the name of the baseline is empty. Name a file.');
  const path = portablePath(named ?? DEFAULT_BASELINE);
  if (update || existsSync(path)) return { path, scenes: await readBaseline(path) };
  if (named === undefined) return undefined;
  throw new ZFightError('no such baseline. Check the path, or add --update to write it.', { file: path });
}

/** A file's key: its path from the baseline's folder, so the same from any working directory and on any system. */
export function baselineKey(baselinePath: string, file: string): string {
  const typed = portablePath(file, dirname(baselinePath));
  const settled = portablePath(settledPath(file), dirname(settledPath(baselinePath)));
  // A link may lead into the project or out of it. The path that stays nearer is the one that other machines have.
  const climb = (path: string): number => path.split('/').filter((step) => step === '..').length;
  return (climb(typed) < climb(settled) ? typed : settled).normalize();
}

/** The file that a key stands for, from the working directory. */
export const fileOfKey = (baselinePath: string, key: string): string => portablePath(join(dirname(baselinePath), key));

export async function digestOfFile(path: string): Promise<string> {
  return createHash('sha256')
    .update(await readInput(path))
    .digest('hex')
    .slice(0, 16);
}

/** The keys whose files are not there, in either Unicode form. `files` are some that are. */
export function goneKeys({ path, scenes }: BaselineFile, files: readonly string[]): string[] {
  const present = new Set(files.map((file) => baselineKey(path, file)));
  const exists = (key: string): boolean =>
    [key, key.normalize('NFD')].some((form) => existsSync(fileOfKey(path, form)));
  return [...scenes.keys()].filter((key) => !present.has(key) && !exists(key));
}

/** For each file that has moved, the key of its entry: a gone one with the same bytes, or else the only one of its name. */
export async function findMoves(
  baseline: BaselineFile,
  gone: readonly string[],
  files: readonly string[],
): Promise<Map<string, string>> {
  const { path, scenes } = baseline;
  const moves = new Map<string, string>();
  const free = new Set(gone);
  const unlisted = gone.length > 0 ? files.filter((file) => !scenes.has(baselineKey(path, file))) : [];
  const claim = (file: string, key: string | undefined): void => {
    if (key !== undefined && free.delete(key)) moves.set(file, key);
  };
  const namesakes = (file: string, keys: Iterable<string>): string[] =>
    [...keys].filter((key) => posix.basename(key) === posix.basename(file).normalize());
  for (const file of gone.some((key) => scenes.get(key)?.digest) ? unlisted : []) {
    const digest = await digestOfFile(file).catch(() => '');
    const twins = [...free].filter((key) => scenes.get(key)?.digest === digest);
    claim(file, namesakes(file, twins)[0] ?? twins[0]);
  }
  for (const file of unlisted) {
    const keys = moves.has(file) ? [] : namesakes(file, free);
    const entry = scenes.get(keys[0]) ?? {};
    // A clean entry of version 1 has nothing to hand on, and would keep a stranger from being scanned.
    if (keys.length === 1 && (entry.options || acceptsAny(entry))) claim(file, keys[0]);
  }
  return moves;
}

/** Reads the baseline afresh, edits it and writes it, under a lock, since shards may update other entries meanwhile. */
export async function editBaseline(path: string, edit: (scenes: Baseline) => void): Promise<void> {
  const { default: lockfile } = await import('proper-lockfile');
  attempt(() => mkdirSync(dirname(path), { recursive: true }));
  const real = attempt(() => realpathSync(path)) ?? settledPath(path);
  const release = await lockfile
    .lock(real, { realpath: false, stale: STALE_LOCK_MS, retries: LOCK_RETRIES })
    .catch(({ code }) => {
      throw new ZFightError(`cannot be locked (${code}). Wait for other runs to end, and try again.`, { file: path });
    });
  try {
    const scenes = await readBaseline(path);
    edit(scenes);
    writeOutput(path, formatBaseline(scenes));
  } finally {
    await release();
  }
}
