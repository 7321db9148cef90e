import { scrubbed } from '../../words.js';
import { stemOf } from './source.js';

const LONGEST_NAME = 200;

/** A name from a file, fit for a report: scrubbed, short, and in one Unicode form. Undefined if it is blank. */
export function cleanName(name: string | undefined): string | undefined {
  return scrubbed((name ?? '').trim().slice(0, LONGEST_NAME).normalize()) || undefined;
}

/** What to call geometry that has no name of its own: its file's, without folder or extension. */
export function nameOfFile(path: string): string {
  return cleanName(stemOf(path)) ?? 'model';
}

/** The first to bear a name keeps it. Later ones gain `#2`, `#3` and so on, skipping names that the file uses. */
export function makeNamesUnique(items: { name: string }[]): void {
  const taken = new Set(items.map((item) => item.name));
  if (taken.size === items.length) return;
  const lastNumber = new Map<string, number>();
  for (const item of items) {
    const { name } = item;
    let number = (lastNumber.get(name) ?? 0) + 1;
    if (number > 1) {
      while (taken.has(`${name}#${number}`)) number++;
      item.name = `${name}#${number}`;
    }
    lastNumber.set(name, number);
  }
}

/** A file's name that is taken gets "-2", "-3" and on. */
export const numbered = (stem: string, copy: number): string => (copy > 1 ? `${stem}-${copy}` : stem);

export function firstCopy(fits: (copy: number) => boolean): number {
  let copy = 1;
  while (!fits(copy)) copy++;
  return copy;
}
