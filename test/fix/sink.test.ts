import { expect, test } from 'vitest';
import { loadScene, render } from '../../src/index.js';
import { GltfBuilder } from '../formats/fixtures/gltf.js';
import { BLUE, box, GREY, inverted, modelOf, posterOnWall, QUAD_UVS, RED, upright } from '../support/models.js';
import { cross, subtract, unit } from './judge/vectors.js';
import { kept, maskOf, namesOf } from './kept.js';
import { areaOf, tJunctionsOf, trianglesOf } from './ray-caster.js';
import { mend } from './support.js';

const GLASS = { color: [0.8, 0.1, 0.1, 0.5], material: { alphaMode: 'BLEND' } };
const six = (values) => Array(6).fill(values).flat();

function extended(gltf, name, data) {
  Object.assign(gltf.json, { extensionsUsed: [name], extensions: { [name]: data } });
  return gltf;
}

/** A metre before the poster, and on no edge. */
const EYE = [1.3, 1.2, 1];
const hitsAt = (...pairs) => pairs.map(([name, z]) => ({ name, distance: expect.closeTo(1 - z, 5) }));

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
  'a mask with holes': () => {
    const gltf = new GltfBuilder();
    const material = maskOf(gltf, (x, y) => ((x + y) % 2 ? 0 : 255));
    return ['see-through', modelOf(posterOnWall({ material, uvs: QUAD_UVS }), gltf)];
  },
  'a node that a behaviour graph moves': () => {
    const gltf = modelOf(posterOnWall());
    const configuration = { pointer: { value: ['/nodes/1/translation'] }, type: { value: [0] } };
    const graph = {
      types: [{ signature: 'float3' }],
      declarations: [{ op: 'event/onStart' }, { op: 'pointer/set' }],
      nodes: [
        { declaration: 0, flows: { out: { node: 1 } } },
        { declaration: 1, configuration, values: { value: { type: 0, value: [2, 0, 0] } } },
      ],
    };
    return ['moves', extended(gltf, 'KHR_interactivity', { graph: 0, graphs: [graph] })];
  },
  'a node that a second scene lacks': () => {
    const gltf = modelOf(posterOnWall());
    gltf.add('scenes', { nodes: [0] });
    return ['moves', gltf];
  },
  "a node on an avatar's bone": () => {
    const gltf = modelOf(posterOnWall());
    const hand = gltf.add('nodes', { children: [1] });
    const hips = gltf.add('nodes', { children: [0, hand] });
    gltf.json.scenes[0].nodes = [hips];
    const humanBones = { hips: { node: hips }, leftHand: { node: hand } };
    return ['moves', extended(gltf, 'VRMC_vrm', { specVersion: '1.0', humanoid: { humanBones } })];
  },
  'a material that a clip can clear': () => {
    const extensions = { KHR_materials_transmission: { transmissionFactor: 0 } };
    const gltf = modelOf(posterOnWall({ material: { extensions } }));
    gltf.json.extensionsUsed = ['KHR_materials_transmission', 'KHR_animation_pointer'];
    const input = gltf.accessor([0, 1], 'SCALAR', { min: [0], max: [1] });
    const pointer = '/materials/1/extensions/KHR_materials_transmission/transmissionFactor';
    gltf.add('animations', {
      samplers: [{ input, output: gltf.accessor([0, 1], 'SCALAR') }],
      channels: [{ sampler: 0, target: { path: 'pointer', extensions: { KHR_animation_pointer: { pointer } } } }],
    });
    return ['see-through', gltf];
  },
};

test.each(Object.keys(MODELS))('under %s the wall is sunk, and stays closed', async (name) => {
  const [reason, model, options] = MODELS[name]();
  const result = await kept(mend(model, options));
  expect(result).toMatchObject({ cut: [], lifted: [{ objects: ['poster', 'wall'], reason }], left: [], spots: [] });
  expect(result.dependent).toEqual([]);
  expect(result.along(EYE)).toEqual(hitsAt(['poster', 0], ['wall', -result.lifted[0].lift]));
  const [poster, wall] = ['poster', 'wall'].map((own) => result.faces.filter((face) => face.name === own));
  expect(poster.flatMap(({ corners }) => corners.flat())).toEqual(upright(1, 1, 0, 1, 0.5));
  // Seen square on, the wall has its whole area, once.
  const flat = wall.map((face) => ({ ...face, corners: face.corners.map(([x, y]) => [x, y, 0]) }));
  expect([areaOf(flat, 'wall'), tJunctionsOf(wall)]).toEqual([expect.closeTo(12, 5), []]);
});

test('a mask with one hole has the wall behind that hole, and reports what is cut behind the rest', async () => {
  const gltf = new GltfBuilder();
  const material = maskOf(gltf, (x, y) => (x === 4 && y === 6 ? 0 : 255));
  const result = await kept(mend(modelOf(posterOnWall({ material, uvs: QUAD_UVS }), gltf)));
  expect(result).toMatchObject({ cut: [], lifted: [{ reason: 'see-through' }], left: [], spots: [] });
  expect(result.along(EYE)).toEqual(hitsAt(['poster', 0], ['wall', -result.lifted[0].lift]));
  expect(result.dependent).toEqual(areaOf(result.faces, 'wall') < 12 ? [['poster', 'wall']] : []);
});

test('at the sharp tip of a decal, no skirt overhangs', async () => {
  const result = await mend(posterOnWall({ ...GLASS, positions: [0.2, 1, 0, 0.3, 1, 0, 0.2, 2.8, 0] }));
  expect(result).toMatchObject({ lifted: [{ reason: 'see-through' }], left: [], spots: [] });
  const facesBack = ({ corners: [a, b, c] }) => unit(cross(subtract(b, a), subtract(c, a)))[2] < -0.01;
  expect((await trianglesOf(result.after)).filter(facesBack).map(({ corners }) => corners.join(' '))).toEqual([]);
});

const BOARD = upright(0, 0, 0, 4, 3);

test.each([
  ['a thin plate', box([0, 0, -1e-4], [4, 3, 0]), -1e-4],
  ['a two-sided sheet', [...BOARD, ...inverted(BOARD)], 0],
])('%s has no room for a dent, so the winner is raised off it', async (_, positions, back) => {
  const result = await kept(mend(posterOnWall(GLASS, { positions })));
  expect(result).toMatchObject({ cut: [], lifted: [{ objects: ['poster', 'wall'] }], left: [], spots: [] });
  expect(result.along(EYE)).toEqual(hitsAt(['poster', result.lifted[0].lift], ['wall', 0]));
  expect(result.along([1.3, 1.2, -1], [0, 0, 1])).toEqual(hitsAt(['wall', -back]));
});

test('decals on the two sides of a double-sided sheet are each raised on their own side', async () => {
  const back = { name: 'back', positions: inverted(upright(1, 1, 0, 1, 0.5)), color: BLUE };
  const result = await kept(mend([...posterOnWall({}, { doubleSided: true }), back]));
  expect(result).toMatchObject({ cut: [], left: [], spots: [] });
  expect(result.along(EYE)).toEqual(hitsAt(['poster', result.lifted[0].lift], ['wall', 0]));
  expect(namesOf(result.along([1.3, 1.2, -1], [0, 0, 1]))).toEqual(['back', 'wall']);
});

test('with faces close before and behind, the spot is left for lack of room', async () => {
  const pane = { name: 'pane', positions: upright(0, 0, 1e-4, 4, 3), ...GLASS, color: [0, 0, 1, 0.2] };
  const result = await mend([...posterOnWall(GLASS, { positions: box([0, 0, -1e-4], [4, 3, 0]) }), pane]);
  expect(result).toMatchObject({ cut: [], lifted: [], left: [{ objects: ['poster', 'wall'], reason: 'no-room' }] });
  expect(result.after).toEqual(result.before);
});

test.each([
  ['see-through', 4, GLASS],
  ['see-through', 7, GLASS],
  ['opaque', 7, {}],
])('a pile of %s layers, %i deep, is mended whole and keeps its order', async (_, count, paint) => {
  const layers = Array.from({ length: count }, (_, at) => ({
    name: `layer${at}`,
    positions: upright(0.5 + at / 20, 0.5 + at / 30, 0, 1.2, 1),
    ...paint,
    color: [at / count, at % 2, 0.5, paint.color?.[3] ?? 1],
  }));
  const result = await kept(mend([{ name: 'wall', positions: BOARD }, ...layers]));
  expect([result.left, result.spots]).toEqual([[], []]);
  const hits = result.along(EYE);
  const all = [...namesOf(layers).reverse(), 'wall'];
  expect(namesOf(hits)).toEqual(paint === GLASS ? all : all.slice(0, 1));
  // The tolerance is 0.05 mm.
  for (let at = 1; at < hits.length; at++) expect(hits[at].distance - hits[at - 1].distance).toBeGreaterThan(5e-5);
});

test('a face that bends between joints keeps its shape in every pose', async () => {
  const gltf = new GltfBuilder();
  const joints = [gltf.add('nodes', { name: 'hip' }), gltf.add('nodes', { name: 'knee' })];
  gltf.root({ children: joints });
  const node = { skin: gltf.add('skins', { joints }) };
  const input = gltf.accessor([0, 1], 'SCALAR', { min: [0], max: [1] });
  const samplers = [{ input, output: gltf.accessor([0, 0, 0, 1, 0.6, 0, 0, 0.8], 'VEC4') }];
  gltf.add('animations', { samplers, channels: [{ sampler: 0, target: { node: joints[1], path: 'rotation' } }] });
  const parts = posterOnWall().map((part) => {
    const pulls = part.positions.flatMap((y, at) => (at % 3 === 1 ? [1 - y / 3, y / 3, 0, 0] : []));
    const JOINTS_0 = gltf.accessor(
      Uint8Array.from(pulls, (pull, at) => Number(at % 4 === 1 && pull > 0)),
      'VEC4',
    );
    return { ...part, node, primitive: { attributes: { JOINTS_0, WEIGHTS_0: gltf.accessor(pulls, 'VEC4') } } };
  });
  const result = await kept(mend(modelOf(parts, gltf)));
  expect(result.verdict.states.length).toBeGreaterThan(1);
  expect(result).toMatchObject({ cut: [], lifted: [{ reason: 'moves' }], left: [], spots: [] });
});

test.each([
  [{ maxMove: 0.001 }, 0.001, 1],
  [{ maxMove: 0.05 }, 0.05, 1],
  [{ maxMove: 1e-4, unit: 'cm' }, 1e-4, 0.01],
  [{ unit: 'cm' }, 5e-5, 0.01],
  [{}, 0.005, 1],
])('with %j, faces are parted by a fair share of %f m', async (options, limit, metres) => {
  const result = await kept(mend(posterOnWall(GLASS), options), { limit: limit / metres, metres });
  const [poster, wall] = result.along(EYE);
  const gap = (wall.distance - poster.distance) * metres;
  expect(result.lifted[0].lift / gap).toBeCloseTo(1, 2);
  expect(gap).toBeGreaterThan(limit / 5);
  expect(result.moved).toBeGreaterThanOrEqual(gap);
  expect(result.moved).toBeLessThan(2 * gap);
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

test('a row of overlapping tiles is parted into two layers, and does not climb', async () => {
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
