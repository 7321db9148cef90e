import { expect, test } from 'vitest';
import { summarizeFix } from '../../src/fix/summary.js';
import { loadScene } from '../../src/index.js';
import { alternativesIn } from '../../src/scan/alternatives.js';
import { facesOf } from '../../src/scan/faces.js';
import { BLUE, box, GREY, loadModel, modelOf, RED, upright } from '../support/models.js';
import { mend } from './support.js';

/** Each part's name is its path. The nodes named in `joints` are a skin's. */
function treeOf(parts, joints: string[] = []) {
  const gltf = modelOf(parts.map((part) => ({ ...part, name: part.name.split('/').at(-1) })));
  const roots: number[] = [];
  const groups = new Map(parts.map(({ name }, index) => [name, index]));
  const attach = (path: string, index: number) => {
    const steps = path.split('/').slice(0, -1);
    if (steps.length === 0) return void roots.push(index);
    const above = steps.join('/');
    if (!groups.has(above)) attach(above, groups.set(above, gltf.add('nodes', { name: steps.at(-1) })).get(above));
    const parent = gltf.json.nodes[groups.get(above)];
    parent.children = [...(parent.children ?? []), index];
  };
  for (const [index, { name }] of parts.entries()) attach(name, index);
  gltf.json.scenes[0].nodes = roots;
  if (joints.length > 0) gltf.add('skins', { joints: joints.map((path) => groups.get(path)) });
  return gltf;
}

async function kindOf(parts, joints?) {
  const { objects } = await loadModel(treeOf(parts, joints));
  const [a, b] = parts.map(({ name }) => objects.findIndex(({ path }) => path === name));
  const rule = alternativesIn(facesOf(objects, {}));
  expect(rule.between(b, a)?.why).toBe(rule.between(a, b)?.why);
  return rule.between(a, b)?.why;
}

const WALL = box([0, 0, -0.2], [4, 3, 0]);
const POSTER = { name: 'poster', positions: upright(1, 1, 0, 1, 0.5), color: RED };
const twoWalls = (first, second) => [
  { name: first, positions: WALL },
  { name: second, positions: WALL, color: BLUE },
];

test.each([
  ...['wall-colonly', 'a_convcolonly', 'a$colonly b', 'A-ColOnly.001'].map((name) => ['wall', name, 'collision']),
  ...['UCX_Wall_00', 'UBX_a', 'USP_a_01', 'UCP_Wall', 'BoxCollider'].map((name) => ['Wall', name, 'collision']),
  ...['a-occonly', 'a_navmesh', 'a-noimp', 'rig-noimp/a', 'SOCKET_a'].map((name) => ['wall', name, 'helper']),
  ['link/visual/mesh', 'link/collision/mesh', 'collision'],
  ['link/visuals/a', 'link/collisions/b', 'collision'],
  ['arm_visual_0', 'arm_collision_0', 'collision'],
  ['wall', 'wall_col', 'collision'],
  ['tree_LOD0', 'tree_LOD1', 'level-of-detail'],
  ['lod0/trunk', 'lod1/trunk', 'level-of-detail'],
  ['TreeLod1', 'TreeLod2', 'level-of-detail'],
  ['tree', 'tree_lod_1', 'level-of-detail'],
  ...['brick-col', 'brick-convcol', 'brick-occ', 'brick_column', 'Column', 'protocol', 'Collision_Center_Sign'].map(
    (name) => ['wall', name, undefined],
  ),
  ...['traffic_collision', 'USP_Slide', 'socket_plate', 'SOCKET_a/sword', 'a-colonly/sign', 'wall.001'].map((name) => [
    'wall',
    name,
    undefined,
  ]),
  ['melody1', 'melody2', undefined],
  ['clod1', 'clod2', undefined],
  ['wall_LOD1', 'sign_LOD1', undefined],
  ['city_lod2/ground', 'city_lod2/tree_LOD0', undefined],
])('by their names, %s and %s are: %s', async (first, second, why) => {
  expect(await kindOf(twoWalls(first, second))).toBe(why);
});

const ROUND = box([-0.4, -0.4, 0], [0.4, 0.4, 0.1]);
const TALL = box([-0.3, -0.6, 0], [0.3, 0.6, 0.1]);
const TORSO = box([-0.3, 0, -0.2], [0.3, 0.8, 0.2]);

test.each([
  ['shields on a joint', 'b7/round', ROUND, 'b7/tall', TALL, 'swap-in'],
  ['shields under a joint', 'b7/kit/round', ROUND, 'b7/kit/tall', TALL, 'swap-in'],
  ['shields in a socket', 'handslot.l/round', ROUND, 'handslot.l/tall', TALL, 'swap-in'],
  ['one shield in two paints', 'b7/red', ROUND, 'b7/blue', ROUND, 'swap-in'],
  ['slabs in a plain group', 'slot_machine/round', ROUND, 'slot_machine/tall', TALL, undefined],
  ['a decal and its wall', 'b7/wall', WALL, 'b7/poster', POSTER.positions, undefined],
  ['a badge and its shield', 'b7/round', ROUND, 'b7/badge', box([-0.3, -0.3, 0.09], [0.3, 0.3, 0.1]), undefined],
  [
    'parts of a chair',
    'b7/seat',
    box([0, 0.4, 0], [0.5, 0.5, 0.5]),
    'b7/back',
    box([0, 0, 0], [0.5, 1, 0.1]),
    undefined,
  ],
  ['armour and a body', 'b7/body', TORSO, 'b7/armour', box([-0.3, 0.05, -0.21], [0.3, 0.8, 0.2]), undefined],
  ['a nudged duplicate', 'crate', TORSO, 'copy', box([-0.29, 0, -0.2], [0.31, 0.8, 0.2]), undefined],
])('%s are: $5', async (_, first, one, second, other, why) => {
  const parts = [
    { name: first, positions: one },
    { name: second, positions: other, color: RED },
  ];
  expect(await kindOf(parts, first.startsWith('b7') ? ['b7'] : [])).toBe(why);
});

async function meshesOf(path) {
  const { objects } = await loadScene(path);
  return Object.fromEntries(
    objects.map(({ name, mesh }) => [
      name,
      Array.from(mesh.indices, (at) => [...mesh.positions.subarray(3 * at, 3 * at + 3)]),
    ]),
  );
}

test.each([
  ['is flush with', WALL],
  ['encloses', box([-0.1, -0.1, -0.3], [4.1, 3.1, 0.1])],
  ['would win over', upright(1.2, 1.1, 0, 0.5, 0.3)],
])('a collision mesh that %s a poster is not changed, and the poster is mended', async (_, positions) => {
  const result = await mend([{ name: 'wall', positions: WALL }, POSTER, { name: 'UCX_wall', positions, color: BLUE }]);
  const [before, after] = await Promise.all([result.input, result.output].map(meshesOf));
  expect(result.cut.map(({ objects, area }) => [objects, area])).toEqual([[['poster', 'wall'], 0.5]]);
  expect([after.UCX_wall, after.poster]).toEqual([before.UCX_wall, before.poster]);
  expect(result.triangles.before).toBe(14 + positions.length / 9);
});

test.each([
  [
    'collision',
    twoWalls('wall', 'wall-colonly'),
    'wall-colonly is named as a collision mesh, which is not drawn. To leave it out: --ignore wall-colonly',
  ],
  [
    'helper',
    twoWalls('a-noimp/guide', 'wall'),
    'a-noimp is named as a helper, which is not drawn. To leave it out: --ignore a-noimp',
  ],
  [
    'level-of-detail',
    twoWalls('LOD1/a', 'LOD0/b'),
    'LOD0 and LOD1 are levels of detail, which are never shown together. To leave one out: --ignore LOD1',
  ],
  [
    'swap-in',
    twoWalls('hand.R/shield', 'hand.R/shield'),
    "seem to be alternatives, which are never shown together. To leave one out: --ignore 'shield#2'",
  ],
])('a %s is left as it was, with a pattern that leaves it out', async (why, parts, words) => {
  const result = await mend(treeOf(parts));
  expect(result.after).toEqual(result.before);
  expect(result.left[0]).toMatchObject({ reason: 'alternatives', why });
  expect(summarizeFix(result, 'plain spot').join('\n')).toContain(words);
  const again = await mend(treeOf(parts), { ignore: [result.left[0].ignore] });
  expect([again.left, again.cut, again.warnings]).toEqual([[], [], []]);
});

test('a file of collision meshes alone is left as it was', async () => {
  const result = await mend(twoWalls('UCX_a_00', 'UCX_a_01'));
  expect(result.after).toEqual(result.before);
});

test('no model of a library is mended against another, however deep their pile', async () => {
  const parts = Array.from({ length: 9 }, (_, at) => ({
    name: `van${at}`,
    positions: box([0, 0, 0], [1 + at / 100, 1, 1]),
    color: [at / 9, 1 - at / 9, at % 2, 1],
  }));
  const result = await mend(parts);
  expect(result.after).toEqual(result.before);
});

test.each([
  ['a level of detail', [{ ...POSTER, name: 'poster_LOD0' }]],
  [
    'a swap-in part',
    [
      { name: 'socket/round', positions: box([1, 1, -0.1], [2, 2, 0]), color: RED },
      { name: 'socket/tall', positions: box([1.2, 0.8, -0.1], [1.8, 2.2, 0]), color: BLUE },
    ],
  ],
])('nothing is cut from behind %s, which may go', async (_, parts) => {
  const result = await mend(treeOf([{ name: 'wall', positions: WALL, color: GREY }, ...parts]));
  expect([result.cut, result.dependent]).toEqual([[], []]);
  expect(result.lifted.map(({ reason }) => reason)).toEqual(parts.map(() => 'moves'));
});
