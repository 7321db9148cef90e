import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import type { Embedded } from '../../src/viewer/origin.js';
import { unpack } from '../../src/viewer/parcel.js';
import { folderWith, zfight } from '../support/cli.js';
import { REAL_FILES } from '../support/real-files.js';
import { SIGN, TILES_MTL, TILES_OBJ } from '../viewer/scenes.js';

const TILES = { 'tiles.obj': TILES_OBJ, 'tiles.mtl': TILES_MTL };

function pageFor(cwd: string, ...args: string[]): string {
  const { status, stderr } = zfight(['view', ...args, '-o', 'page.html'], { cwd });
  expect(status, stderr).toBe(0);
  return readFileSync(join(cwd, 'page.html'), 'utf8');
}

function originIn(page: string): Embedded {
  return unpack(Buffer.from(/<script id="scene"[^>]*>([^<]*)/.exec(page)[1], 'base64')) as Embedded;
}

test('the page goes to out/ by default, and is under 1.5 MB', () => {
  const cwd = folderWith({ 'sign.json': SIGN });
  expect(zfight(['view', 'sign.json'], { cwd }).stdout).toContain(`wrote ${join('out', 'sign.html')} (`);
  expect(statSync(join(cwd, 'out/sign.html')).size).toBeLessThan(1_500_000);
});

test('it lists the files that go into the page, and no other in their folder goes in', () => {
  const cwd = folderWith({ 'yard.json': { objects: [{ model: 'tiles.obj' }] }, ...TILES, 'notes.txt': 'private' });
  const { stdout } = zfight(['view', 'yard.json', '-o', 'page.html'], { cwd });
  expect(stdout.match(/^ {2}\S+/gm).map((line) => line.trim())).toEqual(['yard.json', 'tiles.obj', 'tiles.mtl']);
  const { bytes, resources } = originIn(readFileSync(join(cwd, 'page.html'), 'utf8')).sources.get('tiles.obj');
  expect([bytes, ...resources.values()].map((own) => Buffer.from(own).toString())).toEqual([TILES_OBJ, TILES_MTL]);
});

test.skipIf(!REAL_FILES)("Littlest Tokyo's page is under 8 MB", () => {
  expect(pageFor(folderWith(), join(REAL_FILES, 'models/LittlestTokyo.glb')).length).toBeLessThan(8e6);
});

test("the page's policy allows no host and no scheme that reaches a network", () => {
  const page = pageFor(folderWith({ 'sign.json': SIGN }), 'sign.json');
  const policy = /^[^<]*<!doctype html>[\s\S]{0,120}"Content-Security-Policy" content="([^"]*)"/.exec(page)[1];
  expect(policy).toContain("default-src 'none'");
  for (const source of policy.split('; ').flatMap((directive) => directive.split(' ').slice(1))) {
    expect(source).toMatch(/^('none'|'sha256-.*'|'wasm-unsafe-eval'|blob:|data:)$/);
  }
});

test('the same files give the same bytes from any folder, with any speed options', () => {
  const [one, other] = [folderWith(TILES), folderWith(TILES)];
  const page = pageFor(one, 'tiles.obj');
  expect(pageFor(other, join(other, 'tiles.obj'), '--threads', '2') === page).toBe(true);
});

test('no absolute path goes into the page', () => {
  const folder = folderWith(TILES);
  const scene = { $schema: join(folder, 'schema.json'), objects: [{ model: join(folder, 'tiles.obj') }] };
  writeFileSync(join(folder, 'yard.json'), JSON.stringify(scene));
  const page = pageFor(folderWith(), join(folder, 'yard.json'), '--root', folder);
  const origin = originIn(page);
  expect(origin).toMatchObject({ path: 'yard.json', root: '.', file: { objects: [{ model: 'tiles.obj' }] } });
  expect([...origin.sources.get('tiles.obj').resources.keys()]).toEqual(['tiles.mtl']);
  expect((page + JSON.stringify([origin, [...origin.sources]])).includes(basename(folder))).toBe(false);
});

test("a plugin's strategy is refused, with what to do", () => {
  const plugin = "export default { name: 'own', defaults: {}, passes: ({ near, far }) => [{ near, far }] };";
  const cwd = folderWith({ 'sign.json': SIGN, 'own.mjs': plugin });
  const { status, stderr } = zfight(['view', 'sign.json', '--plugin', 'own.mjs', '--strategy', 'own'], { cwd });
  expect(status).toBe(2);
  expect(stderr).toContain('cannot show the strategy "own". Pass a built-in --strategy');
  expect(existsSync(join(cwd, 'out'))).toBe(false);
});

test('a scene that cannot be drawn fails at once, and an input is never overwritten', () => {
  const cwd = folderWith({ 'plan.json': { ...SIGN, camera: { height: 20 } } });
  const errorOf = (...flags: string[]) => zfight(['view', 'plan.json', ...flags], { cwd }).stderr;
  expect(errorOf('--strategy', 'logarithmic')).toContain('needs a perspective camera');
  expect(errorOf('-o', 'plan.json')).toContain('is an input');
});
