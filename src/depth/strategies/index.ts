import { ZFightError } from '../../errors.js';
import type { DepthSettings } from '../../scene/stage.js';
import { nearestWord } from '../../scene/suggest.js';
import type { Strategy } from '../strategy.js';
import { autoBounds } from './auto-bounds.js';
import { defineStrategy } from './define.js';
import { linear, linearVertex } from './linear.js';
import { logarithmic, logarithmicVertex } from './logarithmic.js';
import { resolveOptions } from './options.js';
import { paddedBounds } from './padded-bounds.js';
import { partitioned } from './partitioned.js';
import { splitRange } from './split-range.js';
import { reversed, standard } from './standard.js';

export { defineStrategy, type StrategyDefinition } from './define.js';
export { planPasses } from './plan.js';

export const STRATEGIES: readonly Strategy[] = [
  standard,
  reversed,
  logarithmic,
  logarithmicVertex,
  linear,
  linearVertex,
  autoBounds,
  paddedBounds,
  partitioned,
  splitRange,
];

function strategiesByName(plugins: readonly Strategy[]): Map<string, Strategy> {
  const byName = new Map<string, Strategy>();
  for (const strategy of new Set([...STRATEGIES, ...plugins])) {
    const key = defineStrategy(strategy).name.toLowerCase();
    if (byName.has(key)) throw new ZFightError(`two strategies are named "${strategy.name}"; rename the plugin's`);
    byName.set(key, strategy);
  }
  return byName;
}

/** The strategy that a scene names, once its options are found valid. */
export function findStrategy(choice: DepthSettings['strategy'], plugins: readonly Strategy[] = []): Strategy {
  const byName = strategiesByName(plugins);
  const strategy = byName.get(choice.name.toLowerCase());
  if (!strategy) {
    const names = [...byName.keys()];
    const guess = nearestWord(choice.name, names);
    const remedy = guess ? `Did you mean "${guess}"?` : `Use one of ${names.join(', ')}, or load yours with --plugin`;
    throw new ZFightError(`unknown strategy "${choice.name}". ${remedy}`);
  }
  resolveOptions(strategy, choice);
  return strategy;
}
