import { expect, test } from 'vitest';
import { parseScene } from '../../src/formats/scene-file/parse-scene.js';
import { foreignFormatOf } from '../../src/formats/table.js';
import { GltfBuilder } from './fixtures/gltf.js';
import { load } from './fixtures/models.js';

const tileset = (version) => ({ asset: { version }, geometricError: 9, root: { content: { uri: 'a.b3dm' } } });
const BY_NAME = { scene: 'main', scenes: { main: { nodes: [] } }, meshes: {}, accessors: {} };

test.each([
  ['is a 3D Tiles tileset', tileset('1.0')],
  ['is a 3D Tiles tileset', tileset('1.1')],
  ['glTF 1.0 files are not read', { asset: { version: '1.0' }, ...BY_NAME }],
  ['glTF 1.0 files are not read', { asset: { version: 1 }, ...BY_NAME }],
  ['glTF 1.0 files are not read', BY_NAME],
])('JSON is named for what it is, as a scene or as a model: %s', async (message, json) => {
  expect(() => parseScene(JSON.stringify(json), 'a.json')).toThrow(`a.json: ${message}`);
  await expect(load('a.gltf', JSON.stringify(json))).rejects.toThrow(`a.gltf: ${message}`);
});

test('a GLB of version 1 and a tile are named too', async () => {
  const bytes = new GltfBuilder().draw().glb().fill(1, 4, 5);
  await expect(load('a.glb', bytes)).rejects.toThrow('glTF 1.0 files are not read');
  expect(foreignFormatOf('0.B3DM')).toMatch(/^3D Tiles files are not read/);
});
