import { messageOf, ZFightError } from '../../errors.js';
import type { DepthSettings } from '../../scene/stage.js';
import { nearestWord } from '../../scene/suggest.js';
import type { StrategyOptions } from '../strategy.js';
import { isOptionValue, type StrategyDefinition } from './define.js';

function kindOf(value: unknown): string {
  if (Array.isArray(value)) return 'a list of numbers';
  if (typeof value === 'boolean') return 'true or false';
  if (typeof value === 'string') return 'text';
  return typeof value === 'number' ? 'a number' : 'a number, a list of numbers, true, false or text';
}

function unknownOption(strategy: string, key: string, known: string[]): ZFightError {
  const guess = nearestWord(key, known);
  const remedy = known.length === 0 ? 'It takes none; remove it' : `Its options are ${known.join(', ')}`;
  return new ZFightError(
    `strategy "${strategy}" has no option "${key}". ${guess ? `Did you mean "${guess}"?` : remedy}`,
  );
}

/** The options that a scene states, checked, over the strategy's defaults. */
export function resolveOptions(strategy: StrategyDefinition, choice: DepthSettings['strategy']): StrategyOptions {
  const options = { ...strategy.defaults };
  for (const [key, value] of Object.entries(choice)) {
    if (key === 'name' || value === undefined) continue;
    if (!Object.hasOwn(options, key)) throw unknownOption(strategy.name, key, Object.keys(options));
    const kind = kindOf(options[key]);
    if (!isOptionValue(value) || (options[key] !== undefined && kindOf(value) !== kind)) {
      const found = typeof value === 'number' ? value : JSON.stringify(value);
      throw new ZFightError(`option "${key}" of strategy "${strategy.name}" must be ${kind}, but is ${found}`);
    }
    options[key] = value as StrategyOptions[string];
  }
  const problem = runStrategyCode(strategy.name, () => strategy.check?.(options));
  if (problem) throw new ZFightError(`strategy "${strategy.name}": ${problem}`);
  return options;
}

/** Runs code that may be a user's, so that what it throws is reported as bad input and not as a crash. */
export function runStrategyCode<Result>(name: string, code: () => Result): Result {
  try {
    return code();
  } catch (error) {
    throw new ZFightError(
      `strategy "${name}"${error instanceof ZFightError ? '' : ' threw an error'}: ${messageOf(error)}`,
    );
  }
}
