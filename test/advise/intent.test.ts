import { expect, test } from 'vitest';
import { Intent } from '../../src/advise/intent.js';
import { seededRandom } from '../../src/geometry/math.js';
import { advise, createScene, scan } from '../../src/index.js';
import { mend } from '../fix/support.js';
import { loadModel, upright } from '../support/models.js';
import { facing, pane } from './scenes.js';
import { changeOf } from './support.js';

const paint = (at: number, alpha = 1) => [...[0.13, 0.37, 0.71].map((step) => ((at + 1) * step) % 1), alpha];
const sheets = (...rows) =>
  rows.map(([name, x, y, width, height, alpha], at) => ({
    name,
    positions: upright(x, y, 0, width, height),
    color: paint(at, alpha),
    material: alpha ? { alphaMode: 'BLEND' } : {},
  }));
const TILES = Array.from({ length: 9 }, (_, at) => [`tile${at}`, at % 3, Math.floor(at / 3), 1, 1]);

test.each([
  [
    'a sunset',
    sheets(['sky', 0, 0, 8, 6], ['sun', 3, 1.5, 1, 1], ['sea', 0, 0, 8, 2]),
    ['sea sky', 'sea sun', 'sun sky'],
  ],
  [
    'a sun that sets from a sky of its own',
    sheets(['sky', 0, 2, 8, 4], ['sun', 3, 1.8, 1, 1], ['sea', 0, 0, 8, 2]),
    ['sea sun', 'sun sky'],
  ],
  ['a rug on tiles', sheets(['rug', 0.2, 0.2, 2.6, 2.6], ...TILES), TILES.map(([name]) => `rug ${name}`)],
  ['an opaque plane on a blended one', sheets(['glass', 0, 0, 4, 3, 0.5], ['sign', 1, 1, 1, 1]), ['glass sign']],
  ['a decal before its wall', sheets(['decal', 1, 1, 1, 1], ['wall', 0, 0, 4, 3]), ['decal wall']],
  ['a large tile after a small one', sheets(['small', 0, 0, 1, 1], ['large', 0.5, 0, 3, 3]), ['large small']],
])('advise, scan and fix agree on %s', async (_, parts, expected) => {
  const pairsOf = (spots) => [...new Set(spots.map(({ objects }) => objects.join(' ')))].sort();
  const scene = await loadModel(parts, { size: [160, 120], camera: { position: [2, 2, 9], target: [2, 2, 0] } });
  expect(pairsOf(scan(scene).spots)).toEqual(expected);
  const { cut, lifted } = await mend(parts);
  expect(pairsOf([...cut, ...lifted])).toEqual(expected);

  const { fixes } = advise(scene, { threads: 1 });
  const pulls = new Map(changeOf(fixes, 'offset').objects.map(({ name, units }) => [name, -units]));
  const moves = new Map(changeOf(fixes, 'move').objects.map(({ name, by }) => [name, by[2]]));
  for (const [over, under] of expected.map((pair) => pair.split(' ')))
    for (const heights of [pulls, moves]) expect(heights.get(over)).toBeGreaterThan(heights.get(under) ?? 0);
});

test('of two random panes, the one that scan names first must show, or else is the later one', () => {
  const random = seededRandom(1);
  const decided = new Set<boolean>();
  for (let run = 0; run < 200; run++) {
    const panes = ['a', 'b'].map((name) =>
      pane(
        name,
        1 + 2 * random(),
        [random() / 2, random() / 2, -9],
        name === 'a' && random() < 0.2 ? { opacity: 0.5 } : {},
      ),
    );
    const scene = createScene(facing(random() < 0.5 ? panes : panes.toReversed()));
    const [first, second] = scene.objects;
    const winner = new Intent(scene.objects).winnerOf(first, second);
    expect((winner ?? second).name).toBe(scan(scene).spots[0].objects[0]);
    decided.add(winner !== undefined);
  }
  expect(decided.size).toBe(2);
});
