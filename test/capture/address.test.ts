import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { serve } from '../../src/node/capture/serve.js';
import { addressOf } from '../../src/node/page-address.js';
import { folderWith, zfight } from '../support/cli.js';

test('a URL is shown and named without its password, query string and fragment', () => {
  expect(addressOf('http://me:hush@localhost:5173/town/index.html?token=hush#hush')).toMatchObject({
    shown: 'http://localhost:5173/town/index.html',
    stem: 'localhost-town',
  });
  expect(addressOf('localhost:5173').url).toBe('http://localhost:5173/');
});

test.each(['render', 'check', 'advise', 'scan', 'fix', 'view'])('%s, given a URL, points to capture', (command) => {
  const { status, stdout, stderr } = zfight([command, 'http://localhost:1/shop?token=hush'], { cwd: folderWith() });
  expect([status, stdout + stderr]).toEqual([2, expect.stringContaining('zfight capture')]);
  expect(stdout + stderr).not.toContain('hush');
});

test.each([
  [['gone.html'], /gone.html: no such file/],
  [['box.glb'], /not an HTML page.*zfight render/],
  [['a.html', '-o', 'a.json'], /must end in \.zcap/],
  [['a.html', '--wait-for', 'a b'], /JavaScript expression/],
  [['a.html', '--size', '0x5'], /--size/],
  [['a.html', '--browser', 'gone'], /gone: no such program/],
])('capture %j is refused before a browser starts', (args, message) => {
  const { status, stderr } = zfight(['capture', ...args], { cwd: folderWith({ 'a.html': '', 'box.glb': '' }) });
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test('a served page can read its folder, but no hidden file and nothing outside it', async () => {
  const outer = folderWith({ 'secret.txt': 'hush' });
  const folder = join(outer, 'site');
  mkdirSync(folder);
  for (const name of ['index.html', '.env']) writeFileSync(join(folder, name), '');
  symlinkSync(join(outer, 'secret.txt'), join(folder, 'link.txt'));
  const { origin, close } = await serve(folder);
  onTestFinished(close);
  const paths = ['/?a=1', '/.env', '/link.txt', '/..%2fsecret.txt', '/%'];
  const statuses = await Promise.all(paths.map(async (path) => (await fetch(origin + path)).status));
  expect(statuses).toEqual([200, 404, 404, 404, 404]);
});
