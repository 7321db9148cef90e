import { mat4, vec3 } from 'gl-matrix';
import { describe, expect, test } from 'vitest';
import { createScene, PIXEL, probe, render } from '../../../src/index.js';
import { Renderer } from '../../../src/render/pipeline/renderer.js';
import { forSeeds } from '../../support/random-scenes.js';

/** An 8 by 8 image whose scene units are pixels, with y down. */
function flat(corners: number[][], extra = {}) {
  return createScene({
    size: [8, 8],
    camera: { position: [4, -4, 1], target: [4, -4, 0], height: 8, near: 0, far: 2 },
    objects: corners.map((xy) => ({ positions: [0, 2, 4].flatMap((at) => [xy[at], -xy[at + 1], 0]), ...extra })),
  });
}

const rows = (ids) => Array.from({ length: 8 }, (_, y) => ids.slice(8 * y, 8 * y + 8).join(''));

describe.each(['simd', 'typescript'])('the %s kernel', (kernel) => {
  test('gives a centre on an edge to the triangle whose top or left edge it is', () => {
    // Direct3D's own example: the square from 0.5 to 5.5, cut along its diagonal.
    const { objectIds } = render(
      flat([
        [0.5, 0.5, 5.5, 0.5, 5.5, 5.5],
        [0.5, 5.5, 0.5, 0.5, 5.5, 5.5],
      ]),
      { kernel },
    );
    expect(rows(objectIds).slice(0, 6)).toEqual([
      '11111000',
      '21111000',
      '22111000',
      '22211000',
      '22221000',
      '00000000',
    ]);
  });

  test.each([
    [0.4, '01'],
    [0.5, '01'],
    [0.6, '00'],
    [1.5, '00'],
  ])('snaps a left edge %f/256 past a centre to the nearest even 1/256', (past, expected) => {
    const x = 1.5 + past / 256;
    expect(rows(render(flat([[x, 0, 8, 0, x, 8]]), { kernel }).objectIds)[0].slice(0, 2)).toBe(expected);
  });

  test.each([
    ['back', 1, 28],
    ['back', -1, 0],
    ['front', 1, 0],
    ['front', -1, 28],
    ['none', -1, 28],
  ])('with cull %s and winding %i draws %i pixels', (cull, winding, covered) => {
    const corners = winding > 0 ? [0, 0, 0, 8, 8, 0] : [0, 0, 8, 0, 0, 8];
    expect(render(flat([corners], { cull }), { kernel }).report.pixels.covered).toBe(covered);
  });

  test('keeps a mirrored object facing the same way', () => {
    const covered = (scale) =>
      render(
        createScene({
          size: [16, 16],
          camera: { position: [0, 0, 1], target: [0, 0, 0] },
          objects: [{ shape: 'plane', size: 9, scale, cull: 'back' }],
        }),
        { kernel },
      ).report.pixels.covered;
    expect([covered([-1, 1, 1]), covered([1, 1, -1])]).toEqual([256, 0]);
  });

  test('leaves no hole and covers no pixel twice, seen from inside a closed mesh', () => {
    forSeeds(60, (random) => {
      const size = [random.whole(20, 150), random.whole(20, 150)];
      const shape = { shape: random.pick(['box', 'sphere', 'cylinder']), size: 2, segments: random.pick([5, 6, 24]) };
      const scene = createScene({
        size,
        camera: {
          position: random.vector(0.2),
          target: random.vector(5),
          fov: random.between(30, 170),
          near: random.decades(1e-5, 1e-2),
          far: 10,
        },
        depth: { guardBand: random.chance(0.5) },
        objects: [{ ...shape, rotation: random.vector(180), cull: 'front' }],
      });
      const { flags, report } = render(scene, { kernel });
      expect(report.pixels.covered).toBe(size[0] * size[1]);
      // A second fragment this close to the first would be a fight, a risk or a seam.
      const coarse = render(
        { ...scene, depth: { ...scene.depth, format: 'uint8' }, camera: { ...scene.camera, near: 1e-5 } },
        { kernel },
      );
      expect([...flags, ...coarse.flags].some((each) => each & (PIXEL.atRisk | PIXEL.seam))).toBe(false);
    });
  });

  test('covers each pixel with as many front faces as back faces, seen from outside a closed mesh', () => {
    forSeeds(8, (random) => {
      const file = (cull) => ({
        size: [24, 20],
        camera: { position: [0, 0, 3], target: [0, 0, 0] },
        objects: [{ ...shape, cull }],
      });
      const shape = {
        shape: random.pick(['box', 'sphere', 'cylinder']),
        size: 2,
        segments: 12,
        rotation: random.pick([[0, 0, 0], random.vector(180)]),
      };
      const [front, back] = [createScene(file('back')), createScene(file('front'))];
      for (let pixel = 0; pixel < 480; pixel++) {
        const [fronts, backs] = [front, back].map(
          (scene) => probe(scene, pixel % 24, Math.floor(pixel / 24), { kernel }).fragments.length,
        );
        expect([fronts, backs]).toEqual(fronts > 0 ? [1, 1] : [0, 0]);
      }
    });
  });

  test('agrees with ray casting on triangles that cross the eye plane or reach far off screen', () => {
    const seen = { covered: 0, clipped: 0, empty: 0 };
    forSeeds(150, (random) => {
      const corners = [0, 1, 2].map(() => random.vector(random.decades(1, 3000)));
      const [near, far] = [random.decades(0.01, 5), random.decades(10, 3000)];
      const scene = createScene({
        size: [48, 32],
        camera: { position: [0, 0, 0], target: [0, 0, -1], fov: 90, near, far },
        depth: { format: 'float32', strategy: 'reversed' },
        objects: [{ positions: corners.flat() }],
      });
      const { flags, depth } = render(scene, { kernel });
      const toWeights = mat4.invert([], [...corners.flatMap((corner) => [...corner, 0]), 0, 0, 0, 1]);
      const cast = (x, y) => {
        const weights = vec3.transformMat4([], [(x + 0.5 - 24) / 16, (16 - y - 0.5) / 16, -1], toWeights);
        const distance = 1 / (weights[0] + weights[1] + weights[2]);
        return {
          distance,
          kind: weights.some((weight) => weight < 0)
            ? 'empty'
            : distance < near || distance > far
              ? 'clipped'
              : 'covered',
        };
      };
      flags.forEach((actual, pixel) => {
        const [x, y] = [pixel % 48, Math.floor(pixel / 48)];
        const around = [-0.02, 0.02].flatMap((dx) => [-0.02, 0.02].map((dy) => cast(x + dx, y + dy)));
        const { kind } = around[0];
        if (around.some((each) => each.kind !== kind) || cast(x, y).kind !== kind) return;
        seen[kind]++;
        if (actual !== (PIXEL[kind] ?? 0)) expect.fail(`pixel ${x} ${y} should be ${kind}, but has flags ${actual}`);
        if (kind !== 'covered') return;
        const depths = around.map(({ distance }) => (near * (far / distance - 1)) / (far - near));
        const slack = 1e-4 * depths[0] + 1e-7;
        if (depth[pixel] < Math.min(...depths) - slack || depth[pixel] > Math.max(...depths) + slack) {
          expect.fail(`pixel ${x} ${y} has depth ${depth[pixel]}, not ${depths[0]}`);
        }
      });
    });
    for (const count of Object.values(seen)) expect(count).toBeGreaterThan(1000);
  });

  test('draws more clipped triangles and more overdraw than its first memory holds', () => {
    // 5,000 slivers along the diagonal: each is clipped at the guard band, and its box reaches all 100 tiles.
    const sliver = (distance) => [-2e4, -2e4, -distance, 2e4, 2e4, -distance, -2e4, -2e4 + 1.2, -distance];
    const positions = Array.from({ length: 5000 }, (_, layer) => sliver(5001 - layer));
    const scene = createScene({
      size: [640, 640],
      camera: { position: [0, 0, 0], target: [0, 0, -1], height: 640, near: 0, far: 65535 },
      depth: { format: 'uint16' },
      objects: [{ positions: positions.flat(), position: [0, -0.3, 0] }],
    });
    const { depth } = new Renderer({ kernel }).raster(scene);
    const diagonal = Array.from({ length: 640 }, (_, y) => depth[640 * y + 639 - y]);
    expect(diagonal).toEqual(Array(640).fill(2));
    expect(depth.filter((code) => code < 65535).length).toBe(640);
  });
});
