import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { formatSceneFile, rebaseModelPaths } from '../../../src/formats/scene-file/save-scene.js';
import { loadScene } from '../../../src/library/load-scene.js';

const folder = realpathSync(mkdtempSync(join(tmpdir(), 'zfight-')));
afterAll(() => rmSync(folder, { recursive: true }));

function write(name, text) {
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
  return path;
}
const model = write('models/Roof.OBJ', 'o roof\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n');

test('a model named directly is a scene of one entry', async () => {
  const scene = await loadScene(model, { up: 'Z' });
  expect(scene).toMatchObject({ name: 'Roof', bare: true, inputs: [model], folder: dirname(model) });
  expect(scene.file).toEqual({ version: 1, objects: [{ model: 'Roof.OBJ', up: 'z' }] });
});

test('model paths start from the scene file, and a model that is used twice is read once', async () => {
  const path = write('scenes/a.JSONC', JSON.stringify({ objects: Array(2).fill({ model: '..\\models\\Roof.OBJ' }) }));
  const scene = await loadScene(path);
  expect(scene).toMatchObject({ name: 'a', bare: false, inputs: [path, model] });
  expect(scene.objects[1].mesh).toBe(scene.objects[0].mesh);
});

test('a scene saved in another folder still finds its model', async () => {
  const scene = await loadScene(model);
  const saved = write(
    'out/deep/b.json',
    formatSceneFile(rebaseModelPaths(scene.file, scene.folder, join(folder, 'out/deep'))),
  );
  expect((await loadScene(saved)).objects).toEqual(scene.objects);
});

test('a missing model is reported at its line, with the nearest file', async () => {
  const path = write('c.json', '{ "objects": [\n  { "model": "models/rof.obj" }] }');
  await expect(loadScene(path)).rejects.toThrow(
    /c\.json: line 2, column 5 \(objects\[0\]\.model\): .*rof\.obj: no such file.* Did you mean "Roof\.OBJ"\?$/,
  );
});

test('a file of another kind is told which kinds are read', async () => {
  await expect(loadScene(write('d.vox', 'VOX '))).rejects.toThrow(
    /d\.vox: is not a scene \(\.json, \.jsonc\) or a model/,
  );
});

test('a scene under another extension is read, and its faults keep their line', async () => {
  expect((await loadScene(write('e.txt', '{ "objects": [{ "shape": "box" }] }'))).objects).toHaveLength(1);
  await expect(loadScene(write('f.txt', '{ "objets": [] }'))).rejects.toThrow('line 1, column 3 (objets): unknown key');
});
