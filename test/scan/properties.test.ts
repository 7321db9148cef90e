import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../src/geometry/math.js';
import { createScene, scan } from '../../src/index.js';
import { box } from '../support/models.js';
import { overlapOfBoxes, overlapOfSheets } from './oracle.js';

const SEEDS = Array.from({ length: 30 * Number(process.env.ZFIGHT_RUNS ?? 1) }, (_, seed) => seed + 1);
const CELLS = 5;
const colorOf = (index) => `#${(0x1000 + ((index * 0x35b + 0x421) & 0xfff)).toString(16).slice(1)}`;

function areasOf(objects) {
  const { spots, buriedArea } = scan(createScene({ objects }), { fromBelow: true });
  const open = {};
  for (const { objects: names, area } of spots) {
    const key = names.toSorted().join(' ');
    open[key] = (open[key] ?? 0) + area;
  }
  return { open, buried: buriedArea };
}

function expectAreas(found, expected, slack) {
  const apart = (key) => Math.abs((found.open[key] ?? 0) - (expected.open[key] ?? 0));
  const wrong = Object.keys({ ...found.open, ...expected.open }).filter((key) => apart(key) > slack);
  expect(wrong.map((key) => [key, found.open[key], expected.open[key]])).toEqual([]);
  expect(Math.abs(found.buried - expected.buried)).toBeLessThanOrEqual(slack);
}

/** Regular polygons in the plane z = 0, no two of a size. */
function randomSheets(random) {
  return Array.from({ length: 2 + Math.floor(6 * random()) }, (_, index) => {
    const [x, y, turn, sides] = [3 * random(), 3 * random(), 7 * random(), 3 + Math.floor(4 * random())];
    const area = 0.5 + ((index * 5) % 8) * 0.6 + 0.3 * random();
    const radius = Math.sqrt((2 * area) / (sides * Math.sin((2 * Math.PI) / sides)));
    const angles = Array.from({ length: sides }, (_, corner) => turn + (2 * Math.PI * corner) / sides);
    const corners = angles.map((angle) => [x + radius * Math.cos(angle), y + radius * Math.sin(angle)]);
    const positions = corners.slice(2).flatMap((corner, at) => [...corners[0], 0, ...corners[at + 1], 0, ...corner, 0]);
    return { area, corners, name: `s${index}`, entry: { name: `s${index}`, positions, color: colorOf(index) } };
  });
}

function randomBoxes(random, most) {
  return Array.from({ length: 2 + Math.floor((most - 1) * random()) }, (_, index) => {
    const low = [0, 0, 0].map(() => Math.floor(3 * random()));
    const high = low.map((value) => value + 1 + Math.floor((CELLS - value) * random()));
    const name = `b${index}`;
    return { name, low, high, entry: { name, positions: box(low, high), color: colorOf(index), cull: 'back' } };
  });
}

/** Boxes on uneven ticks, no two with a side in common. Between equal sides the order of objects picks the one that shows. */
function unequalBoxes(random) {
  const ticks = [0, 1, 2].map(() => Array.from({ length: CELLS + 1 }, (_, tick) => tick + 0.4 * random()));
  const placed = (corner) => corner.map((tick, axis) => ticks[axis][tick]);
  const areTwins = (a, b) =>
    [0, 1, 2].filter((axis) => a.low[axis] === b.low[axis] && a.high[axis] === b.high[axis]).length >= 2;
  return randomBoxes(random, 8)
    .filter((own, at, all) => !all.slice(0, at).some((other) => areTwins(own, other)))
    .map(({ low, high, entry }) => ({ entry: { ...entry, positions: box(placed(low), placed(high)) } }));
}

/** Cuts each triangle in six, about a random point inside it. */
function subdivided(positions, random) {
  return Array.from({ length: positions.length / 9 }, (_, triangle) => {
    const [a, b, c] = [0, 3, 6].map((at) => positions.slice(9 * triangle + at, 9 * triangle + at + 3));
    const share = 0.2 + 0.6 * random();
    const inner = a.map((value, axis) => 0.4 * value + 0.6 * (share * b[axis] + (1 - share) * c[axis]));
    const [ab, bc, ca] = [
      [a, b],
      [b, c],
      [c, a],
    ].map(([from, to]) => from.map((value, axis) => (value + to[axis]) / 2));
    return [a, ab, inner, ab, b, inner, b, bc, inner, bc, c, inner, c, ca, inner, ca, a, inner].flat();
  }).flat();
}

const shuffled = (items, random) =>
  items
    .map((item) => [random(), item])
    .sort(([a], [b]) => a - b)
    .map(([, item]) => item);

const CHANGES = {
  turning: (entries, random) => {
    const rotation = [0, 0, 0].map(() => 360 * random());
    return entries.map((entry) => ({ ...entry, rotation }));
  },
  moving: (entries, random) => {
    const position = [0, 0, 0].map(() => 1e4 * (random() - 0.5));
    return entries.map((entry) => ({ ...entry, position }));
  },
  // The order of objects is the last rule for which shows, so only their triangles are shuffled.
  reordering: (entries, random) =>
    entries.map((entry) => {
      const triangles = Array.from({ length: entry.positions.length / 9 }, (_, at) =>
        entry.positions.slice(9 * at, 9 * at + 9),
      );
      return { ...entry, positions: shuffled(triangles, random).flat() };
    }),
  subdividing: (entries, random) =>
    entries.map((entry) => ({ ...entry, positions: subdivided(entry.positions, random) })),
};

/** It draws again while the rules go round in a circle, as they then name no one answer. */
function expectOracle(seed, generate, oracle, slack) {
  const random = seededRandom(seed);
  let parts = generate(random);
  while (!oracle(parts)) parts = generate(random);
  expectAreas(areasOf(parts.map(({ entry }) => entry)), oracle(parts), slack);
}

test.each(SEEDS)('sheets in one plane overlap as a sweep says, for seed %i', (seed) => {
  expectOracle(seed, randomSheets, overlapOfSheets, 1e-4);
});

test.each(SEEDS)('a pile of boxes overlaps, and is buried, as its cells say, for seed %i', (seed) => {
  expectOracle(
    seed,
    (random) => randomBoxes(random, 7),
    (boxes) => overlapOfBoxes(boxes, CELLS),
    1e-3,
  );
});

describe.each(Object.keys(CHANGES))('%s leaves the pairs and their areas', (change) => {
  test.each([
    ['sheets', randomSheets],
    ['boxes', unequalBoxes],
  ])('of %s', (_, generate) => {
    for (const seed of SEEDS) {
      const random = seededRandom(1000 + seed);
      const entries = generate(random).map(({ entry }) => entry);
      expectAreas(areasOf(CHANGES[change](entries, random)), areasOf(entries), 1e-3);
    }
  });
});
