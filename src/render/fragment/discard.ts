// Masking and fading: which fragments are thrown away before the depth test.

import { BLOCK } from '../raster/constants.js';
import type { Job } from '../raster/job.js';
import { distanceOf } from '../raster/surface.js';
import type { Paint } from './paint.js';

/** A 4 by 4 ordered dither. */
const DITHER = [0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5].map((order) => (order + 0.5) / 16);

const color = new Float64Array(4);

const isMasked = ({ surface }: Paint): boolean => surface.draw.placement.state.material.alphaMode === 'mask';

function solidityAt(job: Job, { surface }: Paint, x: number, y: number): number {
  return (distanceOf(job.view, surface.qAt(x, y)) - job.fadeFrom) / job.fadeLength;
}

export function isDiscarded(job: Job, paint: Paint, x: number, y: number): boolean {
  if (job.fadeLength > 0 && solidityAt(job, paint, x, y) < DITHER[4 * (y & 3) + (x & 3)]) return true;
  return isMasked(paint) && paint.pointAt(x, y).isMaskedAway(color);
}

/** Whether a triangle surely keeps all of a block: it has no mask, and its nearest corner is past the fade. */
export function keepsBlock(job: Job, paint: Paint, left: number, top: number): boolean {
  const { perX, perY } = paint.surface.q;
  const last = BLOCK - 1;
  return !isMasked(paint) && solidityAt(job, paint, left + (perX < 0 ? last : 0), top + (perY < 0 ? last : 0)) >= 1;
}
