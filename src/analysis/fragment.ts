import type { Draw } from '../raster/draw.js';
import { type Job, rankOfKey } from '../raster/job.js';
import type { Store } from '../raster/layout.js';
import { Triangle } from '../raster/triangle.js';
import { type SceneObject, writesDepth } from '../scene/stage.js';
import { ErrorBound } from './error-bound.js';
import { Paint } from './paint.js';
import { distanceOf, Surface } from './surface.js';

/** What a fragment is to its pixel's intended surface. */
export type Relation = 'intended' | 'clear' | 'seam' | 'contender' | 'rival' | 'ignored' | 'untested';

/** A 4 by 4 ordered dither. */
const DITHER = [0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5].map((order) => (order + 0.5) / 16);

/** A drawn triangle, and what it leaves at the pixel being judged. Instances are pooled. */
export class Fragment {
  /** The bin entry that `triangle` is set up for. */
  entry = -1;
  readonly triangle = new Triangle();
  margin = 0.5;
  /** Whether the rest is set up too. That costs more, and waits until the triangle is judged. */
  described = false;
  readonly surface = new Surface();
  readonly bound = new ErrorBound();
  readonly paint = new Paint();
  object!: SceneObject;
  writes = true;

  /** The contested pixels of the current block that it covers: rows 0 to 3, and 4 to 7, a byte each. */
  upperMask = 0;
  lowerMask = 0;
  /** The last block that used it. */
  stamp = -1;

  key = 0.5;
  q = 0.5;
  rank = 0.5;
  relation: Relation = 'clear';
  /** For one that writes no depth: 1 if it belongs behind the intended surface, and -1 if in front. */
  side = 1;
  passed = false;
  readonly color = new Float64Array(4);

  describe(store: Store, job: Job, draw: Draw): void {
    const { source } = this.triangle;
    this.surface.setUp(job.view, draw, source - store.firstTriangles[draw.index]);
    this.bound.setUp(job, this.surface);
    this.paint.setUp(job.view, this.surface);
    this.object = draw.placement.object;
    this.writes = writesDepth(this.object);
    this.described = true;
  }

  /** Takes its other values at the pixel that `key` is for. False if masking or fading discards it there. */
  sample(job: Job, x: number, y: number): boolean {
    this.q = this.surface.qAt(x, y);
    if (this.surface.draw.deferred && this.isDiscarded(job, x, y)) return false;
    this.rank = rankOfKey(job, this.key);
    return true;
  }

  private isDiscarded(job: Job, x: number, y: number): boolean {
    if (job.fadeLength > 0) {
      const solidity = (distanceOf(job.view, this.q) - job.fadeFrom) / job.fadeLength;
      if (solidity < DITHER[4 * (y & 3) + (x & 3)]) return true;
    }
    return this.object.material.alphaMode === 'mask' && this.paint.pointAt(x, y).isMaskedAway(this.color);
  }
}
