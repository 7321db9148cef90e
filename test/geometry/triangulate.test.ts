import fc from 'fast-check';
import { expect, test } from 'vitest';
import { triangulate } from '../../src/geometry/triangulate.js';

function trianglesOf(points: number[][]): number[][] {
  const corners = triangulate(Float64Array.from(points.flat()), Uint32Array.from(points.keys()));
  return Array.from({ length: corners.length / 3 }, (_, at) => corners.slice(3 * at, 3 * at + 3));
}

const flat = (...xy: number[]) => Array.from({ length: xy.length / 2 }, (_, at) => [xy[2 * at], xy[2 * at + 1], 0]);

function areaOf(points: number[][]): number {
  const doubled = trianglesOf(points).map((corners) => {
    const [a, b, c] = corners.map((corner) => points[corner]);
    return Math.abs((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]));
  });
  return doubled.reduce((sum, area) => sum + area) / 2;
}

test('any n distinct corners give n - 2 triangles, with each side in one of them', () => {
  const point = fc.array(fc.nat(4), { minLength: 3, maxLength: 3 });
  const polygons = fc.uniqueArray(point, { minLength: 4, maxLength: 100, selector: String, size: 'medium' });
  const property = fc.property(polygons, fc.nat(96), (all, more) => {
    const points = all.slice(0, 4 + more);
    const triangles = trianglesOf(points);
    const uses = points.map(
      (_, at) => triangles.filter((each) => each.includes(at) && each.includes((at + 1) % points.length)).length,
    );
    expect(triangles).toHaveLength(points.length - 2);
    expect(uses).toEqual(points.map(() => 1));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('a quad that crosses itself is split as a fan', () => {
  expect(trianglesOf(flat(0, 0, 3, 0, 0, 2, 1, 2)).flat()).toEqual([0, 1, 2, 0, 2, 3]);
});

test('corners in a line add no area to a concave face', () => {
  const points = flat(2, 0, 2, 1, 1, 1, 1, 2, 1, 3, 0, 3, 0, 2, 0, 1, 0, 0, 1, 0);
  expect([trianglesOf(points).length, areaOf(points)]).toEqual([8, 4]);
});

test('an outline that doubles back to a hole leaves the hole open', () => {
  expect(areaOf(flat(0, 0, 3, 0, 3, 3, 0, 3, 0, 0, 1, 1, 1, 2, 2, 2, 2, 1, 1, 1))).toBe(8);
});
