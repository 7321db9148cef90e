import { expect, test } from 'vitest';
import { GltfBuilder, TRIANGLE } from '../fixtures/gltf.js';
import { largestDifference, load } from '../fixtures/models.js';
import { richGltf } from '../fixtures/samples.js';

const namesOf = async (gltf, options) => (await load('a.glb', gltf.glb(), {}, options)).parts.map((part) => part.name);

test('parts come in file order, named by node, instance and material, with their path', async () => {
  const gltf = new GltfBuilder();
  const material = gltf.add('materials', { name: 'rubber' });
  const wheel = gltf.mesh(gltf.primitive(TRIANGLE, { material }), gltf.primitive());
  const bolt = gltf.add('meshes', { name: 'Bolt', primitives: [gltf.primitive()] });
  const instancing = { attributes: { SCALE: gltf.accessor([1, 1, 1, 2, 2, 2], 'VEC3') } };
  const bolts = gltf.add('nodes', { mesh: bolt, extensions: { EXT_mesh_gpu_instancing: instancing } });
  gltf.root({ name: '车', children: [gltf.add('nodes', { name: 'Wheel', mesh: wheel }), bolts] });
  gltf.root({ children: [gltf.add('nodes', { name: 'Wheel', mesh: wheel })] });
  const { parts } = await load('a.glb', gltf.glb());
  expect(parts.map(({ name, path, material }) => [name, path, material.name])).toEqual([
    ['Wheel:rubber', '车/Wheel', 'rubber'],
    ['Wheel:1', '车/Wheel', undefined],
    ['Bolt[0]', '车/Bolt', undefined],
    ['Bolt[1]', '车/Bolt', undefined],
    ['Wheel:rubber#2', 'node4/Wheel', 'rubber'],
    ['Wheel:1#2', 'node4/Wheel', undefined],
  ]);
});

test('the file’s own scene is read unless another is chosen by index or name', async () => {
  const gltf = new GltfBuilder().draw(TRIANGLE, {}, { name: 'first' });
  gltf.json.scene = gltf.add('scenes', { name: 'Night', nodes: [gltf.add('nodes', { name: 'second', mesh: 0 })] });
  expect(await namesOf(gltf)).toEqual(['second']);
  expect((await load('a.glb', gltf.glb())).warnings).toEqual([
    'Only scene 1 "Night" is read. The file has these: 0, 1 "Night".',
  ]);
  expect(await namesOf(gltf, { scene: 0 })).toEqual(['first']);
  expect(await namesOf(gltf, { scene: '0' })).toEqual(['first']);
  expect(await namesOf(gltf, { scene: 'Night' })).toEqual(['second']);
  await expect(namesOf(gltf, { scene: 'Day' })).rejects.toThrow('has no scene "Day". Choose from: 0, 1 "Night".');
  Object.assign(gltf.json, { scene: undefined, scenes: undefined });
  expect(await namesOf(gltf)).toEqual(['first', 'second']);
});

test('an invisible node hides all below it', async () => {
  const gltf = new GltfBuilder().draw(TRIANGLE, {}, { name: 'shown' });
  const child = gltf.add('nodes', { mesh: 0, extensions: { KHR_node_visibility: { visible: true } } });
  gltf.root({ mesh: 0, children: [child], extensions: { KHR_node_visibility: { visible: false } } });
  expect(await namesOf(gltf)).toEqual(['shown']);
});

test('cameras look down their node’s -z whatever its scale, and may be infinite or orthographic', async () => {
  const gltf = new GltfBuilder().draw();
  const lenses = [
    { perspective: { yfov: Math.PI / 4, znear: 0.5 } },
    { orthographic: { ymag: 3, znear: 0, zfar: 9 } },
    { perspective: { yfov: 0, znear: 1 } },
  ];
  const children = lenses.map((lens, at) =>
    gltf.add('nodes', { camera: gltf.add('cameras', { name: `lens${at}`, ...lens }) }),
  );
  gltf.json.nodes[children[0]].name = 'Hero';
  gltf.root({ children, translation: [1, 2, 3], rotation: [0, Math.SQRT1_2, 0, Math.SQRT1_2], scale: [5, 5, 5] });
  const { cameras, warnings } = await load('a.glb', gltf.glb());
  expect(cameras).toMatchObject([
    { name: 'Hero', fov: 45, near: 0.5, far: Number.POSITIVE_INFINITY },
    { name: 'lens1', height: 6, near: 0, far: 9 },
  ]);
  const [{ position, target, up }] = cameras;
  expect(largestDifference([...position, ...target, ...up], [1, 2, 3, 0, 2, 3, 0, 1, 0])).toBeLessThan(1e-12);
  expect(warnings).toEqual([expect.stringContaining('Camera "lens2" is left out')]);
});

test.each([
  ['comments and trailing commas', (text) => `// mine\n${text.replace(/\n}$/, ', /* end */\n}')}`],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['Windows-1252', (text) => Buffer.from(text, 'latin1')],
  ['numbers in quotes', (text) => text.replace(/ (-?[\d.]+)(,?)$/gm, ' "$1"$2')],
  ['other letter case', (text) => text.replace(/"(MASK|VEC3|SCALAR)"/g, (word) => word.toLowerCase())],
  ['null for a key left out', (text) => text.replace('"camera":', '"matrix": null, "children": null, "camera":')],
])('a .gltf with %s gives the result of the GLB', async (_, retype) => {
  const gltf = richGltf();
  expect(retype(gltf.text())).not.toBe(gltf.text());
  expect(await load('a.gltf', retype(gltf.text()))).toEqual(await load('a.glb', gltf.glb()));
});

test('an outside buffer is found by its escaped or its literal name', async () => {
  const gltf = new GltfBuilder().draw();
  for (const [uri, name] of [
    ['my%20d%C3%A4ta.bin', 'my däta.bin'],
    ['100%25.bin', '100%25.bin'],
    ['50%.bin', '50%.bin'],
  ]) {
    expect((await load('a.gltf', gltf.text(uri), { [name]: gltf.binary })).parts).toHaveLength(1);
  }
});
