// The path for fine meshes: four small triangles are set up at once, one a lane, into a record in `scratch`.
// The arithmetic is that of triangle.ts and small.ts.

import { FRACTION_BITS, ONE_PIXEL } from '../../../raster/constants';
import { scratch } from '../state';
import { vertexOf } from './classify';
import { isHidden } from './coarse';
import { drawFour } from './depth-test';
import { FINE, greatestLane, ROW } from './planes';
import { greatestDirectKey, leastDirectKey } from './ranks';
import { keysOf, masked } from './triangle';

/** Under this many pixels across and down, a triangle can take this path. */
const FINE_SPAN = 12;

// The record: a vector for each integer field, and two for each float64 one.
const PIXEL = FINE;
const WIDTH = FINE + 16;
const HEIGHT = FINE + 32;
/** For each edge: its value at the first pixel, and its change a column and a row. */
const EDGES = FINE + 48;
const ORIGIN_KEY = FINE + 192;
const SLOPE_X = FINE + 224;
const SLOPE_Y = FINE + 256;
const FROM_X = FINE + 288;
const FROM_Y = FINE + 320;

export const TOO_LARGE = 0;
export const HIDDEN = 1;
export const READY = 2;
/** Ready, and every key is its own rank. */
export const READY_DIRECT = 3;

function storeEdge(record: usize, fromX: v128, fromY: v128, toX: v128, toY: v128, flip: v128): void {
  const stepX = i32x4.sub(v128.xor(i32x4.sub(fromY, toY), flip), flip);
  const stepY = i32x4.sub(v128.xor(i32x4.sub(toX, fromX), flip), flip);
  // Negative for a top or a left edge.
  const side = i32x4.sub(i32x4.shr_s(i32x4.neg(stepY), 31), i32x4.add(stepX, stepX));
  const bias = v128.not(i32x4.shr_s(side, 31));
  const value = i32x4.sub(bias, i32x4.add(i32x4.mul(stepX, fromX), i32x4.mul(stepY, fromY)));
  v128.store(record, i32x4.shr_s(value, FRACTION_BITS), EDGES);
  v128.store(record, stepX, EDGES + 16);
  v128.store(record, stepY, EDGES + 32);
}

/** Stores the key planes of the two triangles in the low lanes. */
function storePlanes(
  record: usize,
  ax: v128,
  ay: v128,
  abX: v128,
  abY: v128,
  acX: v128,
  acY: v128,
  area: v128,
  aKey: v128,
  bKey: v128,
  cKey: v128,
): void {
  const origin = f64x2.promote_low_f32x4(aKey);
  const abKey = f64x2.sub(f64x2.promote_low_f32x4(bKey), origin);
  const acKey = f64x2.sub(f64x2.promote_low_f32x4(cKey), origin);
  const perPixel = f64x2.div(f64x2.splat(ONE_PIXEL), f64x2.convert_low_i32x4_s(area));
  const alongX = f64x2.sub(
    f64x2.mul(abKey, f64x2.convert_low_i32x4_s(acY)),
    f64x2.mul(acKey, f64x2.convert_low_i32x4_s(abY)),
  );
  const alongY = f64x2.sub(
    f64x2.mul(acKey, f64x2.convert_low_i32x4_s(abX)),
    f64x2.mul(abKey, f64x2.convert_low_i32x4_s(acX)),
  );
  v128.store(record, origin, ORIGIN_KEY);
  v128.store(record, f64x2.mul(alongX, perPixel), SLOPE_X);
  v128.store(record, f64x2.mul(alongY, perPixel), SLOPE_Y);
  v128.store(record, f64x2.mul(f64x2.convert_low_i32x4_s(ax), f64x2.splat(-1.0 / ONE_PIXEL)), FROM_X);
  v128.store(record, f64x2.mul(f64x2.convert_low_i32x4_s(ay), f64x2.splat(-1.0 / ONE_PIXEL)), FROM_Y);
}

function upper(v: v128): v128 {
  return i64x2.shuffle(v, v, 1, 1);
}

/** The least of each of four vectors, one a lane. */
function leastOfEach(a: v128, b: v128, c: v128, d: v128): v128 {
  const ab = i32x4.min_s(i32x4.shuffle(a, b, 0, 4, 1, 5), i32x4.shuffle(a, b, 2, 6, 3, 7));
  const cd = i32x4.min_s(i32x4.shuffle(c, d, 0, 4, 1, 5), i32x4.shuffle(c, d, 2, 6, 3, 7));
  return i32x4.min_s(i64x2.shuffle(ab, cd, 0, 2), i64x2.shuffle(ab, cd, 1, 3));
}

// One corner of four triangles, a field a vector.
let xs = i32x4.splat(0);
let ys = i32x4.splat(0);
let keys = i32x4.splat(0);

function loadCorners(first: u32, corner: u32): void {
  const p = inline.always(vertexOf(first, corner));
  const q = inline.always(vertexOf(first, corner + 3));
  const r = inline.always(vertexOf(first, corner + 6));
  const s = inline.always(vertexOf(first, corner + 9));
  const pq = i32x4.shuffle(p, q, 0, 4, 1, 5);
  const rs = i32x4.shuffle(r, s, 0, 4, 1, 5);
  xs = i64x2.shuffle(pq, rs, 0, 2);
  ys = i64x2.shuffle(pq, rs, 1, 3);
  keys = i64x2.shuffle(i32x4.shuffle(p, q, 2, 6, 3, 7), i32x4.shuffle(r, s, 2, 6, 3, 7), 0, 2);
}

/** Sets up four triangles from `first` on. `centreX` and `centreY` are the centre of the tile's first pixel. */
export function setUpFour(first: u32, centreX: v128, centreY: v128, margins: v128): i32 {
  inline.always(loadCorners(first, 0));
  let ax = i32x4.sub(xs, centreX);
  let ay = i32x4.sub(ys, centreY);
  const aKey = keys;
  inline.always(loadCorners(first, 1));
  let bx = i32x4.sub(xs, centreX);
  let by = i32x4.sub(ys, centreY);
  const bKey = keys;
  inline.always(loadCorners(first, 2));
  let cx = i32x4.sub(xs, centreX);
  let cy = i32x4.sub(ys, centreY);
  const cKey = keys;

  const zero = i32x4.splat(0);
  let minX = i32x4.neg(i32x4.shr_s(i32x4.neg(i32x4.min_s(ax, i32x4.min_s(bx, cx))), FRACTION_BITS));
  let minY = i32x4.neg(i32x4.shr_s(i32x4.neg(i32x4.min_s(ay, i32x4.min_s(by, cy))), FRACTION_BITS));
  let maxX = i32x4.shr_s(i32x4.max_s(ax, i32x4.max_s(bx, cx)), FRACTION_BITS);
  let maxY = i32x4.shr_s(i32x4.max_s(ay, i32x4.max_s(by, cy)), FRACTION_BITS);
  const span = i32x4.max_s(i32x4.sub(maxX, minX), i32x4.sub(maxY, minY));
  if (i32x4.bitmask(i32x4.sub(span, i32x4.splat(FINE_SPAN))) !== 15) return TOO_LARGE;
  minX = i32x4.max_s(minX, zero);
  minY = i32x4.max_s(minY, zero);
  maxX = i32x4.min_s(maxX, i32x4.splat(63));
  maxY = i32x4.min_s(maxY, i32x4.splat(63));

  const leastKeys = f32x4.pmin(aKey, f32x4.pmin(bKey, cKey));
  const start = -inline.always(greatestLane(f32x4.sub(margins, leastKeys)));
  if (
    inline.always(isHidden(start, i32x4.abs(inline.always(leastOfEach(minX, minY, i32x4.neg(maxX), i32x4.neg(maxY))))))
  )
    return HIDDEN;
  const low = f32x4.lt(leastKeys, f32x4.splat(leastDirectKey));
  const high = f32x4.gt(f32x4.pmax(aKey, f32x4.pmax(bKey, cKey)), f32x4.splat(greatestDirectKey));
  const outcome = i32x4.bitmask(v128.or(low, high)) === 0 ? READY_DIRECT : READY;

  const record = scratch;
  v128.store(record, i32x4.add(i32x4.mul(minY, i32x4.splat(i32(ROW))), i32x4.shl(minX, 2)), PIXEL);
  v128.store(record, i32x4.shl(i32x4.sub(maxX, minX), 2), WIDTH);
  v128.store(record, i32x4.mul(i32x4.sub(maxY, minY), i32x4.splat(i32(ROW))), HEIGHT);

  // From here on, coordinates are from the centre of each triangle's first pixel.
  const left = i32x4.shl(minX, FRACTION_BITS);
  const top = i32x4.shl(minY, FRACTION_BITS);
  ax = i32x4.sub(ax, left);
  bx = i32x4.sub(bx, left);
  cx = i32x4.sub(cx, left);
  ay = i32x4.sub(ay, top);
  by = i32x4.sub(by, top);
  cy = i32x4.sub(cy, top);
  const abX = i32x4.sub(bx, ax);
  const abY = i32x4.sub(by, ay);
  const acX = i32x4.sub(cx, ax);
  const acY = i32x4.sub(cy, ay);
  const area = i32x4.sub(i32x4.mul(abX, acY), i32x4.mul(acX, abY));
  const flip = i32x4.shr_s(area, 31);
  inline.always(storeEdge(record, ax, ay, bx, by, flip));
  inline.always(storeEdge(record + 48, bx, by, cx, cy, flip));
  inline.always(storeEdge(record + 96, cx, cy, ax, ay, flip));
  inline.always(storePlanes(record, ax, ay, abX, abY, acX, acY, area, aKey, bKey, cKey));
  // biome-ignore format: the line above, for the other two lanes
  inline.always(storePlanes(record + 16, upper(ax), upper(ay), upper(abX), upper(abY), upper(acX), upper(acY), upper(area), upper(aKey), upper(bKey), upper(cKey)));
  return outcome;
}

/** Draws one of the record's triangles, in strips four pixels wide. `lanes` is 0, 1, 2, 3 and `pair` is 0.0, 1.0. */
export function drawFine(mode: i32, tracking: bool, which: u32, margin: v128, id: v128, lanes: v128, pair: v128): void {
  const ints = scratch + 4 * which;
  const floats = scratch + 8 * which;
  const one = f64x2.shuffle(pair, pair, 1, 1);
  const height = load<u32>(ints, HEIGHT);
  let strip = scratch + load<u32>(ints, PIXEL);
  const lastStrip = strip + load<u32>(ints, WIDTH);
  let along = lanes;
  let columns = f64x2.add(v128.load64_splat(floats, FROM_X), pair);
  for (;;) {
    const slopeX = v128.load64_splat(floats, SLOPE_X);
    const low = f64x2.mul(slopeX, columns);
    const high = f64x2.mul(slopeX, f64x2.add(columns, f64x2.add(one, one)));
    let edge0 = i32x4.add(v128.load32_splat(ints, EDGES), i32x4.mul(v128.load32_splat(ints, EDGES + 16), along));
    let edge1 = i32x4.add(v128.load32_splat(ints, EDGES + 48), i32x4.mul(v128.load32_splat(ints, EDGES + 64), along));
    let edge2 = i32x4.add(v128.load32_splat(ints, EDGES + 96), i32x4.mul(v128.load32_splat(ints, EDGES + 112), along));
    let y = v128.load64_splat(floats, FROM_Y);
    for (let pixel = strip; ; pixel += ROW) {
      const row = f64x2.add(v128.load64_splat(floats, ORIGIN_KEY), f64x2.mul(v128.load64_splat(floats, SLOPE_Y), y));
      const four = inline.always(masked(inline.always(keysOf(row, low, high)), edge0, edge1, edge2));
      inline.always(drawFour(mode, tracking, pixel, four, margin, id));
      if (pixel >= strip + height) break;
      y = f64x2.add(y, one);
      edge0 = i32x4.add(edge0, v128.load32_splat(ints, EDGES + 32));
      edge1 = i32x4.add(edge1, v128.load32_splat(ints, EDGES + 80));
      edge2 = i32x4.add(edge2, v128.load32_splat(ints, EDGES + 128));
    }
    strip += 16;
    if (strip > lastStrip) return;
    along = i32x4.add(along, i32x4.splat(4));
    columns = f64x2.add(columns, f64x2.splat(4));
  }
}
