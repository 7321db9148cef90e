import { afterAll, describe, expect, test } from 'vitest';
import { STRATEGIES } from '../../../src/depth/strategies/index.js';
import { createScene } from '../../../src/index.js';
import { WorkerPool } from '../../../src/node/thread-pool.js';
import { simdModule } from '../../../src/render/kernel/simd-module.js';
import { Renderer } from '../../../src/render/pipeline/renderer.js';
import { dressed, FORMATS, forSeeds, wildScene } from '../../support/random-scenes.js';
import { differencesOf, firstDifference, planesOf } from '../../support/same-bytes.js';

const reference = new Renderer({ kernel: 'typescript' });
const pools = [];
const others = ['simd', 'typescript'].flatMap((kernel) =>
  [1, 2, 3, 4].map((threads) => {
    const pool = threads > 1 ? new WorkerPool(threads, true) : undefined;
    if (pool) pools.push(pool);
    return { name: `${kernel} on ${threads}`, renderer: new Renderer({ kernel, pool }) };
  }),
);
afterAll(() => {
  for (const pool of pools) pool.close();
});

test('this engine runs the SIMD kernel, so the comparisons below are real', () => {
  expect(simdModule()).not.toBeNull();
});

describe.each(STRATEGIES.map(({ name }) => name))('%s', (strategy) => {
  test.each(FORMATS)('%s gives the same bits in every plane with both kernels on 1 to 4 threads', (format) => {
    forSeeds(3, (random) => {
      const scene = dressed(createScene(wildScene(random, strategy, format)), random);
      const first = reference.analyse(scene);
      const expected = planesOf(first);
      for (const { name, renderer } of others) {
        const frame = renderer.analyse(scene);
        expect([frame.report, differencesOf(planesOf(frame), expected)], name).toEqual([first.report, []]);
        const { depth, ids } = renderer.raster(scene);
        expect(differencesOf({ depth, ids }, expected), name).toEqual([]);
      }
    });
  });
});

test('worker threads drew some of those tiles', () => {
  for (const pool of pools) expect(pool.tilesByWorkers).toBeGreaterThan(0);
});

test('meshes large enough for threads to share their set-up give the same bits too', () => {
  const terrain = { shape: 'terrain', size: [60, 4, 60], segments: 240, cull: 'back' };
  const scene = createScene({
    size: [333, 211],
    camera: { position: [0, 5, 20], target: [0, 0, 0] },
    objects: [{ shape: 'box' }, terrain, { ...terrain, position: [0, 0.001, 0] }],
  });
  const expected = reference.analyse(scene);
  expect(expected.report.pixels.atRisk).toBeGreaterThan(0);
  for (const { name, renderer } of others) {
    const { report, depth, ids } = renderer.analyse(scene);
    expect([report, firstDifference(depth, expected.depth), firstDifference(ids, expected.ids)], name).toEqual([
      expected.report,
      null,
      null,
    ]);
  }
});
