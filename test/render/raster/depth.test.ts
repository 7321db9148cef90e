import { describe, expect, test } from 'vitest';
import { createScene, render } from '../../../src/index.js';

/** A plane across an orthographic view from 0 to 1, so that its depth is its distance. */
function drawn(depth, settings, object = {}, kernel = 'simd') {
  const camera = { position: [0, 0, 0], target: [0, 0, -1], height: 4, near: 0, far: 1 };
  const plane = { shape: 'plane', size: 8, position: [0, 0, -depth], ...object };
  return render(createScene({ size: [4, 4], camera, depth: settings, objects: [plane] }), { kernel });
}

describe.each(['simd', 'typescript'])('the %s kernel', (kernel) => {
  const widths = Array.from({ length: 25 }, (_, index) => index + 8);
  test.each(widths)('stores trunc(z (2^%i - 1) + 0.5), in an array of that width', (bits) => {
    for (const z of [0, 2 ** -30, 0.001, 0.25, 0.5, 0.5 + 2 ** -24, 0.7, 1 - 2 ** -24, 1].map(Math.fround)) {
      const { depth } = drawn(z, { format: `uint${bits}`, compare: 'less-equal' }, {}, kernel);
      expect(depth).toBeInstanceOf(bits <= 16 ? Uint16Array : Uint32Array);
      expect(depth[5]).toBe(Math.trunc(z * (2 ** bits - 1) + 0.5));
    }
  });

  test('stores float32 depth as it is, and clears a reversed buffer to 0', () => {
    expect(drawn(0.3, { format: 'float32' }, {}, kernel).depth).toEqual(new Float32Array(16).fill(0.3));
    expect(drawn(0.25, { format: 'float32', strategy: 'reversed' }, {}, kernel).depth[0]).toBe(0.75);
    expect(drawn(2, { format: 'float32', strategy: 'reversed' }, {}, kernel).depth[0]).toBe(0);
    expect(drawn(2, { format: 'uint32' }, {}, kernel).depth[0]).toBe(2 ** 32 - 1);
  });

  test('loses small depths under clip range -1..1', () => {
    expect(drawn(1e-9, { format: 'float32' }, {}, kernel).depth[0]).toBe(Math.fround(1e-9));
    expect(drawn(1e-9, { format: 'float32', clipRange: '-1..1' }, {}, kernel).depth[0]).toBe(0);
  });

  test('offsets by units r + factor x the steepest slope, then clamps', () => {
    const moved = (polygonOffset, settings = { format: 'uint16' }) => {
      // Depth changes by 0.05 from one pixel to the next.
      const tilted = { matrix: [1, 0, 0.05, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, -0.4, 1], position: undefined };
      const [plain, offset] = [tilted, { ...tilted, polygonOffset }].map(
        (object) => drawn(0, settings, object, kernel).depth[5],
      );
      return offset - plain;
    };
    expect(moved({ units: -7 })).toBe(-7);
    expect(Math.abs(moved({ factor: 2, units: 3 }) - (2 * 0.05 * 65535 + 3))).toBeLessThan(1);
    expect(Math.abs(moved({ factor: -2, clamp: -0.01 }) + 0.01 * 65535)).toBeLessThan(1);
    expect(moved({ units: 5, clamp: -0.01 })).toBe(5);
    expect(moved({ units: -7 }, { format: 'uint16', strategy: 'reversed' })).toBe(7);
    // The largest depth is 0.6, whose exponent is -1.
    expect(moved({ units: 8 }, { format: 'float32' })).toBe(8 * 2 ** -24);
  });

  test('fails a fragment that equals the cleared buffer under less, and says so', () => {
    const { objectIds, truthIds, report } = drawn(1, { compare: 'less' }, {}, kernel);
    expect([objectIds[0], truthIds[0], report.pixels.covered]).toEqual([0, 1, 16]);
    expect(report.warnings.join()).toMatch(/16 covered pixels show the background/);
    expect(drawn(1, { compare: 'less-equal' }, {}, kernel).objectIds[0]).toBe(1);
  });
});

test('an infinite far plane stores 1 - near / distance, and clips nothing', () => {
  const camera = { position: [0, 0, 0], target: [0, 0, -1], near: 1e6, far: 'infinity' };
  const objects = [{ shape: 'plane', size: 1e10, position: [0, 0, -4e9] }];
  const { depth, report } = render(createScene({ size: [4, 4], camera, depth: { arithmetic: 'float64' }, objects }));
  expect(depth[0]).toBe(Math.round((1 - 1e6 / 4e9) * (2 ** 24 - 1)));
  expect(report).toMatchObject({ planes: { far: 'infinity' }, pixels: { clipped: 0 } });
});
