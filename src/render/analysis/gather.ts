import { BLOCK, RUN_END, RUN_FIRST, RUN_WORDS, TILE, VERTEX_WORDS } from '../raster/constants.js';
import type { PassContext } from '../raster/pass.js';
import type { Tile } from '../raster/tile.js';
import { firstPixel, lastPixel, type Triangle, vertexOf } from '../raster/triangle.js';
import { Fragment } from './fragment.js';

const BLOCKS_ACROSS = TILE / BLOCK;
const CACHE_SLOTS = 1024;

export const lowestBit = (word: number): number => 31 - Math.clz32(word & -word);

// A mask holds four rows of a block, a byte each. These give the bits from a first to a last row, or column.

function rowBits(first: number, last: number): number {
  if (first > 3 || last < 0) return 0;
  return (-1 << (8 * Math.max(first, 0))) & (-1 >>> (8 * Math.max(3 - last, 0)));
}

function columnBits(first: number, last: number): number {
  return Math.imul((255 << Math.max(first, 0)) & (255 >> Math.max(7 - last, 0)), 0x01010101);
}

/** Which pixels of four rows, from (left, top) on, a triangle covers, among those in `wanted`. */
function coveredBits(triangle: Triangle, left: number, top: number, wanted: number): number {
  let covered = 0;
  const box =
    rowBits(triangle.minY - top, triangle.maxY - top) & columnBits(triangle.minX - left, triangle.maxX - left);
  for (let rest = wanted & box; rest !== 0; rest &= rest - 1) {
    const bit = lowestBit(rest);
    if (triangle.covers(left + (bit & 7), top + (bit >> 3))) covered |= 1 << bit;
  }
  return covered;
}

/** Finds the triangles at a tile's contested pixels, a block at a time, so that memory follows one block's overdraw. */
export class Gatherer {
  /** The current block's triangles in draw order: the first `count` of these. */
  readonly found: Fragment[] = [];
  count = 0;
  /** Two words for each block: its contested pixels in rows 0 to 3, and 4 to 7. */
  contested: Int32Array = new Int32Array(0);

  private context!: PassContext;
  /** For each block: the run and the number of each triangle whose bounding box reaches a contested pixel. */
  private readonly lists: number[][] = Array.from({ length: BLOCKS_ACROSS * BLOCKS_ACROSS }, () => []);
  private readonly lengths = new Int32Array(BLOCKS_ACROSS * BLOCKS_ACROSS);
  /** Neighbouring blocks share triangles, so set-ups are kept. */
  private readonly cache: (Fragment | undefined)[] = new Array(CACHE_SLOTS).fill(undefined);
  private readonly spares: Fragment[] = [];
  private sparesUsed = 0;
  private stamp = 0;

  beginPass(context: PassContext): void {
    const { contested } = context.store.scratch;
    this.context = context;
    this.contested = new Int32Array(contested.buffer, contested.byteOffset, contested.length / 4);
    for (const fragment of this.cache) if (fragment) fragment.run = -1;
  }

  /** Lists the bin's triangles under each contested block that their bounding boxes reach. */
  beginTile(tile: Tile): void {
    const { bins, binStarts, runs } = this.context.store;
    this.lengths.fill(0);
    for (let at = binStarts[tile.index]; at < binStarts[tile.index + 1]; at++) {
      const run = bins[at];
      for (let source = runs[RUN_WORDS * run + RUN_FIRST]; source < runs[RUN_WORDS * run + RUN_END]; source++)
        this.list(tile, run, source);
    }
  }

  gatherBlock(block: number, left: number, top: number): void {
    const upper = this.contested[2 * block];
    const lower = this.contested[2 * block + 1];
    const list = this.lists[block];
    this.stamp = (this.stamp + 1) & 0x3fffffff;
    this.sparesUsed = 0;
    this.count = 0;
    for (let at = 0; at < this.lengths[block]; at += 2) {
      const fragment = this.fragmentFor(list[at], list[at + 1]);
      const { triangle } = fragment;
      const coverage = triangle.coverageOf(left, top, BLOCK);
      if (coverage < 0) continue;
      fragment.upperMask = coverage > 0 ? upper : coveredBits(triangle, left, top, upper);
      fragment.lowerMask = coverage > 0 ? lower : coveredBits(triangle, left, top + 4, lower);
      if ((fragment.upperMask | fragment.lowerMask) === 0) continue;
      if (fragment === this.spares[this.sparesUsed]) this.sparesUsed++;
      fragment.stamp = this.stamp;
      this.found[this.count++] = fragment;
    }
  }

  private list(tile: Tile, run: number, source: number): void {
    const { store } = this.context;
    const { vertexInts } = store;
    const { contested, lists, lengths } = this;
    const a = VERTEX_WORDS * vertexOf(store, run, source, 0);
    const b = VERTEX_WORDS * vertexOf(store, run, source, 1);
    const c = VERTEX_WORDS * vertexOf(store, run, source, 2);
    const left = firstPixel(vertexInts[a], vertexInts[b], vertexInts[c]) - tile.left;
    const right = lastPixel(vertexInts[a], vertexInts[b], vertexInts[c]) - tile.left;
    const top = firstPixel(vertexInts[a + 1], vertexInts[b + 1], vertexInts[c + 1]) - tile.top;
    const bottom = lastPixel(vertexInts[a + 1], vertexInts[b + 1], vertexInts[c + 1]) - tile.top;
    // The box of a large triangle reaches many tiles that the triangle misses.
    const isLarge = right - left > TILE && bottom - top > TILE;
    if (isLarge && this.fragmentFor(run, source).triangle.coverageOf(tile.left, tile.top, TILE) < 0) return;
    for (let row = Math.max(top >> 3, 0); row <= Math.min(bottom >> 3, 7); row++) {
      const upper = rowBits(top - BLOCK * row, bottom - BLOCK * row);
      const lower = rowBits(top - BLOCK * row - 4, bottom - BLOCK * row - 4);
      for (let column = Math.max(left >> 3, 0); column <= Math.min(right >> 3, 7); column++) {
        const block = BLOCKS_ACROSS * row + column;
        const inRows = (contested[2 * block] & upper) | (contested[2 * block + 1] & lower);
        if ((inRows & columnBits(left - BLOCK * column, right - BLOCK * column)) === 0) continue;
        lists[block][lengths[block]++] = run;
        lists[block][lengths[block]++] = source;
      }
    }
  }

  private fragmentFor(run: number, source: number): Fragment {
    const slot = (run + source) % CACHE_SLOTS;
    this.cache[slot] ??= new Fragment();
    let fragment = this.cache[slot];
    if (fragment.run === run && fragment.triangle.source === source) return fragment;
    if (fragment.stamp === this.stamp) {
      this.spares[this.sparesUsed] ??= new Fragment();
      fragment = this.spares[this.sparesUsed];
    }
    const { store, job } = this.context;
    fragment.run = run;
    fragment.triangle.setUp(store, job, run, source);
    fragment.margin = fragment.triangle.marginIn(store);
    return fragment;
  }
}
