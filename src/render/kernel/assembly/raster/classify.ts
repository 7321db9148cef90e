import {
  NEEDS_CLIPPING,
  NEEDS_MARGIN,
  NO_TILES,
  OUTSIDE,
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
import { height, indices, margins, runs, search, vertices, width } from '../state';

// Of the run in hand: where triangle 0 would have its indices, and the vertex that index 0 stands for.
let runIndices: usize = 0;
let runVertices: usize = 0;

function selectMesh(indexShift: i32, firstVertex: u32): void {
  runIndices = indices + 4 * indexShift;
  runVertices = vertices + 16 * firstVertex;
}

/** Makes a run the one that `vertexOf` reads, and returns its address. */
export function selectRun(number: u32): usize {
  const run = runs + 4 * RUN_WORDS * number;
  selectMesh(load<i32>(run, 4 * RUN_INDEX_SHIFT), load<u32>(run, 4 * RUN_VERTEX));
  return run;
}

export function vertexOf(triangle: u32, corner: u32): v128 {
  return v128.load(runVertices + 16 * load<u32>(runIndices + 12 * triangle + 4 * corner));
}

/** The first column, first row, last column and last row whose centres lie between two corners. */
export function pixelBox(low: v128, high: v128): v128 {
  return i32x4.shr_s(i32x4.add(i64x2.shuffle(low, high, 0, 2), i32x4(127, 127, -128, -128)), 8);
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

/** `classifyTriangles` of src/render/raster/classify.ts. The margin's terms are as in its `MarginTerms`. */
export function classify(
  first: u32,
  end: u32,
  firstRun: u32,
  indexShift: i32,
  firstVertex: u32,
  culledSign: i32,
  constant: f32,
  perKey: f32,
  linear: f32,
  quadratic: f32,
  snapPixels: f32,
  driftPixels: f32,
  needsPlane: bool,
): u32 {
  const limits = i32x4(i32.MAX_VALUE, i32.MAX_VALUE, width - 1, height - 1);
  const smallSpan = needsPlane ? i32x4.splat(-1) : i32x4.splat(256 * SMALL_MARGIN_SPAN);
  const tinySpan = i32x4.splat(256 * TINY_MARGIN_SPAN);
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

    let margin = f32(NEEDS_MARGIN);
    if (bounds !== NEEDS_CLIPPING && (i32x4.bitmask(i32x4.gt_s(i32x4.sub(high, low), smallSpan)) & 3) === 0) {
      const least = f32x4.pmin(a, f32x4.pmin(b, c));
      const most = f32x4.pmax(a, f32x4.pmax(b, c));
      const range = f32x4.extract_lane(most, 2) - f32x4.extract_lane(least, 2);
      const largestKey = f32x4.extract_lane(f32x4.pmax(most, f32x4.neg(least)), 2);
      const inverse = f32x4.extract_lane(most, 3);
      const shared = constant + perKey * largestKey + (linear + quadratic * inverse) * inverse;
      const size = i32x4.sub(high, low);
      margin = 1.001 * range + shared;
      if ((i32x4.bitmask(i32x4.gt_s(size, tinySpan)) & 3) !== 0) {
        const across = f32(i32x4.extract_lane(size, 0) + i32x4.extract_lane(size, 1)) * 256;
        const altitude = abs(f32(inline.always(areaOf(i32x4.sub(b, a), i32x4.sub(c, a))))) / across;
        const share: f32 = ((snapPixels + driftPixels * inverse) * 4) / altitude;
        margin = min<f32>(share, 1.001) * (range + shared) + shared;
      }
    }
    store<f32>(margins + 4 * triangle, margin);
  }
  return count;
}
