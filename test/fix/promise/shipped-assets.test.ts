// ZFIGHT_KEEP=folder keeps each result there, with its report.

import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { globSync } from 'tinyglobby';
import { describe, expect, test } from 'vitest';
import { folderWith } from '../../support/cli.js';
import { REAL_FILES } from '../../support/real-files.js';
import { findingLines } from '../judge/judge.js';
import { outcomeOf } from './outcome.js';

const RAYS = 20_000;
/** `fix` falls short on these: from behind a culled sheet, its skirt hides a sliver of glass. They do not count as passed. */
const WITH_BARE_SKIRTS = ['3dstreet/sp-prop-gov-3L-61ft.glb', '3dstreet/sp-prop-mixeduse-3L-78ft-corner.glb'];
const isGlassHidden = ({ text, ray }) => text === 'a see-through face is gone' && ray.culling;

describe.skipIf(!existsSync(REAL_FILES))('shipped assets', () => {
  const assets = join(REAL_FILES, 'assets');
  const names = globSync('**/*.{glb,gltf}', { cwd: assets }).sort();
  const areas: { before: number; after: number }[] = [];

  test.for(names)('fix keeps its promise on %s, and mends nearly all of its plain area', async (name, { skip }) => {
    const output = join(process.env.ZFIGHT_KEEP ?? folderWith(), basename(name));
    const { faults, findings, before, after } = await outcomeOf(join(assets, name), output, RAYS);
    areas.push({ before, after });
    expect(after).toBeLessThanOrEqual(0.15 * before);
    const hidden = WITH_BARE_SKIRTS.includes(name) ? findings.filter(isGlassHidden) : [];
    const isAllThatIsWrong = hidden.length === findings.length && faults.length === findingLines(hidden).length;
    skip(hidden.length > 0 && isAllThatIsWrong, 'a known fault: a skirt hides a sliver of glass');
    expect(faults.length, [...faults, ''].join('\n')).toBe(0);
  });

  test('at least 95% of all their plain area goes', () => {
    const sumOf = (key: string) => areas.reduce((sum, own) => sum + own[key], 0);
    expect(areas.length).toBe(names.length);
    expect(sumOf('after') / sumOf('before')).toBeLessThanOrEqual(0.05);
  });
});
