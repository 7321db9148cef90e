// Runs Playwright's own test runner on a project that has the built package installed.

import { execFile } from 'node:child_process';
import { cpSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { serve } from '../../../src/node/capture/serve.js';
import { chromiumPath } from '../../support/chromium.js';
import { folderWith, zfight } from '../../support/cli.js';
import { FLAGS, siteOf } from './support.js';

const SPEC = `
import { test as plain } from '@playwright/test';
import { expect, prepare, test } from 'zfight/playwright';

const at = (query, assert) => async ({ page }) => {
  await page.goto('/?' + query);
  await assert(expect(page));
};
test('clean', at('lines', (page) => page.toHaveNoZFighting()));
test('fight', at('fight', (page) => page.toHaveNoZFighting()));
test('budgets', at('fight', async (page) => {
  await page.toHaveNoZFighting({ maxVisible: '50%' });
  await page.toHaveNoZFighting({ ignore: [['draw 1 *', 'draw 2 *']] });
  await page.not.toHaveNoZFighting();
}));
plain('unprepared', at('', (page) => page.not.toHaveNoZFighting()));
plain('prepared', async ({ page }) => {
  await prepare(page);
  await page.goto('/');
  await expect(page).toHaveNoZFighting();
});
`;

test('the matcher passes a clean page, fails a fighting one with its picture, and refuses one that is not prepared', async () => {
  const folder = await siteOf('raw');
  const site = await serve(folder);
  onTestFinished(() => {
    site.close();
    rmSync(folder, { recursive: true });
  });
  const use = { baseURL: site.origin, launchOptions: { executablePath: chromiumPath(), args: FLAGS } };
  const cwd = folderWith({
    'playwright.config.mjs': `export default ${JSON.stringify({ use, timeout: 90_000, workers: 1, reporter: 'json' })}`,
    'depth.spec.mjs': SPEC,
  });
  // A link to the package would lead to this repository's own Playwright, and not to the one under test.
  for (const name of ['dist', 'package.json'])
    cpSync(name, join(cwd, 'node_modules/zfight', name), { recursive: true });
  const peers = process.env.ZFIGHT_PEERS ?? resolve('node_modules');
  symlinkSync(join(peers, '@playwright'), join(cwd, 'node_modules/@playwright'));
  const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  for (const name of new Set(Object.keys(dependencies).map((own) => own.split('/')[0])))
    symlinkSync(resolve('node_modules', name), join(cwd, 'node_modules', name));
  const runner = join(peers, '@playwright/test/cli.js');
  const output = await new Promise<string>((done) =>
    execFile(process.execPath, [runner, 'test'], { cwd, env: { PATH: process.env.PATH } }, (_, stdout) => done(stdout)),
  );
  const { suites, errors } = JSON.parse(output);
  expect(errors).toEqual([]);
  const results = Object.fromEntries(
    suites[0].specs.map(({ title, tests }) => [title, { ...tests[0].results[0], annotations: tests[0].annotations }]),
  );

  const { clean, fight, budgets, unprepared, prepared } = results;
  expect([clean, budgets, prepared].map(({ error, status }) => error?.message ?? status)).toEqual([
    'passed',
    'passed',
    'passed',
  ]);
  expect(clean.annotations).toMatchObject([
    { type: 'zfight', description: expect.stringContaining('1 draw not checked') },
  ]);
  expect(unprepared.error.message).toMatch(/not prepared.*Import test from "zfight\/playwright"/);
  expect(fight.error.message).toMatch(/expected no z-fighting[\s\S]*draw 2 \(red/);
  const attached = (name: string) => fight.attachments.find((own) => own.name === name);
  expect(Buffer.from(attached('z-fighting').body, 'base64').toString('latin1', 1, 4)).toBe('PNG');
  expect(readFileSync(attached('capture').path, 'latin1')).toContain('ZCAP');
  const [, scene] = /reproduce: zfight render (\S+)/.exec(fight.error.message) ?? [];
  expect(JSON.parse(zfight(['render', scene, '--json'], { cwd }).stdout).pixels.visible).toBeGreaterThan(1000);
});
