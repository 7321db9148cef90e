import { expect, it } from 'vitest';
import { createScene } from '../../src/index.js';

const grown = (entry: object) => createScene({ objects: [entry] }).objects[0].mesh.positions;

it('a box grows by the distance on every side, in the world, however it is scaled', () => {
  const scale = [10, 0.1, 2];
  grown({ shape: 'box', scale, grow: 0.25 }).forEach((value, at) => {
    expect(Math.abs(value) * scale[at % 3]).toBeCloseTo(scale[at % 3] / 2 + 0.25, 9);
  });
});

it('a sheet moves along its normal, and a triangle with no area stays', () => {
  const positions = [0, 0, 0, 1, 0, 0, 0, 1, 0, 5, 5, 5, 6, 5, 5, 7, 5, 5];
  expect([...grown({ positions, grow: -2 })]).toEqual([0, 0, -2, 1, 0, -2, 0, 1, -2, ...positions.slice(9)]);
});
