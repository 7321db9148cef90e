import { expect, it } from 'vitest';
import { facing, pane } from './scenes.js';
import { adviceFor } from './support.js';

const [NEAR, FAR] = [0.1, 10_000];
const UNIT = 1 / (2 ** 24 - 1);
/** Standard depth is linear in 1 / distance. */
const shifted = (distance: number, depth: number) => 1 / (1 / distance - depth * (1 / NEAR - 1 / FAR));

function worthOf(marker: number, offsets: { wall?: object; marker?: object }, depth = {}) {
  const objects = [
    pane('wall', 400, [0, 0, -480], { polygonOffset: offsets.wall }),
    pane('marker', marker / 4, [0, 0, -marker], { polygonOffset: offsets.marker }),
  ];
  const [{ kind, sentence }] = adviceFor(facing(objects, { camera: { near: NEAR, far: FAR }, depth })).causes;
  expect(kind).toBe('offset-shows-through');
  return Number(/is worth ([\d,.]+) m there/.exec(sentence)?.[1].replaceAll(',', ''));
}
const rounded = (value: number) => Number(value.toPrecision(3));

it.each([
  [500, -1000],
  [500, -100_000],
  [5000, -4000],
])('a marker at %d m with units %d is pulled as far as the depth curve says', (distance, units) => {
  expect(worthOf(distance, { marker: { units } })).toBe(rounded(distance - shifted(distance, units * UNIT)));
});

it('a wall with a positive offset is pushed as far as the depth curve says', () => {
  expect(worthOf(500, { wall: { units: 1000 } })).toBe(rounded(shifted(480, 1000 * UNIT) - 480));
});

it('a clamp limits the pull', () => {
  expect(worthOf(500, { marker: { units: -100_000, clamp: -1e-4 } })).toBe(rounded(500 - shifted(500, -1e-4)));
});

it("in a reversed float buffer, the unit is that of the marker's own depth", () => {
  // Its depth, about 0.1 / 900 - 0.00001, lies between 2^-14 and 2^-13, a binade below the wall's.
  const depth = { strategy: { name: 'reversed' }, format: 'float32' };
  expect(worthOf(900, { marker: { units: -2e7 } }, depth)).toBe(rounded(900 - shifted(900, -2e7 * 2 ** -37)));
});
