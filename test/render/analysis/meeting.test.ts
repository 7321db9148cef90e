import { expect, test } from 'vitest';
import { createScene, render } from '../../../src/index.js';
import { upright } from '../../support/models.js';
import { forSeeds } from '../../support/random-scenes.js';

/** A panel, and a column of strips along its edge, which reach `overlap` onto it. */
function countsOf(random, overlap, kernel) {
  const strips = Array.from({ length: 7 }, (_, at) => upright(-overlap, -1 + (2 * at) / 7, 0, 1, 2 / 7)).flat();
  const rotation = random.vector(40);
  const scene = createScene({
    size: [300, 300],
    camera: { position: [0, 0, 3], target: [0, 0, 0] },
    depth: { subpixelBits: 4 },
    objects: [
      { positions: upright(-1, -1, 0, 1, 2), rotation },
      { positions: strips, rotation },
    ],
  });
  return render(scene, { kernel }).report.pixels;
}

test.each(['simd', 'typescript'])('faces that only meet at T-junctions are a seam, in the %s kernel', (kernel) => {
  let seam = 0;
  forSeeds(12, (random) => {
    const pixels = countsOf(random, 0, kernel);
    expect(pixels.atRisk).toBe(0);
    seam += pixels.seam;
  });
  expect(seam).toBeGreaterThan(0);
});

test('faces that overlap by half a pixel still fight', () => {
  forSeeds(6, (random) => {
    expect(countsOf(random, 0.006, 'simd').fighting).toBeGreaterThan(20);
  });
});

test('far from the origin, a small sign on a wall still fights', () => {
  const at = [8e6, 0, 0];
  const objects = [1, 0.2].map((size) => ({ shape: 'plane', size, position: at }));
  const camera = { position: [8e6, 0, 1], target: at, height: 1 };
  expect(render(createScene({ size: [50, 50], camera, objects })).report.pixels.fighting).toBe(100);
});
