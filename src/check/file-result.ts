import type { SceneCheck } from './check-scene.js';
import { errorResult, type FileResult, hasFailures, hasFalls, type LeftOut } from './result.js';
import type { Rules } from './rules.js';

const STALE = 'The baseline accepts more than there is, so a mended fault could come back. Run --update';

export function fileResultOf(
  { file, movedFrom }: Pick<FileResult, 'file' | 'movedFrom'>,
  checked: SceneCheck,
  rules: Rules,
  unsaved: readonly string[],
): FileResult {
  const { views, scan, omissions } = checked;
  const stale = rules.failStale && hasFalls(checked);
  const notes = [...checked.notes, ...(stale ? [`${STALE}.`] : [])];
  const shown = new Map(scan?.faults.map(({ spot, picture, command }) => [spot, { ...spot, picture, command }]));
  const warnings = [...checked.warnings, ...checked.mismatches, ...omissions.map(({ message }) => message), ...unsaved];
  return {
    file,
    status: stale || hasFailures(checked) ? 'failed' : 'passed',
    warnings: [...new Set(warnings)],
    views,
    scan,
    spots: rules.showsViews ? checked.spots?.map((spot) => shown.get(spot) ?? spot) : undefined,
    movedFrom,
    ...(stale && { stale }),
    ...(notes.length > 0 && { notes }),
  };
}

/** For a file that is not there, and whose faults the baseline accepts. */
export function goneResult(file: string): FileResult {
  const notes = [`The file is gone. ${STALE} --fail-stale.`];
  return { file, status: 'failed', warnings: [], views: [], stale: true, notes };
}

/** Under `--strict`, a file that was only partly checked has not passed. */
export function strictly(result: FileResult, omitted: readonly LeftOut[]): FileResult {
  if (omitted.length === 0 || result.status !== 'passed') return result;
  const kinds = [...new Set(omitted.map(({ kind }) => kind))].join(',');
  const { error } = errorResult(result.file, `${omitted[0].message} To accept that, add --allow ${kinds}.`);
  return { ...result, status: 'error', error };
}
