// Overlays are surfaces that write no depth, and glass outside its own job. They are drawn once the depth
// buffer is finished, which gives what drawing them in order gives: one that came before a pixel's winner is painted
// over in any case.

import { clamp } from '../../geometry/math.js';
import { DISCARDS, OVERLAY, TRANSLUCENT, UNTESTED } from '../raster/constants.js';
import { BLENDED, COVERED, HAS_INTENDED, VANISHED } from '../raster/flags.js';
import { clearRank, type Job, rankOfKey } from '../raster/job.js';
import type { Planes, Store } from '../raster/layout.js';
import { placeOf, state, type Tile, walkBin } from '../raster/tile.js';
import { isDiscarded } from './discard.js';
import { lightOn, type Paint, packColor } from './paint.js';

/** Lays premultiplied RGBA bytes over others. */
export function over(top: number, bottom: number): number {
  if (bottom === 0) return top;
  const through = 255 - (top >>> 24);
  let result = 0;
  for (let shift = 0; shift < 32; shift += 8) {
    const sum = ((top >>> shift) & 255) + (((((bottom >>> shift) & 255) * through + 127) / 255) | 0);
    result |= Math.min(sum, 255) << shift;
  }
  return result;
}

const color = new Float64Array(4);

/** The premultiplied colour that an overlay lays over a pixel. */
export function overlayColor(paint: Paint, x: number, y: number): number {
  paint.colorAt(x, y, color);
  const alpha = paint.surface.draw.placement.state.material.alphaMode === 'blend' ? clamp(color[3], 0, 1) : 1;
  const bytes = packColor(color, lightOn(paint.surface));
  let premultiplied = Math.round(255 * alpha) << 24;
  for (let shift = 0; shift < 24; shift += 8) premultiplied |= Math.round(((bytes >> shift) & 255) * alpha) << shift;
  return premultiplied;
}

/** Lays one colour over a pixel as it is drawn, and another as it is intended. */
export function blendPixel(
  { flags, blend, intendedBlend }: Planes,
  pixel: number,
  drawn: number,
  intended: number,
): void {
  if ((drawn | intended) === 0) return;
  const isBare = (flags[pixel] & BLENDED) === 0;
  blend[pixel] = isBare ? drawn : over(drawn, blend[pixel] | 0);
  intendedBlend[pixel] = isBare ? intended : over(intended, intendedBlend[pixel] | 0);
  flags[pixel] |= BLENDED;
}

/** Tests and blends a tile's overlays, and marks as contested the pixels where the test could go either way. */
export function blendTile(store: Store, job: Job, tile: Tile, paintOf: (source: number) => Paint): void {
  const { ranks, ids, ends, firstStarts, secondStarts } = state;
  const { planes } = tile;
  const cleared = clearRank(job);
  walkBin(store, job, tile, OVERLAY, false, (triangle, y, left, right) => {
    const { source, kind } = triangle;
    const margin = job.search ? triangle.marginIn(store) : 0;
    const paint = paintOf(source);
    for (let x = left; x <= right; x++) {
      if (kind & DISCARDS && isDiscarded(job, paint, x, y)) continue;
      const at = placeOf(x, y);
      const key = triangle.keyAt(x, triangle.rowKey(y));
      const rank = rankOfKey(job, key);
      const hasWinner = ranks[at] < cleared || (job.drawsClearCode && ranks[at] === cleared);
      const winner = hasWinner ? ids[at] : 0;
      const stored = hasWinner ? ranks[at] : cleared;
      const passes =
        kind & UNTESTED || rank < stored || (rank === stored && (hasWinner ? job.lastWins : job.drawsClearCode));
      const isClose = key - margin <= ends[at] && key + margin > firstStarts[at];
      if (!(kind & UNTESTED) && (isClose || (!passes && !hasWinner))) secondStarts[at] = -Infinity;
      if (!passes || source < winner) continue;

      const pixel = tile.shift + y * planes.stride + x;
      const own = overlayColor(paint, x, y);
      blendPixel(planes, pixel, own, own);
      if (hasWinner && kind & TRANSLUCENT) continue;
      planes.ids[pixel] = source + 1;
      planes.intended[pixel] = winner;
      planes.flags[pixel] = (planes.flags[pixel] & ~VANISHED) | COVERED | HAS_INTENDED;
    }
  });
}
