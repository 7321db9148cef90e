import { expect, test } from 'vitest';
import { loadScene, render } from '../../src/index.js';
import { GltfBuilder } from '../formats/fixtures/gltf.js';
import { BLUE, box, GREY, modelOf, posterOnWall, RED, upright } from '../support/models.js';
import { areaOf, trianglesOf } from './ray-caster.js';
import { errorsIn, mend } from './support.js';

const GLASS = { color: [0.8, 0.1, 0.1, 0.5], material: { alphaMode: 'BLEND' } };
const six = (values) => Array(6).fill(values).flat();

const MODELS = {
  'a blended winner': () => ['see-through', posterOnWall(GLASS)],
  'a winner that is drawn from fewer sides': () => ['one-sided', posterOnWall({}, { doubleSided: true })],
  'separate nodes under keepParts': () => ['keep-parts', posterOnWall(), { keepParts: true }],
  'an animated node': () => {
    const gltf = modelOf(posterOnWall());
    const input = gltf.accessor([0, 1], 'SCALAR', { min: [0], max: [1] });
    const samplers = [{ input, output: gltf.accessor([0, 0, 0, 1, 0, 0], 'VEC3') }];
    gltf.add('animations', { samplers, channels: [{ sampler: 0, target: { node: 1, path: 'translation' } }] });
    return ['moves', gltf];
  },
  'a morph target': () => {
    const gltf = new GltfBuilder();
    const targets = [{ POSITION: gltf.accessor(six([1, 0, 0]), 'VEC3', { min: [1, 0, 0], max: [1, 0, 0] }) }];
    return ['moves', modelOf(posterOnWall({ primitive: { targets } }), gltf)];
  },
  'another joint': () => {
    const gltf = new GltfBuilder();
    const joints = [gltf.add('nodes', { name: 'hip' }), gltf.add('nodes', { name: 'knee' })];
    gltf.root({ children: joints });
    const node = { skin: gltf.add('skins', { joints }) };
    const on = (joint) => ({
      attributes: {
        JOINTS_0: gltf.accessor(Uint8Array.from(six([joint, 0, 0, 0])), 'VEC4'),
        WEIGHTS_0: gltf.accessor(six([1, 0, 0, 0]), 'VEC4'),
      },
    });
    return ['moves', modelOf(posterOnWall({ primitive: on(1), node }, { primitive: on(0), node }), gltf)];
  },
};

test.each(Object.keys(MODELS))('%s is lifted, and the wall stays whole', async (name) => {
  const [reason, model, options] = MODELS[name]();
  const result = await mend(model, options);
  expect(result).toMatchObject({ cut: [], lifted: [{ objects: ['poster', 'wall'], reason }], left: [], spots: [] });
  expect(await errorsIn(result.after)).toEqual([]);
  const triangles = await trianglesOf(result.after);
  expect([triangles.length, areaOf(triangles, 'wall')]).toEqual([4, 12]);
  for (const { corners } of triangles.filter((own) => own.name === 'poster'))
    for (const [, , z] of corners) expect(z).toBeCloseTo(result.lifted[0].lift, 6);
});

test('a lift holds as far as it says, and not twice as far', async () => {
  const { output, lifted } = await mend(posterOnWall(), { keepParts: true });
  const atRiskFrom = async (distance) => {
    const camera = { position: [1.5, 1.25, distance], target: [1.5, 1.25, 0], near: 0.1, far: 2000, fov: 10 };
    return render(await loadScene(output, { camera, format: 'uint24', size: [160, 120] })).report.pixels.atRisk;
  };
  expect(await atRiskFrom(0.95 * lifted[0].holdsTo)).toBe(0);
  expect(await atRiskFrom(2 * lifted[0].holdsTo)).toBeGreaterThan(0);
});

test('a row of overlapping tiles is lifted in two layers, and does not climb', async () => {
  const tiles = Array.from({ length: 12 }, (_, at) => ({
    name: `tile${at}`,
    positions: upright(at, 0, 0, 1.25, 1),
    color: at % 2 ? RED : BLUE,
  }));
  const result = await mend(tiles, { keepParts: true });
  const heights = (await trianglesOf(result.after)).flatMap(({ corners }) => corners.map(([, , z]) => z.toFixed(5)));
  expect([result.spots, new Set(heights).size]).toEqual([[], 2]);
});

test.each([
  ['levels of detail', 'tree_LOD0', 'tree_LOD1', [2, 1, 1]],
  ['whole objects in one place', 'van', 'truck', [1.05, 1, 1]],
])('%s are left, and named with the pattern that leaves one out', async (_, first, second, high) => {
  const parts = [
    { name: first, positions: box([0, 0, 0], [1, 1, 1]), color: GREY },
    { name: second, positions: box([0, 0, 0], high), color: RED },
  ];
  const result = await mend(parts);
  expect(result.after).toEqual(result.before);
  expect(result.left[0]).toMatchObject({ reason: 'alternatives', alternatives: [first, second], ignore: second });
  expect((await mend(parts, { ignore: [second] })).left).toEqual([]);
});
