import { expect, test } from 'vitest';
import { isModelFile } from '../../src/formats/table.js';
import { load } from './fixtures/models.js';

const objectsNamed = (names) => `v 0 0 0\nv 1 0 0\nv 0 1 0\n${names.map((name) => `o ${name}\nf 1 2 3\n`).join('')}`;

test('a model is known by its extension in any letter case', () => {
  expect(['a.GLB', 'b.Gltf', 'c.obj', 'd.STL', 'e.json', 'obj'].filter(isModelFile)).toEqual([
    'a.GLB',
    'b.Gltf',
    'c.obj',
    'd.STL',
  ]);
});

test.each([
  ['a.fbx', 'x', 'a.fbx: FBX files are not read. Convert it'],
  ['a.xyz', 'x', 'a.xyz: is not a model. Expected a name ending in .glb, .gltf, .obj, .stl, .vrm.'],
  ['a.stl', '', 'a.stl: is empty.'],
  ['a.glb', 'version https://git-lfs.github.com/spec/v1\n', 'Run "git lfs pull"'],
  ['a.obj', '\n<!DOCTYPE html>', 'is a web page'],
  ['a.glb', 'PK\x03\x04', 'is a compressed archive'],
  ['a.obj', Uint8Array.of(0x1f, 0x8b, 8, 0), 'is a compressed archive'],
])('%s that holds something else is refused with what it is', async (name, content, message) => {
  await expect(load(name, content)).rejects.toThrow(message);
});

test('repeated names stay distinct, and never take a name that the file uses', async () => {
  const { parts } = await load('a.obj', objectsNamed(['Wall', 'Wall', 'Wall#2', 'Wall', 'Wall#2']));
  expect(parts.map((part) => part.name)).toEqual(['Wall', 'Wall#3', 'Wall#2', 'Wall#4', 'Wall#2#2']);
});

test('control characters are taken out of names, warnings and errors', async () => {
  const model = await load('a.obj', `usemtl \x1b[2J\n${objectsNamed(['a\x1b[31m\u202e\x9bb'])}`);
  expect(model.parts[0].name).toBe('a\ufffd[31m\ufffd\ufffdb');
  expect(model.warnings).toEqual([expect.stringContaining('"\ufffd[2J"')]);
  await expect(load('a.obj', 'v 1 2 \x1b[2J')).rejects.toThrow('found "\ufffd[2J"');
});

test('a flood of warnings is cut off and counted', async () => {
  const faces = Array.from({ length: 60 }, (_, at) => `usemtl m${at}\nf 1 2 3\n`);
  const { warnings } = await load('a.obj', objectsNamed([]) + faces.join(''));
  expect(warnings.slice(50)).toEqual(['The model has 10 more warnings.']);
});
