import { measure, thousands, toDigits } from '../words.js';
import { decadeOf } from './numbers.js';

const NAMES_SHOWN = 3;

/** A number without an exponent. */
export function decimal(value: number, digits = 3): string {
  const rounded = toDigits(value, digits);
  if (rounded === 0 || Math.abs(rounded) >= 1e-6) return measure(rounded, digits);
  return rounded.toFixed(Math.min(digits - 1 - decadeOf(rounded), 100)).replace(/0+$/, '');
}

/** A length, with a scene unit taken as a metre, as glTF does. There is no other unit, so that any two compare at a glance. */
export const metres = (length: number, digits = 3): string => `${decimal(length, digits)} m`;

/** What a picture loses, which its counts of fights do not show. */
export function lossesOf(clipped: number, vanished: number): string[] {
  return Object.entries({ clipped, vanished }).flatMap(([name, count]) =>
    count > 0 ? [`${thousands(count)} ${name}`] : [],
  );
}

/** Those that a list names. */
export const shownOf = <Item>(items: readonly Item[]): readonly Item[] =>
  items.length > NAMES_SHOWN + 1 ? items.slice(0, NAMES_SHOWN) : items;

/** "a", "a and b", "a, b, c and 4 more". */
export function listed<Item>(items: readonly Item[], write: (item: Item) => string = String): string {
  const shown = shownOf(items).map((item) => write(item));
  if (shown.length < items.length) shown.push(`${thousands(items.length - NAMES_SHOWN)} more`);
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}` : shown.join('');
}
