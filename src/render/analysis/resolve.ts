import { BLOCK, OPAQUE } from '../raster/constants.js';
import { BLENDED } from '../raster/flags.js';
import type { Planes } from '../raster/layout.js';
import type { PassContext } from '../raster/pass.js';
import type { Tile } from '../raster/tile.js';
import type { Fragment } from './fragment.js';
import { Gatherer } from './gather.js';
import { judgePixel, type Verdict } from './judge.js';

/** A pixel's bit in the mask of its half of a block. */
function bitOf(x: number, y: number): number {
  return 1 << (8 * (y & 3) + (x & 7));
}

export function idOf(fragment: Fragment | undefined): number {
  return fragment === undefined ? 0 : fragment.triangle.source + 1;
}

/** Without the fragments whose intervals no chain of overlaps joins to the front. Those are hidden beyond doubt. */
function withoutHidden(covering: Fragment[]): Fragment[] {
  let end = Infinity;
  for (const { key, margin, triangle } of covering) if (triangle.kind & OPAQUE) end = Math.min(end, key + margin);
  for (let before = -Infinity; before < end; ) {
    before = end;
    for (const { key, margin } of covering) if (key - margin <= end) end = Math.max(end, key + margin);
  }
  return covering.filter(({ key, margin }) => key - margin <= end);
}

function writeVerdict(planes: Planes, pixel: number, verdict: Verdict): void {
  planes.depth[pixel] = Math.abs(verdict.drawn.rank);
  planes.ids[pixel] = idOf(verdict.drawn.shown);
  planes.flags[pixel] = verdict.flags;
  planes.intended[pixel] = idOf(verdict.intended);
  planes.contenders[pixel] = idOf(verdict.closestContender);
  if (!(verdict.flags & BLENDED)) return;
  planes.blend[pixel] = verdict.drawn.blend;
  planes.intendedBlend[pixel] = verdict.intendedBlend;
}

/** Lists the fragments of the pixels that are marked as contested, and has each pixel judged by itself. */
export class Resolver {
  private context!: PassContext;
  private readonly gatherer = new Gatherer();

  beginPass(context: PassContext): void {
    this.context = context;
    this.gatherer.beginPass(context);
  }

  resolveTile(tile: Tile): void {
    const { gatherer } = this;
    const { contested } = gatherer;
    const { planes } = tile;
    if (contested.every((word) => word === 0)) return;
    gatherer.beginTile(tile);
    for (let block = 0; block < 64; block++) {
      if ((contested[2 * block] | contested[2 * block + 1]) === 0) continue;
      const left = tile.left + BLOCK * (block & 7);
      const top = tile.top + BLOCK * (block >> 3);
      gatherer.gatherBlock(block, left, top);
      for (let y = top; y < top + BLOCK; y++) {
        for (let x = left; x < left + BLOCK; x++) {
          if ((contested[2 * block + ((y >> 2) & 1)] & bitOf(x, y)) === 0) continue;
          const fragments = this.sample(withoutHidden(this.covering(x, y)), x, y);
          writeVerdict(planes, tile.shift + y * planes.stride + x, judgePixel(this.context, fragments, x, y));
        }
      }
    }
  }

  /** All of one pixel's fragments, contested or not. They are valid until the next call. */
  inspect(tile: Tile, x: number, y: number): Fragment[] {
    const { gatherer } = this;
    const block = 8 * ((y - tile.top) >> 3) + ((x - tile.left) >> 3);
    gatherer.contested.fill(0);
    gatherer.contested[2 * block + ((y >> 2) & 1)] = bitOf(x, y);
    gatherer.beginTile(tile);
    gatherer.gatherBlock(block, x & ~7, y & ~7);
    return this.sample(this.covering(x, y), x, y);
  }

  /** The triangles that cover a pixel, each with its key there. */
  private covering(x: number, y: number): Fragment[] {
    const { found, count } = this.gatherer;
    const covering: Fragment[] = [];
    for (let at = 0; at < count; at++) {
      const fragment = found[at];
      if (((y & 4 ? fragment.lowerMask : fragment.upperMask) & bitOf(x, y)) === 0) continue;
      fragment.key = fragment.triangle.keyAt(x, fragment.triangle.rowKey(y));
      covering.push(fragment);
    }
    return covering;
  }

  private sample(covering: Fragment[], x: number, y: number): Fragment[] {
    const fragments: Fragment[] = [];
    let source = -1;
    for (const fragment of covering) {
      if (!fragment.sample(this.context, x, y)) continue;
      // Snapping can fold one part of a clipped triangle over the next. They are one fragment, the nearer.
      if (fragment.triangle.source !== source) fragments.push(fragment);
      else if (fragment.rank < fragments[fragments.length - 1].rank) fragments[fragments.length - 1] = fragment;
      source = fragment.triangle.source;
    }
    return fragments;
  }
}
