import { BLOCK } from '../raster/constants.js';
import { COVERED, GLAZED } from '../raster/flags.js';
import { isCoverageOnly, type Job } from '../raster/job.js';
import type { Tile } from '../raster/kernel.js';
import type { Planes, Store } from '../raster/layout.js';
import { pairKey, type Stage } from '../scene/stage.js';
import { EvenBlock } from './even-block.js';
import type { Fragment } from './fragment.js';
import { Gatherer } from './gather.js';
import { Judge } from './judge.js';

/** The parts of a stage that a job does not hold. */
export type Cast = Pick<Stage, 'objects' | 'ignored'>;

/** A pixel's bit in the mask of its half of a block. */
function bitOf(x: number, y: number): number {
  return 1 << (8 * (y & 3) + (x & 7));
}

function idOf(fragment: Fragment | undefined): number {
  return fragment === undefined ? 0 : fragment.triangle.source + 1;
}

/** Lists and judges the fragments of the pixels that a kernel marked. */
export class Resolver {
  judge!: Judge;
  private job!: Job;
  readonly evenBlock = new EvenBlock();
  private readonly gatherer = new Gatherer();
  private readonly covering: Fragment[] = [];
  private coveringCount = 0;

  beginPass(store: Store, job: Job, cast: Cast): void {
    this.job = job;
    this.judge = new Judge(job, new Set(cast.ignored.map(([a, b]) => pairKey(a, b))));
    this.evenBlock.beginPass(job, this.judge);
    this.gatherer.beginPass(store, job, cast.objects);
  }

  resolveTile(tile: Tile): void {
    const { gatherer, evenBlock } = this;
    const { contested } = gatherer;
    const { planes } = tile;
    gatherer.beginTile(tile);
    for (let block = 0; block < 64; block++) {
      if ((contested[2 * block] | contested[2 * block + 1]) === 0) continue;
      const left = tile.left + BLOCK * (block & 7);
      const top = tile.top + BLOCK * (block >> 3);
      gatherer.gatherBlock(block, left, top);
      const isEven = evenBlock.accepts(gatherer, block, left, top);
      for (let y = top; y < top + BLOCK; y++) {
        const mask = (contested[2 * block + ((y >> 2) & 1)] >> (8 * (y & 3))) & 255;
        const first = tile.origin + (y - tile.top) * planes.stride + left - tile.left;
        if (isEven) evenBlock.settle(planes, first, mask, left, y);
        else if (mask !== 0) this.resolveRow(planes, first, mask, left, y);
      }
    }
  }

  /** Lists one pixel's fragments in `judge`, contested or not, and leaves the picture as it is. */
  inspect(tile: Tile, x: number, y: number): void {
    const { gatherer } = this;
    const block = 8 * ((y - tile.top) >> 3) + ((x - tile.left) >> 3);
    gatherer.contested.fill(0);
    gatherer.contested[2 * block + ((y >> 2) & 1)] = bitOf(x, y);
    gatherer.beginTile(tile);
    gatherer.gatherBlock(block, x & ~7, y & ~7);
    this.findCovering(x, y);
    this.collect(x, y);
  }

  private resolveRow(planes: Planes, first: number, mask: number, left: number, y: number): void {
    for (let column = 0; column < BLOCK; column++) {
      if (((mask >> column) & 1) === 0) continue;
      const x = left + column;
      this.findCovering(x, y);
      this.dropHidden();
      this.collect(x, y);
      this.settle(planes, first + column, x, y);
    }
  }

  /** Lists the triangles that cover a pixel in `covering`, each with its key there. */
  private findCovering(x: number, y: number): void {
    const half = (y >> 2) & 1;
    const mask = bitOf(x, y);
    const { found, count } = this.gatherer;
    this.coveringCount = 0;
    for (let at = 0; at < count; at++) {
      const fragment = found[at];
      if (((half === 0 ? fragment.upperMask : fragment.lowerMask) & mask) === 0) continue;
      fragment.key = fragment.triangle.keyAt(x, fragment.triangle.rowKey(y));
      this.covering[this.coveringCount++] = fragment;
    }
  }

  /** Drops the fragments whose intervals no chain of overlaps joins to the front. They are hidden beyond doubt. */
  private dropHidden(): void {
    const { covering, coveringCount } = this;
    let reach = Infinity;
    for (let at = 0; at < coveringCount; at++) {
      const { key, margin, triangle } = covering[at];
      if (!triangle.deferred && key + margin < reach) reach = key + margin;
    }
    for (let before = -Infinity; before < reach; ) {
      before = reach;
      for (let at = 0; at < coveringCount; at++) {
        const { key, margin } = covering[at];
        if (key - margin <= reach && key + margin > reach) reach = key + margin;
      }
    }
    this.coveringCount = 0;
    for (let at = 0; at < coveringCount; at++) {
      if (covering[at].key - covering[at].margin <= reach) covering[this.coveringCount++] = covering[at];
    }
  }

  private collect(x: number, y: number): void {
    const { judge, gatherer } = this;
    let source = -1;
    judge.count = 0;
    for (let at = 0; at < this.coveringCount; at++) {
      const fragment = this.covering[at];
      gatherer.describe(fragment);
      if (!fragment.sample(this.job, x, y)) continue;
      // Snapping can fold one piece of a clipped triangle over the next. They are one fragment, the nearer.
      if (fragment.triangle.source !== source) judge.fragments[judge.count++] = fragment;
      else if (fragment.rank < judge.fragments[judge.count - 1].rank) judge.fragments[judge.count - 1] = fragment;
      source = fragment.triangle.source;
    }
  }

  private settle(planes: Planes, pixel: number, x: number, y: number): void {
    const { judge } = this;
    if (isCoverageOnly(this.job)) {
      planes.flags[pixel] = judge.count > 0 ? COVERED : 0;
      return;
    }
    judge.judge(x, y);
    planes.depth[pixel] = Math.abs(judge.rank);
    planes.ids[pixel] = idOf(judge.shown);
    planes.flags[pixel] = judge.flags;
    planes.truth[pixel] = idOf(judge.intended);
    planes.rivals[pixel] = idOf(judge.closestContender);
    if (judge.flags & GLAZED) {
      planes.glaze[pixel] = judge.glaze;
      planes.trueGlaze[pixel] = judge.trueGlaze;
    }
  }
}
