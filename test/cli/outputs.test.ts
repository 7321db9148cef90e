import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PLAIN_ENV, posterGlb, signScene } from '../check/scenes.js';
import { folderWith, zfight } from '../support/cli.js';
import { modelOf, posterOnWall } from '../support/models.js';

const gltf = modelOf(posterOnWall({}, { doubleSided: true }).slice(0, 1));
const FILES = {
  'a.glb': posterGlb(),
  'b.glb': posterGlb(),
  's.json': signScene({ gap: 0 }),
  'c.gltf': gltf.text('data'),
  data: gltf.binary,
};
const contents = (folder) => readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'base64')]);

test.each([
  ['check --html a.glb b.glb', 'a.glb: this output is HTML, not .glb'],
  ['check b.glb --junit r.bin', 'this output is XML, not .bin'],
  ['check b.glb --markdown r.JSON', 'this output is Markdown, not .json'],
  ['check b.glb --update --baseline x.gltf', 'this output is JSON, not .gltf'],
  ['check c.gltf --junit data', 'data: is an input'],
  ['advise s.json --write x.glb', 'this output is JSON, not .glb'],
  ['render a.glb -o x.jpg', 'this output is PNG, not .jpg'],
  ['render c.gltf -o data', 'data: is an input'],
  ['compare s.json -o x.fbx', 'this output is PNG, not .fbx'],
  ['view a.glb -o x.png', 'this output is HTML, not .png'],
  ['scan a.glb --markers x.gltf', 'this output is GLB, not .gltf'],
  ['precision table --near 1 --far 9 --plot x.png', 'this output is SVG, not .png'],
])('%s exits 2, and changes no file', (command, message) => {
  const cwd = folderWith(FILES);
  const before = contents(cwd);
  expect(zfight(command.split(' '), { cwd, env: PLAIN_ENV })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
  expect(contents(cwd)).toEqual(before);
});

test.each([
  ['--html', 'data/r.html'],
  ['--out', 'data'],
  ['--junit', `${'x'.repeat(300)}.xml`],
  ['--update', '--baseline', 'data/b.json'],
])('an unwritable %s is found before any file is checked', (...flags) => {
  const run = zfight(['check', 'a.glb', ...flags], { cwd: folderWith(FILES), env: PLAIN_ENV });
  expect(run).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining('cannot be written') });
});
