// How two fragments stand to each other. Each test takes some pixels, and returns those where it holds. It first tries
// to decide for the whole block, from the range that two planes' gap has over it. If it cannot, it does for two pixels
// at a time just what its reference does for one.

import * as R from '../../records';
import { count } from '../counters';
import { lowestOf, maskOfTwo, twosOf } from '../masks';
import { swayOf } from '../raster/key-plane';
import { coplanarCosine, orthographic } from '../state';
import {
  CENTRE_Q,
  GREATEST_Q,
  GREATEST_SIZE,
  LEAST_Q,
  LEAST_SIZE,
  planeAt,
  Q_SLACK,
  Q_SLOPES,
  qAt,
  RECORD,
} from './fragment';

function recordIn(fragment: usize): usize {
  return load<usize>(fragment, RECORD);
}

function slopeGap(a: usize, b: usize): v128 {
  return f64x2.sub(v128.load(a, Q_SLOPES), v128.load(b, Q_SLOPES));
}

/** How far the gap between two planes strays over the block, with their rounding. */
function gapSway(a: usize, b: usize): f64 {
  return (
    inline.always(swayOf(slopeGap(a, b))) + load<f64>(recordIn(a), R.Q_ROUNDING) + load<f64>(recordIn(b), R.Q_ROUNDING)
  );
}

function centreGap(a: usize, b: usize): f64 {
  return abs(load<f64>(a, CENTRE_Q) - load<f64>(b, CENTRE_Q));
}

/** Counts a test that needed no pixel. */
function forAll(result: u64): u64 {
  count(R.TESTS_BY_CORNERS, 1);
  return result;
}

function isSurelyBefore(a: usize, b: usize): bool {
  const gap = load<f64>(b, CENTRE_Q) - load<f64>(a, CENTRE_Q);
  const slack = load<f64>(a, Q_SLACK) + load<f64>(b, Q_SLACK);
  return gap > inline.always(swayOf(slopeGap(a, b))) + slack || load<f64>(a, GREATEST_Q) < load<f64>(b, LEAST_Q);
}

/** Where `a` has the lesser q. With `winsTies`, also where the two are equal. */
export function nearerIn(a: usize, b: usize, mask: u64, winsTies: bool): u64 {
  count(R.TESTS_MADE, 1);
  if (inline.always(isSurelyBefore(b, a))) return forAll(0);
  if (inline.always(isSurelyBefore(a, b))) return forAll(mask);
  // Swapped, the test is the opposite of the one that is wanted.
  const first = recordIn(winsTies ? b : a);
  const second = recordIn(winsTies ? a : b);
  let found: u64 = 0;
  for (let rest = twosOf(mask); rest !== 0; rest &= rest - 1) {
    const pixel = lowestOf(rest);
    found |= maskOfTwo(f64x2.lt(inline.always(qAt(first, pixel)), inline.always(qAt(second, pixel))), pixel);
  }
  return mask & (winsTies ? ~found : found);
}

/** Where `a` is closer to `intended` than `b` is. Of two as close, the one that is drawn first counts. */
export function closerIn(intended: usize, a: usize, b: usize, mask: u64): u64 {
  count(R.TESTS_MADE, 1);
  if (inline.always(isSurelyBefore(b, a)) && inline.always(isSurelyBefore(intended, b))) return forAll(0);
  if (inline.always(isSurelyBefore(a, b)) && inline.always(isSurelyBefore(intended, a))) return forAll(mask);
  let found: u64 = 0;
  for (let rest = twosOf(mask); rest !== 0; rest &= rest - 1) {
    const pixel = lowestOf(rest);
    const q = inline.always(qAt(recordIn(intended), pixel));
    const gapA = f64x2.abs(f64x2.sub(inline.always(qAt(recordIn(a), pixel)), q));
    const gapB = f64x2.abs(f64x2.sub(inline.always(qAt(recordIn(b), pixel)), q));
    found |= maskOfTwo(a < b ? f64x2.le(gapA, gapB) : f64x2.lt(gapA, gapB), pixel);
  }
  return mask & found;
}

function hasDegenerate(first: usize, second: usize): bool {
  return load<f64>(first, R.IS_DEGENERATE) + load<f64>(second, R.IS_DEGENERATE) !== 0;
}

/** The part of `areCoplanar` that holds for a pair at every pixel. */
function couldBeCoplanar(first: usize, second: usize, tolerance: f64): bool {
  const xy = f64x2.mul(v128.load(first, R.NORMAL_X), v128.load(second, R.NORMAL_X));
  const cosine =
    f64x2.extract_lane(xy, 0) +
    f64x2.extract_lane(xy, 1) +
    load<f64>(first, R.NORMAL_Z) * load<f64>(second, R.NORMAL_Z);
  if (hasDegenerate(first, second) || abs(cosine) < coplanarCosine) return false;
  if (load<f64>(first, R.NEAREST) - load<f64>(second, R.FARTHEST) > 2 * tolerance) return false;
  return !(load<f64>(second, R.NEAREST) - load<f64>(first, R.FARTHEST) > 2 * tolerance);
}

function larger(a: f64, b: f64): f64 {
  return f64x2.extract_lane(f64x2.pmax(f64x2.splat(a), f64x2.splat(b)), 0);
}

function toleranceOf(a: usize, b: usize): f64 {
  return larger(load<f64>(recordIn(a), R.TOLERANCE), load<f64>(recordIn(b), R.TOLERANCE));
}

function clearancesOf(a: usize, b: usize): f64 {
  return load<f64>(recordIn(a), R.CLEARANCE) + load<f64>(recordIn(b), R.CLEARANCE);
}

/** Either side of the 2 that the test of one pixel has, by more than it rounds. */
const SURELY_OFF: f64 = 2.001;
const SURELY_WITHIN: f64 = 1.999;

function isSurelyOffPlane(a: usize, b: usize): bool {
  const size = larger(load<f64>(a, GREATEST_SIZE), load<f64>(b, GREATEST_SIZE));
  return (centreGap(a, b) - gapSway(a, b)) * clearancesOf(a, b) > SURELY_OFF * toleranceOf(a, b) * size;
}

function isSurelyWithin(a: usize, b: usize): bool {
  const size = -larger(-load<f64>(a, LEAST_SIZE), -load<f64>(b, LEAST_SIZE));
  return (centreGap(a, b) + gapSway(a, b)) * clearancesOf(a, b) < SURELY_WITHIN * toleranceOf(a, b) * size;
}

export function isSurelyInPlane(a: usize, b: usize): bool {
  return isSurelyWithin(a, b) && couldBeCoplanar(recordIn(a), recordIn(b), toleranceOf(a, b));
}

/** A seam is a pixel wide, and the sway is that of three and a half at least. */
const SEAM_SWAYS: f64 = 1.3;

function isSurelyOffSeam(a: usize, b: usize): bool {
  return centreGap(a, b) > SEAM_SWAYS * gapSway(a, b) && !hasDegenerate(recordIn(a), recordIn(b));
}

/** Whether `b` is behind `a` all over the block, and neither in its plane nor on a seam with it. */
export function isClearlyBehind(a: usize, b: usize): bool {
  return (
    inline.always(isSurelyBefore(a, b)) && inline.always(isSurelyOffPlane(a, b)) && inline.always(isSurelyOffSeam(a, b))
  );
}

/** `areCoplanar`. */
export function coplanarIn(a: usize, b: usize, mask: u64): u64 {
  count(R.TESTS_MADE, 1);
  const first = recordIn(a);
  const second = recordIn(b);
  if (inline.always(isSurelyOffPlane(a, b))) return forAll(0);
  const tolerance = toleranceOf(a, b);
  const clearances = clearancesOf(a, b);
  if (!inline.always(couldBeCoplanar(first, second, tolerance))) return forAll(0);
  if (isSurelyWithin(a, b)) return forAll(mask);

  const clearanceA = v128.load64_splat(first, R.CLEARANCE);
  const clearanceB = v128.load64_splat(second, R.CLEARANCE);
  let found: u64 = 0;
  for (let rest = twosOf(mask); rest !== 0; rest &= rest - 1) {
    const pixel = lowestOf(rest);
    const qa = inline.always(planeAt(first + R.Q_ORIGIN, pixel));
    const qb = inline.always(planeAt(second + R.Q_ORIGIN, pixel));
    const perQ = orthographic
      ? f64x2.splat(clearances)
      : f64x2.add(f64x2.div(clearanceA, f64x2.abs(qb)), f64x2.div(clearanceB, f64x2.abs(qa)));
    const apart = f64x2.mul(f64x2.mul(f64x2.abs(f64x2.sub(qa, qb)), perQ), f64x2.splat(0.5));
    found |= maskOfTwo(f64x2.le(apart, f64x2.splat(tolerance)), pixel);
  }
  return mask & found;
}

/** `isOnSeam`. */
export function seamIn(a: usize, b: usize, mask: u64): u64 {
  count(R.TESTS_MADE, 1);
  if (hasDegenerate(recordIn(a), recordIn(b))) return forAll(mask);
  if (inline.always(isSurelyOffSeam(a, b))) return forAll(0);
  const squares = f64x2.mul(slopeGap(a, b), slopeGap(a, b));
  const steepness = f64x2.splat(f64x2.extract_lane(squares, 0) + f64x2.extract_lane(squares, 1));
  let found: u64 = 0;
  for (let rest = twosOf(mask); rest !== 0; rest &= rest - 1) {
    const pixel = lowestOf(rest);
    const gap = f64x2.sub(
      inline.always(planeAt(recordIn(a) + R.Q_ORIGIN, pixel)),
      inline.always(planeAt(recordIn(b) + R.Q_ORIGIN, pixel)),
    );
    found |= maskOfTwo(f64x2.le(f64x2.mul(gap, gap), steepness), pixel);
  }
  return mask & found;
}
