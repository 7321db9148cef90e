import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import validator from 'gltf-validator';
import { expect, test } from 'vitest';
import { loadScene, scan } from '../../src/index.js';
import { cornersOf, load } from '../formats/fixtures/models.js';
import { folderWith, zfight } from '../support/cli.js';
import { boundsOf, modelOf, posterOnWall, upright } from '../support/models.js';

function scanIn(files, ...args) {
  const cwd = folderWith(files);
  return { cwd, ...zfight(['scan', Object.keys(files)[0], ...args], { cwd }) };
}
const POSTER = { 'm.glb': modelOf(posterOnWall()).glb() };

test('it tells which objects, how large and where, and gives a command that shows the spot', () => {
  const { stdout, status, cwd } = scanIn(POSTER);
  expect(status).toBe(0);
  expect(stdout).toContain('m.glb: 1 spot of overlap is plain to see, among 4 triangles.');
  expect(stdout).toContain('1. poster and wall: 0.5 m², seen from outside, at 1.5, 1.25, 0');
  expect(stdout).toContain('faces 0, 1 of poster; faces 0, 1 of wall');
  const command = /zfight (render .*)/.exec(stdout)[1].split(' ');
  const { pixels } = JSON.parse(zfight([...command, '--json'], { cwd }).stdout);
  expect(pixels.visible).toBeGreaterThan((960 * 540) / 100);
});

test('--json is what the library returns, with or without spots', async () => {
  for (const [flags, options] of [
    [['--unit', 'cm', '--gap', '2mm'], { unit: 'cm', gap: 0.002 }],
    [['--ignore', 'poster'], { ignore: ['poster'] }],
  ]) {
    const { stdout, cwd } = scanIn(POSTER, '--json', ...flags);
    expect(JSON.parse(stdout)).toEqual(scan(await loadScene(join(cwd, 'm.glb')), options));
  }
});

test('repeats of a fault in a shared mesh are one line', () => {
  const gltf = modelOf(posterOnWall());
  const primitives = gltf.json.meshes.flatMap((mesh) => mesh.primitives);
  const mesh = gltf.mesh(...primitives);
  gltf.json.scenes[0].nodes = [];
  for (let copy = 0; copy < 30; copy++) gltf.root({ name: `house${copy}`, mesh, translation: [5 * copy, 0, 0] });
  const { stdout } = scanIn({ 'm.glb': gltf.glb() });
  expect(stdout).toContain('30 spots');
  expect(stdout.match(/^ {2}\d+\. .*/gm)).toEqual([expect.stringContaining('29 more times')]);
});

test('two hundred duplicates give a short list, a cause and a count of the rest', () => {
  const layers = Array.from({ length: 200 }, (_, at) => ({
    positions: upright(at % 50, 0, 0, 0.5, 1),
    color: [Number(at >= 150), 0, 0, 1],
  }));
  const { stdout } = scanIn({ 'm.glb': modelOf(layers).glb() });
  expect(stdout).toContain('One is a duplicate of the other.');
  // Fifty piles have three spots each, and eight are listed.
  expect(stdout).toContain('142 more plain spots');
  expect(stdout.split('\n').length).toBeLessThan(30);
});

test("an OBJ's faces are told by their lines", () => {
  const { stdout } = scanIn({ 'm.obj': 'v 0 0 0\nv 1 0 0\nv 0 1 0\nusemtl a\nf 1 2 3\nusemtl b\nf 1 2 3\n' });
  expect(stdout).toMatch(/line 7 of \S+; line 5 of/);
});

test.each(['y', 'z'])(
  "--markers writes a valid model of named patches, in the file's own axes under --up %s",
  async (up) => {
    const { cwd } = scanIn(POSTER, '--markers', 'marks.glb', '--up', up, '--from-below');
    const bytes = new Uint8Array(readFileSync(join(cwd, 'marks.glb')));
    expect((await validator.validateBytes(bytes)).issues.messages).toEqual([]);
    const { parts } = await load('marks.glb', bytes);
    expect(parts.map(({ name }) => name)).toEqual(['1 plain: poster and wall']);
    const near = (values) => values.map((value) => expect.closeTo(value, 2));
    expect(boundsOf(cornersOf(parts[0]))).toEqual({ min: near([1, 1, 0]), max: near([2, 1.5, 0]) });
  },
);

test('the markers of a clean model are valid too', async () => {
  const { cwd, stdout } = scanIn(POSTER, '--markers', 'marks.glb', '--ignore', 'poster');
  expect(stdout).toContain('no overlap can be seen');
  expect((await validator.validateBytes(new Uint8Array(readFileSync(join(cwd, 'marks.glb'))))).issues.numErrors).toBe(
    0,
  );
});

test('any number of threads gives the same bytes', () => {
  const sheet = (name, segments, color) => ({ name, shape: 'plane', size: 4, segments, color, rotation: [10, 20, 30] });
  const files = { 's.json': { objects: [sheet('a', 60, '#f00'), sheet('b', 47, '#00f')] } };
  const [one, three] = ['1', '3'].map((threads) => scanIn(files, '--json', '--threads', threads).stdout);
  expect(JSON.parse(one).spots).toMatchObject([{ area: expect.closeTo(16, 3) }]);
  expect(three).toBe(one);
});

test.each([
  [['--unit', 'furlong'], 'Use one of m, dm, cm'],
  [['--gap', '-1'], 'Expected a length'],
  [['--markers', 'm.glb'], 'is an input'],
])('%j exits 2', (flags, message) => {
  expect(scanIn(POSTER, ...flags)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

test('a picture is written only when it is asked for', () => {
  const files = { 'room.glb': modelOf(posterOnWall()).glb() };
  const [plain, asked] = [scanIn(files), scanIn(files, '--picture', 'spots.png')];
  expect([readdirSync(plain.cwd), readdirSync(asked.cwd)]).toEqual([['room.glb'], ['room.glb', 'spots.png']]);
  expect(asked.stdout).toContain('wrote spots.png');
});
