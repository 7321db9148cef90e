import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { node } from '../../../bench/process.js';
import { releaseFolder } from '../../../bench/release.js';
import { folderWith } from '../../support/cli.js';
import { REAL_FILES } from '../../support/real-files.js';
import { judge } from '../judge/judge.js';

/** A release whose `fix` did harm, and said that it had not. */
const HARMFUL = '5907743';
const isInHistory = spawnSync('git', ['cat-file', '-e', `${HARMFUL}^{commit}`]).status === 0;

test.skipIf(!existsSync(REAL_FILES) || !isInHistory).each([
  ['sp-prop-bigbox-1L-220ft.glb', ['opened', 'repainted']],
  ['sp-prop-gov-3L-61ft.glb', ['far', 'repainted']],
])(`the judge fails what commit ${HARMFUL} writes for %s`, async (name, kinds) => {
  const folder = folderWith();
  const [input, output] = [join(REAL_FILES, 'assets/3dstreet', name), join(folder, name)];
  node([
    join(releaseFolder(HARMFUL), 'dist/cli.cjs'),
    'fix',
    input,
    '-o',
    output,
    '--picture',
    join(folder, 'mended.png'),
  ]);
  const { findings } = await judge(input, output);
  expect(findings.map(({ kind }) => kind)).toEqual(expect.arrayContaining(kinds));
  expect((await judge(input, input)).findings).toEqual([]);
});
