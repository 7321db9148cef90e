import { CUBE_DIRECTIONS, MOST_DIRECTIONS } from '../formats/scene-file/directions.js';
import { SCENE_FLAGS } from '../formats/scene-file/options.js';
import { choice, flag, list, text, unchecked, wholeNumber } from '../options/kinds.js';
import { grouped, type Kind, type Option, type OptionsOf, option } from '../options/table.js';
import { frameCount, SPEED_OPTIONS } from '../render/options.js';
import { OVERLAP_OPTIONS } from '../scan/options.js';
import { OMISSION_KINDS } from '../scene/omission.js';
import { BUDGET_COUNTS, type Budget, type BudgetKey, budgetKey } from '../scene/schema.js';

/** "2/8" as its two numbers. */
export const partsOf = (shard: string): number[] => (/^(\d+)\/(\d+)$/.exec(shard.trim()) ?? []).slice(1).map(Number);

const shard: Kind<`${number}/${number}`> = {
  placeholder: 'part/parts',
  expected: 'a part and the number of parts, from 1/8 to 8/8 for eight',
  read(input) {
    const [part, parts] = partsOf(String(input));
    return part >= 1 && part <= parts ? `${part}/${parts}` : undefined;
  },
};

/** "25%", and also "0.25" and "25", as a share. Nobody means a growth of 25 times. */
export function shareOf(tolerance: string | undefined): number | undefined {
  const [, digits, percent] = /^\s*(\d+\.?\d*|\.\d+)\s*(%?)\s*$/.exec(tolerance ?? '') ?? [];
  if (digits === undefined) return undefined;
  return percent || Number(digits) >= 1 ? Number(digits) / 100 : Number(digits);
}

const percentage: Kind<`${number}%`> = {
  placeholder: 'percent',
  expected: 'a percentage, such as "25%"',
  read: (input) => (typeof input === 'string' && shareOf(input) !== undefined ? (input as `${number}%`) : undefined),
};

const kind = choice('kind', OMISSION_KINDS);
const kinds = list({ ...kind, read: (input) => kind.read(input) ?? kind.read(`${input}s`) }, (typed) =>
  typed.trim().split(/\s*,\s*/),
);
const fileOrNone: Kind<string | false> = {
  ...text('file'),
  read: (input) => (input === false || typeof input === 'string' ? input : undefined),
};

export const VIEW_OPTIONS = {
  views: option(wholeNumber('count', 1, MOST_DIRECTIONS), 'directions to see a bare model from', {
    default: CUBE_DIRECTIONS.length,
  }),
  frames: option(frameCount, 'count flicker over this many frames of each view'),
};

const SHOWN_BUDGETS: readonly BudgetKey[] = ['maxVisible', 'maxFighting', 'maxAtRisk', 'maxFlicker'];
const pixelBudgets = BUDGET_COUNTS.flatMap((count) =>
  [budgetKey('max', count), budgetKey('min', count)].map((key) => {
    const help = `the most ${count} pixels in a view, or a percentage`;
    return [key, option(unchecked('budget'), help, { hidden: !SHOWN_BUDGETS.includes(key) })];
  }),
);

/** Keys of a scene file's `expect`, whose schema checks them. */
export const BUDGET_OPTIONS = grouped(
  'Budgets, which win over "expect" (default: --max-spots 0 for a model, --max-visible 0 for a scene):',
  {
    /** The most plain spots of overlap. It adds the scan to whatever else decides. */
    maxSpots: option(unchecked<number>('count'), 'the most plain spots of overlap in a file'),
    ...(Object.fromEntries(pixelBudgets) as Record<BudgetKey, Option<Budget>>),
  },
);

export const CHECK_OPTIONS = {
  ...VIEW_OPTIONS,
  exclude: option(list(text('path')), 'a file, folder or glob to leave out'),
  shard: option(shard, 'check one part of the files, such as 2/8'),
  strict: option(flag, 'exit 2 if anything was left out of the check'),
  allow: option(kinds, `accept that one kind is left out: ${OMISSION_KINDS.join(', ')}; may be repeated`),
  ...grouped('Baselines:', {
    baseline: option(fileOrNone, 'the accepted faults (default: zfight-baseline.json, if it exists)', {
      negation: 'use no baseline',
    }),
    update: option(flag, "accept these files' faults, and write them to the baseline"),
    tolerance: option(percentage, 'how much an entry may grow (default: 10% for areas, and 0 for pixels)'),
    failStale: option(flag, 'fail where the baseline accepts more than there is'),
  }),
  ...BUDGET_OPTIONS,
  ...grouped('Reports:', {
    out: option(text('folder'), 'where pictures of failures go', { default: 'out' }),
    junit: option(text('file'), 'write JUnit XML'),
    markdown: option(text('file'), 'write a Markdown summary'),
    html: option(text('file'), 'write a page of the failures, with their pictures'),
  }),
  ...OVERLAP_OPTIONS,
  ...SCENE_FLAGS,
  ...SPEED_OPTIONS,
};
export type CheckOptions = OptionsOf<typeof CHECK_OPTIONS>;

export const PRINT_FLAGS = grouped('Reports:', {
  quiet: option(flag, 'print only the failures and the total'),
  verbose: option(flag, 'tell of more than the worst three views and five spots of a file'),
  json: option(flag, 'print the results as JSON'),
  github: option(flag, 'print annotations and add to the job summary (default: in GitHub Actions)', {
    negation: 'do neither',
  }),
});

const MATCHER_OPTIONS = {
  ...VIEW_OPTIONS,
  /** Pairs of names whose fights are accepted, and names of objects to leave out. `*` matches any text. */
  ignore: unchecked<readonly (string | readonly [string, string])[]>(),
  /** 1 by default, as test runners already keep every core busy. */
  threads: { ...SPEED_OPTIONS.threads, default: 1 },
  ...OVERLAP_OPTIONS,
};
export type MatcherOptions = OptionsOf<typeof MATCHER_OPTIONS>;

export const Z_FIGHTING_OPTIONS = { ...MATCHER_OPTIONS, ...BUDGET_OPTIONS };
/** With no budget, a model may have no plain spot, and a scene no visible pixel. */
export type ZFightingOptions = OptionsOf<typeof Z_FIGHTING_OPTIONS>;

export const SNAPSHOT_OPTIONS = {
  ...MATCHER_OPTIONS,
  /** By how much an area or a count may differ. Left out, it is 10% for areas, and counts are exact. */
  tolerance: percentage,
};
export type DepthSnapshotOptions = OptionsOf<typeof SNAPSHOT_OPTIONS>;
