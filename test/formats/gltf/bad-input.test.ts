import { expect, test } from 'vitest';
import { GltfBuilder, glbOf, TRIANGLE } from '../fixtures/gltf.js';
import { cornersOf, load } from '../fixtures/models.js';
import { packedGrid } from '../fixtures/samples.js';

/** One triangle, after `change`. */
function changed(change) {
  const gltf = new GltfBuilder().draw();
  change(gltf.json, gltf);
  return load('a.glb', gltf.glb());
}
const set = Object.assign;
const primitiveOf = (json) => json.meshes[0].primitives[0];
const instances = (gltf, count) => {
  const SCALE = gltf.add('accessors', { componentType: 5126, type: 'VEC3', count });
  gltf.json.nodes[0].extensions = { EXT_mesh_gpu_instancing: { attributes: { SCALE } } };
};

test.each([
  ['a.glb: asset.version: is "3.0", not 2.0', (json) => set(json.asset, { version: '3.0' })],
  ['a.glb: asset.minVersion: needs glTF 2.1,', (json) => set(json.asset, { version: '2.3', minVersion: '2.1' })],
  ['a.glb: asset.minVersion: needs glTF 2.10,', (json) => set(json.asset, { version: '2.10', minVersion: '2.10' })],
  [
    'expected 30,000,000 elements, but accessors[0] has 3',
    (json, gltf) =>
      set(primitiveOf(json), {
        attributes: { POSITION: gltf.add('accessors', { componentType: 5126, type: 'VEC3', count: 3e7 }) },
        targets: [{ POSITION: 0 }],
      }),
  ],
  ['a.glb: asset: is missing', (json) => set(json, { asset: undefined })],
  ['nodes[0].mesh: refers to meshes[7], but that list has 1 item', (json) => set(json.nodes[0], { mesh: 7 })],
  ['nodes[0].scale: expected 3 numbers, found a list of 2', (json) => set(json.nodes[0], { scale: [1, 1] })],
  [
    'nodes[0].scale[1]: expected a number, found "1,5", which has a decimal comma',
    (json) => set(json.nodes[0], { scale: [1, '1,5', 1] }),
  ],
  ['accessors[0].count: expected a number from 0 up, found -3', (json) => set(json.accessors[0], { count: -3 })],
  [
    'accessors[0]: its 30,000,000 elements end at byte 360000000, but bufferViews[0] has 36 bytes',
    (json) => set(json.accessors[0], { count: 3e7 }),
  ],
  [
    'bufferViews[0]: ends at byte 99, but buffers[0] has 36 bytes',
    (json) => set(json.bufferViews[0], { byteLength: 99 }),
  ],
  ["its view's byteStride is 4", (json) => set(json.bufferViews[0], { byteStride: 4 })],
  ['expected VEC3, but accessors[0] is VEC2', (json) => set(json.accessors[0], { type: 'VEC2' })],
  [
    'indices: uses vertex 3, but the primitive has 3 vertices',
    (json, gltf) => set(primitiveOf(json), { indices: gltf.accessor(Uint8Array.of(0, 1, 3), 'SCALAR') }),
  ],
  [
    'COLOR_0: expected 3 elements, but accessors[1] has 1',
    (json, gltf) => set(primitiveOf(json).attributes, { COLOR_0: gltf.accessor([1, 1, 1], 'VEC3') }),
  ],
  ['nodes[0]: its ancestors form a cycle', (json) => set(json.nodes[0], { children: [0] })],
  [
    'a second parent or a cycle',
    (json) => set(json, { nodes: [{ children: [1] }, { children: [2] }, { children: [1] }] }),
  ],
  [
    'nodes[1000]: is nested over the limit of 1,000 levels',
    (json) =>
      set(json, { nodes: Array.from({ length: 20_000 }, (_, at) => ({ children: at < 19_999 ? [at + 1] : [] })) }),
  ],
  ['has 50,000,001 triangles, over the limit of 50,000,000', (json) => set(json.accessors[0], { count: 150_000_003 })],
  ['has 1,000,001 objects, over the limit of 1,000,000', (_, gltf) => instances(gltf, 1_000_001)],
  ['has 60,000,000 triangles', (json, gltf) => [instances(gltf, 60_000), set(json.accessors[0], { count: 3000 })]],
  ['needs the extension "ACME_mesh_bend"', (json) => set(json, { extensionsRequired: ['ACME_mesh_bend'] })],
  [
    'cannot hold 100000000 items',
    (json) =>
      set(json.bufferViews[0], {
        extensions: {
          EXT_meshopt_compression: { buffer: 0, byteLength: 36, byteStride: 12, count: 1e8, mode: 'ATTRIBUTES' },
        },
      }),
  ],
  [
    'the meshopt data is damaged',
    (json) =>
      set(json.bufferViews[0], {
        extensions: {
          KHR_meshopt_compression: { buffer: 0, byteLength: 36, byteStride: 12, count: 3, mode: 'ATTRIBUTES' },
        },
      }),
  ],
  [
    'the Draco data is damaged',
    (json) =>
      set(primitiveOf(json), {
        extensions: { KHR_draco_mesh_compression: { bufferView: 0, attributes: { POSITION: 0 } } },
      }),
  ],
])('a file is refused with: %s', async (message, change) => {
  await expect(changed(change)).rejects.toThrow(message);
});

test.each([
  ['plain', [0, 0, 1, 0]],
  // One attribute's block with a nested one, then the file's block.
  ['with metadata', [0, 0x80, 1, 0, 1, 1, 65, 2, 66, 66, 1, 1, 67, 0, 0, 0, 0, 1, 0]],
])('a Draco stream that claims too many faces is refused from its header (%s)', async (_, middle) => {
  const stream = Buffer.from([...Buffer.from('DRACO'), 2, 2, 1, 1, ...middle, 0x80, 0x80, 0x80, 0x20]);
  const draco = (gltf) => ({
    KHR_draco_mesh_compression: { bufferView: gltf.view(stream), attributes: { POSITION: 0 } },
  });
  await expect(changed((json, gltf) => set(primitiveOf(json), { extensions: draco(gltf) }))).rejects.toThrow(
    'has 67,108,864 triangles',
  );
});

test('damaged Draco data does not spoil the next model', async () => {
  const bytes = Buffer.from(await packedGrid('edgebreaker'));
  const start = bytes.indexOf('DRACO');
  await expect(load('a.glb', Buffer.from(bytes).fill(255, start + 16, start + 60))).rejects.toThrow(
    'Draco data is damaged',
  );
  expect((await load('a.glb', bytes)).parts[0].mesh.indices).toHaveLength(216);
});

test('a GLB cut at any byte is refused', async () => {
  const bytes = new GltfBuilder().draw().glb();
  for (let length = 4; length < bytes.length; length++) {
    await expect(load('a.glb', bytes.subarray(0, length))).rejects.toThrow(/^a\.glb: byte \d+: .* cut short/);
  }
});

test('a GLB whose JSON is padded with zeros, or whose total length is wrong, is read', async () => {
  const gltf = new GltfBuilder().draw();
  const text = Buffer.from(
    `${JSON.stringify({ ...gltf.json, buffers: [{}] })}\0\0\0\0`.replace(/.*/s, (all) =>
      all.padEnd(4 * Math.ceil(all.length / 4), '\0'),
    ),
  );
  expect((await load('a.glb', glbOf(text, gltf.binary).fill(0, 8, 12))).parts.map(cornersOf)).toEqual([TRIANGLE]);
});

test.each([
  ['{\n "asset": {"version": "2.0"}\n "nodes": []}', 'a.gltf: line 3, column 2: is not valid JSON: comma expected'],
  ['{"scene": 0,5}', 'decimal comma'],
  [`{"a": ${'['.repeat(100_000)}`, 'nest too deeply'],
  ['Kaydara FBX Binary', "is neither GLB nor glTF's JSON"],
  [new GltfBuilder().draw().text('gone.bin'), 'buffers[0]: the buffer "gone.bin" is missing'],
  [new GltfBuilder().draw().text('https://models.invalid/a.bin'), 'is on a network, which is never read'],
  [new GltfBuilder().draw().text('data:;base64,@@'), 'is not valid base64'],
])('broken text %# is refused with its cause', async (text, message) => {
  await expect(load('a.gltf', text)).rejects.toThrow(message);
});

test.each([
  ['Points and lines are skipped', (_, gltf) => [0, 1, 2, 3].map((mode) => gltf.draw(TRIANGLE, { mode }))],
  ['Left out 1 triangle of "node1"', (_, gltf) => gltf.draw(TRIANGLE.with(4, Number.NaN))],
  ['whose transform is not finite', (_, gltf) => gltf.draw(TRIANGLE, {}, { scale: [1e300, 1, 1] })],
  ['has no POSITION', (_, gltf) => gltf.root({ mesh: gltf.mesh({ attributes: {} }) })],
  ['has no data for its positions', (json, gltf) => [gltf.draw(), set(json.accessors[1], { bufferView: undefined })]],
  ['"KHR_techniques_webgl" is not supported', (json) => set(json, { extensionsRequired: ['KHR_techniques_webgl'] })],
  [
    '"ACME_gloss" is not supported',
    (json) => set(json, { extensionsRequired: ['ACME_gloss'], materials: [{ extensions: { ACME_gloss: {} } }] }),
  ],
])('the rest of a file is read after the warning: %s', async (warning, change) => {
  const { parts, warnings } = await changed(change);
  expect([parts.map(cornersOf), warnings]).toEqual([[TRIANGLE], [expect.stringContaining(warning)]]);
});

test('a fault in what is never drawn does no harm', async () => {
  const { parts, warnings } = await changed((json) => json.accessors.push({ count: 'many' }));
  expect([parts.length, warnings]).toEqual([1, []]);
});

test.each([
  'KHR_lights_punctual',
  'EXT_lights_image_based',
  'KHR_node_selectability',
  'KHR_node_hoverability',
  'KHR_interactivity',
  'KHR_animation_pointer',
  'KHR_physics_rigid_bodies',
  'KHR_xmp_json_ld',
  'EXT_structural_metadata',
  'KHR_materials_sheen',
  'KHR_materials_transmission',
])('%s cannot change a count, and is required without a warning', async (name) => {
  const { parts, warnings } = await changed((json) => {
    set(json, { extensionsRequired: [name] });
    set(json.nodes[0], { extensions: { [name]: {} } });
  });
  expect([parts.map(cornersOf), warnings]).toEqual([[TRIANGLE], []]);
});

test.each([{ version: '2.9' }, { version: '2.9', minVersion: '2.0' }])('the asset %o is read', async (asset) => {
  expect((await changed((json) => set(json, { asset }))).parts.map(cornersOf)).toEqual([TRIANGLE]);
});

test('positions with no buffer view are zeros, which a morph target moves', async () => {
  const { parts, warnings } = await changed((json, gltf) => {
    const POSITION = gltf.add('accessors', { componentType: 5126, type: 'VEC3', count: 3 });
    set(primitiveOf(json), { attributes: { POSITION }, targets: [{ POSITION: 0 }] });
    json.meshes[0].weights = [2];
  });
  expect([parts.map(cornersOf), warnings]).toEqual([[TRIANGLE.map((value) => 2 * value)], []]);
});
