import { CHECK_OPTIONS, type CheckOptions } from '../check/options.js';
import type { CheckResult } from '../check/result.js';
import { explaining, ZFightError } from '../errors.js';
import { list, text } from '../options/kinds.js';
import { readOptions } from '../options/table.js';

/**
 * Holds scenes and models, or the folders and globs that have them, to budgets and a baseline, as `zfight check` does.
 * A file that cannot be checked is in the result. Only a fault in the options or the baseline throws.
 *
 * @example
 * const { status, files } = await check(['models'], { maxSpots: 0, junit: 'out/zfight.xml' });
 */
export async function check(paths: string | readonly string[], options: CheckOptions = {}): Promise<CheckResult> {
  const named = list(text('path')).read([paths].flat());
  if (!named?.length) throw new ZFightError("expected a path or a list of paths, as in: check(['models']).");
  const { runCheck } = await import('../node/check/run.js');
  return explaining(() => runCheck(named, readOptions(CHECK_OPTIONS, options), { showsViews: true }));
}
