import { ALL_FLAGS, AT_RISK } from '../raster/flags.js';
import type { Planes } from '../raster/layout.js';

export const TALLY_WORDS = 3 * (ALL_FLAGS + 1);

/**
 * Counts at-risk pixels of a row by their flags. `words` has three parts: for each value of the flags a count, then for
 * each the sum of the columns, and then how many values were seen, and those in the order in which they were.
 */
export interface RowTally {
  words: Int32Array;
  /** Takes pixels from `first` on, while they are at risk for the same two objects. Returns the next pixel. */
  take(first: number, rowStart: number, rowEnd: number): number;
}

export const SUMS = ALL_FLAGS + 1;
export const SEEN = 2 * SUMS;

export function plainTally({ flags, intended, contenders }: Planes, owners: Uint32Array): RowTally {
  const words = new Int32Array(TALLY_WORDS);
  const isSame = (ids: Uint32Array, a: number, b: number): boolean => owners[ids[a] - 1] === owners[ids[b] - 1];
  const take = (first: number, rowStart: number, rowEnd: number): number => {
    let pixel = first;
    for (; pixel < rowEnd; pixel++) {
      const own = flags[pixel];
      if (!(own & AT_RISK) || !isSame(intended, pixel, first) || !isSame(contenders, pixel, first)) break;
      if (words[own]++ === 0) words[SEEN + ++words[SEEN]] = own;
      words[SUMS + own] += pixel - rowStart;
    }
    return pixel;
  };
  return { words, take };
}
