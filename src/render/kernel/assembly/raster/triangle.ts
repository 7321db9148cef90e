// The triangle being drawn, set up as `Triangle.setUp` does it. Pixel coordinates are the tile's own.

import { FRACTION_BITS, ONE_PIXEL, PIXEL_CENTRE } from '../../../raster/constants';
import { offsetDepth } from '../../../raster/polygon-offset';
import { bits, isFloat, offsets, owners } from '../state';
import { narrow } from './curve';

/** The key plane: its value at the first vertex, its two slopes, and pixel (0, 0) less that vertex. */
export let originKey: f64 = 0;
export let slopes = f64x2.splat(0);
export let fromOrigin = f64x2.splat(0);
/** One edge a lane, positive inside: its change a column and a row. The fourth lane is 0. */
export let stepX = i32x4.splat(0);
export let stepY = i32x4.splat(0);
/** The vertex that each edge starts from, less the centre of pixel (0, 0), in 24.8 fixed point. */
let startX = i32x4.splat(0);
let startY = i32x4.splat(0);

/** The centres of pixels, in the vertices' fixed point. */
export function centreOf(pixels: v128): v128 {
  return i32x4.add(i32x4.shl(pixels, FRACTION_BITS), i32x4.splat(PIXEL_CENTRE));
}

/** `centre` is the centre of the tile's first pixel. */
export function setUp(a: v128, b: v128, c: v128, centre: v128): void {
  const ab = f64x2.convert_low_i32x4_s(i32x4.sub(b, a));
  const ac = f64x2.convert_low_i32x4_s(i32x4.sub(c, a));
  const abSwapped = f64x2.shuffle(ab, ab, 1, 0);
  const acSwapped = f64x2.shuffle(ac, ac, 1, 0);
  // The area, and its negative, which turns the second slope's sign.
  const areas = f64x2.sub(f64x2.mul(ab, acSwapped), f64x2.mul(ac, abSwapped));
  const aKey = f64x2.promote_low_f32x4(f32x4.shuffle(a, a, 2, 2, 2, 2));
  const abKey = f64x2.sub(f64x2.promote_low_f32x4(f32x4.shuffle(b, b, 2, 2, 2, 2)), aKey);
  const acKey = f64x2.sub(f64x2.promote_low_f32x4(f32x4.shuffle(c, c, 2, 2, 2, 2)), aKey);
  slopes = f64x2.mul(
    f64x2.sub(f64x2.mul(abKey, acSwapped), f64x2.mul(acKey, abSwapped)),
    f64x2.div(f64x2.splat(ONE_PIXEL), areas),
  );
  originKey = f64x2.extract_lane(aKey, 0);
  fromOrigin = f64x2.mul(f64x2.convert_low_i32x4_s(i32x4.sub(centre, a)), f64x2.splat(1.0 / ONE_PIXEL));

  const first = i32x4.shuffle(i32x4.sub(a, centre), i32x4.sub(b, centre), 0, 4, 1, 5);
  const last = i32x4.sub(c, centre);
  const twice = i32x4.shuffle(last, last, 0, 0, 1, 1);
  const xs = i64x2.shuffle(first, twice, 0, 2);
  const ys = i64x2.shuffle(first, twice, 1, 3);
  const flip = i32x4.shr_s(i32x4.shuffle(areas, areas, 1, 1, 1, 1), 31);
  stepX = i32x4.sub(v128.xor(i32x4.sub(ys, i32x4.shuffle(ys, ys, 1, 2, 0, 3)), flip), flip);
  stepY = i32x4.sub(v128.xor(i32x4.sub(i32x4.shuffle(xs, xs, 1, 2, 0, 3), xs), flip), flip);
  startX = xs;
  startY = ys;
}

/** `Triangle.applyOffset`. Returns the offset. */
export function applyOffset(source: u32, largestKey: f32): f64 {
  const state = offsets + 24 * load<u32>(owners + 4 * source);
  const exponent = max(i32((reinterpret<u32>(largestKey) >>> 23) & 255) - 127, -126);
  const unit = isFloat ? reinterpret<f64>(u64(exponent - 23 + 1023) << 52) : 1 / f64((u64(1) << bits) - 1);
  const slope = max(abs(f64x2.extract_lane(slopes, 0)), abs(f64x2.extract_lane(slopes, 1)));
  const offset = offsetDepth(load<f64>(state), load<f64>(state, 8), load<f64>(state, 16), slope, unit);
  originKey += offset;
  return offset;
}

/** -1 for each edge that is neither a top nor a left one, and 0 for the rest. */
function fillBias(): v128 {
  return i32x4.shr_s(
    i32x4.sub(i32x4.add(i32x4.add(stepX, stepX), i32x4.shr_u(i32x4.neg(stepY), 31)), i32x4.splat(1)),
    31,
  );
}

/** The edges at a pixel near a triangle under 64 pixels across, where 32 bits hold the products. */
export function nearbyEdges(pixel: v128): v128 {
  const fixed = i32x4.shl(pixel, FRACTION_BITS);
  const alongX = i32x4.mul(stepX, i32x4.sub(i32x4.shuffle(fixed, fixed, 0, 0, 0, 0), startX));
  const alongY = i32x4.mul(stepY, i32x4.sub(i32x4.shuffle(fixed, fixed, 1, 1, 1, 1), startY));
  return i32x4.shr_s(i32x4.add(i32x4.add(alongX, alongY), inline.always(fillBias())), FRACTION_BITS);
}

function clampedEdge(value: i64): i32 {
  // A tile's steps add up to less than this, so a larger value keeps its sign throughout.
  const limit: i64 = 0x40000000;
  return i32(max(min(value >> FRACTION_BITS, limit), -limit));
}

/** The edges of any triangle at pixel (0, 0). The fourth lane is 0. */
export function cornerEdges(): v128 {
  const bias = fillBias();
  const low = i64x2.sub(
    i64x2.extend_low_i32x4_s(bias),
    i64x2.add(i64x2.extmul_low_i32x4_s(stepX, startX), i64x2.extmul_low_i32x4_s(stepY, startY)),
  );
  const high = i64x2.sub(
    i64x2.extend_high_i32x4_s(bias),
    i64x2.add(i64x2.extmul_high_i32x4_s(stepX, startX), i64x2.extmul_high_i32x4_s(stepY, startY)),
  );
  return i32x4(
    clampedEdge(i64x2.extract_lane(low, 0)),
    clampedEdge(i64x2.extract_lane(low, 1)),
    clampedEdge(i64x2.extract_lane(high, 0)),
    0,
  );
}

/** How each edge changes from a square's first pixel to the corner where it is least. */
export function toLeastCorner(side: i32): v128 {
  const zero = i32x4.splat(0);
  return i32x4.mul(i32x4.add(i32x4.min_s(stepX, zero), i32x4.min_s(stepY, zero)), i32x4.splat(side - 1));
}

/** One edge's lane, in all four. */
export function lane(v: v128, edge: i32): v128 {
  if (edge === 0) return i32x4.shuffle(v, v, 0, 0, 0, 0);
  return edge === 1 ? i32x4.shuffle(v, v, 1, 1, 1, 1) : i32x4.shuffle(v, v, 2, 2, 2, 2);
}

/** Four keys, from a row's share and the shares of two pairs of columns: `Triangle.keyAt`. */
export function keysOf(row: v128, low: v128, high: v128): v128 {
  return inline.always(narrow(f64x2.add(row, low), f64x2.add(row, high)));
}

/** Makes NaN of the keys that lie outside an edge. */
export function masked(keys: v128, edge0: v128, edge1: v128, edge2: v128): v128 {
  return v128.or(keys, i32x4.shr_s(v128.or(edge0, v128.or(edge1, edge2)), 31));
}
