import { acceptsAny } from '../../check/baseline.js';
import { withOtherViews } from '../../check/entry-options.js';
import { strictly } from '../../check/file-result.js';
import { type CheckOptions, partsOf } from '../../check/options.js';
import { type CheckResult, type FileResult, type LeftOut, totalsOf } from '../../check/result.js';
import type { Rules } from '../../check/rules.js';
import { reworded, ZFightError } from '../../errors.js';
import { unmatchedWarning } from '../../formats/scene-file/ignore.js';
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
import { prepareReports } from './reports.js';
import { settingsOf } from './settings.js';

/** Follows a run, to print it as it goes. */
export interface CheckListener extends Pick<Rules, 'showsViews'> {
  /** Before each file, and with none after the last. */
  onNext?(file: string | undefined, number: number, count: number): void;
  onFile?(result: FileResult): void;
  /** Before the reports are written, so that a full disk does not hide the result. */
  onResult?(run: CheckResult): Promise<void>;
  onWritten?(path: string): void;
}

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
      const atKey = (problem: string): Error => new ZFightError(problem, { file: path, where: key });
      const merged = entry && oneView && old && reworded(() => withOtherViews(entry, old, result.views[0].name), atKey);
      if (entry) scenes.set(key, merged || entry);
      if (result.movedFrom !== undefined) scenes.delete(result.movedFrom);
    }
    for (const key of removed) scenes.delete(key);
  });
}

/** Checks files, and writes the baseline and the reports that the options ask for. It prints nothing. */
export async function runCheck(
  paths: readonly string[],
  options: CheckOptions,
  listener: CheckListener,
): Promise<CheckResult> {
  const { update = false, strict = false, allow = [], shard = '1/1' } = options;
  const [part, parts] = partsOf(shard);
  if (update && options.baseline === false) throw new ZFightError('give --update or --no-baseline, but not both.');
  const settings = await settingsOf(options, listener.showsViews);
  const baseline = options.baseline === false ? undefined : await openBaseline(options.baseline, update);
  const all = await findFiles(paths, { out: settings.out, exclude: options.exclude });
  const found = all.filter(({ omission }) => !omission);
  if (found.length === 0) throw new ZFightError('--exclude leaves no file to check.');
  const inputs = new Set([...all.map(({ file }) => file), ...(settings.plugin ?? [])]);
  if (baseline && update) checkOutput(baseline.path, 'JSON', [...inputs]);
  if (baseline) inputs.add(baseline.path);
  const writeReports = prepareReports(options, inputs);

  const { tasks: listed, gone } = baseline ? await withEntries(found, baseline, update) : { tasks: found, gone: [] };
  const staleFiles = gone.flatMap((key) =>
    baseline && acceptsAny(baseline.scenes.get(key) ?? {}) ? fileOfKey(baseline.path, key) : [],
  );
  const tasks = [
    ...listed,
    ...(options.failStale && !update ? staleFiles.map((file) => ({ file, gone: true })) : []),
  ].filter((_, at) => at % parts === part - 1);
  const results: FileResult[] = [];
  const updates: CheckedFile[] = [];
  const leftOut: LeftOut[] = [];
  // A pattern need not match in every file, only in some.
  const unmatched = new Set((options.ignore ?? []).map((glob) => unmatchedWarning('--ignore', glob)));
  const perRun = new Set(unmatched);
  const take = ({ result, omissions = [] }: CheckedFile, isListed: boolean): void => {
    const omitted = omissions.filter(({ kind }) => !allow.includes(kind)).map((own) => ({ file: result.file, ...own }));
    leftOut.push(...omitted);
    const allowed = omissions.filter(({ kind }) => allow.includes(kind)).map(({ message }) => message);
    const warnings = result.warnings.filter((warning) => !perRun.has(warning) && !allowed.includes(warning));
    const final = strictly({ ...result, warnings }, strict ? omitted : []);
    if (!isListed && final.status === 'passed') return;
    results.push(final);
    listener.onFile?.(final);
  };
  let done = 0;
  const tellNext = (): void => listener.onNext?.(tasks[done]?.file, ++done, tasks.length);
  tellNext();
  await checkFiles(tasks, settings, (checked) => {
    for (const input of checked.inputs ?? []) inputs.add(input);
    for (const warning of unmatched)
      if (checked.inputs && !checked.result.warnings.includes(warning)) unmatched.delete(warning);
    if (checked.entry) updates.push(checked);
    take(checked, true);
    tellNext();
  });
  for (const { file, omission } of all) {
    if (omission) take({ result: { file, status: 'passed', warnings: [], views: [] }, omissions: [omission] }, false);
  }
  const removed = update && options.failStale ? gone : [];
  const oneView = (options.camera ?? options.position ?? options.target) !== undefined;
  if (baseline && updates.length + removed.length > 0) await updateBaseline(baseline.path, updates, removed, oneView);

  const totals = totalsOf(results);
  const isIncomplete = totals.errors > 0 || (strict && leftOut.length > 0);
  const run: CheckResult = {
    status: isIncomplete ? 'error' : totals.failed > 0 ? 'failed' : 'passed',
    totals,
    baseline: baseline && {
      file: baseline.path,
      updated: updates.length,
      ...(staleFiles.length > 0 && { gone: staleFiles }),
    },
    leftOut,
    files: results,
    warnings: [...unmatched],
  };
  await listener.onResult?.(run);
  writeReports(run, listener.onWritten);
  return run;
}
