// One pass over a judged picture, which counts its pixels by their flags and by the pair of objects that they are for.

import { pairKey } from '../../scene/stage.js';
import * as FLAG from '../raster/flags.js';
import type { Buffers } from './frame.js';
import type { Cause, PixelCounts } from './report.js';
import { type RowTally, SEEN, SUMS } from './row-tally.js';

/** The pixels with one value of the flags: how many, and the sums of their columns and rows. */
interface Bucket {
  flags: number;
  count: number;
  sumX: number;
  sumY: number;
}

/** In the order in which their first pixels come. */
export type Census = Bucket[];

export interface FrameCensus {
  whole: Census;
  /** Of the at-risk pixels of each pair of objects. */
  pairs: Census[];
  /** For each stretch of a row that is at risk for the same two objects: the pair's index, the first pixel and the end. */
  stretches: Int32Array;
  stretchWords: number;
}

export function causeOf(flags: number): Cause {
  return flags & FLAG.COPLANAR ? 'coplanar' : flags & FLAG.INVERSION ? 'inversion' : 'tie';
}

export function countsOf(census: Census): PixelCounts {
  const counts = { covered: 0, fighting: 0, wrong: 0, atRisk: 0, visible: 0, seam: 0, clipped: 0 };
  for (const { flags, count } of census) {
    if (flags & FLAG.COVERED) counts.covered += count;
    if (flags & FLAG.FIGHTING) counts.fighting += count;
    if (flags & FLAG.WRONG) counts.wrong += count;
    if (flags & FLAG.AT_RISK) counts.atRisk += count;
    if (flags & FLAG.VISIBLE) counts.visible += count;
    if (flags & FLAG.SEAM) counts.seam += count;
    if (flags & FLAG.CLIPPED) counts.clipped += count;
  }
  return counts;
}

export function causesOf(census: Census, among: number): Record<Cause, number> {
  const causes = { coplanar: 0, tie: 0, inversion: 0 };
  for (const { flags, count } of census) if (flags & among) causes[causeOf(flags)] += count;
  return causes;
}

function bucketOf(census: Census, flags: number): Bucket {
  for (let at = 0; at < census.length; at++) if (census[at].flags === flags) return census[at];
  census.push({ flags, count: 0, sumX: 0, sumY: 0 });
  return census[census.length - 1];
}

function emptyInto(census: Census, { words }: RowTally, y: number): void {
  for (let at = 1; at <= words[SEEN]; at++) {
    const flags = words[SEEN + at];
    const bucket = bucketOf(census, flags);
    bucket.count += words[flags];
    bucket.sumX += words[SUMS + flags];
    bucket.sumY += words[flags] * y;
    words[flags] = 0;
    words[SUMS + flags] = 0;
  }
  words[SEEN] = 0;
}

/** The end of the pixels from `first` on that have its flags. They come in long runs, which are passed four at a time. */
function endOfRun(flags: Uint16Array, twos: Int32Array, first: number, end: number): number {
  const own = flags[first];
  let pixel = first + 1;
  if (pixel < end && flags[pixel] === own) {
    const two = own | (own << 16);
    let at = (pixel + 1) >> 1;
    while (2 * at + 4 <= end && ((twos[at] ^ two) | (twos[at + 1] ^ two)) === 0) at += 2;
    pixel = 2 * at;
  }
  while (pixel < end && flags[pixel] === own) pixel++;
  return pixel;
}

function countRow(
  buffers: Buffers,
  tally: RowTally,
  twos: Int32Array,
  y: number,
  into: FrameCensus,
  indices: Map<number, number>,
): void {
  const { flags, intended, contenders, owners, stride } = buffers;
  const { whole, pairs } = into;
  const rowEnd = (y + 1) * stride;
  if (into.stretchWords + 3 * stride > into.stretches.length) {
    const larger = new Int32Array(2 * into.stretchWords + 3 * stride);
    larger.set(into.stretches);
    into.stretches = larger;
  }
  let lastKey = -1;
  let index = 0;
  for (let pixel = y * stride, end = 0; pixel < rowEnd; pixel = end) {
    if (!(flags[pixel] & FLAG.AT_RISK)) {
      end = endOfRun(flags, twos, pixel, rowEnd);
      bucketOf(whole, flags[pixel]).count += end - pixel;
      continue;
    }
    const key = pairKey(owners[intended[pixel] - 1], owners[contenders[pixel] - 1]);
    if (key !== lastKey) {
      emptyInto(pairs[index], tally, y);
      index = indices.get(key) ?? pairs.length;
      if (index === pairs.length) indices.set(key, pairs.push([]) - 1);
      lastKey = key;
    }
    end = tally.take(pixel, y * stride, rowEnd);
    into.stretches[into.stretchWords++] = index;
    into.stretches[into.stretchWords++] = pixel;
    into.stretches[into.stretchWords++] = end;
  }
  emptyInto(pairs[index], tally, y);
}

export function censusOf(buffers: Buffers, tally: RowTally): FrameCensus {
  const { flags, stride } = buffers;
  const twos = new Int32Array(flags.buffer, flags.byteOffset, flags.length >> 1);
  const census: FrameCensus = { whole: [], pairs: [], stretches: new Int32Array(0), stretchWords: 0 };
  const indices = new Map<number, number>();
  for (let y = 0; y * stride < flags.length; y++) countRow(buffers, tally, twos, y, census, indices);
  for (const own of census.pairs) for (const bucket of own) bucketOf(census.whole, bucket.flags).count += bucket.count;
  return census;
}
