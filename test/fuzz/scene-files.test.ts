import assert from 'node:assert/strict';
import { test } from 'vitest';
import { buildScene } from '../../src/formats/scene-file/build-scene.js';
import { parseScene } from '../../src/formats/scene-file/parse-scene.js';
import { modelKey } from '../../src/formats/scene-file/scene.js';
import { load } from '../formats/fixtures/models.js';
import { richGltf } from '../formats/fixtures/samples.js';
import { CONTROL, forEachSeed, TIMEOUT } from './rounds.js';

const SCENE = {
  version: 1,
  size: [64, 36],
  camera: { position: [0, 1, 5], target: [0, 0, 0], up: [0, 1, 0], fov: 50, near: 0.5, far: 'infinity' },
  cameras: { above: { from: [0, 1, 0.1], height: 4, far: 90 } },
  depth: { format: 'd24', strategy: { name: 'auto-bounds', clicks: 2 }, compare: 'less-equal', clipRange: '-1..1' },
  objects: [
    { name: 'wall', positions: [0, 0, 0, 1, 0, 0, 0, 1, 0], indices: [0, 1, 2], color: '#cc3333', opacity: 0.5 },
    { name: 'sign', shape: 'plane', size: [2, 1], rotation: [0, 30, 0], polygonOffset: { factor: -1, units: -1 } },
    { shape: 'sphere', radius: 2, segments: [4, 3], position: [1, 2, 3], cull: 'back' },
    { shape: 'terrain', size: [9, 9], height: 1, seed: 3, segments: [2, 2], scale: [1, 2, 1] },
    { model: 'a.glb', scale: 2, up: 'z' },
  ],
  ignore: [['wall', 'sign']],
  expect: { maxVisible: 0, maxAtRisk: '1%' },
};
const model = await load('a.glb', richGltf().glb());

function assertSound(bytes) {
  const file = parseScene(bytes, 'a.json');
  const models = new Map(file.objects.filter((entry) => 'model' in entry).map((entry) => [modelKey(entry), model]));
  const { size, camera, objects } = buildScene(file, { models });
  assert.ok(size.every((side) => Number.isInteger(side) && side > 0));
  assert.ok([...camera.position, ...camera.target, ...camera.up, camera.near].every(Number.isFinite));
  assert.ok(camera.near < camera.far);
  assert.equal(new Set(objects.map((object) => object.name)).size, objects.length);
  for (const { name, mesh, matrix } of objects) {
    assert.ok(!CONTROL.test(name) && matrix.every(Number.isFinite) && mesh.positions.every(Number.isFinite));
    assert.ok(mesh.indices.length % 3 === 0 && mesh.indices.every((index) => 3 * index < mesh.positions.length));
  }
}

const DAMAGE = {
  text: (mutate) => mutate.text(JSON.stringify(SCENE, null, 1)),
  values: (mutate) => Buffer.from(JSON.stringify(mutate.json(SCENE))),
};

test.each(Object.keys(DAMAGE))(
  'a scene file with damaged %s: a sound scene or our own error',
  (name) => forEachSeed((mutate) => assertSound(DAMAGE[name](mutate))),
  TIMEOUT,
);
