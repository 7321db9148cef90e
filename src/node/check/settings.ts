import { budgetsIn } from '../../check/budgets.js';
import { entryOptionsOf } from '../../check/entry-options.js';
import { CHECK_OPTIONS, type CheckOptions, shareOf } from '../../check/options.js';
import type { Rules } from '../../check/rules.js';
import { ZFightError } from '../../errors.js';
import { DEPTH_OPTIONS } from '../../formats/scene-file/options.js';
import { resolveOverrides } from '../../formats/scene-file/overrides.js';
import { flagOf, pick } from '../../options/table.js';
import { loadOptionsOf } from '../load-scene.js';
import { checkWritable } from '../output.js';
import { portablePath } from '../paths.js';

/** A run's options with no absolute path, and its rules. It is plain data, so that threads can be sent it. */
export interface CheckSettings extends CheckOptions {
  out: string;
  rules: Rules;
}

export async function settingsOf(options: CheckOptions, showsViews?: boolean): Promise<CheckSettings> {
  const { out, root, plugin, frames, failStale } = options;
  if (out === '') throw new ZFightError('the name of the output folder is empty. Name a folder.');
  // The default folder is not tried, as a read-only checkout whose files all pass never needs it.
  if (out !== undefined) checkWritable(`${out}/check/picture.png`);
  const portable = { ...options, root: root && portablePath(root), plugin: plugin?.map((file) => portablePath(file)) };
  const load = await loadOptionsOf(portable);
  // A misspelt flag is one error, not one for each file. The camera's flags can only be judged with a file.
  resolveOverrides({ ...pick(DEPTH_OPTIONS, load), plugins: load.plugins });
  const rules: Rules = {
    options: entryOptionsOf({ ...options, ...load }),
    budgets: budgetsIn(options, flagOf),
    tolerance: shareOf(options.tolerance),
    oneView: options.camera !== undefined,
    frames,
    failStale,
    showsViews,
  };
  return { ...portable, out: portablePath(out ?? CHECK_OPTIONS.out.default), rules };
}
