import fc from 'fast-check';
import { Euler, MathUtils, Matrix4, Quaternion, Vector3 } from 'three';
import { expect, test } from 'vitest';
import { placementMatrix, transformed } from '../../src/geometry/transform.js';

const hundredths = fc.integer({ min: -72000, max: 72000 }).map((value) => value / 100);
const triple = fc.tuple(hundredths, hundredths, hundredths);

test('position, rotation and scale compose as in three.js', () => {
  fc.assert(
    fc.property(triple, triple, triple, (position, rotation, scale) => {
      const turn = new Quaternion().setFromEuler(new Euler(...rotation.map(MathUtils.degToRad), 'XYZ'));
      const { elements } = new Matrix4().compose(new Vector3(...position), turn, new Vector3(...scale));
      placementMatrix({ position, rotation, scale }).forEach((value, at) => {
        expect(value).toBeCloseTo(elements[at], 9);
      });
    }),
    { seed: 1 },
  );
});

test('a quarter turn is exact, so a turned plane stays flat', () => {
  expect(transformed(placementMatrix({ rotation: [-90, 0, 0] }), [1, 2, 0])).toEqual([1, 0, -2]);
});
