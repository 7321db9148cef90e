import assert from 'node:assert/strict';
import { test } from 'vitest';
import { glbOf, TRIANGLE } from '../formats/fixtures/gltf.js';
import { everyKindOfPng, jpegOf } from '../formats/fixtures/images.js';
import { load } from '../formats/fixtures/models.js';
import { binaryStl, MTL, OBJ, packedGrid, richGltf, textStl } from '../formats/fixtures/samples.js';
import { CONTROL, forEachSeed, TIMEOUT } from './rounds.js';

/** What the renderer relies on. */
function assertSound({ parts, cameras, warnings }) {
  assert.equal(new Set(parts.map((part) => part.name)).size, parts.length);
  for (const { name, path, mesh, matrix, material } of parts) {
    const vertices = mesh.positions.length / 3;
    assert.ok(name && !CONTROL.test(`${name}${path}${material.name}`));
    assert.ok(mesh.indices.length % 3 === 0 && mesh.indices.every((index) => index < vertices));
    for (const values of [mesh.positions, mesh.uvs ?? [], mesh.colors ?? [], matrix, material.color]) {
      assert.ok(values.every(Number.isFinite));
    }
    if (mesh.colors) assert.equal(mesh.colors.length, 4 * vertices);
    if (!material.texture) continue;
    const { width, height, data } = material.texture.image;
    assert.equal(mesh.uvs.length, 2 * vertices);
    assert.ok(data.length > 0 && data.length === 4 * width * height);
  }
  for (const { position, target, up, near, far } of cameras) {
    assert.ok([...position, ...target, ...up].every(Number.isFinite) && near < far);
  }
  assert.ok(!CONTROL.test(warnings.join()));
}

function split(glb) {
  const bytes = Buffer.from(glb);
  const end = 20 + bytes.readUInt32LE(12);
  return { json: JSON.parse(bytes.subarray(20, end)), binary: bytes.subarray(end + 8) };
}

const pngs = everyKindOfPng(9, 5).map((kind) => kind.bytes);
const jpeg = jpegOf(20, 12);
const rich = richGltf();
const packed = await Promise.all(
  ['edgebreaker', 'sequential', 'meshopt'].map(async (method) => split(await packedGrid(method))),
);
const corners = [...TRIANGLE, ...TRIANGLE.toReversed()];

const glb = (json, binary) => load('a.glb', glbOf(Buffer.from(JSON.stringify(json)), binary));
const obj = (text, mtl, image) => load('a.obj', text, { 'wall.mtl': mtl, 'maps/brick.png': image });
const inJson = (mutate, { json, binary }) => glb(mutate.json(json), binary);
const inBinary = (mutate, { json, binary }) => glb(json, mutate.bytes(binary));

const TARGETS = {
  'GLB bytes': (mutate) => load('a.glb', mutate.bytes(rich.glb())),
  'glTF text': (mutate) => load('a.gltf', mutate.text(rich.text())),
  'glTF values': (mutate) => inJson(mutate, split(rich.glb())),
  'glTF buffers': (mutate) => inBinary(mutate, split(rich.glb())),
  'Draco and meshopt values': (mutate) => inJson(mutate, mutate.pick(packed)),
  'Draco and meshopt data': (mutate) => inBinary(mutate, mutate.pick(packed)),
  'OBJ text': (mutate) => obj(mutate.text(OBJ), MTL, pngs[0]),
  'MTL text': (mutate) => obj(OBJ, mutate.text(MTL), pngs[29]),
  'STL text': (mutate) => load('a.stl', mutate.text(textStl('a', corners))),
  'STL bytes': (mutate) => load('a.stl', mutate.bytes(binaryStl('solid COLOR=', corners))),
  'PNG bytes': (mutate) => obj(OBJ, MTL, mutate.bytes(mutate.pick(pngs))),
  'JPEG bytes': (mutate) => obj(OBJ, MTL, mutate.bytes(jpeg)),
};

test.each(Object.keys(TARGETS))(
  'damaged %s: a sound model or our own error',
  (name) => forEachSeed(async (mutate) => assertSound(await TARGETS[name](mutate))),
  TIMEOUT,
);
