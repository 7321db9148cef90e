import { expect, test } from 'vitest';
import { GltfBuilder, TRIANGLE } from '../fixtures/gltf.js';
import { pngOf } from '../fixtures/images.js';
import { atCorners, largestDifference, load } from '../fixtures/models.js';

const PIXEL = pngOf(1, 1, [10, 20, 30, 40]);

/** A triangle with two sets of texture coordinates, under the material that `make` returns. */
async function drawnWith(make) {
  const gltf = new GltfBuilder();
  const attributes = {
    TEXCOORD_0: gltf.accessor([0, 0, 1, 0, 0, 1], 'VEC2'),
    TEXCOORD_1: gltf.accessor([5, 5, 6, 6, 7, 7], 'VEC2'),
  };
  const { parts, warnings } = await load(
    'a.glb',
    gltf.draw(TRIANGLE, { attributes, material: gltf.add('materials', make(gltf)) }).glb(),
  );
  return { ...parts[0], warnings };
}
const textured = (index, more = {}) => ({ pbrMetallicRoughness: { baseColorTexture: { index, ...more } } });

test('a material gives colour, alpha mode and sidedness, and the default is white and one-sided', async () => {
  const stated = {
    doubleSided: true,
    alphaMode: 'MASK',
    alphaCutoff: 0.3,
    pbrMetallicRoughness: { baseColorFactor: [0.1, 0.2, 0.3, 0.4] },
  };
  expect(await drawnWith(() => stated)).toMatchObject({
    cull: 'none',
    material: { color: [0.1, 0.2, 0.3, 0.4], alphaMode: 'mask', alphaCutoff: 0.3 },
  });
  expect(await drawnWith(() => ({ alphaMode: 'BLEND' }))).toMatchObject({
    cull: 'back',
    material: { alphaMode: 'blend' },
  });
  const [plain] = (await load('a.glb', new GltfBuilder().draw().glb())).parts;
  expect(plain).toMatchObject({ cull: 'back', material: { color: [1, 1, 1, 1], alphaMode: 'opaque' } });
});

test('a texture has its image, its sampler and the coordinates of its set', async () => {
  const part = await drawnWith((gltf) => {
    const sampler = gltf.add('samplers', { wrapS: 33071, wrapT: 33648, magFilter: 9728 });
    return textured(gltf.texture(PIXEL, { sampler }), { texCoord: 1 });
  });
  const image = { width: 1, height: 1, data: Uint8Array.of(10, 20, 30, 40) };
  expect(part.material.texture).toEqual({ image, wrapU: 'clamp', wrapV: 'mirror', filter: 'nearest' });
  expect(atCorners(part, 'uvs', 2)).toEqual([5, 5, 6, 6, 7, 7]);
});

test('a texture transform scales, turns and moves, and may choose another set', async () => {
  const transform = { offset: [0, 1], rotation: Math.PI / 2, scale: [0.5, 0.25], texCoord: 0 };
  const part = await drawnWith((gltf) =>
    textured(gltf.texture(PIXEL), { texCoord: 1, extensions: { KHR_texture_transform: transform } }),
  );
  // A quarter turn counter-clockwise about the image's bottom left: u now runs up, and v to the right.
  expect(largestDifference(atCorners(part, 'uvs', 2), [0, 1, 0, 0.5, 0.25, 1])).toBeLessThan(1e-7);
});

test('a specular-glossiness material gives its diffuse colour and texture', async () => {
  const { material } = await drawnWith((gltf) => {
    const glossy = { diffuseFactor: [0.5, 0, 0, 1], diffuseTexture: { index: gltf.texture(PIXEL) } };
    return { extensions: { KHR_materials_pbrSpecularGlossiness: glossy } };
  });
  expect(material).toMatchObject({ color: [0.5, 0, 0, 1], texture: { wrapU: 'repeat', filter: 'linear' } });
});

test('an image is read once, however many textures name it', async () => {
  const gltf = new GltfBuilder();
  const attributes = { TEXCOORD_0: gltf.accessor([0, 0, 1, 0, 0, 1], 'VEC2') };
  const texture = (uri) => gltf.add('textures', { source: gltf.add('images', { uri }) });
  for (const uri of ['n1.png', 'n2.png']) {
    const material = gltf.add('materials', {
      ...textured(texture('base.png')),
      normalTexture: { index: texture(uri) },
    });
    gltf.draw(TRIANGLE, { attributes, material });
  }
  const asked = [];
  const readResource = async (path) => asked.push(path) && PIXEL;
  const { parts } = await load('a.glb', gltf.glb(), {}, { readResource });
  expect(asked).toEqual(['base.png', 'n1.png', 'n2.png']);
  expect(parts[0].material.texture.image).toBe(parts[1].material.texture.image);
});

test.each([
  ['is missing', (gltf) => gltf.add('textures', { source: gltf.add('images', { uri: 'gone.png' }) })],
  [
    'is on a network',
    (gltf) => gltf.add('textures', { source: gltf.add('images', { uri: 'https://models.invalid/a.png' }) }),
  ],
  [
    'is a damaged or unusual WebP',
    (gltf) =>
      gltf.texture(Buffer.from('RIFF1234WEBP'), { source: undefined, extensions: { EXT_texture_webp: { source: 0 } } }),
  ],
  ['has no image', (gltf) => gltf.add('textures', {})],
])('a texture that %s is a warning, and the surface is still read', async (warning, make) => {
  const { mesh, material, warnings } = await drawnWith((gltf) => textured(make(gltf)));
  expect([mesh.indices.length, material.texture, warnings]).toEqual([3, undefined, [expect.stringContaining(warning)]]);
});

test('a mesh without the coordinates that its texture needs is drawn without it', async () => {
  const { material, warnings } = await drawnWith((gltf) => textured(gltf.texture(PIXEL), { texCoord: 2 }));
  expect([material.texture, warnings]).toEqual([undefined, [expect.stringContaining('no texture coordinates')]]);
});

test('vertex colours stay linear, and gain an alpha of 1', async () => {
  const gltf = new GltfBuilder();
  gltf.draw(TRIANGLE, { attributes: { COLOR_0: gltf.accessor([0.5, 0, 0, 0, 0.25, 0, 0, 0, 1], 'VEC3') } });
  const [part] = (await load('a.glb', gltf.glb())).parts;
  expect(atCorners(part, 'colors', 4)).toEqual([0.5, 0, 0, 1, 0, 0.25, 0, 1, 0, 0, 1, 1]);
});
