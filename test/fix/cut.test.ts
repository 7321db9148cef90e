import { expect, test } from 'vitest';
import { GltfBuilder } from '../formats/fixtures/gltf.js';
import { BLUE, box, modelOf, posterOnWall, quad, RED, upright } from '../support/models.js';
import { kept, namesOf } from './kept.js';
import { areaOf, tJunctionsOf, trianglesOf } from './ray-caster.js';
import { errorsIn, mend, partsOfGlb } from './support.js';

const WALL = upright(0, 0, 0, 4, 3);
const perCorner = (valueAt) => [0, 3, 6, 9, 12, 15].flatMap((at) => valueAt(WALL[at], WALL[at + 1]));
const near = (values, slack = 1e-5) => values.map((value) => expect.closeTo(value, -Math.log10(2 * slack)));

async function wallVertices(result) {
  const vertices = (await trianglesOf(result.after)).flatMap((own) => (own.name === 'wall' ? own.vertices : []));
  expect(vertices.some(({ POSITION: [x, y] }) => x === 2 && y === 1.5)).toBe(true);
  return vertices;
}

test("a poster's area is cut out of its wall, with no T-junction", async () => {
  const result = await mend(posterOnWall());
  expect(result).toMatchObject({ cut: [{ objects: ['poster', 'wall'], area: 0.5 }], lifted: [], left: [], spots: [] });
  const triangles = await trianglesOf(result.after);
  expect([areaOf(triangles, 'wall'), areaOf(triangles, 'poster')]).toEqual(near([11.5, 0.5]));
  expect(tJunctionsOf(triangles)).toEqual([]);
  expect(result.triangles).toEqual({ before: 4, after: triangles.length });
});

test("a cut that reaches a box's edge splits the side beyond it too", async () => {
  const result = await mend([
    { name: 'crate', positions: box([0, 0, -1], [4, 3, 0]) },
    { name: 'label', positions: upright(1, 2.5, 0, 1, 0.5), color: RED },
  ]);
  expect(result.spots).toEqual([]);
  expect(tJunctionsOf(await trianglesOf(result.after))).toEqual([]);
});

test('of two copies that look alike, one is left', async () => {
  const result = await mend(posterOnWall({ positions: WALL, color: undefined }), { all: true });
  const triangles = await trianglesOf(result.after);
  expect([areaOf(triangles, 'wall'), areaOf(triangles, 'poster')]).toEqual([0, 12]);
  expect(await errorsIn(result.after)).toEqual([]);
});

test('a copy that looks unlike its cover is sunk, and not removed', async () => {
  const result = await kept(mend(posterOnWall({ positions: WALL })));
  expect(result).toMatchObject({ cut: [], lifted: [{ objects: ['poster', 'wall'], reason: 'whole' }], spots: [] });
  expect(namesOf(result.along([1, 2, 1]))).toEqual(['poster', 'wall']);
  expect(areaOf(result.faces, 'wall')).toBeCloseTo(12, 1);
});

test.each([4e-5, -4e-5, 0.002, -0.002])('a cut under a winner %f m before the wall leaves no slit', async (z) => {
  const gap = Math.abs(z) > 5e-5 ? 0.003 : undefined;
  const result = await kept(mend(posterOnWall({ positions: upright(1, 1, z, 1, 0.5) }), { gap }), { gap });
  expect(result).toMatchObject({ cut: [{ area: 0.5 }], lifted: [], spots: [] });
  // A ray through the middle of the step at the poster's left edge, from the lower of its two sides.
  const way = Math.sign(z);
  expect(result.along([1 - way, 1.2, 1 + z / 2], [way, 0, -1])).toHaveLength(1);
});

test.each([
  [['a', 'b'], 'a'],
  [['b', 'a'], 'b'],
  [['wall', '*'], 'wall'],
])('prefer %j shows %s', async (prefer, winner) => {
  const parts = [
    { name: 'wall', positions: WALL },
    { name: 'a', positions: upright(3, 1, 0, 2, 1), color: RED },
    { name: 'b', positions: upright(3, 1.5, 0, 1.5, 1), color: BLUE },
  ];
  const result = await kept(mend(parts, { prefer }));
  expect([result.spots, namesOf(result.along([3.3, 1.7, 1]))]).toEqual([[], [winner]]);
});

test('prefer names who wins, and warns of a name that nothing has', async () => {
  const result = await mend(posterOnWall({ positions: upright(3.5, 1, 0, 1, 0.5) }), { prefer: ['w*', 'door'] });
  const triangles = await trianglesOf(result.after);
  expect([areaOf(triangles, 'wall'), areaOf(triangles, 'poster')]).toEqual(near([12, 0.25]));
  expect(result.warnings).toEqual([expect.stringMatching(/--prefer.*door/)]);
});

test('a spot that is not plain is mended only with all', async () => {
  const alike = posterOnWall({ color: undefined });
  const untouched = await mend(alike);
  expect(untouched.after).toEqual(untouched.before);
  expect(await mend(alike, { all: true })).toMatchObject({ cut: [{ grade: 'alike' }], spots: [] });
});

test('faces that pass through each other at a shallow angle are mended', async () => {
  const result = await mend(posterOnWall({ positions: quad([1, 1, -2e-4], [1, 0, 4e-4], [0, 1, 0]) }));
  expect(result.cut.length + result.lifted.length).toBeGreaterThan(0);
  expect(result.spots.filter(({ grade }) => grade === 'plain')).toEqual([]);
});

test.each([
  ['mirrored', { scale: [-1, 1, 1] }, 11.5],
  ['turned and stretched', { rotation: [0, 0.6, 0, 0.8], scale: [2, 1, 3], translation: [50, 0, -20] }, 23],
])('a %s node is cut in its own space, and faces as it did', async (_, node, area) => {
  const result = await mend(posterOnWall({ node }, { node }));
  const triangles = await trianglesOf(result.after);
  expect(areaOf(triangles, 'wall')).toBeCloseTo(area, 4);
  const turns = triangles.map(({ corners: [a, b, c] }) =>
    Math.sign((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])),
  );
  expect(new Set(turns).size).toBe(1);
});

test('every attribute of a new vertex is interpolated, and no id is', async () => {
  const linear = {
    TEXCOORD_0: (x, y) => [x / 4, y / 3],
    TEXCOORD_1: (x, y) => [y, x + y],
    COLOR_1: (x, y) => [x / 4, y / 3, 0.5],
    _HEAT: (x, y) => [10 * x - y],
  };
  const gltf = new GltfBuilder();
  const typeOf = (values) => ['SCALAR', 'VEC2', 'VEC3', 'VEC4'][values.length / 6 - 1];
  const accessor = (values) => gltf.accessor(values, typeOf(values));
  const attributes = {
    ...Object.fromEntries(Object.entries(linear).map(([name, valueAt]) => [name, accessor(perCorner(valueAt))])),
    NORMAL: accessor(perCorner((x) => [x ? 0.6 : -0.6, 0, 0.8])),
    TANGENT: accessor(perCorner((x) => [0.8, 0, x ? -0.6 : 0.6, -1])),
    COLOR_0: gltf.accessor(Uint8Array.from(perCorner((x) => [50 * x, 0, 0, 255])), 'VEC4', { normalized: true }),
    _FEATURE_ID_0: accessor(perCorner((x) => [x ? 9 : 2])),
  };
  const result = await mend(modelOf(posterOnWall({}, { primitive: { attributes } }), gltf));
  expect(await errorsIn(result.after)).toEqual([]);
  for (const vertex of await wallVertices(result)) {
    const [x, y] = vertex.POSITION;
    for (const [name, valueAt] of Object.entries(linear)) expect(vertex[name]).toEqual(near(valueAt(x, y), 1e-4));
    const lean = 0.3 * x - 0.6;
    const length = Math.hypot(lean, 0.8);
    expect(vertex.NORMAL).toEqual(near([lean / length, 0, 0.8 / length]));
    expect(vertex.TANGENT).toEqual(near([0.8 / length, 0, -lean / length, -1]));
    expect(vertex.COLOR_0).toEqual(near([(50 * x) / 255, 0, 0, 1], 0.6 / 255));
    expect([2, 9]).toContain(vertex._FEATURE_ID_0[0]);
  }
});

test('faces that follow the same joints and morph target are cut, and the new vertices follow too', async () => {
  const gltf = new GltfBuilder();
  const joints = [gltf.add('nodes', { name: 'hip' }), gltf.add('nodes', { name: 'knee' })];
  gltf.root({ children: joints });
  const skin = gltf.add('skins', { joints });
  const rigged = () => ({
    attributes: {
      JOINTS_0: gltf.accessor(Uint8Array.from(perCorner(() => [0, 1, 0, 0])), 'VEC4'),
      WEIGHTS_0: gltf.accessor(
        perCorner(() => [0.25, 0.75, 0, 0]),
        'VEC4',
      ),
    },
    targets: [
      {
        POSITION: gltf.accessor(
          perCorner(() => [0, 0, 2]),
          'VEC3',
          { min: [0, 0, 2], max: [0, 0, 2] },
        ),
      },
    ],
  });
  modelOf(posterOnWall({ primitive: rigged() }, { primitive: rigged(), node: { skin } }), gltf);
  gltf.json.meshes[0].primitives.push(...gltf.json.meshes.pop().primitives);
  gltf.json.nodes.pop();
  gltf.json.scenes[0].nodes.pop();

  const result = await mend(gltf);
  expect(result).toMatchObject({ cut: [{ area: 0.5 }], lifted: [], spots: [] });
  expect(await errorsIn(result.after)).toEqual([]);
  for (const vertex of await wallVertices(result)) {
    const pullOf = (joint) =>
      vertex.WEIGHTS_0.reduce((sum, pull, at) => sum + (vertex.JOINTS_0[at] === joint) * pull, 0);
    expect([pullOf(0), pullOf(1)]).toEqual(near([0.25, 0.75]));
    expect(vertex['target.POSITION']).toEqual([0, 0, 2]);
  }
});

test("a shared mesh's own fault is mended once, for all its users", async () => {
  const gltf = modelOf(posterOnWall());
  gltf.json.meshes[0].primitives.push(...gltf.json.meshes.pop().primitives);
  gltf.json.nodes[1] = { name: 'copy', mesh: 0, translation: [10, 0, 0] };
  const result = await mend(gltf);
  const { json } = partsOfGlb(result.after);
  expect([result.cut.length, result.spots, json.meshes.length, json.nodes]).toEqual([2, [], 1, gltf.json.nodes]);
});

test('a mesh is copied only for the users that differ, and those with the same mend share the copy', async () => {
  const gltf = modelOf(posterOnWall());
  for (const x of [10, 20, 30]) gltf.root({ name: `wall${x}`, mesh: 0, translation: [x, 0, 0] });
  gltf.root({ name: 'same', mesh: 1, translation: [10, 0, 0] });
  gltf.root({ name: 'other', mesh: 1, translation: [21, 0, 0] });
  const result = await mend(gltf);
  const { json } = partsOfGlb(result.after);
  const [first, , same, other, whole] = json.nodes.map(({ mesh }) => mesh);
  expect([result.spots, same, whole, new Set([first, other, whole]).size]).toEqual([[], first, 0, 3]);
  expect(json.meshes[0]).toEqual(gltf.json.meshes[0]);
});

test('of GPU instances, only the one with the fault changes', async () => {
  const gltf = new GltfBuilder();
  const attributes = { TRANSLATION: gltf.accessor([0, 0, 0, 10, 0, 0, 20, 0, 0], 'VEC3') };
  gltf.json.extensionsUsed = ['EXT_mesh_gpu_instancing'];
  const node = { extensions: { EXT_mesh_gpu_instancing: { attributes } } };
  const result = await mend(modelOf(posterOnWall({ node: { translation: [10, 0, 0] }, color: BLUE }, { node }), gltf));
  // A ring of 4 and 4 corners has 8 triangles.
  expect(result).toMatchObject({ spots: [], triangles: { before: 8, after: 14 } });
  expect(await errorsIn(result.after)).toEqual([]);
});
