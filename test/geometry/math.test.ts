import { expect, test } from 'vitest';
import { atanDegrees, cosDegrees, exp, log, sinDegrees } from '../../src/geometry/math.js';
import { byteOfLinear, LINEAR_OF_BYTE } from '../../src/scene/color.js';
import { forSeeds } from '../support/random-scenes.js';

test("the portable functions agree with the engine's to 14 digits", () => {
  forSeeds(2000, (random) => {
    const [x, degrees] = [random.decades(1e-12, 1e12), random.between(-720, 720)];
    expect(Math.abs(log(x) - Math.log(x))).toBeLessThan(1e-14);
    expect(Math.abs(exp(Math.log(x)) / x - 1)).toBeLessThan(1e-14);
    expect(Math.abs(sinDegrees(degrees) - Math.sin((degrees * Math.PI) / 180))).toBeLessThan(1e-14);
    expect(Math.abs((atanDegrees(x) * Math.PI) / 180 - Math.atan(x))).toBeLessThan(1e-14);
  });
});

test('right angles are exact', () => {
  expect([0, 90, 180, 270, -90].map(sinDegrees)).toEqual([0, 1, 0, -1, -1]);
  expect([0, 90, 180].map(cosDegrees)).toEqual([1, 0, -1]);
});

test('every sRGB byte survives the trip through linear light', () => {
  expect([...LINEAR_OF_BYTE].map(byteOfLinear)).toEqual([...Array(256).keys()]);
  expect(LINEAR_OF_BYTE[128]).toBeCloseTo(((128 / 255 + 0.055) / 1.055) ** 2.4, 12);
});
