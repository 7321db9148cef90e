import { seededRandom } from '../../src/geometry/math.js';
import { modelOf, upright } from '../support/models.js';

/** What commit 5907743 wrote for `PILES`: a baseline, and snapshots. */
export const RELEASED_PILES = 'test/fixtures/released-piles';

export const layer = (at: number, x: number, y: number, width: number, height: number, more = {}) => ({
  name: `layer${at}`,
  positions: upright(x, y, 0, width, height),
  color: [...[0.13, 0.37, 0.71].map((step) => ((at + 1) * step) % 1), 0.8],
  ...more,
});

const times = (count: number, make) => Array.from({ length: count }, (_, at) => make(at));

function scattered(seed: number) {
  const random = seededRandom(seed);
  const looks = [{}, { doubleSided: true }, { material: { alphaMode: 'MASK' } }, { material: { alphaMode: 'BLEND' } }];
  return times(8, (at) => layer(at, 2 * random(), 2 * random(), 1 + random(), 1 + random(), looks[at % 4]));
}

export const PILES = {
  rug: [
    layer(10, 0, 0, 5, 5),
    layer(9, 1.5, 1.5, 2, 2),
    ...times(9, (at) => layer(at, 1 + (at % 3), 1 + Math.floor(at / 3), 1, 1)),
  ],
  sunset: [layer(0, 0, 0, 8, 6), layer(1, 3, 1.5, 1, 1), layer(2, 0, 0, 8, 2)],
  copies: times(20, (at) => layer(at, 0, 0, 2, 2)),
  staggered: times(7, (at) => layer(at, 0.2 * at, 0.1 * at, 2 + 0.1 * at, 2)),
  scattered: scattered(1),
};

export const pileFiles = () =>
  Object.fromEntries(Object.entries(PILES).map(([name, parts]) => [`${name}.glb`, modelOf(parts).glb()]));
