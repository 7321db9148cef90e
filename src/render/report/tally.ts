import { sumOf } from '../../lists.js';
import { counted } from '../../words.js';
import { FIGHTING, VANISHED } from '../raster/flags.js';
import { causesOf, censusOf, countsOf } from './census.js';
import type { Buffers } from './frame.js';
import { pairsOf } from './pairs.js';
import type { Report } from './report.js';
import { plainTally, type RowTally } from './row-tally.js';

function vanishedWarning({ plan }: Buffers, pixels: number): string {
  const remedy =
    plan.passes[0].mapping?.at === 'vertex'
      ? 'Write depth per pixel, or use finer triangles where they pass the eye.'
      : 'Raise the near plane, or move the far plane out.';
  const verb = pixels === 1 ? 'shows' : 'show';
  return `${counted(pixels, 'covered pixel')} ${verb} the background: the depth there is the cleared buffer's, and fails the "less" test. ${remedy}`;
}

/** Sums a judged picture up. It reads finished planes only, so the order of the tiles cannot change it. */
export function reportOf(buffers: Buffers, tally: RowTally = plainTally(buffers, buffers.owners)): Report {
  const { scene, plan } = buffers;
  const frameCensus = censusOf(buffers, tally);
  const census = frameCensus.whole;
  const pixels = countsOf(census);
  const warnings = [...plan.warnings];
  const vanished = sumOf(census, ({ flags, count }) => (flags & VANISHED ? count : 0));
  if (vanished > 0) warnings.push(vanishedWarning(buffers, vanished));
  return {
    size: [...scene.size],
    planes: { near: plan.near, far: plan.far === Infinity ? 'infinity' : plan.far },
    triangles: buffers.owners.length,
    pixels,
    causes: causesOf(census, FIGHTING),
    pairs: pixels.atRisk === 0 ? [] : pairsOf(buffers, frameCensus),
    warnings,
  };
}
