import { acceptsAny, type Entry, type ViewRecords } from '../../check/baseline.js';
import { checkSameOptions } from '../../check/entry-options.js';
import { errorResult, type FileResult, type LeftOut, totalsOf } from '../../check/result.js';
import type { CheckFlags } from '../../cli/check-flags.js';
import { startReport } from '../../cli/check-report.js';
import { showProgress } from '../../cli/terminal.js';
import { ZFightError } from '../../errors.js';
import { unmatchedWarning } from '../../formats/scene-file/ignore.js';
import { counted, thousands } from '../../words.js';
import { checkOutput } from '../output.js';
import {
  type BaselineFile,
  baselineKey,
  editBaseline,
  fileOfKey,
  findMoves,
  goneKeys,
  openBaseline,
} from './baseline-file.js';
import type { CheckedFile, CheckTask } from './file.js';
import { type Found, findFiles } from './find-files.js';
import { checkFiles } from './pool.js';
import { settingsOf } from './settings.js';

/** Each file with its entry, and the keys of the entries that no file has. */
async function withEntries(
  found: readonly Found[],
  baseline: BaselineFile,
  updating: boolean,
): Promise<{ tasks: CheckTask[]; gone: string[] }> {
  const files = found.map(({ file }) => file);
  const lost = goneKeys(baseline, files);
  const moves = await findMoves(baseline, lost, files);
  const tasks = found.map((item) => {
    const movedFrom = moves.get(item.file);
    const entry = baseline.scenes.get(movedFrom ?? baselineKey(baseline.path, item.file));
    return { ...item, movedFrom, baseline: { entry, updating } };
  });
  const claimed = new Set(moves.values());
  return { tasks, gone: lost.filter((key) => !claimed.has(key)) };
}

/** A run of one view has not seen the others, so their records stay. */
function withOtherViews(entry: Entry, old: Entry, view: string): Entry {
  const merged = { ...entry };
  for (const part of ['views', 'apart'] as const) {
    const kept: ViewRecords = new Map([...(old[part] ?? [])].filter(([name]) => name !== view));
    if (kept.size === 0 || !entry[part]) continue;
    const remedy = 'Update all its views.';
    if (old.options) checkSameOptions({ [part]: kept }, old.options, entry.options ?? {}, remedy);
    if (part === 'views' && old.frames !== entry.frames)
      throw new ZFightError(`its other views were counted with other --frames. ${remedy}`);
    merged[part] = new Map([...kept, ...entry[part]]);
  }
  return merged;
}

function updateBaseline(
  path: string,
  checked: readonly CheckedFile[],
  removed: readonly string[],
  oneView: boolean,
): Promise<void> {
  return editBaseline(path, (scenes) => {
    for (const { result, entry } of checked) {
      const key = baselineKey(path, result.file);
      const old = scenes.get(result.movedFrom ?? key);
      try {
        if (entry) scenes.set(key, oneView && old ? withOtherViews(entry, old, result.views[0].name) : entry);
      } catch (error) {
        throw error instanceof ZFightError ? new ZFightError(error.problem, { file: path, where: key }) : error;
      }
      if (result.movedFrom !== undefined) scenes.delete(result.movedFrom);
    }
    for (const key of removed) scenes.delete(key);
  });
}

/** Under `--strict`, a file that was only partly checked has not passed. */
function strictly(result: FileResult, omitted: readonly LeftOut[]): FileResult {
  if (omitted.length === 0 || result.status !== 'passed') return result;
  const kinds = [...new Set(omitted.map(({ kind }) => kind))].join(',');
  const { error } = errorResult(result.file, `${omitted[0].message} To accept that, add --allow ${kinds}.`);
  return { ...result, status: 'error', error };
}

/** Runs `zfight check`, and gives its exit status. */
export async function runCheck(paths: readonly string[], flags: CheckFlags): Promise<number> {
  const { update = false, strict = false, allow = [], shard = { index: 1, count: 1 } } = flags;
  if (update && flags.baseline === false) throw new ZFightError('give --update or --no-baseline, but not both.');
  const settings = await settingsOf(flags);
  const baseline = flags.baseline === false ? undefined : await openBaseline(flags.baseline, update);
  const all = await findFiles(paths, { out: settings.out, exclude: flags.exclude });
  const found = all.filter(({ omission }) => !omission);
  if (found.length === 0) throw new ZFightError('--exclude leaves no file to check.');
  const inputs = new Set([...all.map(({ file }) => file), ...settings.pluginFiles]);
  if (baseline && update) checkOutput(baseline.path, 'JSON', [...inputs]);
  if (baseline) inputs.add(baseline.path);
  const report = startReport(flags, inputs);

  const { tasks: listed, gone } = baseline ? await withEntries(found, baseline, update) : { tasks: found, gone: [] };
  const staleFiles = gone.flatMap((key) =>
    baseline && acceptsAny(baseline.scenes.get(key) ?? {}) ? fileOfKey(baseline.path, key) : [],
  );
  const tasks = [
    ...listed,
    ...(flags.failStale && !update ? staleFiles.map((file) => ({ file, gone: true })) : []),
  ].filter((_, at) => at % shard.count === shard.index - 1);
  const results: FileResult[] = [];
  const updates: CheckedFile[] = [];
  const leftOut: LeftOut[] = [];
  // A pattern need not match in every file, only in some.
  const unmatched = new Set((flags.ignore ?? []).map((glob) => unmatchedWarning('--ignore', glob)));
  const perRun = new Set(unmatched);
  const take = ({ result, omissions = [] }: CheckedFile, isListed: boolean): void => {
    const omitted = omissions.filter(({ kind }) => !allow.includes(kind)).map((own) => ({ file: result.file, ...own }));
    leftOut.push(...omitted);
    const allowed = omissions.filter(({ kind }) => allow.includes(kind)).map(({ message }) => message);
    const warnings = result.warnings.filter((warning) => !perRun.has(warning) && !allowed.includes(warning));
    const final = strictly({ ...result, warnings }, strict ? omitted : []);
    if (!isListed && final.status === 'passed') return;
    results.push(final);
    report.file(final);
  };
  let done = 0;
  const showNext = (): void => {
    const next = tasks[done++];
    showProgress(next ? `checking ${thousands(done)} of ${counted(tasks.length, 'file')}: ${next.file}` : '');
  };
  try {
    showNext();
    await checkFiles(tasks, settings, (checked) => {
      for (const input of checked.inputs ?? []) inputs.add(input);
      for (const warning of unmatched)
        if (checked.inputs && !checked.result.warnings.includes(warning)) unmatched.delete(warning);
      if (checked.entry) updates.push(checked);
      showProgress('');
      take(checked, true);
      showNext();
    });
    for (const { file, omission } of all) {
      if (omission) take({ result: { file, status: 'passed', warnings: [], views: [] }, omissions: [omission] }, false);
    }
    const removed = update && flags.failStale ? gone : [];
    if (baseline && updates.length + removed.length > 0)
      await updateBaseline(baseline.path, updates, removed, settings.load.camera !== undefined);
    await report.finish({
      results,
      leftOut,
      warnings: [...unmatched],
      baseline: baseline && {
        file: baseline.path,
        updated: updates.length,
        ...(staleFiles.length > 0 && { gone: staleFiles }),
      },
    });
  } finally {
    report.close();
  }
  const { failed, errors } = totalsOf(results);
  return errors > 0 || (strict && leftOut.length > 0) ? 2 : failed > 0 ? 1 : 0;
}
