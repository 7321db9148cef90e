// Compares the codes that two fragments of the block would store.

import { TESTS_BY_CORNERS, TESTS_MADE } from '../../records';
import { count } from '../counters';
import { OTHER_RANKS, OWN_RANKS } from '../lists';
import { lowestOf, maskOfSixteen } from '../masks';
import { IS_DIRECT, SLOPES, swayOf, writeRanks } from '../raster/key-plane';
import { rankSlack } from '../raster/ranks';
import { curveAtPixel, reversed, scratch } from '../state';
import { block, CENTRE_KEY, KEY_PLANE, PIXELS } from './fragment';

/** Keeps a key of 0 among the normal floats. */
const LEAST_KEY: f64 = 1e-37;
/** A little over one unit in the last place, and a little over the third of `rankSlack` that is one code. */
const LAST_PLACE: f64 = 1.01 * f64(f32.EPSILON);
const CODE_SHARE: f64 = 0.34;

/** What `compareCodes` found: where the other's code is in front of the intended one's, and where they are equal. */
export let lesserCodes: u64 = 0;
export let equalCodes: u64 = 0;

/** Whose ranks `OWN_RANKS` holds. */
let ranked: usize = 0;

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
  // Float32 rounding can close one unit in the last place, and an integer format one code more.
  const power = reinterpret<f64>(
    reinterpret<u64>((reversed ? -least : greatest) + LEAST_KEY) & reinterpret<u64>(Infinity),
  );
  const areDirect =
    load<bool>(load<usize>(a, KEY_PLANE), IS_DIRECT) && load<bool>(load<usize>(b, KEY_PLANE), IS_DIRECT);
  const rounding = LAST_PLACE * power + (areDirect ? 0 : CODE_SHARE * f64(rankSlack));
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
  if (ranked !== intended)
    writeRanks(load<usize>(intended, KEY_PLANE), block, load<u64>(intended, PIXELS), scratch + OWN_RANKS);
  ranked = intended;
  writeRanks(load<usize>(other, KEY_PLANE), block, mask, scratch + OTHER_RANKS);
  let lesser: u64 = 0;
  let equal: u64 = 0;
  const first = lowestOf(mask) & 48;
  for (
    let pixel = first, at = scratch + 4 * first, rest = mask >> u64(first);
    rest !== 0;
    pixel += 16, at += 64, rest >>= 16
  ) {
    const a = f32x4.sub(v128.load(at, OTHER_RANKS), v128.load(at, OWN_RANKS));
    const b = f32x4.sub(v128.load(at, OTHER_RANKS + 16), v128.load(at, OWN_RANKS + 16));
    const c = f32x4.sub(v128.load(at, OTHER_RANKS + 32), v128.load(at, OWN_RANKS + 32));
    const d = f32x4.sub(v128.load(at, OTHER_RANKS + 48), v128.load(at, OWN_RANKS + 48));
    const zero = f32x4.splat(0);
    lesser |= maskOfSixteen(a, b, c, d, pixel);
    equal |= maskOfSixteen(f32x4.eq(a, zero), f32x4.eq(b, zero), f32x4.eq(c, zero), f32x4.eq(d, zero), pixel);
  }
  equalCodes = equal & mask;
  lesserCodes = lesser & mask & ~equal;
}
