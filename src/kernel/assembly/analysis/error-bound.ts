import {
  APART,
  BENT_ORIGIN,
  CLEARANCE,
  DEPTH_OFFSET,
  MAX_Q,
  MIN_Q,
  OVERSHOOT,
  PROJECTION_OFFSET,
  PROJECTION_SLOPE,
  ROUNDING,
  SHIFT,
  SNAPPING,
  SPREAD_ORIGIN,
  SPREAD_ROUNDING,
  SPREAD_SNAPPING,
  TESTS_MADE,
} from '../../records';
import { count } from '../counters';
import { lowestOf, maskOfTwo, twosOf } from '../masks';
import { mappedDepth } from '../raster/curve';
import { bits, curveAtPixel, curveAtVertex, isFloat, orthographic, reversed } from '../state';
import { planeAt, qAt, RECORD } from './fragment';

function curveDepth(q: v128): v128 {
  const depth = mappedDepth(orthographic ? q : f64x2.div(f64x2.splat(-1), f64x2.pmin(q, f64x2.splat(-1e-60))));
  return reversed ? f64x2.neg(depth) : depth;
}

function trueDepth(record: usize, q: v128): v128 {
  if (curveAtPixel || curveAtVertex) return curveDepth(q);
  return f64x2.add(
    v128.load64_splat(record, PROJECTION_OFFSET),
    f64x2.mul(v128.load64_splat(record, PROJECTION_SLOPE), q),
  );
}

/** `ErrorBound.limit`, for two pixels. */
function limitAt(record: usize, pixel: i32, side: f64): v128 {
  const sides = f64x2.splat(side);
  const q = inline.always(qAt(record, pixel));
  const end = load<f64>(record + (side < 0 ? MIN_Q : MAX_Q));
  const shift = load<f64>(record, SHIFT);
  const room = f64x2.add(
    f64x2.mul(sides, f64x2.sub(f64x2.splat(end), q)),
    f64x2.splat(2 * shift * (orthographic ? 1 : end * end)),
  );
  const spread = f64x2.abs(inline.always(planeAt(record + SPREAD_ORIGIN, pixel)));
  const shifted = f64x2.div(
    f64x2.mul(orthographic ? f64x2.splat(1) : f64x2.abs(q), f64x2.splat(shift)),
    v128.load64_splat(record, CLEARANCE),
  );
  const within = f64x2.pmin(f64x2.add(v128.load64_splat(record, SNAPPING), shifted), room);
  const moved = f64x2.add(
    q,
    f64x2.mul(sides, f64x2.add(within, f64x2.mul(spread, v128.load64_splat(record, SPREAD_SNAPPING)))),
  );

  let depth = inline.always(trueDepth(record, moved));
  if (curveAtVertex)
    depth = f64x2.add(depth, f64x2.sub(inline.always(planeAt(record + BENT_ORIGIN, pixel)), curveDepth(q)));
  const rounding = f64x2.sub(v128.load64_splat(record, ROUNDING), f64x2.mul(v128.load64_splat(record, APART), q));
  const error = f64x2.add(rounding, f64x2.mul(spread, v128.load64_splat(record, SPREAD_ROUNDING)));
  const limit = f64x2.add(f64x2.add(depth, f64x2.mul(sides, error)), v128.load64_splat(record, DEPTH_OFFSET));
  return f64x2.pmin(f64x2.pmax(limit, f64x2.splat(reversed ? -1 : 0)), f64x2.splat(reversed ? 0 : 1));
}

/** `codeSpacing` of a float32 buffer. */
function floatSpacing(depth: v128): v128 {
  const power = f64x2.pmax(v128.and(depth, f64x2.splat(Infinity)), f64x2.splat(f32.MIN_NORMAL_VALUE));
  return f64x2.mul(power, f64x2.splat(f32.EPSILON));
}

/** `couldTie` of judge.ts. */
export function couldTieIn(intended: usize, other: usize, side: f64, mask: u64): u64 {
  count(TESTS_MADE, 1);
  const own = load<usize>(intended, RECORD);
  const others = load<usize>(other, RECORD);
  const overshoot = f64x2.splat(min(side * (load<f64>(others, OVERSHOOT) - load<f64>(own, OVERSHOOT)), 0));
  const step = f64x2.splat(1 / f64((u64(1) << bits) - 1));
  let clear: u64 = 0;
  for (let rest = twosOf(mask); rest !== 0; rest &= rest - 1) {
    const pixel = lowestOf(rest);
    const limit = inline.always(limitAt(own, pixel, side));
    const gap = f64x2.mul(f64x2.splat(side), f64x2.sub(inline.always(limitAt(others, pixel, -side)), limit));
    clear |= maskOfTwo(f64x2.gt(f64x2.add(gap, overshoot), isFloat ? floatSpacing(limit) : step), pixel);
  }
  return mask & ~clear;
}
