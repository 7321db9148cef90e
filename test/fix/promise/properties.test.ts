// ZFIGHT_SEED=7 runs that seed alone. ZFIGHT_KEEP=folder keeps each pile there, with its result and report.

import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from '../../support/cli.js';
import { outcomeOf } from './outcome.js';
import { pileOf } from './piles.js';

const { ZFIGHT_RUNS = 1, ZFIGHT_SEED, ZFIGHT_KEEP } = process.env;
const SEEDS = ZFIGHT_SEED ? [Number(ZFIGHT_SEED)] : Array.from({ length: 20 * Number(ZFIGHT_RUNS) }, (_, at) => at + 1);
const RAYS = 3000;
const areas: { seed: number; before: number; after: number }[] = [];

test.each(SEEDS)('fix keeps its promise on the pile of seed %i', async (seed) => {
  const { bytes, traits } = await pileOf(seed);
  const folder = ZFIGHT_KEEP ?? folderWith();
  const [input, output] = [join(folder, `pile-${seed}.glb`), join(folder, `pile-${seed}-mended.glb`)];
  mkdirSync(folder, { recursive: true });
  writeFileSync(input, bytes);
  const { faults, known, before, after } = await outcomeOf(input, output, RAYS);
  areas.push({ seed, before, after });
  expect(known, 'the pile itself is valid').toEqual([]);
  expect(faults.length, [`ZFIGHT_SEED=${seed} (${traits.join(', ')})`, ...faults, ''].join('\n')).toBe(0);
});

test.skipIf(ZFIGHT_SEED)("at least 95% of the piles' plain area goes", () => {
  const sumOf = (key: string) => areas.reduce((sum, own) => sum + own[key], 0);
  const kept = areas
    .filter(({ after }) => after > 0)
    .map(({ seed, before, after }) => `seed ${seed}: ${after} of ${before}`);
  expect(areas.length).toBe(SEEDS.length);
  expect(sumOf('after') / sumOf('before'), kept.join('\n')).toBeLessThanOrEqual(0.05);
});
