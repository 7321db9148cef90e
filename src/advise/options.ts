import { LOAD_OPTIONS, type StrategyChoice } from '../formats/scene-file/options.js';
import { callback, flag, list, onProgress, text, unchecked, wholeNumber } from '../options/kinds.js';
import { type OptionsOf, option } from '../options/table.js';
import { viewName } from '../picture/options.js';
import { SPEED_OPTIONS } from '../render/options.js';
import type { Causes, Overlaps } from './advice.js';

const ADVICE_OPTIONS = {
  /** Called before each drawing. */
  onProgress,
  /** Called once, before the search for fixes. */
  onCauses: callback<(causes: Causes) => void>(),
};
export type AdviceOptions = OptionsOf<typeof ADVICE_OPTIONS>;

export const ADVISE_OPTIONS = {
  ...ADVICE_OPTIONS,
  /** Called first of all, for a model that has plain spots. */
  onOverlaps: callback<(overlaps: Overlaps) => void>(),
  root: LOAD_OPTIONS.root,
  ...SPEED_OPTIONS,
};

export const ADVISE_FLAGS = {
  write: option(text('json'), 'save the scene with the first fix'),
  fix: option(wholeNumber('number', 1, 99), 'which fix --write saves'),
  json: option(flag, 'print the advice as JSON, with each fixed scene'),
};

const commaList = <Item>() => list(unchecked<Item>('list'), (typed) => typed.match(/[^,\s]([^,]*[^,\s])?/g) ?? []);

export const COMPARE_OPTIONS = {
  /** By default every built-in strategy, and the scene's plugins. */
  strategies: option(commaList<StrategyChoice>(), 'such as standard,reversed,logarithmic:c=0.001 (default: all)'),
  formats: option(commaList<string>(), "such as uint24,float32 (default: uint16, uint24, float32 and the scene's)"),
  view: option(viewName, 'which picture each cell shows', { default: 'fights' }),
  onProgress,
};
export type CompareOptions = OptionsOf<typeof COMPARE_OPTIONS>;

export const COMPARE_FLAGS = {
  ...COMPARE_OPTIONS,
  output: option(text('png'), 'where the contact sheet goes (default: out/)', { short: 'o' }),
  json: option(flag, 'print the counts as JSON'),
};
