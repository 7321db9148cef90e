import { over, overlayColor } from '../fragment/blend.js';
import { TRANSLUCENT } from '../raster/constants.js';
import { clearRank, type Job } from '../raster/job.js';
import type { Fragment } from './fragment.js';

/** One pixel, as a GPU leaves it. */
export interface Drawn {
  /** What the depth buffer holds at the end, and who wrote it. */
  rank: number;
  winner: Fragment | undefined;
  shown: Fragment | undefined;
  /** The overlays' colour. */
  blend: number;
}

/** Draws a pixel's fragments in order, and notes in each whether it passed the depth test. */
export function replay(job: Job, fragments: readonly Fragment[], x: number, y: number): Drawn {
  const drawn: Drawn = { rank: clearRank(job), winner: undefined, shown: undefined, blend: 0 };
  for (const fragment of fragments) {
    const passesTie = drawn.winner ? job.lastWins : job.drawsClearCode;
    fragment.passed = !fragment.isTested || fragment.rank < drawn.rank || (passesTie && fragment.rank === drawn.rank);
    if (!fragment.passed) continue;
    if (fragment.writes) {
      drawn.rank = fragment.rank;
      drawn.winner = fragment;
      drawn.shown = fragment;
      drawn.blend = 0;
    } else {
      drawn.blend = over(overlayColor(fragment.face.paint, x, y), drawn.blend);
      if (!drawn.winner || !(fragment.triangle.kind & TRANSLUCENT)) drawn.shown = fragment;
    }
  }
  return drawn;
}
