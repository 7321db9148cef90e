import { sumOf } from '../lists.js';
import type { FlickerReport } from '../render/pipeline/flicker.js';
import type { Spot } from '../scan/spot.js';
import type { Omission } from '../scene/omission.js';
import type { Budget, BudgetCount } from '../scene/schema.js';

export type CountedPair = FlickerReport['pairs'][number];

/** One of a pair's counts that differs from the baseline's. */
export interface CountChange {
  count: BudgetCount;
  was: number;
  now: number;
}

export interface BudgetFailure {
  kind: 'over-budget' | 'under-budget';
  count: BudgetCount;
  pixels: number;
  budget: Budget;
  /** The budget in pixels. */
  limit: number;
  /** The few that add most to the count. */
  pairs: CountedPair[];
  /** Only the pixels that are no overlap's were counted. */
  apart?: true;
}

export interface PairFailure {
  kind: 'new-pair' | 'rise';
  pair: CountedPair;
  changes: CountChange[];
}

export type Failure = BudgetFailure | PairFailure;

/** A pair that counts less than in the baseline. */
export interface Fall {
  pair: [string, string];
  changes: CountChange[];
}

/** What a failure shows for itself. */
export interface Evidence {
  /** Where its marked picture was written. */
  picture?: string;
  /** A shell command that draws it again. */
  command?: string;
}

export interface ViewResult extends Pick<FlickerReport, 'pixels' | 'causes'>, Evidence {
  name: string;
  failures: Failure[];
  falls: Fall[];
  /** What an update took into the baseline. */
  accepted?: PairFailure[];
}

/** A pair's plain area in the baseline, and now. In square metres. */
export interface AreaChange {
  pair: [string, string];
  was: number;
  now: number;
}

/** A failing spot, and how often its fault comes again in copies of the mesh. */
export interface Fault extends Evidence {
  spot: Spot;
  repeats: number;
}

/** The verdict of a file's scan. */
export interface ScanResult {
  /** How many spots are plain, how many of those fail, and the area of these. */
  plain: number;
  failing: number;
  area: number;
  /** The most plain spots that were allowed, if there are more. */
  budget?: number;
  rises: AreaChange[];
  falls: AreaChange[];
  /** What an update took into the baseline. */
  accepted?: AreaChange[];
  /** The worst that fail. */
  faults: Fault[];
  /** The shell command that mends them, where the file is a model. */
  fix?: string;
}

/** It holds no meshes and no pictures, so a run can keep one for every file. */
export interface FileResult {
  /** From the working directory, with `/` between folders. */
  file: string;
  status: 'passed' | 'failed' | 'error';
  /** Why the file could not be checked. It starts with the file's name. */
  error?: string;
  warnings: string[];
  /** Those that were drawn. */
  views: ViewResult[];
  scan?: ScanResult;
  /** Every spot of the scan, where a report shows them. */
  spots?: (Spot & Evidence)[];
  /** Its path in the baseline, if it has moved from there. */
  movedFrom?: string;
  /** It fails because the baseline accepts more than there is. */
  stale?: true;
  /** What helps to read its verdict. */
  notes?: string[];
}

/** What a run did not check. */
export interface LeftOut extends Omission {
  file: string;
}

/** Without `status` and `warnings`, it is what `check --json` prints. */
export interface CheckResult {
  /** Where the command exits with 0, 1 and 2. */
  status: FileResult['status'];
  totals: Record<'files' | 'passed' | 'failed' | 'errors', number>;
  /** `updated` counts the entries that this run wrote. `gone` are missing files whose faults it accepted. */
  baseline?: { file: string; updated: number; gone?: string[] };
  leftOut: LeftOut[];
  files: FileResult[];
  /** Those that belong to no one file. */
  warnings: string[];
}

export type Checked = Pick<FileResult, 'views' | 'scan'>;

export function errorResult(file: string, message: string): FileResult {
  const error = message.startsWith(`${file}: `) ? message : `${file}: ${message}`;
  return { file, status: 'error', error, warnings: [], views: [] };
}

export function hasFailures({ views, scan }: Checked): boolean {
  return Boolean(scan?.failing) || views.some(({ failures }) => failures.length > 0);
}

/** Whether anything is less than in the baseline. */
export function hasFalls({ views, scan }: Checked): boolean {
  return Boolean(scan?.falls.length) || views.some(({ falls }) => falls.length > 0);
}

export function hasRises({ views, scan }: Checked): boolean {
  return Boolean(scan?.rises.length) || views.some(({ failures }) => failures.some((failure) => 'pair' in failure));
}

function sizeOf(failure: Failure): number {
  if ('pair' in failure) return Math.max(...failure.changes.map(({ was, now }) => now - was));
  return Math.abs(failure.pixels - failure.limit);
}

const excessOf = ({ failures }: ViewResult): number => sumOf(failures, sizeOf);

/** By how many pixels a file's views fail. */
export const pixelExcess = ({ views }: Checked): number => sumOf(views, excessOf);

/** Worst first. */
export function failingViews(views: readonly ViewResult[]): ViewResult[] {
  return views.filter(({ failures }) => failures.length > 0).sort((a, b) => excessOf(b) - excessOf(a));
}

const STATUS_RANKS = { error: 0, failed: 1, passed: 2 };

/** What could not be checked, and then the rest by their failing area and pixels. */
export function worstFirst(results: readonly FileResult[]): FileResult[] {
  return results.toSorted(
    (a, b) =>
      STATUS_RANKS[a.status] - STATUS_RANKS[b.status] ||
      (b.scan?.area ?? 0) - (a.scan?.area ?? 0) ||
      pixelExcess(b) - pixelExcess(a),
  );
}

export function totalsOf(results: readonly FileResult[]): CheckResult['totals'] {
  const having = (wanted: FileResult['status']): number => results.filter(({ status }) => status === wanted).length;
  return { files: results.length, passed: having('passed'), failed: having('failed'), errors: having('error') };
}
