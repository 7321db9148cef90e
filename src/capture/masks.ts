// What each draw's shader, stencil or scissor throws away.

import type { CapturedDraw } from '../formats/capture/format.js';
import type { Rectangle } from '../scene/model.js';
import { intersection, pixelBoundsOf, scissorOf } from './geometry.js';
import { type Call, garbled, received } from './link.js';
import type { PixelBox, RecordedDraw } from './protocol.js';
import type { PageView } from './views.js';

/** A fragment is taken for a hole only if the nearest one that was kept is surely behind it: by these steps of a
 * 24-bit buffer, and by this share of its distance. */
const MARGIN = { depth: 16 / 0x1000000, distance: 0.002 };

export const pixelsIn = ({ width, height }: Rectangle): number => width * height;

/** The draw whose holes a draw has: its own, or under an `equal` test those of its pre-pass. */
function cutterOf({ draw, prePass }: PageView['draws'][number]): RecordedDraw | undefined {
  if (draw.test === 'equal' && prePass?.discards) return prePass;
  const bounds = pixelBoundsOf(draw);
  return draw.discards || pixelsIn(intersection(bounds, scissorOf(draw))) < pixelsIn(bounds) ? draw : undefined;
}

const pixelBoxOf = ({ left, top, width, height }: Rectangle): PixelBox => [left, top, width, height];

/** Under this many pixels are asked for at a time, to spare the page's memory. */
const BATCH_PIXELS = 32 << 20;

export async function addMasks(call: Call, canvas: number, view: PageView, draws: CapturedDraw[]): Promise<void> {
  const { mapping, direction, lens } = view;
  // Depth that is reversed in a float buffer is fine all the way, and a margin in steps would swallow it.
  const steps = direction < 0 && view.last.zeroToOne && !lens.orthographic ? 0 : direction * MARGIN.depth;
  const nearestOf = (depth: number): number => {
    const distance = Math.min(mapping.distanceOf(depth - steps), mapping.far, 1e38);
    return distance - MARGIN.distance * Math.abs(distance);
  };
  const waiting = view.draws.flatMap((placed, at) => {
    const cutter = cutterOf(placed);
    if (!cutter) return [];
    return {
      number: cutter.number,
      mask: intersection(pixelBoundsOf(placed.draw), scissorOf(placed.draw)),
      draw: draws[at],
    };
  });
  for (const { draw, mask } of waiting) Object.assign(draw, { mask, nearest: new Float32Array(pixelsIn(mask)) });

  for (let rest = waiting.filter(({ mask }) => pixelsIn(mask) > 0); rest.length > 0; ) {
    const numbers = new Set<number>();
    let pixels = 0;
    const batch = rest.filter(({ number, mask }) => {
      if (pixels >= BATCH_PIXELS || numbers.has(number)) return false;
      pixels += pixelsIn(mask);
      return numbers.add(number);
    });
    const taken = new Set(batch);
    rest = rest.filter((own) => !taken.has(own));
    const solos = batch.map(({ number, mask }) => ({ number, box: pixelBoxOf(mask) }));
    const runs = new Float32Array((await received(call, call('depths', canvas, solos))).bytes);
    let from = 0;
    for (const { nearest } of batch.map(({ draw }) => draw)) {
      for (let to = 0; to < nearest.length; from++) {
        const run = runs[from];
        if (!(run >= 0 || Number.isInteger(run))) garbled();
        if (run >= 0) nearest[to] = nearestOf(run);
        else nearest.fill(Infinity, to, to - run);
        to += run >= 0 ? 1 : -run;
      }
      // Their last bits are noise, which would not deflate.
      const bits = new Uint32Array(nearest.buffer);
      for (let at = 0; at < bits.length; at++) bits[at] &= 0xffffe000;
    }
  }
}
