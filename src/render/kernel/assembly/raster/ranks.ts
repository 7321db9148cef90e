// A rank here is a float32 that orders and ties as the codes do, on the scale of the keys: for an integer format
// (code + rankShift) / 2^bits, negated in a reversed pass. Over much of its range, that is the key itself.

import { bits, curveAtPixel, isFloat, orthographic, reversed } from '../state';
import { mappedDepth, narrow } from './curve';

/** From here on, codes are too large for float32, but no two depths share one: the rank is the depth. */
const EXACT_CODES: f32 = 16777216;

/** The keys that are their own ranks. */
export let leastDirectKey: f32 = 0;
export let greatestDirectKey: f32 = 0;
/** No rank is farther in front of its key than this. */
export let rankSlack: f32 = 0;
export let clearedRank: f32 = 0;

// V8 rebuilds a vector constant at each use, and loads a global in one step.
let sign = f32x4.splat(0);
let zero = f32x4.splat(0);
let half = f32x4.splat(0);
let one = f32x4.splat(0);
let scale = f32x4.splat(0);
let rankShift = f32x4.splat(0);
let rankScale = f32x4.splat(0);

export function beginRanks(): void {
  const codes = f32(u64(1) << bits);
  const shift: f32 = bits <= 24 ? 1 : 0;
  sign = f32x4.splat(reversed ? -0.0 : 0.0);
  zero = f32x4.splat(0);
  half = f32x4.splat(0.5);
  one = f32x4.splat(1);
  scale = f32x4.splat(codes);
  rankShift = f32x4.splat(shift);
  rankScale = f32x4.splat((reversed ? -1 : 1) / codes);
  rankSlack = isFloat || curveAtPixel ? 0 : 3 / codes;
  clearedRank = !reversed ? 1 : isFloat ? 0 : -shift / codes;

  // Above a half, a float32 is a whole number of 24-bit steps, and its code is one less than that number.
  let least: f32 = isFloat ? 1e-9 : bits === 24 ? 0.50000006 : EXACT_CODES / codes;
  if (curveAtPixel) least = 2;
  leastDirectKey = reversed ? -1 : least;
  greatestDirectKey = reversed ? -least : 1;
}

function saturate(depth: v128): v128 {
  return f32x4.pmin(f32x4.pmax(depth, zero), one);
}

/**
 * The code is floor(depth (2^bits - 1) + 0.5). With s = depth 2^bits and r the integer nearest s, s - r + 0.5 is
 * exact in float32, and the code is r - 1 if that is less than the depth, else r.
 */
function quantize(depth: v128, wide: bool): v128 {
  const scaled = f32x4.mul(depth, scale);
  const nearest = f32x4.nearest(scaled);
  let lower = f32x4.lt(f32x4.add(f32x4.sub(scaled, nearest), half), depth);
  if (wide) lower = v128.and(lower, f32x4.lt(scaled, f32x4.splat(EXACT_CODES)));
  return f32x4.mul(f32x4.add(f32x4.sub(nearest, v128.and(lower, one)), rankShift), rankScale);
}

/** For up to 24 bits, with no curve. */
export function integerRanks(keys: v128): v128 {
  return inline.always(quantize(inline.always(saturate(v128.xor(keys, sign))), false));
}

function curveDepths(keys: v128): v128 {
  const pair = f64x2.promote_low_f32x4(keys);
  return mappedDepth(orthographic ? pair : f64x2.div(f64x2.splat(-1), pair));
}

/** For any format and curve. A NaN key gives a NaN rank. */
export function anyRanks(keys: v128): v128 {
  const depth = saturate(
    curveAtPixel ? narrow(curveDepths(keys), curveDepths(i64x2.shuffle(keys, keys, 1, 1))) : v128.xor(keys, sign),
  );
  return v128.or(isFloat ? v128.xor(depth, sign) : quantize(depth, bits > 24), f32x4.ne(keys, keys));
}

function wideCode(rank: f32): u32 {
  const codes = f64(u64(1) << bits);
  const scaled = f64(abs(rank)) * codes;
  return u32(scaled < EXACT_CODES ? scaled : floor(f64(abs(rank)) * (codes - 1) + 0.5));
}

/** What the depth buffer stores for four ranks. */
export function codesOf(ranks: v128): v128 {
  if (isFloat) return f32x4.abs(ranks);
  if (bits <= 24) return i32x4.trunc_sat_f32x4_s(f32x4.sub(f32x4.mul(v128.xor(ranks, sign), scale), one));
  return i32x4(
    wideCode(f32x4.extract_lane(ranks, 0)),
    wideCode(f32x4.extract_lane(ranks, 1)),
    wideCode(f32x4.extract_lane(ranks, 2)),
    wideCode(f32x4.extract_lane(ranks, 3)),
  );
}
