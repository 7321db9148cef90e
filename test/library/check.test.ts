import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { check } from '../../src/index.js';
import { PLAIN_ENV, project, signScene } from '../check/scenes.js';

const FILES = { 'art/bad.json': signScene({ gap: 0 }), 'art/good.json': signScene() };
const LIBRARY = pathToFileURL(resolve('dist/index.js')).href;

/** Runs the built library in a folder. Whatever it printed would spoil the JSON. */
function checkIn(cwd, options) {
  const script = `import { check } from '${LIBRARY}';
    console.log(JSON.stringify(await check('art', ${JSON.stringify(options)})));`;
  const env = { ...PLAIN_ENV, GITHUB_ACTIONS: 'true' };
  const run = spawnSync(process.execPath, ['--input-type=module', '-e', script], { cwd, env, encoding: 'utf8' });
  expect([run.status, run.stderr]).toEqual([0, '']);
  return JSON.parse(run.stdout);
}

test('check returns what --json prints, writes the same reports, and leaves the exit status alone', () => {
  const [own, command] = [project(FILES), project(FILES)];
  const reports = { junit: 'r.xml', markdown: 'r.md', html: 'r.html' };
  const strategy = { name: 'logarithmic', c: 0.5 };
  const { status, warnings, ...result } = checkIn(own.folder, { size: [160, 90], strategy, ...reports });
  const flags = Object.entries(reports).flatMap(([name, file]) => [`--${name}`, file]);
  expect(result).toEqual(command.json('art', '--size', '160x90', '--strategy', 'logarithmic:c=0.5', ...flags));
  expect([status, warnings, result.totals]).toEqual(['failed', [], { files: 2, passed: 1, failed: 1, errors: 0 }]);
  for (const file of Object.values(reports))
    expect(readFileSync(join(own.folder, file), 'utf8')).toBe(readFileSync(join(command.folder, file), 'utf8'));
});

test('a baseline that check writes, on threads, holds for the command', () => {
  const { folder, check: command } = project(FILES);
  expect(checkIn(folder, { update: true, frames: 2, threads: 2 }).baseline.updated).toBe(2);
  expect(command('art', '--frames', '2').status).toBe(0);
  expect(checkIn(folder, { baseline: false }).status).toBe('failed');
});

test('a file that cannot be checked is a result, and a bad argument throws', async () => {
  expect((await check('no-such-file.glb', { baseline: false })).status).toBe('error');
  await expect(check([])).rejects.toThrow('expected a path or a list of paths');
  await expect(check('a.glb', { views: 0 })).rejects.toThrow('views must be a whole number from 1 to 1000, not 0.');
  await expect(check('a.glb', { frames: 1 })).rejects.toThrow('frames must be a whole number from 2 to 1000, not 1.');
  await expect(check('a.glb', { tolerance: 25 })).rejects.toThrow('tolerance must be a percentage');
  await expect(check('a.glb', { engine: 'thre' })).rejects.toThrow('--engine: "thre" is not known. Did you mean');
});
