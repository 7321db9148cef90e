// Small models that a careless mend would harm.

import { KHRDracoMeshCompression } from '@gltf-transform/extensions';
import { expect, test } from 'vitest';
import { GltfBuilder } from '../formats/fixtures/gltf.js';
import { binaryStl, gltfTransform } from '../formats/fixtures/samples.js';
import {
  BLUE,
  box,
  GREY,
  inverted,
  level,
  modelOf,
  posterOnWall,
  QUAD_UVS,
  quad,
  RED,
  upright,
} from '../support/models.js';
import { readModel } from './judge/read-model.js';
import { kept, maskOf, namesOf } from './kept.js';
import { areaOf, hitsOf } from './ray-caster.js';
import { mend, mendFiles, partsOfGlb } from './support.js';

const MASK = { alphaMode: 'MASK' };
const DOWN = [0, -1, 0];
const isClean = { left: [], spots: [] };

const holesOnTheRight = (column) => (column < 10 ? 255 : 0);

test.each([
  ['its factor', () => ({ material: MASK })],
  ['a factor over its cutoff', () => ({ material: MASK, color: RED.with(3, 0.6) })],
  ['an opaque texture', (gltf) => ({ material: maskOf(gltf, () => 255), uvs: QUAD_UVS })],
  [
    'the opaque part of an atlas',
    (gltf) => ({ material: maskOf(gltf, holesOnTheRight), uvs: QUAD_UVS.map((value) => 0.1 + 0.4 * value) }),
  ],
])('a mask that hides nothing, by %s, is cut behind', async (_, poster) => {
  const gltf = new GltfBuilder();
  const result = await kept(mend(modelOf(posterOnWall(poster(gltf), { material: MASK }), gltf)));
  expect(result).toMatchObject({ cut: [{ area: 0.5 }], lifted: [], ...isClean });
  expect(areaOf(result.faces, 'wall')).toBeCloseTo(11.5, 5);
});

test('a long fascia at half a degree is cut where it fights, and its far end stays', async () => {
  const positions = quad([0, 3, 0.004], [30, 0, -0.24], [0, 1, 0]);
  const wall = { name: 'wall', positions: box([-6, 0, -4], [1, 8, 0]), material: MASK };
  const result = await kept(mend([wall, { name: 'fascia', positions, color: RED, material: MASK }]));
  expect(result).toMatchObject({ cut: [{ objects: ['fascia', 'wall'] }], lifted: [], ...isClean });
  const fascia = result.faces.filter(({ name }) => name === 'fascia');
  expect(fascia.flatMap(({ corners }) => corners.flat())).toEqual(positions.map(Math.fround));
  expect(result.moved).toBeLessThan(2e-4);
});

test.each([
  ['nothing', () => 255, 'cut'],
  ['a part', holesOnTheRight, 'lifted'],
])('a road stays closed beside an inlaid stripe whose mask hides %s', async (_, alphaAt, outcome) => {
  const gltf = new GltfBuilder();
  // The road has a gap for the stripe but for its last two metres.
  const road = [...level(0, 0, 0, 4, 6), ...level(4.15, 0, 0, 3.85, 6), ...level(0, 0, 6, 8, 2)];
  const stripe = {
    name: 'stripe',
    positions: level(4, 0, 0, 0.15, 8),
    color: RED,
    uvs: QUAD_UVS.map((own) => 1 - own),
  };
  const parts = [
    { name: 'road', positions: road },
    { ...stripe, material: maskOf(gltf, alphaAt) },
  ];
  const result = await kept(mend(modelOf(parts, gltf)));
  expect(result).toMatchObject({ cut: [], lifted: [], [outcome]: [{ objects: ['stripe', 'road'] }], ...isClean });
  for (const z of [4, 7])
    for (let x = 4.1005; x < 4.2; x += 0.002) expect(result.along([4.5, 0.04, z], [x - 4.5, -0.04, 0])).not.toEqual([]);
});

test('a rug shows on tiles that are smaller than it, and later in the file', async () => {
  const corners = Array.from({ length: 16 }, (_, at) => [at % 4, at >> 2]);
  const tiles = corners.flatMap(([x, z]) => box([x, -0.1, z], [x + 0.98, 0, z + 0.98]));
  const rug = { name: 'rug', positions: level(0.5, 0, 0.5, 3, 3), color: RED };
  const result = await kept(mend([rug, { name: 'floor', positions: tiles }]));
  expect(result).toMatchObject(isClean);
  expect(areaOf(result.faces, 'rug')).toBeCloseTo(9, 5);
  for (const [x, z] of corners.filter((corner) => !corner.includes(3)))
    expect(namesOf(result.along([x + 0.7, 1, z + 0.8], DOWN))).toEqual(['rug']);
});

test('a cut between two nodes is reported, and one within a node is not', async () => {
  const gltf = modelOf(posterOnWall({ name: 'door' }));
  expect(await mend(gltf)).toMatchObject({ cut: [{ area: 0.5 }], dependent: [['door', 'wall']] });
  gltf.json.meshes[0].primitives.push(...gltf.json.meshes.pop().primitives);
  gltf.json.nodes.pop();
  gltf.json.scenes[0].nodes.pop();
  expect(await mend(gltf)).toMatchObject({ cut: [{ area: 0.5 }], dependent: [] });
});

test('paint on a lot whose Draco grid is 5 cm is parted within the limit', async () => {
  const io = await gltfTransform();
  const paint = { color: [1, 1, 1, 0.8], material: { alphaMode: 'BLEND' } };
  const parts = [
    { name: 'lot', positions: level(0, 0, 0, 100, 60) },
    { name: 'paint', positions: [10, 50, 90].flatMap((x) => level(x, 0, 20, 1, 5)), ...paint },
  ];
  const gltf = modelOf(parts);
  for (const {
    primitives: [own],
  } of gltf.json.meshes) {
    const length = gltf.json.accessors[own.attributes.POSITION].count;
    own.indices = gltf.accessor(
      Uint16Array.from({ length }, (_, at) => at),
      'SCALAR',
    );
  }
  const document = await io.readBinary(gltf.glb());
  const grid = { quantizationBits: { POSITION: 11 }, quantizationVolume: 'scene' };
  document.createExtension(KHRDracoMeshCompression).setRequired(true).setEncoderOptions(grid);
  const result = await kept(mendFiles({ 'lot.glb': await io.writeBinary(document) }));
  expect(result).toMatchObject({ cut: [], lifted: Array(3).fill({ objects: ['paint', 'lot'] }), ...isClean });
  expect(partsOfGlb(result.after).json.extensionsRequired).toEqual(['KHR_draco_mesh_compression']);
  const [over, under] = result.along([50.5, 1, 22], DOWN);
  expect(under.distance - over.distance).toBeCloseTo(result.lifted[0].lift, 3);
});

test('each side of a two-sided flag keeps its colour, with and without culling', async () => {
  const front = upright(0, 0, 0, 2, 1);
  const parts = [
    { name: 'front', positions: front, color: RED, doubleSided: true },
    { name: 'back', positions: inverted(front), color: BLUE, doubleSided: true },
  ];
  const result = await kept(mend(parts));
  expect(result).toMatchObject({ cut: [], lifted: [{ reason: 'two-sided' }], ...isClean });
  for (const twoSided of [true, false]) {
    const faces = result.faces.map((face) => ({ ...face, twoSided }));
    expect([1, -1].map((z) => hitsOf(faces, [0.5, 0.6, z], [0, 0, -z])[0].name)).toEqual(['front', 'back']);
  }
});

test('so does each side of a card in an OBJ', async () => {
  const card =
    'mtllib m.mtl\no card\nv 0 0 0\nv 2 0 0\nv 2 1 0\nv 0 1 0\nusemtl red\nf 1 2 3 4\nusemtl blue\nf 4 3 2 1\n';
  const result = await kept(mendFiles({ 'card.obj': card, 'm.mtl': 'newmtl red\nKd 1 0 0\nnewmtl blue\nKd 0 0 1\n' }));
  expect(result).toMatchObject({ cut: [], ...isClean });
  const model = await readModel(result.output);
  const faces = model.partsIn(model.states[0]).flatMap(({ paint, positions, indices }) => {
    const points = Array.from(indices, (vertex) => [...positions.slice(3 * vertex, 3 * vertex + 3)]);
    const name = JSON.parse(paint.key)[0];
    return points.flatMap((_, at) => (at % 3 ? [] : { name, corners: points.slice(at, at + 3), twoSided: true }));
  });
  const [front, back] = [1, -1].map((z) => namesOf(hitsOf(faces, [0.5, 0.6, z], [0, 0, -z])));
  expect([front, back]).toEqual([
    ['red', 'blue'],
    ['blue', 'red'],
  ]);
});

test('a half-set sun stays behind the sea, as a painter would have it', async () => {
  const parts = [
    { name: 'sky', positions: upright(-1, -1, 0, 2, 2), color: GREY },
    { name: 'sun', positions: upright(0, -0.2, 0, 0.6, 0.6), color: RED },
    { name: 'sea', positions: upright(-1, -1, 0, 2, 1.1), color: BLUE },
  ];
  const result = await kept(mend(parts));
  const column = [0.7, 0.25, 0, -0.5].map((y) => namesOf(result.along([0.33, y, 1])));
  expect([column, result.spots]).toEqual([[['sky'], ['sun'], ['sea'], ['sea']], []]);
});

test('solids in an STL stay closed', async () => {
  const corners = [...box([0, 0, 0], [4, 3, 2]), ...box([1, 1, 1], [2, 2, 2])];
  const result = await kept(mendFiles({ 'solid.stl': binaryStl('two boxes', corners) }, { all: true }));
  expect(result).toMatchObject({ cut: [], lifted: [{ reason: 'closed', area: 1 }], ...isClean });
  const model = await readModel(result.output);
  const [{ positions }] = model.partsIn(model.states[0]);
  const pointOf = (at) => [...positions.slice(3 * at, 3 * at + 3)].join();
  const edgesBy = (from, to) =>
    Array.from({ length: positions.length / 3 }, (_, at) =>
      [from, to].map((by) => pointOf(at - (at % 3) + ((at + by) % 3))).join(' '),
    );
  expect(edgesBy(0, 1).sort()).toEqual(edgesBy(1, 0).sort());
});
