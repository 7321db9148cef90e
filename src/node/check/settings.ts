import { Command } from 'commander';
import { validateBudgets } from '../../check/budgets.js';
import { entryOptionsOf } from '../../check/entry-options.js';
import type { CheckFlags } from '../../cli/check-flags.js';
import { addSceneOptions, loadOptionsOf, readingFlags, type SceneFlags } from '../../cli/flags.js';
import { ZFightError } from '../../errors.js';
import { createScene } from '../../formats/scene-file/create-scene.js';
import { flagOf, flagWords } from '../../words.js';
import { checkWritable } from '../output.js';
import { portablePath } from '../paths.js';
import type { CheckSettings } from './file.js';

/** The scene options among a run's flags, with no absolute path. */
function sceneFlagsOf(flags: CheckFlags): SceneFlags {
  const names = addSceneOptions(new Command()).options.map((option) => option.attributeName());
  const own: SceneFlags = Object.fromEntries(Object.entries(flags).filter(([name]) => names.includes(name)));
  return { ...own, root: own.root && portablePath(own.root), plugin: own.plugin?.map((file) => portablePath(file)) };
}

/** Checks a run's flags, and gives what each of its files needs of them. */
export async function settingsOf(flags: CheckFlags): Promise<CheckSettings> {
  if (flags.out === '') throw new ZFightError('the name of the output folder is empty. Name a folder.');
  // The default folder is not tried, as a read-only checkout whose files all pass never needs it.
  if (flags.out !== undefined) checkWritable(`${flags.out}/check/picture.png`);
  const sceneFlags = sceneFlagsOf(flags);
  const { plugins, ...load } = await loadOptionsOf(sceneFlags);
  // A misspelt flag is one error, not one for each file. The camera's flags can only be judged with a file.
  createScene({ objects: [] }, { ...load, plugins, camera: undefined, near: undefined, far: undefined });
  const stated = Object.entries(flags).filter(([name]) => /^(max|min)[A-Z]/.test(name));
  const { views, frames, threads, kernel, tolerance, failStale, unit, gap, fromBelow } = flags;
  const overlap = { unit, gap, fromBelow };
  return {
    load,
    overlap,
    options: entryOptionsOf({ ...load, ...overlap, views, frames }),
    pluginFiles: sceneFlags.plugin ?? [],
    // Each failing view adds its own camera, and speed changes no count.
    sceneFlags: flagWords({ ...sceneFlags, camera: undefined, threads: undefined, kernel: undefined }),
    readFlags: readingFlags(sceneFlags),
    budgets: validateBudgets(Object.fromEntries(stated), flagOf),
    out: portablePath(flags.out ?? 'out'),
    oneView: flags.camera !== undefined,
    showsViews: flags.json,
    ...{ views, frames, threads, kernel, tolerance, failStale },
  };
}
