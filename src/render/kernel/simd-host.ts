// What the SIMD kernel asks of TypeScript: exact geometry, and all that needs a material. So those formulas stand once.

import { isPlain } from '../../scene/material/face-point.js';
import { isUniform, isUnlikeAllOver, looksUnlike } from '../../scene/material/look.js';
import { Face } from '../analysis/face.js';
import { lowestBit } from '../analysis/gather.js';
import { onlyMeet } from '../analysis/meeting.js';
import { comparePull, isIgnored } from '../analysis/relations.js';
import { blendPixel, overlayColor } from '../fragment/blend.js';
import { isDiscarded, keepsBlock } from '../fragment/discard.js';
import type { PassContext } from '../raster/pass.js';
import type { ScreenPlane } from '../raster/surface.js';
import type { Tile } from '../raster/tile.js';
import * as R from './records.js';

/** Thousands of times what rounding can do to a sum of three terms. */
const PLANE_ROUNDING = 1e-12;

/** The functions of assembly/host.ts. Those that take a block's `left` and `top` act on the pixels in `mask`. */
export class SimdHost {
  tile!: Tile;
  private context!: PassContext;
  private records!: Float64Array;
  /** Rows 0 to 3 of a block, and 4 to 7, a byte each. */
  private mask!: Int32Array;
  private readonly faces: Face[] = [];

  beginPass(context: PassContext): void {
    const { buffer, byteOffset } = context.store.scratch.kernel;
    this.context = context;
    this.records = new Float64Array(buffer, byteOffset + R.RECORDS_AT, (R.RECORD_COUNT * R.RECORD_BYTES) / 8);
    this.mask = new Int32Array(buffer, byteOffset + R.MASK_AT, 2);
  }

  describe(record: number, source: number): void {
    if (record === this.faces.length) this.faces.push(new Face());
    const { surface } = this.faces[record].setUp(this.context, source);
    const { records } = this;
    const at = (record * R.RECORD_BYTES) >> 3;
    this.writePlane(at + R.Q_ORIGIN / 8, surface.q, true);
    records[at + R.MIN_Q / 8] = surface.minQ;
    records[at + R.MAX_Q / 8] = surface.maxQ;
    records[at + R.Q_ROUNDING / 8] = PLANE_ROUNDING * surface.q.largest(this.context.job.view);
    records[at + R.NEAREST / 8] = surface.nearest;
    records[at + R.FARTHEST / 8] = surface.farthest;
    records[at + R.NORMAL_X / 8] = surface.normalX;
    records[at + R.NORMAL_Y / 8] = surface.normalY;
    records[at + R.NORMAL_Z / 8] = surface.normalZ;
    records[at + R.CLEARANCE / 8] = surface.clearance;
    records[at + R.IS_DEGENERATE / 8] = surface.isDegenerate ? 1 : 0;
    records[at + R.TOLERANCE / 8] = surface.draw.placement.coplanarTolerance;
    records[at + R.HAS_BOUND / 8] = 0;
  }

  describeBound(record: number): void {
    const { surface, bound } = this.faces[record];
    const { records } = this;
    const at = (record * R.RECORD_BYTES) >> 3;
    records[at + R.HAS_BOUND / 8] = 1;
    records[at + R.SHIFT / 8] = bound.shift;
    records[at + R.SNAPPING / 8] = bound.snapping;
    records[at + R.ROUNDING / 8] = bound.rounding;
    records[at + R.APART / 8] = bound.apart;
    this.writePlane(at + R.SPREAD_ORIGIN / 8, bound.spread, bound.hasSpread);
    records[at + R.SPREAD_SNAPPING / 8] = bound.spreadSnapping;
    records[at + R.SPREAD_ROUNDING / 8] = bound.spreadRounding;
    records[at + R.DEPTH_OFFSET / 8] = bound.offset;
    records[at + R.OVERSHOOT / 8] = bound.overshoot;
    records[at + R.PROJECTION_OFFSET / 8] = surface.draw.projection.offset;
    records[at + R.PROJECTION_SLOPE / 8] = surface.draw.projection.slope;
    this.writePlane(at + R.BENT_ORIGIN / 8, bound.bent, true);
  }

  traitsOf(firstRecord: number, secondRecord: number): number {
    const first = this.faces[firstRecord];
    const second = this.faces[secondRecord];
    const pull = comparePull(second, first);
    const traits = pull < 0 ? R.SECOND_PULLED : pull > 0 ? R.FIRST_PULLED : 0;
    if (isIgnored(this.context.ignored, first, second)) return traits | R.IGNORED;
    if (onlyMeet(this.context.job.view, first.surface, second.surface)) return traits | R.ONLY_MEET;
    if (isUnlikeAllOver(first.state, second.state)) return traits | R.LOOKS_UNLIKE;
    if (!isUniform(first.state) || !isUniform(second.state)) return traits;
    return (
      traits | (looksUnlike(first.paint.pointAt(0, 0), second.paint.pointAt(0, 0)) ? R.LOOKS_UNLIKE : R.LOOKS_ALIKE)
    );
  }

  dropDiscarded(record: number, left: number, top: number): void {
    const { job } = this.context;
    const { paint } = this.faces[record];
    if (keepsBlock(job, paint, left, top)) return;
    for (let half = 0; half < 2; half++) {
      for (let rest = this.mask[half]; rest !== 0; rest &= rest - 1) {
        const bit = lowestBit(rest);
        if (isDiscarded(job, paint, left + (bit & 7), top + 4 * half + (bit >> 3))) this.mask[half] ^= 1 << bit;
      }
    }
  }

  dropAlike(firstRecord: number, secondRecord: number, left: number, top: number): void {
    const under = this.faces[firstRecord].paint;
    const over = this.faces[secondRecord].paint;
    for (let half = 0; half < 2; half++) {
      for (let rest = this.mask[half]; rest !== 0; rest &= rest - 1) {
        const bit = lowestBit(rest);
        const x = left + (bit & 7);
        const y = top + 4 * half + (bit >> 3);
        if (!looksUnlike(under.pointAt(x, y), over.pointAt(x, y))) this.mask[half] ^= 1 << bit;
      }
    }
  }

  /** Blends an overlay into the intended picture, and if `isDrawn` into the drawn one too. */
  blend(record: number, left: number, top: number, isDrawn: number): void {
    const { paint, state } = this.faces[record];
    const { planes, shift } = this.tile;
    const varies = !isPlain(state);
    let color = varies ? 0 : overlayColor(paint, left, top);
    for (let half = 0; half < 2; half++) {
      for (let rest = this.mask[half]; rest !== 0; rest &= rest - 1) {
        const bit = lowestBit(rest);
        const x = left + (bit & 7);
        const y = top + 4 * half + (bit >> 3);
        if (varies) color = overlayColor(paint, x, y);
        blendPixel(planes, shift + y * planes.stride + x, isDrawn ? color : 0, color);
      }
    }
  }

  private writePlane(at: number, plane: ScreenPlane, isUsed: boolean): void {
    this.records[at] = isUsed ? plane.origin : 0;
    this.records[at + 1] = isUsed ? plane.perX : 0;
    this.records[at + 2] = isUsed ? plane.perY : 0;
  }
}
