import { readFileSync } from 'node:fs';
import { REVISION } from 'three';
import { expect, test } from 'vitest';

const manifest = (folder) => JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));

test.each(['three', 'vitest', '@playwright/test'])(
  'these tests run on the least version of %s that the package declares',
  (name) => {
    const least = [...manifest('.').peerDependencies[name].replace('>=', '').split('.'), 0, 0].slice(0, 3).join('.');
    expect(manifest(`${process.env.ZFIGHT_PEERS}/${name}`).version).toBe(least);
  },
);

test('an import of three gives that version', () => {
  expect(`0.${REVISION}.0`).toBe(manifest(`${process.env.ZFIGHT_PEERS}/three`).version);
});
