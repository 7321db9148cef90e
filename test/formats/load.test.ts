import { expect, onTestFinished, test } from 'vitest';
import { editableFormatOf } from '../../src/formats/editors.js';
import { loadFile, memoryHost } from '../../src/formats/load.js';
import { FORMATS } from '../../src/formats/table.js';
import { readDropped } from '../../src/viewer/worker/drop.js';

const TRIANGLE = 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n';
const sceneNaming = (model) => new File([JSON.stringify({ objects: [{ model }] })], 's.json');

test('a row with only a reader loads, and fix refuses it by name', async () => {
  const { read } = FORMATS.find(({ name }) => name === 'OBJ');
  FORMATS.push({ name: 'Toy', extensions: ['.toy'], read });
  onTestFinished(() => void FORMATS.pop());
  const { file, models, bare } = await loadFile('in/a.TOY', memoryHost(new TextEncoder().encode(TRIANGLE)));
  expect([file.objects, bare]).toEqual([[{ model: 'a.TOY' }], true]);
  expect([...models.get('a.TOY').parts[0].mesh.indices]).toEqual([0, 1, 2]);
  expect(() => editableFormatOf('a.toy')).toThrow('a.toy: Toy files are read, but not mended.');
});

test.each([
  ['a.xyz', 'fix mends a model (.glb, .gltf, .obj, .stl, .vrm)'],
  ['a.zcap', 'fix mends a model'],
  ['a.fbx', 'FBX files are not read'],
])('%s has no editor', (name, message) => {
  expect(() => editableFormatOf(name)).toThrow(message);
});

test('a dropped scene finds its model by name alone, in any letter case', async () => {
  const { models, sources } = await readDropped([sceneNaming('in/a.obj'), new File([TRIANGLE], 'A.obj')], []);
  expect([[...models.keys()], [...sources.keys()]]).toEqual([['in/a.obj'], ['in/a.obj']]);
  expect(models.get('in/a.obj').faceNoun).toBe('line');
});

test('a dropped scene may lack only a model that is already open', async () => {
  expect((await readDropped([sceneNaming('a.obj')], ['a.obj'])).models.size).toBe(0);
  await expect(readDropped([sceneNaming('a.obj')], [])).rejects.toThrow(
    's.json: line 1, column 14 (objects[0].model): "a.obj" is missing. Drop it together with the scene file.',
  );
});
