import { expect, test } from 'vitest';
import { leastAlphaIn } from '../../../src/scene/material/least-alpha.js';
import { seeded } from '../../fix/judge/vectors.js';

const [WIDTH, HEIGHT] = [70, 23];
const modulo = (at, size) => ((at % size) + size) % size;
/** As OpenGL's specification has them. */
const WRAPS = {
  repeat: modulo,
  clamp: (at, size) => Math.min(Math.max(at, 0), size - 1),
  mirror: (at, size) => Math.min(modulo(at, 2 * size), 2 * size - 1 - modulo(at, 2 * size)),
};

/** Whether a triangle meets a square, by separating axes. */
function meets(points, [x, y], half) {
  const normals = points.map((from, at) => [points[(at + 1) % 3][1] - from[1], from[0] - points[(at + 1) % 3][0]]);
  return [[1, 0], [0, 1], ...normals].every(([a, b]) => {
    const along = points.map((point) => a * (point[0] - x) + b * (point[1] - y));
    const reach = half * (Math.abs(a) + Math.abs(b));
    return Math.min(...along) < reach && Math.max(...along) > -reach;
  });
}

test.each(Object.keys(WRAPS).flatMap((wrap) => ['nearest', 'linear'].map((filter) => [wrap, filter])))(
  'the least alpha in a triangle is that of the texels that it reads, with %s and %s',
  (wrap, filter) => {
    const random = seeded(7);
    const data = Uint8Array.from({ length: 4 * WIDTH * HEIGHT }, () => (random() < 0.02 ? 255 * random() : 255));
    const texture = { image: { width: WIDTH, height: HEIGHT, data }, wrapU: wrap, wrapV: wrap, filter };
    for (let trial = 0; trial < 150; trial++) {
      const [left, top, size] = [Math.floor(200 * random()) - 80, Math.floor(70 * random()) - 30, 40 * random() ** 2];
      const points = [0, 1, 2].map(() => [left + size * random(), top + size * random()]);
      const leastWithin = (half) => {
        let least = 255;
        for (let y = top - 2; y < top + size + 2; y++)
          for (let x = left - 2; x < left + size + 2; x++) {
            const alpha = data[4 * (WRAPS[wrap](y, HEIGHT) * WIDTH + WRAPS[wrap](x, WIDTH)) + 3];
            if (alpha < least && meets(points, [x + 0.5, y + 0.5], half)) least = alpha;
          }
        return least / 255;
      };
      // A texel that is barely touched may count or not.
      const half = filter === 'linear' ? 1 : 0.5;
      const found = leastAlphaIn(
        texture,
        points.map(([x]) => x / WIDTH),
        points.map(([, y]) => y / HEIGHT),
      );
      expect(found).toBeLessThanOrEqual(leastWithin(half - 0.002));
      expect(found).toBeGreaterThanOrEqual(leastWithin(half + 0.002));
    }
  },
);
