// Lays a tile of a later pass over the frame.

import { glassDecides, VERDICT } from '../analysis/glass.js';
import { over } from '../fragment/blend.js';
import { BLENDED, CLIPPED, COVERED, HAS_INTENDED } from '../raster/flags.js';
import type { Planes } from '../raster/layout.js';
import type { PassContext } from '../raster/pass.js';
import type { Tile } from '../raster/tile.js';
import { intendedId } from '../report/frame.js';

function mergePixel(tile: Planes, from: number, frame: Planes, to: number): void {
  const isBlended = (tile.flags[from] & BLENDED) !== 0;
  if (tile.flags[from] & HAS_INTENDED && tile.intended[from] === 0 && frame.flags[to] & COVERED) {
    // Nothing here writes depth, so what the farther pass drew and judged stands.
    if (!isBlended) return;
    const under = (frame.flags[to] & BLENDED) !== 0;
    frame.blend[to] = over(tile.blend[from], under ? frame.blend[to] : 0);
    frame.intendedBlend[to] = over(tile.intendedBlend[from], under ? frame.intendedBlend[to] : 0);
    frame.flags[to] |= BLENDED;
    return;
  }
  frame.depth[to] = tile.depth[from];
  frame.ids[to] = tile.ids[from];
  frame.flags[to] = tile.flags[from];
  frame.intended[to] = tile.intended[from];
  frame.contenders[to] = tile.contenders[from];
  if (isBlended) {
    frame.blend[to] = tile.blend[from];
    frame.intendedBlend[to] = tile.intendedBlend[from];
  }
}

function mergeGlass(pass: PassContext, tile: Planes, from: number, frame: Planes, to: number): void {
  const intended = intendedId(tile, from);
  if (intended === 0) return;
  frame.depth[to] = tile.depth[from];
  if (!glassDecides(pass, frame.flags[to], intendedId(frame, to), tile.flags[from], intended)) return;
  frame.flags[to] = (frame.flags[to] & ~VERDICT) | (tile.flags[from] & VERDICT) | HAS_INTENDED;
  frame.intended[to] = intended;
  frame.contenders[to] = tile.contenders[from];
}

export function mergeTile(pass: PassContext, tile: Tile): void {
  const { role } = pass.job;
  const { frame } = pass.store;
  for (let y = 0; y < tile.height; y++) {
    for (let x = 0; x < tile.width; x++) {
      const from = y * tile.planes.stride + x;
      const to = (tile.top + y) * frame.stride + tile.left + x;
      if ((tile.planes.flags[from] & COVERED) === 0) continue;
      if (role === 'nearer') mergePixel(tile.planes, from, frame, to);
      else if (role === 'glass') mergeGlass(pass, tile.planes, from, frame, to);
      else if (role === 'before' || (frame.flags[to] & COVERED) === 0) frame.flags[to] |= CLIPPED;
    }
  }
}
