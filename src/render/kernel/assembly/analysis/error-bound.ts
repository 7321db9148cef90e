import { HEADROOM } from '../../../raster/constants';
import * as R from '../../records';
import { count } from '../counters';
import { describeBound } from '../host';
import { lowestOf, maskOfTwo, twosOf } from '../masks';
import { HORIZON_Q, mappedDepth, steepnessOver } from '../raster/curve';
import { swayOf } from '../raster/key-plane';
import { bits, curveAtPixel, curveAtVertex, height, isFloat, orthographic, reversed, width } from '../state';
import { CENTRE_Q, centreOf, FACE, GREATEST_Q, LEAST_Q, planeAt, Q_SLACK, Q_SLOPES, qAt, RECORD } from './fragment';

/** More than float64 loses, as a share of the terms: through a curve, and in a few sums. */
const CURVE_ROUNDING: f64 = 1e-13;
const SUM_ROUNDING: f64 = 1e-14;

function curveDepth(q: v128): v128 {
  const depth = inline.always(
    mappedDepth(orthographic ? q : f64x2.div(f64x2.splat(-1), f64x2.pmin(q, f64x2.splat(HORIZON_Q)))),
  );
  return reversed ? f64x2.neg(depth) : depth;
}

function straightDepth(record: usize, q: v128): v128 {
  return f64x2.add(
    v128.load64_splat(record, R.PROJECTION_OFFSET),
    f64x2.mul(v128.load64_splat(record, R.PROJECTION_SLOPE), q),
  );
}

/** `ErrorBound.limit`, for two pixels. */
function limitAt(curved: bool, record: usize, pixel: i32, side: f64): v128 {
  const sides = f64x2.splat(side);
  const q = inline.always(qAt(record, pixel));
  const end = load<f64>(record + (side < 0 ? R.MIN_Q : R.MAX_Q));
  const shift = load<f64>(record, R.SHIFT);
  const room = f64x2.add(
    f64x2.mul(sides, f64x2.sub(f64x2.splat(end), q)),
    f64x2.splat(2 * shift * (orthographic ? 1 : end * end)),
  );
  const spread = f64x2.abs(inline.always(planeAt(record + R.SPREAD_ORIGIN, pixel)));
  const shifted = f64x2.div(
    f64x2.mul(orthographic ? f64x2.splat(1) : f64x2.abs(q), f64x2.splat(shift)),
    v128.load64_splat(record, R.CLEARANCE),
  );
  const within = f64x2.pmin(f64x2.add(v128.load64_splat(record, R.SNAPPING), shifted), room);
  const moved = f64x2.add(
    q,
    f64x2.mul(sides, f64x2.add(within, f64x2.mul(spread, v128.load64_splat(record, R.SPREAD_SNAPPING)))),
  );

  let depth = curved ? inline.always(curveDepth(moved)) : inline.always(straightDepth(record, moved));
  if (curved && curveAtVertex)
    depth = f64x2.add(
      depth,
      f64x2.sub(inline.always(planeAt(record + R.BENT_ORIGIN, pixel)), inline.always(curveDepth(q))),
    );
  const rounding = f64x2.sub(v128.load64_splat(record, R.ROUNDING), f64x2.mul(v128.load64_splat(record, R.APART), q));
  const error = f64x2.add(rounding, f64x2.mul(spread, v128.load64_splat(record, R.SPREAD_ROUNDING)));
  const limit = f64x2.add(f64x2.add(depth, f64x2.mul(sides, error)), v128.load64_splat(record, R.DEPTH_OFFSET));
  return f64x2.pmin(f64x2.pmax(limit, f64x2.splat(reversed ? -1 : 0)), f64x2.splat(reversed ? 0 : 1));
}

/** `codeSpacing` of a float32 buffer. */
function floatSpacing(depth: v128): v128 {
  const power = f64x2.pmax(v128.and(depth, f64x2.splat(Infinity)), f64x2.splat(f32.MIN_NORMAL_VALUE));
  return f64x2.mul(power, f64x2.splat(f32.EPSILON));
}

function clearPixels(curved: bool, own: usize, others: usize, side: f64, overshoot: f64, step: f64, mask: u64): u64 {
  let clear: u64 = 0;
  for (let rest = twosOf(mask); rest !== 0; rest &= rest - 1) {
    const pixel = lowestOf(rest);
    const limit = inline.always(limitAt(curved, own, pixel, side));
    const gap = f64x2.mul(f64x2.splat(side), f64x2.sub(inline.always(limitAt(curved, others, pixel, -side)), limit));
    const spacing = isFloat ? inline.always(floatSpacing(limit)) : f64x2.splat(step);
    clear |= maskOfTwo(f64x2.gt(f64x2.add(gap, f64x2.splat(overshoot)), spacing), pixel);
  }
  return clear;
}

/** More than float64 can be off in a curve's plane of depth, and in the curve. */
function bentRounding(record: usize): f64 {
  const steps = f64x2.mul(f64x2.abs(v128.load(record, R.BENT_SLOPES)), f64x2(f64(width), f64(height)));
  const origin = abs(load<f64>(record, R.BENT_ORIGIN));
  return CURVE_ROUNDING * (1 + origin + f64x2.extract_lane(steps, 0) + f64x2.extract_lane(steps, 1));
}

/** The least and the most by which `limitAt` leaves the triangle's plane of depth, over the block. */
function errorRange(fragment: usize, side: f64): v128 {
  const record = load<usize>(fragment, RECORD);
  const q = v128.load(fragment, LEAST_Q);
  const sizes = orthographic ? f64x2.splat(1) : f64x2.neg(f64x2.shuffle(q, q, 1, 0));
  const spreadCentre = abs(inline.always(centreOf(record + R.SPREAD_ORIGIN)));
  const spreadSway = HEADROOM * inline.always(swayOf(v128.load(record, R.SPREAD_SLOPES)));
  const spread = f64x2.pmax(f64x2(spreadCentre - spreadSway, spreadCentre + spreadSway), f64x2.splat(0));
  const perSize = f64x2.splat(load<f64>(record, R.SHIFT) / load<f64>(record, R.CLEARANCE));
  const room =
    side < 0
      ? load<f64>(fragment, LEAST_Q) - load<f64>(record, R.MIN_Q)
      : load<f64>(record, R.MAX_Q) - load<f64>(fragment, GREATEST_Q);
  const within = f64x2.pmin(
    f64x2.add(v128.load64_splat(record, R.SNAPPING), f64x2.mul(sizes, perSize)),
    f64x2(room, Infinity),
  );
  // A curve's plane of depth does not follow q, and is spared its slack.
  const slack = curveAtVertex ? CURVE_ROUNDING * f64x2.extract_lane(f64x2.abs(q), 0) : load<f64>(fragment, Q_SLACK);
  const moved = f64x2.add(
    f64x2.add(within, f64x2(-slack, slack)),
    f64x2.mul(spread, v128.load64_splat(record, R.SPREAD_SNAPPING)),
  );
  const rounding = f64x2.add(
    v128.load64_splat(record, R.ROUNDING),
    f64x2.mul(v128.load64_splat(record, R.APART), sizes),
  );
  const error = f64x2.add(rounding, f64x2.mul(spread, v128.load64_splat(record, R.SPREAD_ROUNDING)));
  if (!curveAtVertex) return f64x2.add(f64x2.mul(moved, v128.load64_splat(record, R.PROJECTION_SLOPE)), error);
  const most = f64x2.extract_lane(moved, 1);
  const steepness = steepnessOver(f64x2.add(q, f64x2(-most, most)));
  return f64x2.add(
    f64x2.add(f64x2.mul(moved, steepness), error),
    f64x2.mul(f64x2(-1, 1), f64x2.splat(bentRounding(record))),
  );
}

function centreDepth(fragment: usize): f64 {
  const record = load<usize>(fragment, RECORD);
  if (curveAtVertex) return inline.always(centreOf(record + R.BENT_ORIGIN)) + load<f64>(record, R.DEPTH_OFFSET);
  const straight =
    load<f64>(record, R.PROJECTION_OFFSET) + load<f64>(record, R.PROJECTION_SLOPE) * load<f64>(fragment, CENTRE_Q);
  return straight + load<f64>(record, R.DEPTH_OFFSET);
}

function depthSlopes(fragment: usize): v128 {
  if (curveAtVertex) return v128.load(load<usize>(fragment, RECORD), R.BENT_SLOPES);
  return f64x2.mul(v128.load(fragment, Q_SLOPES), v128.load64_splat(load<usize>(fragment, RECORD), R.PROJECTION_SLOPE));
}

/** Where depth is a plane: 1 if the codes could tie all over the block, -1 if nowhere, and 0 if that takes the pixels. */
function couldTieByCorners(intended: usize, other: usize, side: f64, overshoot: f64, step: f64): i32 {
  const ownError = inline.always(errorRange(intended, side));
  const errors = f64x2.add(ownError, inline.always(errorRange(other, -side)));
  const depth = centreDepth(intended);
  const gap = side * (centreDepth(other) - depth);
  // The sums here are not those of `limitAt`, and round otherwise.
  const rounding =
    SUM_ROUNDING * (abs(load<f64>(load<usize>(intended, RECORD), R.PROJECTION_OFFSET)) + abs(gap) + abs(depth));
  const sway = inline.always(swayOf(f64x2.sub(depthSlopes(intended), depthSlopes(other)))) + rounding;
  const ownSway = inline.always(swayOf(depthSlopes(intended))) + f64x2.extract_lane(ownError, 1) + rounding;
  // Limits are clamped to the buffer's range.
  const size = reversed ? -depth : depth;
  const spacings = isFloat
    ? floatSpacing(f64x2.pmax(f64x2(size - ownSway, size + ownSway), f64x2.splat(0)))
    : f64x2.splat(step);
  const widest = f64x2.extract_lane(spacings, 1) - overshoot;
  if (size + ownSway < 1 && gap + sway - f64x2.extract_lane(errors, 0) <= f64x2.extract_lane(spacings, 0)) return 1;
  const isUnclamped = size - ownSway > widest && size + ownSway < 1 - widest;
  return isUnclamped && gap - sway - f64x2.extract_lane(errors, 1) > widest ? -1 : 0;
}

/** `couldTie` of src/render/analysis/judge.ts. */
export function couldTieIn(intended: usize, other: usize, side: f64, mask: u64): u64 {
  count(R.TESTS_MADE, 1);
  const own = load<usize>(intended, RECORD);
  const others = load<usize>(other, RECORD);
  if (load<f64>(own, R.HAS_BOUND) === 0) describeBound(load<u32>(intended, FACE));
  if (load<f64>(others, R.HAS_BOUND) === 0) describeBound(load<u32>(other, FACE));
  const overshoot = min(side * (load<f64>(others, R.OVERSHOOT) - load<f64>(own, R.OVERSHOOT)), 0);
  const step = 1 / f64((u64(1) << bits) - 1);
  const outcome = curveAtPixel ? 0 : couldTieByCorners(intended, other, side, overshoot, step);
  if (outcome !== 0) {
    count(R.TESTS_BY_CORNERS, 1);
    return outcome > 0 ? mask : 0;
  }
  if (curveAtPixel || curveAtVertex)
    return mask & ~inline.always(clearPixels(true, own, others, side, overshoot, step, mask));
  return mask & ~inline.always(clearPixels(false, own, others, side, overshoot, step, mask));
}
