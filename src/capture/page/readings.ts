// What is sent back of draws that were replayed alone.

import type { Solo } from '../protocol.js';
import type { Context } from './hooks.js';
import { replayAlone } from './solo.js';
import type { Targets } from './targets.js';

/** Under alpha to coverage, a fragment with this alpha takes half of its pixel's samples. */
const HALF_COVERED = 128;

export function nearestDepths(context: Context, targets: Targets, solos: Solo[]): Float32Array[] {
  const taken = new Map<Solo, Float32Array>();
  replayAlone(context, targets, solos, 'nearest', (solo, readback, { byCoverage }) => {
    const [left, top, width, height] = solo.box;
    const depths = readback.depths();
    const colors = byCoverage ? readback.colors() : undefined;
    const runs = new Float32Array(width * height);
    let length = 0;
    for (let y = top; y < top + height; y++) {
      for (let x = 0, at = readback.locate(left, y); x < width; x++, at++) {
        const isKept = depths[at] >= 0 && (!colors || colors[4 * at + 3] >= HALF_COVERED);
        if (isKept) runs[length++] = depths[at];
        else if (x > 0 && runs[length - 1] < 0) runs[length - 1]--;
        else runs[length++] = -1;
      }
    }
    taken.set(solo, runs.slice(0, length));
  });
  return solos.flatMap((solo) => taken.get(solo) ?? []);
}

export function colorRanges(context: Context, targets: Targets, solos: Solo[], width: number): Uint8Array[] {
  const countOf = ({ runs = [] }: Solo): number => runs.reduce((sum, own, at) => sum + (at % 2) * own, 0);
  const taken = new Map(solos.map((solo) => [solo, new Uint8Array(8 * countOf(solo))]));
  for (const what of ['least', 'greatest'] as const) {
    replayAlone(context, targets, solos, what, (solo, readback, { byAlpha, adds }) => {
      const { runs = [] } = solo;
      const [colors, samples] = [readback.colors(), taken.get(solo) as Uint8Array];
      for (let run = 0, to = what === 'least' ? 0 : 4; run < runs.length; run += 2) {
        for (let pixel = runs[run]; pixel < runs[run] + runs[run + 1]; pixel++, to += 8) {
          const from = 4 * readback.locate(pixel % width, Math.floor(pixel / width));
          for (let channel = 0; channel < 3; channel++) samples[to + channel] = colors[from + channel];
          // What adds black shows no more than what is clear.
          const strength = adds ? Math.max(colors[from], colors[from + 1], colors[from + 2]) / 255 : 1;
          samples[to + 3] = strength * (byAlpha ? colors[from + 3] : 255);
        }
      }
    });
  }
  return [...taken.values()];
}
