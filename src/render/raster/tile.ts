// The reference rasterizer: a row and a pixel at a time.
//
// Its search gives each fragment an interval: its key, plus and minus its triangle's margin. A pixel is contested
// unless one interval lies wholly before all the others. That needs three numbers a pixel at any overdraw.

import type { Rectangle } from '../../scene/model.js';
import { CUT_OUT, OPAQUE, RUN_END, RUN_FIRST, RUN_WORDS, TILE, TILE_PIXELS } from './constants.js';
import { COVERED, VANISHED } from './flags.js';
import { clearRank, type Job, rankOfKey } from './job.js';
import type { Planes, Store } from './layout.js';
import { Triangle } from './triangle.js';

/** One tile, and where its pixels go. */
export interface Tile extends Rectangle {
  index: number;
  planes: Planes;
  /** Pixel (x, y) of the image is entry `shift + y * planes.stride + x` of `planes`. */
  shift: number;
}

/** The first pass draws straight into the frame, and the others into the thread's scratch. */
export const planesOf = (store: Store, job: Job): Planes => (job.role === 'first' ? store.frame : store.scratch.planes);

export function tileOf(store: Store, job: Job, index: number): Tile {
  const left = (index % store.tilesX) * TILE;
  const top = Math.floor(index / store.tilesX) * TILE;
  const planes = planesOf(store, job);
  return {
    index,
    left,
    top,
    width: Math.min(TILE, job.view.width - left),
    height: Math.min(TILE, job.view.height - top),
    planes,
    shift: planes === store.frame ? 0 : -top * TILE - left,
  };
}

/** What is known of the tile being drawn, by `placeOf` a pixel. */
export const state = {
  ranks: new Float64Array(TILE_PIXELS),
  ids: new Uint32Array(TILE_PIXELS),
  /** Of the intervals seen at each pixel: the least end, and the two least starts. */
  ends: new Float64Array(TILE_PIXELS),
  firstStarts: new Float64Array(TILE_PIXELS),
  secondStarts: new Float64Array(TILE_PIXELS),
};

export const placeOf = (x: number, y: number): number => (y % TILE) * TILE + (x % TILE);

/** The pixels of row `y` that a triangle covers, from `left` to `right`. */
type SpanVisitor = (triangle: Triangle, y: number, left: number, right: number) => void;

const triangle = new Triangle();

function visitSpans(tile: Tile, visit: SpanVisitor): void {
  const { edges } = triangle;
  const minX = Math.max(triangle.minX, tile.left);
  const maxX = Math.min(triangle.maxX, tile.left + tile.width - 1);
  const bottom = Math.min(triangle.maxY, tile.top + tile.height - 1);
  for (let y = Math.max(triangle.minY, tile.top); y <= bottom; y++) {
    let left = minX;
    let right = maxX;
    for (let edge = 0; edge < 9; edge += 3) {
      const a = edges[edge];
      const rest = edges[edge + 1] * y + edges[edge + 2];
      // Where the edge crosses the row. The sums are small enough for the division to round to the right side.
      if (a > 0) left = Math.max(left, Math.ceil(-rest / a));
      else if (a < 0) right = Math.min(right, Math.floor(rest / -a));
      else if (rest < 0) right = -1;
    }
    if (left <= right) visit(triangle, y, left | 0, right | 0);
  }
}

/** Visits the spans of a tile's triangles of some kinds, in draw order or `backwards`. */
export function walkBin(
  store: Store,
  job: Job,
  tile: Tile,
  kinds: number,
  backwards: boolean,
  visit: SpanVisitor,
): void {
  const first = store.binStarts[tile.index];
  const count = store.binStarts[tile.index + 1] - first;
  for (let step = 0; step < count; step++) {
    const run = store.bins[first + (backwards ? count - 1 - step : step)];
    const start = store.runs[RUN_WORDS * run + RUN_FIRST];
    const length = store.runs[RUN_WORDS * run + RUN_END] - start;
    if ((store.kinds[store.owners[start]] & kinds) === 0) continue;
    for (let along = 0; along < length; along++) {
      triangle.setUp(store, job, run, start + (backwards ? length - 1 - along : along));
      if (triangle.coverageOf(tile.left, tile.top, TILE) >= 0) visitSpans(tile, visit);
    }
  }
}

function writeTile(job: Job, { planes, shift, left, top, width, height }: Tile): void {
  const { ranks, ids } = state;
  const { depth, ids: shown, flags, stride } = planes;
  const cleared = clearRank(job);
  const { drawsClearCode } = job;
  for (let y = 0; y < height; y++) {
    let target = shift + (top + y) * stride + left;
    for (let pixel = y * TILE; pixel < y * TILE + width; pixel++, target++) {
      const rank = ranks[pixel];
      const drawn = rank < cleared || (drawsClearCode && rank === cleared);
      depth[target] = Math.abs(drawn ? rank : cleared);
      shown[target] = drawn ? ids[pixel] : 0;
      flags[target] = drawn ? COVERED : rank === cleared ? COVERED | VANISHED : 0;
    }
  }
}

/** Whether the fragment stage throws a triangle's fragment away. */
type Discard = (source: number, x: number, y: number) => boolean;

function drawSpan(
  store: Store,
  job: Job,
  own: Triangle,
  y: number,
  left: number,
  right: number,
  discards: Discard,
): void {
  const { ranks, ids, ends, firstStarts, secondStarts } = state;
  const margin = job.search ? own.marginIn(store) : 0;
  const rowKey = own.rowKey(y);
  const isCutOut = (own.kind & CUT_OUT) !== 0;
  for (let x = left, pixel = placeOf(left, y); x <= right; x++, pixel++) {
    const key = own.keyAt(x, rowKey);
    const start = key - margin;
    if (start > ends[pixel] || (isCutOut && discards(own.source, x, y))) continue;
    if (job.search) {
      secondStarts[pixel] = Math.min(secondStarts[pixel], Math.max(start, firstStarts[pixel]));
      firstStarts[pixel] = Math.min(firstStarts[pixel], start);
    }
    if (key + margin < ends[pixel]) ends[pixel] = key + margin;
    const rank = rankOfKey(job, key);
    if (rank >= ranks[pixel]) continue;
    ranks[pixel] = rank;
    ids[pixel] = own.source + 1;
  }
}

/** Draws the triangles that write depth, and writes the tile's depth, ids and flags. */
export function drawTile(store: Store, job: Job, tile: Tile, discards: Discard): void {
  state.ranks.fill(Infinity);
  state.ends.fill(Number.MAX_VALUE);
  state.firstStarts.fill(Infinity);
  state.secondStarts.fill(Infinity);
  // Under less-equal the last of equal codes wins, which is the first of them when drawn backwards.
  walkBin(store, job, tile, OPAQUE | CUT_OUT, job.lastWins, (own, y, left, right) =>
    drawSpan(store, job, own, y, left, right, discards),
  );
  writeTile(job, tile);
}

/** Writes a bit for each contested pixel. A vanished one counts too, since its id does not say what should show. */
export function markContested(job: Job, contested: Uint8Array): void {
  const { ranks, ends, secondStarts } = state;
  const vanished = job.drawsClearCode ? Number.NaN : clearRank(job);
  contested.fill(0);
  for (let pixel = 0; pixel < TILE_PIXELS; pixel++) {
    if (secondStarts[pixel] > ends[pixel] && ranks[pixel] !== vanished) continue;
    const x = pixel % TILE;
    const y = pixel >> 6;
    contested[(y >> 3) * 64 + (x >> 3) * 8 + (y & 7)] |= 1 << (x & 7);
  }
}
