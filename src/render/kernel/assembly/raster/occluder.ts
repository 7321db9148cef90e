// Skips a large triangle that lies behind one that covers the whole tile. Unlike a block's one coarse depth, this can
// tell close, tilted layers apart. A plane is held as its values at the tile's two upper and two lower corners.

import { TILE } from '../../../raster/constants';
import { search } from '../state';
import { cornerEdges, fromOrigin, originKey, slopes, toLeastCorner } from './triangle';

/** One key plane is behind another if it is so by this share of the key, which float64 rounding cannot undo. */
const SLACK = 1e-10;

/** The nearest triangle that covers the tile. */
let upperKeys = f64x2.splat(0);
let lowerKeys = f64x2.splat(0);
let ownMargin = f64x2.splat(0);
/** An interval that starts past this tells the search nothing: it is after the occluder's, or two others start sooner. */
let upperLimit = f64x2.splat(0);
let lowerLimit = f64x2.splat(0);

export function clearOccluder(): void {
  upperKeys = lowerKeys = upperLimit = lowerLimit = f64x2.splat(Infinity);
  ownMargin = f64x2.splat(0);
}

function isBeyond(keys: v128, others: v128): v128 {
  return f64x2.gt(f64x2.sub(keys, others), f64x2.mul(f64x2.abs(keys), f64x2.splat(SLACK)));
}

function isNearer(upper: v128, lower: v128, otherUpper: v128, otherLower: v128): bool {
  const sum = f64x2.extract_lane(upper, 0) + f64x2.extract_lane(lower, 1);
  return sum < f64x2.extract_lane(otherUpper, 0) + f64x2.extract_lane(otherLower, 1);
}

function offerLimit(upper: v128, lower: v128): void {
  if (!isNearer(upper, lower, upperLimit, lowerLimit)) return;
  upperLimit = upper;
  lowerLimit = lower;
}

function coversTile(): bool {
  return i32x4.bitmask(i32x4.add(cornerEdges(), toLeastCorner(TILE))) === 0;
}

/** Whether the triangle in hand can be skipped. If not, it may become the occluder. */
export function isOccluded(searchMargin: f32): bool {
  const side = f64(TILE);
  const margin = f64x2.splat(searchMargin);
  const columns = f64x2.mul(
    f64x2.shuffle(slopes, slopes, 0, 0),
    f64x2.add(f64x2.shuffle(fromOrigin, fromOrigin, 0, 0), f64x2(0, side)),
  );
  const top = f64x2.extract_lane(fromOrigin, 1);
  const upper = f64x2.add(f64x2.splat(originKey + f64x2.extract_lane(slopes, 1) * top), columns);
  const lower = f64x2.add(f64x2.splat(originKey + f64x2.extract_lane(slopes, 1) * (top + side)), columns);
  const upperStarts = f64x2.sub(upper, margin);
  const lowerStarts = f64x2.sub(lower, margin);
  const loses = i64x2.all_true(v128.and(isBeyond(upper, upperKeys), isBeyond(lower, lowerKeys)));
  const isLate = i64x2.all_true(v128.and(f64x2.ge(upperStarts, upperLimit), f64x2.ge(lowerStarts, lowerLimit)));
  if (loses && (isLate || !search)) return true;
  if (!coversTile()) return false;

  offerLimit(
    f64x2.pmax(upperStarts, f64x2.sub(upperKeys, ownMargin)),
    f64x2.pmax(lowerStarts, f64x2.sub(lowerKeys, ownMargin)),
  );
  offerLimit(f64x2.add(upper, margin), f64x2.add(lower, margin));
  if (isNearer(upper, lower, upperKeys, lowerKeys)) {
    upperKeys = upper;
    lowerKeys = lower;
    ownMargin = margin;
  }
  return false;
}
