import { Command } from 'commander';
import type { SceneRecord } from '../check/baseline.js';
import { formatBaseline } from '../check/baseline-text.js';
import { validateBudgets } from '../check/budgets.js';
import { type FileResult, totalsOf } from '../check/result.js';
import { ZFightError } from '../errors.js';
import { createScene } from '../load/create-scene.js';
import { type BaselineFile, baselineKey, openBaseline, readBaseline } from '../node/baseline-file.js';
import type { CheckSettings, CheckTask } from '../node/check-file.js';
import { checkFiles } from '../node/check-pool.js';
import { type Found, findFiles } from '../node/find-files.js';
import { checkOutput, writeOutput } from '../node/output.js';
import { portablePath } from '../node/paths.js';
import { counted, flagOf, thousands } from '../words.js';
import type { CheckFlags } from './check.js';
import { startReport } from './check-report.js';
import { addSceneOptions, flagWords, loadOptionsOf, type SceneFlags } from './options.js';
import { showProgress } from './terminal.js';

/** The scene options among a run's flags, with no absolute path. */
function sceneFlagsOf(flags: CheckFlags): SceneFlags {
  const names = addSceneOptions(new Command()).options.map((option) => option.attributeName());
  const own: SceneFlags = Object.fromEntries(Object.entries(flags).filter(([name]) => names.includes(name)));
  return { ...own, root: own.root && portablePath(own.root), plugin: own.plugin?.map((file) => portablePath(file)) };
}

async function settingsOf(flags: CheckFlags): Promise<CheckSettings> {
  if (flags.out === '') throw new ZFightError('the name of the output folder is empty. Name a folder.');
  const sceneFlags = sceneFlagsOf(flags);
  const { plugins, ...load } = await loadOptionsOf(sceneFlags);
  // A misspelt flag is one error, not one for each file. The camera's flags can only be judged with a file.
  createScene({ objects: [] }, { ...load, plugins, camera: undefined, near: undefined, far: undefined });
  const stated = Object.entries(flags).filter(([name]) => /^(max|min)[A-Z]/.test(name));
  const { views, frames, threads, kernel } = flags;
  return {
    load,
    pluginFiles: sceneFlags.plugin ?? [],
    // Each failing view adds its own camera, and speed changes no count.
    sceneFlags: flagWords({ ...sceneFlags, camera: undefined, threads: undefined, kernel: undefined }),
    budgets: validateBudgets(Object.fromEntries(stated), flagOf),
    out: portablePath(flags.out),
    views,
    frames,
    threads,
    kernel,
  };
}

function tasksOf(found: readonly Found[], flags: CheckFlags, baseline: BaselineFile | undefined): CheckTask[] {
  const { index, count } = flags.shard ?? { index: 1, count: 1 };
  return found
    .filter((_, at) => at % count === index - 1)
    .map((item) => ({
      ...item,
      baseline:
        baseline &&
        (flags.update ? 'updated' : (baseline.scenes.get(baselineKey(baseline.path, item.file)) ?? 'unlisted')),
    }));
}

/** Reads the file again, since another run may have updated other entries meanwhile. */
async function updateBaseline(path: string, records: Map<FileResult, SceneRecord>, oneView: boolean): Promise<void> {
  const scenes = await readBaseline(path);
  for (const [{ file, views }, record] of records) {
    const key = baselineKey(path, file);
    const old = scenes.get(key);
    const kept = oneView && old ? [...old.views].filter(([name]) => name !== views[0].name) : [];
    if (kept.length > 0 && old?.frames !== record.frames) {
      throw new ZFightError(`the other views of ${key} were counted with other --frames. Update all its views.`, {
        file: path,
      });
    }
    scenes.set(key, { ...record, views: new Map([...kept, ...record.views]) });
  }
  writeOutput(path, formatBaseline(scenes));
}

/** Runs `zfight check`, and gives its exit status. */
export async function runCheck(paths: readonly string[], flags: CheckFlags): Promise<number> {
  const { update = false } = flags;
  if (update && flags.baseline === false) throw new ZFightError('give --update or --no-baseline, but not both.');
  const settings = await settingsOf(flags);
  const baseline = flags.baseline === false ? undefined : await openBaseline(flags.baseline, update);
  const found = await findFiles(paths, { out: settings.out, exclude: flags.exclude });
  if (found.length === 0) throw new ZFightError('--exclude leaves no file to check.');
  const inputs = [...found.map(({ file }) => file), ...settings.pluginFiles];
  if (baseline && update) checkOutput(baseline.path);
  const report = startReport(flags, baseline ? [...inputs, baseline.path] : inputs);

  const tasks = tasksOf(found, flags, baseline);
  const results: FileResult[] = [];
  const records = new Map<FileResult, SceneRecord>();
  const showNext = (): void => {
    const next = tasks[results.length];
    showProgress(
      next ? `checking ${thousands(results.length + 1)} of ${counted(tasks.length, 'file')}: ${next.file}` : '',
    );
  };
  try {
    showNext();
    await checkFiles(tasks, settings, ({ result, record }) => {
      results.push(result);
      if (record) records.set(result, record);
      showProgress('');
      report.file(result);
      showNext();
    });
    if (baseline && records.size > 0) await updateBaseline(baseline.path, records, settings.load.camera !== undefined);
    report.finish(results, baseline && { file: baseline.path, updated: records.size });
  } finally {
    report.close();
  }
  const { failed, errors } = totalsOf(results);
  return errors > 0 ? 2 : failed > 0 ? 1 : 0;
}
