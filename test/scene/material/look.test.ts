import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import encodeWebp, { init } from '@jsquash/webp/encode.js';
import { beforeAll, describe, expect, test } from 'vitest';
import { loadScene, render, scan, withOverrides } from '../../../src/index.js';
import { GltfBuilder } from '../../formats/fixtures/gltf.js';
import { pngOf } from '../../formats/fixtures/images.js';
import { folderWith } from '../../support/cli.js';
import { GREY, loadModel, modelOf, QUAD_UVS, upright } from '../../support/models.js';

const KTX2 = [0xab, 0x4b, 0x54, 0x58, 0x20, 0x32, 0x30, 0xbb, 0x0d, 0x0a, 0x1a, 0x0a];
const SHIFTED = QUAD_UVS.map((value) => value + 0.25);
const webps = {};

beforeAll(async () => {
  await init(new WebAssembly.Module(readFileSync('node_modules/@jsquash/webp/codec/enc/webp_enc_simd.wasm')));
  for (const [name, color] of Object.entries({ red: [200, 0, 0, 255], blue: [0, 0, 200, 255] })) {
    const data = Uint8ClampedArray.from(Array(4).fill(color).flat());
    webps[name] = new Uint8Array(await encodeWebp({ width: 2, height: 2, data }, { lossless: 1 }));
  }
});

/** Whether the scan and the `visible` count find two faces unlike. They must agree. */
function verdictOn(scene) {
  const camera = { position: [0.5, 0.5, 2], target: [0.5, 0.5, 0] };
  const { pixels } = render(withOverrides(scene, { camera, size: [64, 64] })).report;
  const [{ grade }] = scan(scene).spots;
  expect(pixels.visible).toBe(grade === 'alike' ? 0 : pixels.atRisk);
  expect(pixels.atRisk).toBeGreaterThan(500);
  return grade === 'alike' ? 'alike' : 'unlike';
}

const textured = (gltf, extension, bytes) => {
  const source = gltf.add('images', { bufferView: gltf.view(Uint8Array.from(bytes)) });
  const index = gltf.add('textures', extension ? { extensions: { [extension]: { source } } } : { source });
  return { material: { pbrMetallicRoughness: { baseColorTexture: { index } } } };
};
const webp = (gltf, name) => textured(gltf, 'EXT_texture_webp', webps[name]);
const ktx2 = (gltf, tail) => textured(gltf, 'KHR_texture_basisu', [...KTX2, tail]);
const bumpy = (gltf, red) => ({
  material: { normalTexture: { index: gltf.texture(pngOf(1, 1, [red, 128, 255, 255])) } },
});
const leaning = (degrees) => ({
  normals: Array(6)
    .fill([Math.sin((degrees * Math.PI) / 180), 0, Math.cos((degrees * Math.PI) / 180)])
    .flat(),
});
const inVariant = (gltf, color) => {
  gltf.json.extensions = { KHR_materials_variants: { variants: [{ name: 'night' }] } };
  const material = gltf.add('materials', { pbrMetallicRoughness: { baseColorFactor: color } });
  return { primitive: { extensions: { KHR_materials_variants: { mappings: [{ material, variants: [0] }] } } } };
};

test.each([
  ['two materials with the same values', 'alike', () => [{ material: { name: 'a' } }, { material: { name: 'b' } }]],
  ['a default that one spells out', 'alike', () => [{}, { material: { pbrMetallicRoughness: { metallicFactor: 1 } } }]],
  ['emission', 'unlike', () => [{}, { material: { emissiveFactor: [0, 0.5, 0] } }]],
  ['metalness', 'unlike', () => [{}, { material: { pbrMetallicRoughness: { metallicFactor: 0 } } }]],
  ['roughness', 'unlike', () => [{}, { material: { pbrMetallicRoughness: { roughnessFactor: 0.2 } } }]],
  [
    'an extension that we do not know',
    'unlike',
    () => [{}, { material: { extensions: { ACME_materials_fur: { length: 2 } } } }],
  ],
  ['a variant that differs', 'unlike', (gltf) => [{}, inVariant(gltf, [1, 0, 0, 1])]],
  ['a variant that does not', 'alike', (gltf) => [{}, inVariant(gltf, GREY)]],
  ['vertex normals 4 degrees apart', 'alike', () => [{}, leaning(4)]],
  ['vertex normals 6 degrees apart', 'unlike', () => [{}, leaning(6)]],
  ['two WebP images', 'unlike', (gltf) => [webp(gltf, 'red'), webp(gltf, 'blue')]],
  [
    'a WebP and a PNG of one colour',
    'alike',
    (gltf) => [webp(gltf, 'red'), textured(gltf, '', pngOf(1, 1, [200, 0, 0, 255]))],
  ],
  ['two KTX2 images', 'unlike', (gltf) => [ktx2(gltf, 1), ktx2(gltf, 2)]],
  ['a KTX2 image and none', 'unlike', (gltf) => [ktx2(gltf, 1), {}]],
  ['one KTX2 image', 'alike', (gltf) => [ktx2(gltf, 1), ktx2(gltf, 1)]],
  ['one KTX2 image at other coordinates', 'unlike', (gltf) => [ktx2(gltf, 1), { ...ktx2(gltf, 1), uvs: SHIFTED }]],
  ['two normal maps', 'unlike', (gltf) => [bumpy(gltf, 128), bumpy(gltf, 200)]],
  ['one normal map', 'alike', (gltf) => [bumpy(gltf, 128), bumpy(gltf, 128)]],
])('%s: %s', async (_, verdict, partsIn) => {
  const gltf = new GltfBuilder();
  const parts = partsIn(gltf).map((part) => ({ positions: upright(0, 0, 0, 1, 1), uvs: QUAD_UVS, ...part }));
  expect(verdictOn(await loadModel(modelOf(parts, gltf)))).toBe(verdict);
});

describe('in an OBJ', () => {
  const objWith = (first, second) =>
    `mtllib m.mtl\nv 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\no a\nusemtl ${first}\nf 1 2 3 4\no b\nusemtl ${second}\nf 1 2 3 4\n`;
  const mtl = (more) => ({ 'm.mtl': `newmtl brick\nKd 0.5 0.5 0.5\nnewmtl paint\nKd 0.5 0.5 0.5\n${more}\n` });

  test.each([
    ['lost materials of two names', 'unlike', 'paint', {}],
    ['one lost material', 'alike', 'brick', {}],
    ['equal materials', 'alike', 'paint', mtl('')],
    ['emission', 'unlike', 'paint', mtl('Ke 1 1 0')],
    ['gloss', 'unlike', 'paint', mtl('Ks 1 1 1\nNs 200')],
    ['a lost image', 'unlike', 'paint', mtl('map_Kd gone.png')],
  ])('%s: %s', async (_, verdict, second, files) => {
    const folder = folderWith({ 'm.obj': objWith('brick', second), ...files });
    expect(verdictOn(await loadScene(join(folder, 'm.obj')))).toBe(verdict);
  });
});
