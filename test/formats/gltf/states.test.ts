import { expect, test } from 'vitest';
import { modelOf, posterOnWall, QUAD_UVS } from '../../support/models.js';
import { editing } from '../fixtures/editing.js';
import { pngOf } from '../fixtures/images.js';

/** Node 0 is the wall. Node 1 is the poster, whose parent is node 2. */
async function opened(change, poster = {}) {
  const gltf = modelOf(posterOnWall(poster));
  gltf.json.scenes[0].nodes = [0, gltf.add('nodes', { children: [1] })];
  change(gltf.json, gltf);
  return editing('model.glb', gltf.glb());
}

async function areTogether({ storedOf }, names = ['wall', 'poster']) {
  const [first, second] = await Promise.all(names.map(storedOf));
  return first.motionOf(0) === second.motionOf(0);
}

const onRoot = (extensions) => (json) => Object.assign(json, { extensions });
const onParent = (extensions) => (json) => Object.assign(json.nodes[2], { extensions });
const graph = (op, pointer) => {
  const nodes = [{ declaration: 0, configuration: { pointer: { value: [pointer] } } }];
  return onRoot({ KHR_interactivity: { graphs: [{ declarations: [{ op }], nodes }] } });
};
const clip =
  (pointer, values = [0, 1], type = 'SCALAR') =>
  (_, gltf) =>
    gltf.add('animations', {
      samplers: [{ input: gltf.accessor([0, 1], 'SCALAR'), output: gltf.accessor(values, type) }],
      channels: [{ sampler: 0, target: { path: 'pointer', extensions: { KHR_animation_pointer: { pointer } } } }],
    });

test.each([
  ['a second scene', (json) => json.scenes.push({ nodes: [0] })],
  ['a joint', (_, gltf) => gltf.add('skins', { joints: [2] })],
  ['a clip', clip('/nodes/2/extensions/KHR_node_visibility/visible')],
  ['a VRM 1 bone', onRoot({ VRMC_vrm: { humanoid: { humanBones: { head: { node: 2 } } } } })],
  ['a VRM 0 spring', onRoot({ VRM: { secondaryAnimation: { boneGroups: [{ bones: [2] }] } } })],
  ["VRM 0's first person", onRoot({ VRM: { firstPerson: { meshAnnotations: [{ mesh: 1 }] } } })],
  ['a constraint', onParent({ VRMC_node_constraint: {} })],
  ['a graph', graph('pointer/set', '/nodes/2/translation')],
  ['a template', graph('pointer/interpolate', '/nodes/{which}/scale')],
  ["a vendor's graph", onRoot({ MOZ_behavior: {} })],
  ['visibility', onParent({ KHR_node_visibility: { visible: true } })],
  ['a level of detail', onParent({ MSFT_lod: { ids: [] } })],
  ['physics', onParent({ KHR_physics_rigid_bodies: { motion: {} } })],
  ['an unknown extension', onParent({ ACME_hinge: {} })],
])('%s can part two nodes', async (_, change) => {
  expect(await areTogether(await opened(change))).toBe(false);
});

test.each([
  ['a second scene of both', (json) => json.scenes.push({ nodes: [2, 0] })],
  ['a light', onParent({ KHR_lights_punctual: { light: 0 } })],
  ['a graph that only reads', graph('pointer/get', '/nodes/2/translation')],
  ['a graph that recolours', graph('pointer/set', '/materials/1/emissiveFactor')],
])('%s cannot', async (_, change) => {
  expect(await areTogether(await opened(change))).toBe(true);
});

test.each([
  ['one joint', [1, 0, 0, 0], true],
  ['two joints', [0.5, 0.5, 0, 0], false],
])('two skins that are bound differently, on %s', async (_, weights, together) => {
  const model = await opened((json, gltf) => {
    const joints = [gltf.root({}), gltf.root({})];
    const moved = (x) => [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, x, 0, 0, 1];
    for (const at of [0, 1]) {
      const inverseBindMatrices = gltf.accessor([...moved(at), ...moved(-at)], 'MAT4');
      json.nodes[at].skin = gltf.add('skins', { joints, inverseBindMatrices });
      Object.assign(json.meshes[at].primitives[0].attributes, {
        JOINTS_0: gltf.accessor(Uint8Array.from(Array(6).fill([0, 1, 0, 0]).flat()), 'VEC4'),
        WEIGHTS_0: gltf.accessor(Array(6).fill(weights).flat(), 'VEC4'),
      });
    }
  });
  expect(await areTogether(model)).toBe(together);
});

const instanced = (json, gltf) => {
  const attributes = { ROTATION: gltf.accessor([0, 0, 0, 1, 0, 0, 1, 0], 'VEC4') };
  json.nodes[1].extensions = { ...json.nodes[1].extensions, EXT_mesh_gpu_instancing: { attributes } };
};

test('a morph target parts two instances, as each turns its offsets another way', async () => {
  const model = await opened((json, gltf) => {
    instanced(json, gltf);
    json.meshes[1].primitives[0].targets = [{ POSITION: gltf.accessor(Array(18).fill(1), 'VEC3') }];
  });
  expect(await areTogether(model, ['poster[0]', 'poster[1]'])).toBe(false);
});

const COLOR = '/materials/1/pbrMetallicRoughness/baseColorFactor';
const OFFSET = '/materials/1/pbrMetallicRoughness/baseColorTexture/extensions/KHR_texture_transform/offset';
const TRANSMISSION = '/materials/1/extensions/KHR_materials_transmission/transmissionFactor';
const fade = (alpha) => clip(COLOR, [1, 0, 0, 1, 0, 1, 0, alpha], 'VEC4');
const textured =
  (image, more = () => {}) =>
  (json, gltf) => {
    json.materials[1].pbrMetallicRoughness.baseColorTexture = { index: gltf.texture(image) };
    more(json, gltf);
  };
const morphed = (offset) => (json, gltf) => {
  const colors = (value) => ({ COLOR_0: gltf.accessor(Array(6).fill(value).flat(), 'VEC4') });
  Object.assign(json.meshes[1].primitives[0].attributes, colors([1, 1, 1, 1]));
  json.meshes[1].primitives[0].targets = [colors(offset)];
};
const bind = { material: 1, type: 'color', targetValue: [1, 1, 1, 0] };
const value = { materialName: 'paper', propertyName: '_Color', targetValue: [1, 1, 1, 0] };

test.each([
  ['an image that is not decoded', 'MASK', textured(Buffer.from('«KTX 20»')), true],
  ['an image that is not decoded', 'OPAQUE', textured(Buffer.from('«KTX 20»')), false],
  ['a fade', 'BLEND', fade(0), true],
  ['a fade', 'OPAQUE', fade(0), false],
  ['a change of hue', 'MASK', fade(1), false],
  ['a moving cutoff', 'MASK', clip('/materials/1/alphaCutoff'), true],
  ['rising transmission', 'OPAQUE', clip(TRANSMISSION), true],
  ['a graph', 'OPAQUE', graph('pointer/set', TRANSMISSION.replace('1', '{which}')), true],
  ['a sliding mask', 'MASK', textured(pngOf(1, 1, [9, 9, 9, 200]), clip(OFFSET)), true],
  ['a sliding solid image', 'MASK', textured(pngOf(1, 1, [9, 9, 9, 255]), clip(OFFSET)), false],
  ['VRM 1', 'BLEND', onRoot({ VRMC_vrm: { expressions: { custom: { a: { materialColorBinds: [bind] } } } } }), true],
  ['VRM 0', 'BLEND', onRoot({ VRM: { blendShapeMaster: { blendShapeGroups: [{ materialValues: [value] }] } } }), true],
  ['a morph of alpha', 'MASK', morphed([0, 0, 0, -1]), true],
  ['a morph of red', 'MASK', morphed([-1, 0, 0, 0]), false],
])('whether a material may show through, with %s and %s', async (_, alphaMode, change, expected) => {
  const { part } = await opened(change, { uvs: QUAD_UVS, material: { name: 'paper', alphaMode } });
  expect(Boolean(part('poster').material.mayShowThrough)).toBe(expected);
});

test("a variant's material says which side it culls", async () => {
  const variants = { KHR_materials_variants: { mappings: [{ material: 0, variants: [0] }] } };
  const { part } = await opened(() => {}, { doubleSided: true, primitive: { extensions: variants } });
  expect([part('poster').cull, Object.values(part('poster').material.variants)[0].cull]).toEqual(['none', 'back']);
});

test('a declared manifold stays closed, and is not edited', async () => {
  const { storedOf } = await opened((json) => Object.assign(json.meshes[0], { extensions: { EXT_mesh_manifold: {} } }));
  expect(await storedOf('wall')).toMatchObject({ staysClosed: true, obstacle: 'EXT_mesh_manifold' });
  expect(await storedOf('poster')).toMatchObject({ staysClosed: false, obstacle: undefined });
});

test.each([
  ['ACME_tags', (json) => Object.assign(json.nodes[1], { extensions: { ACME_tags: {} } })],
  ['ACME_catalogue', onRoot({ ACME_catalogue: { items: [{ mesh: 1 }] } })],
  ['KHR_interactivity', graph('pointer/set', '/nodes/1/weights')],
])('%s keeps instances from being split, and lets a single object be edited', async (name, change) => {
  const many = await opened((json, gltf) => [change(json), instanced(json, gltf)]);
  expect((await many.storedOf('poster[0]')).obstacle).toBe(name);
  expect((await (await opened(change)).storedOf('poster')).obstacle).toBeUndefined();
});
