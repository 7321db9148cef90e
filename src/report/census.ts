// One pass over a judged picture, which counts its pixels by their flags and by the pair of objects that they are for.

import * as FLAG from '../raster/flags.js';
import { pairKey } from '../scene/stage.js';
import type { Buffers } from './frame.js';
import type { Cause, PixelCounts } from './report.js';

/** The pixels with one value of the flags: how many, and the sums of their columns and rows. */
export interface Bucket {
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
  /** For each stretch of a row that is at risk for the same two triangles: the pair's index, the first pixel and the end. */
  stretches: number[];
}

export function causeOf(flags: number): Cause {
  return flags & FLAG.COPLANAR ? 'coplanar' : flags & FLAG.INVERSION ? 'inversion' : 'tie';
}

export function countWhere(census: Census, test: (flags: number) => boolean): number {
  let sum = 0;
  for (const { flags, count } of census) if (test(flags)) sum += count;
  return sum;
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

/** Counts pixels from `first` on, while they are at risk for the same two triangles. Returns the next pixel. */
function countAtRisk({ flags, intended, contenders, stride }: Buffers, census: Census, first: number): number {
  const y = Math.floor(first / stride);
  const rowStart = y * stride;
  const front = intended[first];
  const back = contenders[first];
  let end = first + 1;
  while (end < rowStart + stride && flags[end] & FLAG.AT_RISK && intended[end] === front && contenders[end] === back)
    end++;
  for (let pixel = first; pixel < end; ) {
    const start = pixel;
    const own = flags[start];
    do pixel++;
    while (pixel < end && flags[pixel] === own);
    const bucket = bucketOf(census, own);
    bucket.count += pixel - start;
    bucket.sumX += (pixel - start) * ((start + pixel - 1) / 2 - rowStart);
    bucket.sumY += (pixel - start) * y;
  }
  return end;
}

/** The end of the pixels from `first` on that have its flags. They come in long runs, which are passed four at a time. */
function endOfRun(flags: Uint16Array, twos: Int32Array, first: number): number {
  const own = flags[first];
  let pixel = first + 1;
  if (pixel < flags.length && flags[pixel] === own) {
    const two = own | (own << 16);
    let at = (pixel + 1) >> 1;
    while (at + 1 < twos.length && ((twos[at] ^ two) | (twos[at + 1] ^ two)) === 0) at += 2;
    pixel = 2 * at;
  }
  while (pixel < flags.length && flags[pixel] === own) pixel++;
  return pixel;
}

export function censusOf(buffers: Buffers): FrameCensus {
  const { flags, intended, contenders, owners } = buffers;
  const twos = new Int32Array(flags.buffer, flags.byteOffset, flags.length >> 1);
  const { whole, pairs, stretches }: FrameCensus = { whole: [], pairs: [], stretches: [] };
  const indices = new Map<number, number>();
  let [lastKey, index] = [-1, -1];
  for (let pixel = 0, end = 0; pixel < flags.length; pixel = end) {
    if (!(flags[pixel] & FLAG.AT_RISK)) {
      end = endOfRun(flags, twos, pixel);
      bucketOf(whole, flags[pixel]).count += end - pixel;
      continue;
    }
    const key = pairKey(owners[intended[pixel] - 1], owners[contenders[pixel] - 1]);
    if (key !== lastKey) index = indices.get(key) ?? pairs.length;
    if (index === pairs.length) indices.set(key, pairs.push([]) - 1);
    lastKey = key;
    end = countAtRisk(buffers, pairs[index], pixel);
    stretches.push(index, pixel, end);
  }
  for (const census of pairs) for (const { flags: own, count } of census) bucketOf(whole, own).count += count;
  return { whole, pairs, stretches };
}
