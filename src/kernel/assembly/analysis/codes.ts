// Compares the codes that two fragments of the block would store.

import { TESTS_BY_CORNERS, TESTS_MADE } from '../../records';
import { count } from '../counters';
import { OWN_RANKS } from '../lists';
import { foursOf, lowestOf, maskOfFour } from '../masks';
import { keysAt, ranksOf, SLOPES, swayOf } from '../raster/key-plane';
import { rankSlack } from '../raster/ranks';
import { curveAtPixel, reversed, scratch } from '../state';
import { block, CENTRE_KEY, KEY_PLANE } from './fragment';

/** What `compareCodes` found: where the other's code is in front of the intended one's, and where they are equal. */
export let lesserCodes: u64 = 0;
export let equalCodes: u64 = 0;

/** Whose ranks `OWN_RANKS` holds, and for which fours of pixels. */
let ranked: usize = 0;
let rankedFours: u64 = 0;

export function forgetCodes(): void {
  ranked = 0;
}

/** Whether one fragment's keys are so far before another's, all over the block, that rounding cannot join them. */
function isSurelyLess(a: usize, b: usize): bool {
  const slopesA = v128.load(load<usize>(a, KEY_PLANE), SLOPES);
  const slopesB = v128.load(load<usize>(b, KEY_PLANE), SLOPES);
  const near = load<f64>(a, CENTRE_KEY);
  const far = load<f64>(b, CENTRE_KEY);
  const least = near - inline.always(swayOf(slopesA));
  const greatest = far + inline.always(swayOf(slopesB));
  const bottom: f64 = reversed ? -1 : 0;
  // Keys outside the buffer's range are clamped together.
  if (curveAtPixel || least < bottom || greatest > bottom + 1) return false;
  const rounding = 0.5 * f64(rankSlack) + f64(f32.EPSILON) * (reversed ? -least : greatest) + 1e-37;
  return far - near > inline.always(swayOf(f64x2.sub(slopesA, slopesB))) + rounding;
}

export function compareCodes(intended: usize, other: usize, mask: u64): void {
  lesserCodes = equalCodes = 0;
  if (mask === 0) return;
  count(TESTS_MADE, 1);
  if (inline.always(isSurelyLess(intended, other))) {
    count(TESTS_BY_CORNERS, 1);
    return;
  }
  const fours = foursOf(mask);
  if (ranked !== intended) rankedFours = 0;
  const own = load<usize>(intended, KEY_PLANE);
  for (let rest = fours & ~rankedFours; rest !== 0; rest &= rest - 1) {
    const pixel = lowestOf(rest);
    v128.store(scratch + 4 * pixel, inline.always(ranksOf(own, inline.always(keysAt(own, block, pixel)))), OWN_RANKS);
  }
  ranked = intended;
  rankedFours |= fours;

  const plane = load<usize>(other, KEY_PLANE);
  let lesser: u64 = 0;
  let equal: u64 = 0;
  for (let rest = fours; rest !== 0; rest &= rest - 1) {
    const pixel = lowestOf(rest);
    const ranks = inline.always(ranksOf(plane, inline.always(keysAt(plane, block, pixel))));
    const owns = v128.load(scratch + 4 * pixel, OWN_RANKS);
    lesser |= maskOfFour(f32x4.lt(ranks, owns), pixel);
    equal |= maskOfFour(f32x4.eq(ranks, owns), pixel);
  }
  lesserCodes = lesser & mask;
  equalCodes = equal & mask;
}
