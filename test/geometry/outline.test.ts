import { expect, test } from 'vitest';
import { filled, straightened } from '../../src/geometry/outline.js';
import { across, along, anyDirection, distance, dot, seeded, subtract } from '../fix/judge/vectors.js';

const range = (length) => Array.from({ length }, (_, at) => at);
const sidesOf = (ring) => ring.map((from, at) => [from, ring[(at + 1) % ring.length]]);

/** How often a flat ring winds about a point. */
const windingOf = (ring, [x, y]) =>
  sidesOf(ring).reduce((sum, [a, b]) => {
    const crosses = a[1] < y !== b[1] < y && x < a[0] + ((y - a[1]) / (b[1] - a[1])) * (b[0] - a[0]);
    return sum + (crosses ? Math.sign(b[1] - a[1]) : 0);
  }, 0);

function distanceToRing(ring, point) {
  const distances = sidesOf(ring).map(([a, b]) => {
    const side = subtract(b, a);
    return distance(point, along(a, side, Math.min(1, Math.max(0, dot(subtract(point, a), side) / dot(side, side)))));
  });
  return Math.min(...distances);
}

const star = (random, count, x, low, high) =>
  range(count).map((at) => {
    const [radius, angle] = [low + (high - low) * random(), (2 * Math.PI * at) / count];
    return [x + radius * Math.cos(angle), radius * Math.sin(angle), 0];
  });

test.each([12, 40, 150, 700])('stars of %i corners, with holes and an island, are filled exactly once', (count) => {
  const random = seeded(count);
  const rings = [
    star(random, count, 0, 7, 10),
    star(random, count, -3, 1.5, 2.5).reverse(),
    star(random, 9, 3, 1, 2).reverse(),
    star(random, 7, -3, 0.5, 1),
  ];
  const normal = anyDirection(random);
  const [u, v] = [across(normal, 0), across(normal, Math.PI / 2)];
  const placed = rings.map((ring) => ring.map(([x, y]) => along(along([5, 6, 7], u, x), v, y)));
  const flat = new Map(placed.flatMap((ring, own) => ring.map((point, at) => [point, rings[own][at]])));
  const triangles = filled(placed, normal, 1e-6).map((own) => own.map((point) => flat.get(point)));
  for (const _ of range(300)) {
    const point = [20 * random() - 10, 12 * random() - 6];
    const inside = rings.reduce((sum, ring) => sum + windingOf(ring, point), 0);
    expect(triangles.map((own) => windingOf(own, point)).filter(Boolean)).toEqual(inside ? [1] : []);
  }
});

test('rings that cannot be filled give nothing', () => {
  const random = seeded(1);
  const [outer, hole] = [star(random, 8, 0, 2, 2), star(random, 8, 9, 1, 1).reverse()];
  expect(filled([outer, hole], [0, 0, 1], 1e-6)).toBeUndefined();
});

test('a square with points along its sides is straightened to its corners, wherever it starts', () => {
  const corners = [
    [0, 0, 0],
    [4, 0, 0],
    [4, 4, 0],
    [0, 4, 0],
  ];
  const ring = sidesOf(corners).flatMap(([a, b]) => range(5).map((at) => along(a, subtract(b, a), at / 5)));
  for (const start of ring.keys())
    expect(straightened([...ring.slice(start), ...ring.slice(0, start)], 1e-6).sort()).toEqual(corners.toSorted());
});

test.each([1e-7, 1e-4, 1e-2])('a rough circle that is straightened by %f keeps its order and its shape', (slack) => {
  const ring = star(seeded(2), 500, 0, 1, 1 + slack);
  const straight = straightened(ring, slack);
  const places = straight.map((point) => ring.indexOf(point));
  expect(sidesOf(places).filter(([a, b]) => b < a)).toHaveLength(1);
  // Douglas and Peucker keep within the slack, and dropping a corner after them costs as much again.
  expect(Math.max(...ring.map((point) => distanceToRing(straight, point)))).toBeLessThanOrEqual(2 * slack);
  // A chord of 1/n of a turn is π²/2n² deep.
  expect(straight.length).toBeLessThanOrEqual(Math.min(500, (4 * Math.PI) / Math.sqrt(2 * slack)));
});
