import { expect, test } from 'vitest';
import { createScene, scan } from '../../src/index.js';
import { mend } from '../fix/support.js';
import { BLUE, box, inverted, posterOnWall, RED, scanModel, upright } from '../support/models.js';

const GLASS = { color: [1, 0, 0, 0.5], material: { alphaMode: 'BLEND' } };
/** Unlike blended faces, two of these fight. */
const CLEAR = { material: { extensions: { KHR_materials_transmission: { transmissionFactor: 1 } } } };
const sheet = (x, y, width, height, more = {}) => ({ positions: upright(x, y, 0, width, height), ...more });
const solid = (x, y, width, height, more = {}) => ({ positions: box([x, y, -1], [x + width, y + height, 0]), ...more });
const grid = (count, make) => ({
  positions: Array.from(
    { length: count * count },
    (_, at) => make(at % count, Math.floor(at / count), 0.9, 0.9).positions,
  ).flat(),
});
const winnersOf = ({ spots }) => [...new Set(spots.map(({ objects }) => objects[0]))];
const inBothOrders = (a, b) => {
  const parts = [
    { name: 'a', color: RED, ...a },
    { name: 'b', color: BLUE, ...b },
  ];
  return Promise.all([parts, parts.toReversed()].map(async (own) => winnersOf(await scanModel(own))));
};

test.each([
  ['a see-through face over an opaque one', sheet(0, 0, 2, 2, GLASS), sheet(1, 1, 2, 2)],
  ['a see-through face over a decal', sheet(0, 0, 4, 3, GLASS), sheet(1, 1, 1, 1)],
  ['a see-through solid over a rug', solid(0, 0, 4, 3, GLASS), sheet(1, 1, 1, 1)],
  ['a banner over bricks', sheet(0.5, 0.5, 3, 3), grid(4, solid)],
  ['a rug over flat tiles', sheet(0.5, 0.5, 3, 3), grid(4, sheet)],
  ['a sheet over a solid that lies within it', sheet(0, 0, 2, 2), solid(0.1, 0.1, 1.8, 1.8)],
  ['a decal over its wall', sheet(1, 1, 1, 1), sheet(0, 0, 4, 3)],
  ['a decal that overhangs a little', sheet(3.1, 1, 1, 1), sheet(0, 0, 4, 3)],
  ['a small solid over the sheet that it is set in', solid(1, 1, 1, 1), sheet(0, 0, 4, 3)],
  ['posters over their wall, which is no rug', grid(3, sheet), sheet(-1, -1, 5, 5)],
  ['a decal over a mask that hides nothing', sheet(1, 1, 1, 1), sheet(0, 0, 4, 3, { material: { alphaMode: 'MASK' } })],
])('wherever they stand in the file, there shows %s', async (_, a, b) => {
  expect(await inBothOrders(a, b)).toEqual([['a'], ['a']]);
});

test.each([
  ['two copies', sheet(0, 0, 2, 2), sheet(0, 0, 2, 2)],
  ['a half-set sun and the sea', sheet(1, 2.5, 1, 1), sheet(0, 0, 4, 3)],
  ['two solids', solid(0, 0, 2, 2), solid(1, 1, 3, 3)],
  ['two see-through faces', sheet(0, 0, 2, 2, CLEAR), sheet(1, 1, 3, 3, CLEAR)],
])('of %s, the later shows', async (_, a, b) => {
  expect(await inBothOrders(a, b)).toEqual([['b'], ['a']]);
});

test('posters on top of each other are not the tiles of a floor, and show over their wall', async () => {
  const posters = [0, 1, 2, 3, 4].map((at) => ({ name: `poster${at}`, ...sheet(1 + at / 20, 1, 2, 1.5), color: RED }));
  const winners = winnersOf(await scanModel([{ name: 'wall', ...sheet(0, 0, 4, 3) }, ...posters]));
  expect(winners.sort()).toEqual(posters.map(({ name }) => name));
});

test('polygon offset comes before the looks and shapes of faces', async () => {
  const plane = (name, size, color, more) => ({ name, shape: 'plane', size, color, ...more });
  const polygonOffset = { factor: -1, units: -1 };
  const pile = (more) => [
    plane('wall', 4, '#888', more),
    plane('sign', 2, '#f00'),
    plane('glass', 1, '#00f', { opacity: 0.5 }),
  ];
  // Under a wall that is pulled forward, nobody sees the other two fight.
  const winners = [{}, { polygonOffset }].map((more) => winnersOf(scan(createScene({ objects: pile(more) }))).sort());
  expect(winners).toEqual([['glass', 'sign'], []]);
});

test('what is preferred comes before a see-through decal', async () => {
  const { cut, lifted } = await mend(posterOnWall(GLASS), { prefer: ['wall'] });
  expect([...cut, ...lifted]).toMatchObject([{ objects: ['wall', 'poster'] }]);
});

test('a double-sided face that is covered from one side is counted once', async () => {
  const parts = [
    { name: 'wall', ...sheet(0, 0, 4, 3), doubleSided: true },
    { name: 'board', ...sheet(1, 1, 2, 1), doubleSided: true, color: RED },
    { name: 'label', ...sheet(1.5, 1.25, 0.5, 0.5), color: BLUE },
  ];
  for (const positions of [parts[2].positions, inverted(parts[2].positions)]) {
    const { spots } = await scanModel(parts.with(2, { ...parts[2], positions }));
    const areas = spots.map(({ objects, area }) => `${objects.join(' ')} ${area}`);
    expect(areas.sort()).toEqual(['board wall 2', 'label board 0.25', 'label wall 0.25']);
  }
});
