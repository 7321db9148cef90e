import { UNSET } from '../../geometry/math.js';
import { isDiscarded } from '../fragment/discard.js';
import { DISCARDS, OVERLAY, UNTESTED } from '../raster/constants.js';
import { rankOfKey } from '../raster/job.js';
import type { PassContext } from '../raster/pass.js';
import { Triangle } from '../raster/triangle.js';
import { Face } from './face.js';

/** What a fragment is to its pixel's intended surface. */
export type Relation = 'intended' | 'clear' | 'seam' | 'contender' | 'rival' | 'ignored' | 'untested';

/** A drawn triangle, and what it leaves at the pixel being judged. Instances are pooled. */
export class Fragment {
  /** The run that `triangle` is set up from. */
  run = -1;
  readonly triangle = new Triangle();
  readonly face = new Face();

  /** The contested pixels of the current block that it covers: rows 0 to 3, and 4 to 7, a byte each. */
  upperMask = 0;
  lowerMask = 0;
  /** The last block that used it. */
  stamp = -1;

  margin = UNSET;
  key = UNSET;
  q = UNSET;
  rank = UNSET;
  passed = false;
  relation: Relation = 'clear';
  /** For an overlay: whether it belongs in front of the intended surface. */
  isInFront = false;

  get writes(): boolean {
    return (this.triangle.kind & OVERLAY) === 0;
  }

  get isTested(): boolean {
    return (this.triangle.kind & UNTESTED) === 0;
  }

  /** Takes its other values at the pixel that `key` is for. False if masking or fading discards it there. */
  sample(context: PassContext, x: number, y: number): boolean {
    const face = this.face.setUp(context, this.triangle.source);
    this.q = face.surface.qAt(x, y);
    this.rank = rankOfKey(context.job, this.key);
    return !(this.triangle.kind & DISCARDS && isDiscarded(context.job, face.paint, x, y));
  }
}
