import { NEEDS_CLIPPING, RUN_BOUNDS, RUN_END, RUN_FIRST, RUN_WORDS } from './constants.js';
import type { Store } from './layout.js';

/** Consecutive tiles, in reading order, whose bins are filled. */
export interface Batch {
  firstTile: number;
  endTile: number;
}

function countRuns({ runs, tilesX }: Store, counts: Uint32Array, first: number, end: number): void {
  for (let run = first; run < end; run++) {
    const bounds = runs[RUN_WORDS * run + RUN_BOUNDS];
    for (let row = (bounds >>> 8) & 255; row <= bounds >>> 24; row++) {
      for (let column = bounds & 255; column <= ((bounds >>> 16) & 255); column++) counts[row * tilesX + column]++;
    }
  }
}

function addToBins({ bins, runs, tilesX }: Store, cursors: Uint32Array, batch: Batch, run: number): void {
  const bounds = runs[RUN_WORDS * run + RUN_BOUNDS];
  for (let row = (bounds >>> 8) & 255; row <= bounds >>> 24; row++) {
    const last = Math.min(row * tilesX + ((bounds >>> 16) & 255), batch.endTile - 1);
    for (let tile = Math.max(row * tilesX + (bounds & 255), batch.firstTile); tile <= last; tile++)
      bins[cursors[tile]++] = run;
  }
}

/** In draw order: clipped triangles take the place of their source. */
function fillBins(store: Store, runCount: number, clippedCount: number, batch: Batch): void {
  const { runs, layout } = store;
  const cursors = store.binStarts.slice();
  const end = layout.triangles + clippedCount;
  for (let run = 0, clipped = layout.triangles; run < runCount; run++) {
    if (runs[RUN_WORDS * run + RUN_BOUNDS] !== NEEDS_CLIPPING) addToBins(store, cursors, batch, run);
    while (clipped < end && runs[RUN_WORDS * clipped + RUN_FIRST] < runs[RUN_WORDS * run + RUN_END])
      addToBins(store, cursors, batch, clipped++);
  }
}

/** Sorts runs into the tiles that they reach, as many tiles at a time as there is room for. */
export function* binRuns(store: Store, runCount: number, clippedCount: number, firstTile = 0): Generator<Batch> {
  const { binStarts, layout } = store;
  const counts = new Uint32Array(store.tilesX * store.tilesY);
  countRuns(store, counts, 0, runCount);
  countRuns(store, counts, layout.triangles, layout.triangles + clippedCount);
  for (let tile = firstTile; tile < counts.length; ) {
    const first = tile;
    binStarts[first] = 0;
    for (; tile < counts.length && binStarts[tile] + counts[tile] <= store.bins.length; tile++)
      binStarts[tile + 1] = binStarts[tile] + counts[tile];
    const batch = { firstTile: first, endTile: tile };
    fillBins(store, runCount, clippedCount, batch);
    yield batch;
  }
}
