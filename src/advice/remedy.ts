import type { EngineName } from '../depth/engines.js';
import type { Scene } from '../load/scene.js';
import type { CameraView } from '../load/views.js';
import type { PixelCounts } from '../report/report.js';
import type { Change } from './advice.js';
import type { Finding } from './findings.js';

/** A scene, and the fights in it that a remedy is to end. */
export interface Situation {
  scene: Scene;
  views: readonly CameraView[];
  /** Of each view. */
  outcomes: readonly ({ pixels: PixelCounts } | undefined)[];
  findings: readonly Finding[];
  engine?: EngineName;
}

/** The values of one remedy, gentlest first. With a `guess`, the index to start at, they are bisected; else tried in turn. */
export interface Ladder {
  rungs: Change[];
  guess?: number;
}

/** Gives no rungs where it does not apply. */
export type Remedy = (situation: Situation) => Ladder;

export const NO_RUNGS: Ladder = { rungs: [] };

export const COARSE = [1, 2, 5];
export const FINE = [1, 1.5, 2, 3, 4, 5, 6, 8];

/** The round numbers from `low` to `high`, both above 0, rising. They are parsed, so each is the float nearest its digits. */
export function roundNumbers(low: number, high: number, digits: readonly number[]): number[] {
  if (!(low > 0 && low <= high && high < Infinity)) return [];
  const numbers: number[] = [];
  for (let exponent = Number(low.toExponential().split('e')[1]); Number(`1e${exponent}`) <= high; exponent++) {
    numbers.push(...digits.map((digit) => Number(`${digit}e${exponent}`)));
  }
  return numbers.filter((number) => number >= low && number <= high);
}

/** The least round number that is at least `value`, of either sign. */
export function roundUp(value: number): number {
  if (value > 0) return roundNumbers(value, 2 * value, FINE)[0];
  return 0 - (roundNumbers(-value / 2, -value, FINE).at(-1) ?? 0);
}

/** A ladder over rising values, which starts at the first that reaches the predicted one. */
export function ladderOf(values: readonly number[], predicted: number, changeOf: (value: number) => Change): Ladder {
  const reaching = values.findIndex((value) => value >= predicted);
  return { rungs: values.map(changeOf), guess: reaching < 0 ? values.length - 1 : reaching };
}

export function mostOf<Item>(items: readonly Item[], measure: (item: Item) => number): number {
  return items.reduce((most, item) => Math.max(most, measure(item)), -Infinity);
}

export function leastOf<Item>(items: readonly Item[], measure: (item: Item) => number): number {
  return -mostOf(items, (item) => -measure(item));
}
