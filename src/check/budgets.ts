import { validate } from '../formats/scene-file/parse-scene.js';
import { type OptionsOf, pick } from '../options/table.js';
import type { FlickerReport } from '../render/pipeline/flicker.js';
import { BUDGET_COUNTS, type Budget, type BudgetCount, budgetKey, sceneFields } from '../scene/schema.js';
import { tidy } from '../words.js';
import { BUDGET_OPTIONS } from './options.js';
import type { BudgetFailure, CountedPair } from './result.js';

/** The most and the fewest pixels of each count that a view may have, as in a scene file's `expect`. */
export type Budgets = OptionsOf<typeof BUDGET_OPTIONS>;

const PAIRS_NAMED = 3;
/** These say nothing about z-fighting, and belong to no pair. */
const PLAIN_COUNTS: readonly BudgetCount[] = ['covered', 'seam', 'clipped'];

/** The budgets among some options, checked as a scene file's are. `label` turns a key into what the user typed. */
export function budgetsIn(options: Budgets, label: (key: string) => string = String): Budgets {
  return validate(sceneFields.expect, pick(BUDGET_OPTIONS, options), { whereIs: ([key]) => label(String(key)) });
}

function limits(budgets: Budgets, counts: readonly BudgetCount[]): boolean {
  return counts.some((count) => budgetKey('max', count) in budgets || budgetKey('min', count) in budgets);
}

export const limitsPixels = (budgets: Budgets): boolean => limits(budgets, BUDGET_COUNTS);

export const limitsFights = (budgets: Budgets): boolean =>
  limits(
    budgets,
    BUDGET_COUNTS.filter((count) => !PLAIN_COUNTS.includes(count)),
  );

/**
 * A scene's budgets, with the run's over them. If neither limits z-fighting and nothing else does, none may be
 * visible: a run that only adds `--max-clipped 0` must not switch the check off.
 */
export function budgetsFor(own: Budgets = {}, run: Budgets = {}, isHeldOtherwise = false): Budgets {
  const stated = isHeldOtherwise || limitsFights(run) || limitsPixels(own);
  return { ...(stated ? {} : { maxVisible: 0 }), ...own, ...run };
}

/** A percentage is of the covered pixels. Covered and clipped pixels need not be among them, so theirs is of the image. */
export function wholeOf(count: BudgetCount): 'the image' | 'covered' {
  return count === 'covered' || count === 'clipped' ? 'the image' : 'covered';
}

function limitOf(budget: Budget, count: BudgetCount, { size, pixels }: FlickerReport): number {
  if (typeof budget === 'number') return budget;
  return tidy((Number.parseFloat(budget) * (wholeOf(count) === 'covered' ? pixels.covered : size[0] * size[1])) / 100);
}

function culprits(count: BudgetCount, { pairs }: FlickerReport): CountedPair[] {
  if (PLAIN_COUNTS.includes(count)) return [];
  const share = (pair: CountedPair): number => {
    const counts: Partial<Record<BudgetCount, number>> = { ...pair, [pair.cause]: pair.fighting };
    return counts[count] ?? 0;
  };
  const adding = pairs.filter((pair) => share(pair) > 0).sort((a, b) => share(b) - share(a));
  // A pair has only its commonest cause, so a rare cause may be no pair's.
  return (adding.length > 0 ? adding : pairs).slice(0, PAIRS_NAMED);
}

/** Where there is a budget on `flicker`, the report must have counted it. */
export function brokenBudgets(report: FlickerReport, budgets: Budgets): BudgetFailure[] {
  const counts = { flicker: 0, ...report.pixels, ...report.causes };
  return BUDGET_COUNTS.flatMap((count) =>
    (['max', 'min'] as const).flatMap((bound): BudgetFailure[] => {
      const budget = budgets[budgetKey(bound, count)];
      if (budget === undefined) return [];
      const pixels = counts[count];
      const limit = (bound === 'max' ? Math.floor : Math.ceil)(limitOf(budget, count, report));
      if (bound === 'max' ? pixels <= limit : pixels >= limit) return [];
      const kind = bound === 'max' ? 'over-budget' : 'under-budget';
      return [{ kind, count, pixels, budget, limit, pairs: bound === 'max' ? culprits(count, report) : [] }];
    }),
  );
}
