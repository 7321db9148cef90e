import { toDigits } from '../words.js';

export const COARSE = [1, 2, 5];
export const FINE = [1, 1.5, 2, 3, 4, 5, 6, 8];

/** The exponent of a number's first digit. It is read from the digits, so no logarithm can round it wrongly. */
export const decadeOf = (value: number): number => Number(value.toExponential().split('e')[1]);

/** The nearest multiple of a power of ten, without the noise of binary fractions. */
export const toGrain = (value: number, grain: number): number => toDigits(Math.round(value / grain) * grain, 15) + 0;

/** The round numbers from `low` to `high`, both above 0, rising. They are parsed, so each is the float nearest its digits. */
export function roundNumbers(low: number, high: number, digits: readonly number[]): number[] {
  if (!(low > 0 && low <= high && high < Infinity)) return [];
  const numbers: number[] = [];
  for (let exponent = decadeOf(low); Number(`1e${exponent}`) <= high; exponent++) {
    numbers.push(...digits.map((digit) => Number(`${digit}e${exponent}`)));
  }
  return numbers.filter((number) => number >= low && number <= high);
}

/** The least round number that is at least `value`, of either sign. */
export function roundUp(value: number): number {
  if (value > 0) return roundNumbers(value, 2 * value, FINE)[0];
  return 0 - (roundNumbers(-value / 2, -value, FINE).at(-1) ?? 0);
}

export function mostOf<Item>(items: readonly Item[], measure: (item: Item) => number): number {
  return items.reduce((most, item) => Math.max(most, measure(item)), -Infinity);
}

export function leastOf<Item>(items: readonly Item[], measure: (item: Item) => number): number {
  return -mostOf(items, (item) => -measure(item));
}
