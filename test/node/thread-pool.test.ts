import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createScene } from '../../src/index.js';
import { WorkerPool } from '../../src/node/thread-pool.js';
import { Renderer } from '../../src/render/pipeline/renderer.js';
import { folderWith } from '../support/cli.js';

const plane = { shape: 'plane', size: 9 };
const file = { size: [900, 700], camera: { position: [0, 0, 2], target: [0, 0, 0] }, objects: [plane, plane] };

/** The real worker, with its tenth tile made to fail. */
function sabotaged(failure: string) {
  const source = `
    const add = Atomics.add;
    let calls = 0;
    Atomics.add = (...args) => { if (++calls === 10) { ${failure} } return add(...args); };
    await import(${JSON.stringify(join(process.cwd(), 'dist/tile-thread.js'))});`;
  return join(folderWith({ 'worker.mjs': source }), 'worker.mjs');
}

test.each([
  ['throws', 'throw new Error("out of luck")', /a worker thread failed: out of luck/],
  ['exits', 'process.exit(3)', /a worker thread failed: it stopped/],
])('a worker that %s in the middle of a tile is an error, not a hang', (_, failure, message) => {
  const renderer = new Renderer({ pool: new WorkerPool(2, true, sabotaged(failure)) });
  expect(() => {
    for (let frame = 0; frame < 100; frame++) renderer.analyse(createScene(file));
  }).toThrow(message);
});

test('a small job starts no worker', () => {
  const marker = join(folderWith(), 'missing.js');
  const pool = new WorkerPool(4, false, marker);
  new Renderer({ pool }).raster(createScene({ ...file, size: [64, 64] }));
  expect(pool.members).toEqual([]);
});

test('a long job starts its workers by itself', () => {
  const pool = new WorkerPool(2, false);
  const renderer = new Renderer({ pool });
  for (let frame = 0; frame < 5000 && pool.tilesByWorkers === 0; frame++) renderer.analyse(createScene(file));
  pool.close();
  expect(pool.tilesByWorkers).toBeGreaterThan(0);
});

test.each([[[]], [['--jitless']]])('a program that used threads ends by itself, with flags %j', (flags) => {
  const program = `import { createScene, render } from 'zfight';
    console.log(render(createScene(${JSON.stringify({ ...file, size: [90, 70] })}), { threads: 3 }).report.pixels.fighting);`;
  const result = spawnSync(process.execPath, [...flags, '--input-type=module', '-e', program], {
    encoding: 'utf8',
    timeout: 60_000,
  });
  expect([result.status, result.stdout.trim()]).toEqual([0, String(90 * 70)]);
});
