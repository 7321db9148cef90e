import {
  FRACTION_BITS,
  HEADROOM,
  NEEDS_CLIPPING,
  NEEDS_MARGIN,
  NO_TILES,
  ONE_PIXEL,
  OUTSIDE,
  PIXEL_CENTRE,
  RUN_BOUNDS,
  RUN_END,
  RUN_FIRST,
  RUN_INDEX_SHIFT,
  RUN_VERTEX,
  RUN_WORDS,
  SMALL_MARGIN_SPAN,
  TILE_SHIFT,
  TINY_MARGIN_SPAN,
} from '../../../raster/constants';
import * as R from '../../records';
import { bins, height, indices, margins, runs, scratch, search, vertices, width } from '../state';
import { firstInBin } from './planes';

// Of the run in hand: where triangle 0 would have its indices, and the vertex that index 0 stands for.
let runIndices: usize = 0;
let runVertices: usize = 0;

function selectMesh(indexShift: i32, firstVertex: u32): void {
  runIndices = indices + 4 * indexShift;
  runVertices = vertices + 16 * firstVertex;
}

/** Makes one of the bin's runs the one that `vertexOf` reads, and returns its address. */
export function selectRun(step: u32): usize {
  const run = runs + 4 * RUN_WORDS * load<u32>(bins + 4 * (firstInBin + step));
  selectMesh(load<i32>(run, 4 * RUN_INDEX_SHIFT), load<u32>(run, 4 * RUN_VERTEX));
  return run;
}

export function vertexOf(triangle: u32, corner: u32): v128 {
  return v128.load(runVertices + 16 * load<u32>(runIndices + 12 * triangle + 4 * corner));
}

/** The first column, first row, last column and last row whose centres lie between two corners. */
export function pixelBox(low: v128, high: v128): v128 {
  const inwards = i32x4(PIXEL_CENTRE - 1, PIXEL_CENTRE - 1, -PIXEL_CENTRE, -PIXEL_CENTRE);
  return i32x4.shr_s(i32x4.add(i64x2.shuffle(low, high, 0, 2), inwards), FRACTION_BITS);
}

/** Twice the signed area, from two edges. */
function areaOf(ab: v128, ac: v128): i64 {
  return (
    i64(i32x4.extract_lane(ab, 0)) * i64(i32x4.extract_lane(ac, 1)) -
    i64(i32x4.extract_lane(ac, 0)) * i64(i32x4.extract_lane(ab, 1))
  );
}

/** `tileBoundsOf` of src/render/raster/classify.ts. `low` and `high` are the least and greatest of the three vertices. */
function tileBoundsOf(a: v128, b: v128, c: v128, low: v128, high: v128, culledSign: i64, limits: v128): u32 {
  if (i32x4.extract_lane(low, 0) === OUTSIDE) {
    const shared = i32x4.extract_lane(high, 0) === OUTSIDE && i32x4.extract_lane(v128.and(a, v128.and(b, c)), 1) !== 0;
    return shared ? NO_TILES : NEEDS_CLIPPING;
  }
  const box = i32x4.min_s(
    i32x4.max_s(inline.always(pixelBox(low, high)), i32x4(0, 0, i32.MIN_VALUE, i32.MIN_VALUE)),
    limits,
  );
  const empty = i32x4.bitmask(i32x4.gt_s(box, i64x2.shuffle(box, box, 1, 1)));
  const area = inline.always(areaOf(i32x4.sub(b, a), i32x4.sub(c, a)));
  if ((empty | i32(area === 0) | i32(area * culledSign > 0)) !== 0) return NO_TILES;
  const tiles = i32x4.shr_u(box, TILE_SHIFT);
  const words = i16x8.narrow_i32x4_u(tiles, tiles);
  return i32x4.extract_lane(i8x16.narrow_i16x8_u(words, words), 0);
}

/** One of the object's `MarginTerms`. */
function term(at: i32): f32 {
  return load<f32>(scratch + 4 * at);
}

function isWithin(size: v128, pixels: i32): bool {
  return (i32x4.bitmask(i32x4.gt_s(size, i32x4.splat(ONE_PIXEL * pixels))) & 3) === 0;
}

/** `marginOf` of src/render/raster/classify.ts. `size` is that of the triangle's bounding box. */
function marginOf(a: v128, b: v128, c: v128, size: v128): f32 {
  const least = f32x4.pmin(a, f32x4.pmin(b, c));
  const most = f32x4.pmax(a, f32x4.pmax(b, c));
  const range = f32x4.extract_lane(most, 2) - f32x4.extract_lane(least, 2);
  const largestKey = f32x4.extract_lane(f32x4.pmax(most, f32x4.neg(least)), 2);
  const inverse = f32x4.extract_lane(most, 3);
  const shared =
    term(R.CONSTANT) + term(R.PER_KEY) * largestKey + (term(R.LINEAR) + term(R.QUADRATIC) * inverse) * inverse;
  if (inline.always(isWithin(size, TINY_MARGIN_SPAN))) return f32(HEADROOM) * range + shared;
  const across = f32(i32x4.extract_lane(size, 0) + i32x4.extract_lane(size, 1)) * f32(ONE_PIXEL);
  const altitude = abs(f32(inline.always(areaOf(i32x4.sub(b, a), i32x4.sub(c, a))))) / across;
  const share: f32 = ((term(R.SNAP_PIXELS) + term(R.DRIFT_PIXELS) * inverse) * 4) / altitude;
  return min<f32>(share, f32(HEADROOM)) * (range + shared) + shared;
}

/** `classifyTriangles` of src/render/raster/classify.ts. In a search, the object's terms are at the start of `scratch`. */
export function classify(first: u32, end: u32, firstRun: u32, indexShift: i32, firstVertex: u32, culledSign: i32): u32 {
  const limits = i32x4(i32.MAX_VALUE, i32.MAX_VALUE, width - 1, height - 1);
  const smallSpan = term(R.NEEDS_PLANE) ? -1 : SMALL_MARGIN_SPAN;
  let count = firstRun;
  let previous: u32 = NO_TILES;
  let run = runs;
  selectMesh(indexShift, firstVertex);

  for (let triangle = first; triangle < end; triangle++) {
    const a = inline.always(vertexOf(triangle, 0));
    const b = inline.always(vertexOf(triangle, 1));
    const c = inline.always(vertexOf(triangle, 2));
    const low = i32x4.min_s(a, i32x4.min_s(b, c));
    const high = i32x4.max_s(a, i32x4.max_s(b, c));
    const bounds = inline.always(tileBoundsOf(a, b, c, low, high, culledSign, limits));
    const continues = bounds === previous;
    previous = bounds;
    if (bounds === NO_TILES) continue;
    if (!continues) {
      run = runs + 4 * RUN_WORDS * count++;
      store<u32>(run, triangle, 4 * RUN_FIRST);
      store<u32>(run, bounds, 4 * RUN_BOUNDS);
      store<i32>(run, indexShift, 4 * RUN_INDEX_SHIFT);
      store<u32>(run, firstVertex, 4 * RUN_VERTEX);
    }
    store<u32>(run, triangle + 1, 4 * RUN_END);
    if (!search) continue;

    const size = i32x4.sub(high, low);
    const isSmall = bounds !== NEEDS_CLIPPING && inline.always(isWithin(size, smallSpan));
    store<f32>(margins + 4 * triangle, isSmall ? inline.always(marginOf(a, b, c, size)) : f32(NEEDS_MARGIN));
  }
  return count;
}
