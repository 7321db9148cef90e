import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { EXTMeshoptCompression, KHRDracoMeshCompression } from '@gltf-transform/extensions';
import { expect, test } from 'vitest';
import { fix, loadScene } from '../../../src/index.js';
import { areaOf, trianglesOf } from '../../fix/ray-caster.js';
import { errorsIn, mend, mendFiles, partsOfGlb } from '../../fix/support.js';
import { folderWith } from '../../support/cli.js';
import { box, modelOf, posterOnWall, QUAD_UVS, upright } from '../../support/models.js';
import { GltfBuilder } from '../fixtures/gltf.js';
import { pngOf } from '../fixtures/images.js';
import { gltfTransform } from '../fixtures/samples.js';

const IMAGE = pngOf(1, 1, [200, 20, 20, 255]);
const TEXTURED = { uvs: QUAD_UVS, material: { pbrMetallicRoughness: { baseColorTexture: { index: 0 } } } };

function withImageAt(uri) {
  const gltf = modelOf(posterOnWall(TEXTURED));
  gltf.add('textures', { source: gltf.add('images', { uri }) });
  return gltf;
}

test('all that the mend does not touch is kept exactly', async () => {
  const gltf = new GltfBuilder();
  const own = (name) => ({ extras: { name, list: [1, null] }, extensions: { ACME_thing: { name } } });
  gltf.json.textures = [{ source: gltf.add('images', { bufferView: gltf.view(IMAGE), mimeType: 'image/png' }) }];
  const crate = {
    name: 'crate',
    positions: box([9, 0, 0], [10, 1, 1]),
    node: { ...own('crate'), translation: [1e-7, 0, 0] },
  };
  modelOf(
    [...posterOnWall(TEXTURED, { node: { extras: own('node').extras }, primitive: own('primitive') }), crate],
    gltf,
  );
  const input = gltf.accessor([0, 1], 'SCALAR', { min: [0], max: [1] });
  const samplers = [{ input, output: gltf.accessor([0, 0, 0, 1, 0, 0], 'VEC3') }];
  gltf.add('animations', { samplers, channels: [{ sampler: 0, target: { node: 2, path: 'translation' } }] });
  Object.assign(gltf.json, own('root'), { extensionsUsed: ['ACME_thing'] });
  Object.assign(gltf.json.meshes[0], own('mesh'), { name: 'Wand' });

  const result = await mend(gltf);
  const [before, after] = [result.before, result.after].map(partsOfGlb);
  const rest = ({ json: { meshes, accessors: _accessors, bufferViews: _views, buffers: _buffers, ...all } }) => ({
    ...all,
    meshes: meshes.slice(1),
  });
  expect(result.cut).toHaveLength(1);
  expect(rest(after)).toEqual(rest(before));
  expect(after.json.meshes[0]).toMatchObject({ ...own('mesh'), name: 'Wand', primitives: [own('primitive')] });

  const wallView = before.json.accessors[before.json.meshes[0].primitives[0].attributes.POSITION].bufferView;
  const bytesOf = ({ json, binary }, at) =>
    binary.subarray(json.bufferViews[at].byteOffset).subarray(0, json.bufferViews[at].byteLength);
  for (const at of before.json.bufferViews.keys())
    if (at !== wallView) expect(bytesOf(after, at)).toEqual(bytesOf(before, at));
  expect(await errorsIn(result.after)).toEqual([]);
});

test('a clean model comes back byte for byte, with no picture', async () => {
  const { before, after, picture } = await mend(posterOnWall({ positions: upright(1, 1, 0.1, 1, 1) }));
  expect([after, picture]).toEqual([before, undefined]);
});

test('a strip becomes triangles', async () => {
  const strip = { positions: [0, 0, 0, 4, 0, 0, 0, 3, 0, 4, 3, 0], primitive: { mode: 5 } };
  const { after } = await mend(posterOnWall({}, strip));
  expect(areaOf(await trianglesOf(after), 'wall')).toBeCloseTo(11.5, 5);
});

test.each([
  ['Draco', KHRDracoMeshCompression],
  ['meshopt', EXTMeshoptCompression],
])('a %s model stays compressed, and mended', async (_, Compression) => {
  const io = await gltfTransform();
  const gltf = modelOf(posterOnWall({ positions: upright(1.013, 1.027, 0, 1, 0.5) }));
  for (const { primitives } of gltf.json.meshes)
    primitives[0].indices = gltf.accessor(Uint16Array.of(0, 1, 2, 0, 2, 5), 'SCALAR');
  const document = await io.readBinary(gltf.glb());
  document.createExtension(Compression).setRequired(true);
  const result = await mendFiles({ 'packed.glb': await io.writeBinary(document) });

  const { json } = partsOfGlb(result.after);
  const [{ attributes, extensions }] = json.meshes[0].primitives;
  const packing = extensions ?? json.bufferViews[json.accessors[attributes.POSITION].bufferView].extensions;
  expect(Object.keys(packing)).toEqual([Compression.EXTENSION_NAME]);
  expect([result.cut.length, result.spots, await errorsIn(result.after)]).toEqual([1, [], []]);
  expect(areaOf(await trianglesOf(result.after), 'wall')).toBeCloseTo(11.5, 2);
});

test('a .gltf with its data inside stays one file', async () => {
  const result = await mendFiles({ 'model.gltf': modelOf(posterOnWall()).text() });
  expect([result.written, result.spots, await errorsIn(result.after)]).toEqual([[result.output], [], []]);
});

test('a .gltf gets a buffer of its own, and copies of its images', async () => {
  const gltf = withImageAt('red%20paper.png');
  const files = { 'model.gltf': gltf.text('model.bin'), 'model.bin': gltf.binary, 'red paper.png': IMAGE };
  const result = await mendFiles(files);
  expect([result.cut.length, result.spots, result.warnings]).toEqual([1, [], []]);
  expect(await errorsIn(result.after, dirname(result.output))).toEqual([]);

  await fix(result.input, { output: join(result.folder, 'beside.gltf') });
  for (const [name, content] of Object.entries(files))
    expect(readFileSync(join(result.folder, name))).toEqual(Buffer.from(content));
});

test("a copy never replaces another model's image of the same name", async () => {
  const folder = folderWith({ 'model.glb': withImageAt('map.png').glb(), 'map.png': IMAGE });
  mkdirSync(join(folder, 'out'));
  writeFileSync(join(folder, 'out/map.png'), 'another');
  const output = join(folder, 'out/model.glb');
  const { bytes } = await fix(join(folder, 'model.glb'), { output });
  expect(readFileSync(join(folder, 'out/map.png'), 'utf8')).toBe('another');
  expect(readFileSync(join(folder, 'out', partsOfGlb(bytes).json.images[0].uri))).toEqual(Buffer.from(IMAGE));
  expect((await loadScene(output)).warnings).toEqual([]);
});
