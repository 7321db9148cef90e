// A file, and a whole run, in a line or a few.

import { groupBy } from '../../lists.js';
import { counted, someOf, thousands } from '../../words.js';
import { type FileResult, failingViews, hasFalls, type LeftOut, totalsOf } from '../result.js';
import { BRIEF, detailLines, indent, type Limits } from './text.js';

export function describeOutcome({ status, views, scan, stale }: FileResult): string {
  if (status === 'error') return 'could not be checked';
  const all = counted(views.length, 'view');
  const failed = failingViews(views).length;
  const spots = scan && (scan.plain === 0 ? 'no plain spot' : counted(scan.plain, 'plain spot'));
  const parts =
    status === 'passed'
      ? [spots && (scan.plain === 0 ? spots : `${spots}, accepted`), views.length > 0 && all]
      : [
          scan?.failing && (scan.failing === scan.plain ? spots : `${thousands(scan.failing)} of ${spots} failed`),
          failed > 0 && `${thousands(failed)} of ${all} failed`,
          stale && 'its entry is stale',
        ];
  return parts.filter(Boolean).join('; ');
}

/** For a report that lists a passing file only where it has something to say of it. */
export function describeNews(result: FileResult): string {
  return result.status === 'passed' && hasFalls(result) ? 'counts fell below the baseline' : describeOutcome(result);
}

export function describeTotals(results: readonly FileResult[]): string {
  const { files, passed, failed, errors } = totalsOf(results);
  const parts = [
    failed > 0 && `${thousands(failed)} failed`,
    errors > 0 && `${thousands(errors)} could not be checked`,
    `${thousands(passed)} passed`,
  ];
  return `${counted(files, 'file')}: ${parts.filter(Boolean).join(', ')}`;
}

const filesIn = (some: readonly LeftOut[]): string => counted(new Set(some.map(({ file }) => file)).size, 'file');

export function describeKinds(leftOut: readonly LeftOut[]): string {
  return Array.from(
    groupBy(leftOut, ({ kind }) => kind),
    ([kind, some]) => `${kind} (${filesIn(some)})`,
  ).join(', ');
}

/** What a run did not check, by kind. Files with the same message share a line, so every format gets its remedy. */
export function leftOutLines(leftOut: readonly LeftOut[], limits = BRIEF): string[] {
  if (leftOut.length === 0) return [];
  const kinds = [...groupBy(leftOut, ({ kind }) => kind)].flatMap(([kind, some]) => {
    const lines = [...groupBy(some, ({ message }) => message)].map(
      ([message, own]) =>
        `${someOf(
          own.map(({ file }) => file),
          limits.failures,
          'file',
        ).join(', ')}: ${message}`,
    );
    return [
      `${kind}, in ${filesIn(some)}`,
      ...someOf(lines, kind === 'formats' ? Infinity : limits.failures, 'case').map(indent),
    ];
  });
  return ['Left out of the check. --strict refuses these, and --allow KIND accepts a kind:', ...kinds.map(indent), ''];
}

export function terminalLines(result: FileResult, limits: Limits): string[] {
  if (result.status === 'error') return [`ERROR ${result.file}`];
  const headline = `${result.status === 'passed' ? 'ok   ' : 'FAIL '} ${result.file}: ${describeOutcome(result)}`;
  return [headline, ...detailLines(result, limits).map(indent)];
}
