import { curveGain, curveIsLog, curveScale, curveShift, orthographic, reversed } from '../state';

function mulAdd(a: v128, b: v128, constant: f64): v128 {
  return f64x2.add(f64x2.splat(constant), f64x2.mul(a, b));
}

/** `log` of src/geometry/math.ts, on two lanes. */
function log(x: v128): v128 {
  const biased = i64x2.shr_u(f64x2.mul(x, f64x2.splat(Math.SQRT2)), 52);
  const mantissa = f64x2.mul(x, i64x2.shl(i64x2.sub(i64x2.splat(2046), biased), 52));
  const exponent = f64x2.sub(f64x2.convert_low_i32x4_s(i32x4.shuffle(biased, biased, 0, 2, 0, 2)), f64x2.splat(1023));
  const one = f64x2.splat(1);
  const s = f64x2.div(f64x2.sub(mantissa, one), f64x2.add(mantissa, one));
  const t = f64x2.mul(s, s);
  let series = mulAdd(t, f64x2.splat(1.0 / 17), 1.0 / 15);
  series = mulAdd(t, mulAdd(t, mulAdd(t, series, 1.0 / 13), 1.0 / 11), 1.0 / 9);
  series = mulAdd(t, mulAdd(t, mulAdd(t, mulAdd(t, series, 1.0 / 7), 1.0 / 5), 1.0 / 3), 1);
  return f64x2.add(f64x2.mul(exponent, f64x2.splat(Math.LN2)), f64x2.mul(f64x2.add(s, s), series));
}

/** In perspective, a q over this is at the horizon or past it. */
export const HORIZON_Q: f64 = -1e-60;
const LEAST_LOG_ARGUMENT: f64 = 1e-6;

/** `mappedDepth` of src/render/raster/job.ts, for two float64 distances. */
export function mappedDepth(distance: v128): v128 {
  let depth = mulAdd(distance, f64x2.splat(curveGain), curveShift);
  const least = f64x2.splat(LEAST_LOG_ARGUMENT);
  if (curveIsLog) depth = f64x2.mul(f64x2.splat(curveScale), inline.always(log(f64x2.pmax(depth, least))));
  return reversed ? f64x2.sub(f64x2.splat(1), depth) : depth;
}

/** The least and the most that depth can rise with q, between two values of q. NaN where the curve is not smooth. */
export function steepnessOver(q: v128): v128 {
  const distances = orthographic ? q : f64x2.div(f64x2.splat(-1), q);
  const inner = mulAdd(f64x2.shuffle(distances, distances, 1, 0), f64x2.splat(curveGain), curveShift);
  const perDistance = curveIsLog ? f64x2.div(f64x2.splat(curveScale * curveGain), inner) : f64x2.splat(curveGain);
  const isSmooth =
    (orthographic || f64x2.extract_lane(q, 1) < HORIZON_Q) &&
    (!curveIsLog || f64x2.extract_lane(inner, 1) > LEAST_LOG_ARGUMENT);
  if (!isSmooth || curveGain <= 0 || f64x2.extract_lane(perDistance, 0) <= 0) return f64x2.splat(f64.NaN);
  return orthographic ? perDistance : f64x2.mul(perDistance, f64x2.mul(distances, distances));
}

/** Two pairs of float64, rounded to four float32. */
export function narrow(low: v128, high: v128): v128 {
  return i64x2.shuffle(f32x4.demote_f64x2_zero(low), f32x4.demote_f64x2_zero(high), 0, 2);
}
