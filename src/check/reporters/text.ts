// The sentences that every reporter shares. Each reporter escapes them for its own format.

import { sumOf } from '../../lists.js';
import { describePair } from '../../render/report/summary.js';
import { areaWords, causeLines, describeFault } from '../../scan/summary.js';
import type { BudgetCount } from '../../scene/schema.js';
import { counted, pairOfNames, someOf, thousands } from '../../words.js';
import { wholeOf } from '../budgets.js';
import { failingPairs, numberOfPair } from '../picture.js';
import {
  type AreaChange,
  type Checked,
  type CountChange,
  type CountedPair,
  type Evidence,
  type Failure,
  type Fault,
  type FileResult,
  failingViews,
  type ScanResult,
  type ViewResult,
} from '../result.js';

/** How many failing views of a file, and failures of a view or a scan, are told in full. */
export interface Limits {
  views: number;
  failures: number;
}

export const BRIEF: Limits = { views: 3, failures: 5 };
export const FULL: Limits = { views: Infinity, failures: Infinity };
const VIEWS_NAMED = 14;

export const indent = (line: string): string => `  ${line}`;
const wordFor = (count: BudgetCount): string => (count === 'atRisk' ? 'at risk' : count);

function describeChanges(changes: readonly CountChange[]): string {
  return changes.map(({ count, was, now }) => `${wordFor(count)} ${thousands(was)} -> ${thousands(now)}`).join(', ');
}

/** What is wrong, without the pairs. */
export function describeFailure(failure: Failure): string {
  if ('pair' in failure) return `${failure.kind === 'rise' ? 'rise' : 'new pair'}: ${describeChanges(failure.changes)}`;
  const { kind, count, pixels, budget, limit } = failure;
  const share = typeof budget === 'number' ? '' : ` (${budget} of ${wholeOf(count)})`;
  const bound = kind === 'over-budget' ? 'over the budget' : 'under the minimum';
  return `${wordFor(count)}: ${counted(pixels, 'pixel')}${failure.apart ? ' between faces that are apart' : ''}, ${bound} of ${thousands(limit)}${share}`;
}

/** A failure's pairs, numbered as in its view's picture. Under a budget, each also has its part of that count, where that is another number. */
export function pairLines(failure: Failure, { failures }: ViewResult): string[] {
  const all = failingPairs(failures);
  const numbered = (pair: CountedPair): string => `${numberOfPair(all, pair)}. ${describePair(pair)}`;
  if ('pair' in failure) return [numbered(failure.pair)];
  const { count, pairs } = failure;
  return pairs.map((pair) => {
    const part = (pair as Partial<Record<BudgetCount, number>>)[count];
    const isNews = part !== undefined && part !== (pair.fighting || pair.atRisk);
    return numbered(pair) + (isNews ? ` (${wordFor(count)} ${thousands(part)})` : '');
  });
}

function describeArea({ pair, was, now }: AreaChange): string {
  return `${pairOfNames(pair)}: plain area ${[was, now].map((area) => (area === 0 ? '0' : areaWords(area))).join(' -> ')}`;
}

function evidenceLines({ picture, command }: Evidence): string[] {
  return [...(picture ? [`picture:   ${picture}`] : []), ...(command ? [`reproduce: ${command}`] : [])];
}

/** Why a scan fails. */
export function scanReasons({ plain, budget, rises }: ScanResult, limits = BRIEF): string[] {
  const grown = rises.map((rise) => `${rise.was === 0 ? 'new pair' : 'rise'}: ${describeArea(rise)}`);
  const over = budget ? [`${counted(plain, 'plain spot')}, over the budget of ${thousands(budget)}`] : [];
  return [...over, ...someOf(grown, limits.failures, 'pair')];
}

/** The failing spots that some of a scan's faults do not stand for, and how to mend them all. */
export function closingLines({ failing, fix }: ScanResult, told: readonly Fault[]): string[] {
  const hidden = failing - sumOf(told, ({ repeats }) => repeats + 1);
  return [
    ...(hidden > 0 ? [`and ${counted(hidden, 'more spot')}, which zfight scan --json lists`] : []),
    ...(fix ? [`to mend: ${fix}`] : []),
  ];
}

function scanLines(scan: ScanResult, limits: Limits): string[] {
  const told = scan.faults.slice(0, limits.failures);
  const faultLines = (fault: Fault): string[] => [
    `${fault.spot.fault}. ${describeFault(fault.spot, fault.repeats)}`,
    ...[...causeLines(fault.spot), ...evidenceLines(fault)].map(indent),
  ];
  return [...scanReasons(scan, limits), ...told.flatMap(faultLines), ...closingLines(scan, told)];
}

function viewLines(view: ViewResult, limits: Limits): string[] {
  const hidden = view.failures.length - limits.failures;
  const lines = [
    ...view.failures
      .slice(0, limits.failures)
      .flatMap((failure) => [describeFailure(failure), ...pairLines(failure, view).map(indent)]),
    ...(hidden > 0 ? [`and ${counted(hidden, 'more failure')}`] : []),
    ...evidenceLines(view),
  ];
  return [`view ${view.name}`, ...lines.map(indent)];
}

function describeOtherViews(views: readonly ViewResult[]): string {
  const names = views.slice(0, VIEWS_NAMED).map(({ name }) => name);
  return `and ${counted(views.length, 'more view')}: ${names.join(', ')}${views.length > VIEWS_NAMED ? ', ...' : ''}`;
}

/** The failing spots and views, worst first, each with its picture and its command. */
function failureLines({ views, scan }: Checked, limits: Limits): string[] {
  const failing = failingViews(views);
  const others = failing.slice(limits.views);
  return [
    ...(scan ? scanLines(scan, limits) : []),
    ...failing.slice(0, limits.views).flatMap((view) => viewLines(view, limits)),
    ...(others.length > 0 ? [describeOtherViews(others)] : []),
  ];
}

type Told = Checked & Pick<FileResult, 'error' | 'notes' | 'movedFrom'>;

/** What fell below the baseline, what an update accepted, and what else there is to note. */
export function remarkLines({ views, scan, notes = [], movedFrom }: Told, limits = BRIEF): string[] {
  const falls = [
    ...(scan?.falls ?? []).map((fall) => `fell: ${describeArea(fall)}`),
    ...views.flatMap(({ name, falls: own }) =>
      own.map(({ pair, changes }) => `fell in view ${name}: ${pairOfNames(pair)}: ${describeChanges(changes)}`),
    ),
  ];
  const accepted = [
    ...(scan?.accepted ?? []).map((rise) => `accepted: ${describeArea(rise)}`),
    ...views.flatMap(({ name, accepted: own = [] }) =>
      own.map(
        ({ pair, changes }) =>
          `accepted in view ${name}: ${pairOfNames([pair.front, pair.back])}: ${describeChanges(changes)}`,
      ),
    ),
  ];
  return [
    ...(movedFrom === undefined ? [] : [`moved from ${movedFrom}, whose entry it keeps`]),
    ...someOf(falls, limits.failures, 'fall'),
    ...someOf(accepted, limits.failures, 'accepted pair'),
    ...notes,
  ];
}

/** All that there is to say of a file, under its name. */
export function detailLines(result: Told, limits = BRIEF): string[] {
  return result.error === undefined
    ? [...failureLines(result, limits), ...remarkLines(result, limits)]
    : [result.error];
}
