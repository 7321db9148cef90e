// ZFIGHT_KEEP=folder keeps each result there, with its report.

import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { globSync } from 'tinyglobby';
import { describe, expect, test } from 'vitest';
import { folderWith } from '../../support/cli.js';
import { REAL_FILES } from '../../support/real-files.js';
import { outcomeOf } from './outcome.js';

const RAYS = 20_000;

describe.skipIf(!existsSync(REAL_FILES))('shipped assets', () => {
  const assets = join(REAL_FILES, 'assets');
  const names = globSync('**/*.{glb,gltf}', { cwd: assets }).sort();
  const areas: { before: number; after: number }[] = [];

  test.each(names)('fix keeps its promise on %s, and mends nearly all of its plain area', async (name) => {
    const output = join(process.env.ZFIGHT_KEEP ?? folderWith(), basename(name));
    const { faults, before, after } = await outcomeOf(join(assets, name), output, RAYS);
    areas.push({ before, after });
    expect.soft(faults.length, [...faults, ''].join('\n')).toBe(0);
    expect(after).toBeLessThanOrEqual(0.15 * before);
  });

  test('at least 95% of all their plain area goes', () => {
    const sumOf = (key: string) => areas.reduce((sum, own) => sum + own[key], 0);
    expect(areas.length).toBe(names.length);
    expect(sumOf('after') / sumOf('before')).toBeLessThanOrEqual(0.05);
  });
});
