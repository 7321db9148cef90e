import { spawnSync } from 'node:child_process';
import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { constants, deflateRawSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { explained } from '../../src/errors.js';
import { createScene, scan, ZFightError } from '../../src/index.js';
import { PLAIN_ENV, posterGlb, signScene } from '../check/scenes.js';
import { CLI, folderWith } from '../support/cli.js';
import { modelOf, upright } from '../support/models.js';

const PEAK = `process.on('exit', () => require('node:fs').writeSync(1, '\\npeak ' + process.resourceUsage().maxRSS))`;

function run(cwd, command, nodeFlags = []) {
  const preload = join(folderWith({ 'peak.cjs': PEAK }), 'peak.cjs');
  const words = [...nodeFlags, '-r', preload, CLI, ...command.split(' ')];
  const result = spawnSync(process.execPath, words, { cwd, encoding: 'utf8', env: PLAIN_ENV });
  const peaks = Array.from(result.stdout.matchAll(/^peak (\d+)/gm), ([, kilobytes]) => Number(kilobytes));
  return { ...result, megabytes: Math.max(...peaks) / 1024 };
}

/** So many nodes, in one place, of one mesh. */
function copiesOf(positions, count) {
  const gltf = modelOf([{ name: 'copy', positions }]);
  const nodes = Array.from({ length: count }, (_, at) => ({
    mesh: 0,
    translation: [at % 300, Math.floor(at / 300), 0],
  }));
  const json = { ...JSON.parse(gltf.text('m.bin')), nodes, scenes: [{ nodes: [...nodes.keys()] }] };
  return { 'm.gltf': JSON.stringify(json), 'm.bin': gltf.binary };
}
const manyTriangles = () =>
  copiesOf(
    Array(5000)
      .fill(upright(0, 0, 0, 1, 1))
      .flat(),
    2001,
  );
const OVER = 'over the limit of 20,000,000 triangles that scan and fix take';

test.each([
  ['scan s.json', () => ({ 's.json': { objects: [{ shape: 'plane', segments: [4000, 4000] }] } })],
  ['scan m.gltf', manyTriangles],
  ['fix m.gltf', manyTriangles],
  ['fix m.obj', () => ({ 'm.obj': `v 0 0 0\n${`f${' 1'.repeat(1002)}\n`.repeat(20_001)}` })],
  ['check m.gltf', manyTriangles],
])('%s refuses too many triangles before it builds them', (command, files) => {
  const { status, stderr, megabytes } = run(folderWith(files()), command);
  expect([status, stderr]).toEqual([2, expect.stringContaining(OVER)]);
  expect(megabytes).toBeLessThan(200);
});

test('a binary STL is refused by its count', () => {
  const header = Buffer.alloc(84);
  header.writeUInt32LE(20_000_001, 80);
  const cwd = folderWith({ 'm.stl': header });
  truncateSync(join(cwd, 'm.stl'), 84 + 50 * 20_000_001);
  for (const { status, stderr, megabytes } of [run(cwd, 'scan m.stl'), run(cwd, 'fix m.stl')]) {
    expect([status, stderr]).toEqual([2, expect.stringContaining(OVER)]);
    expect(megabytes).toBeLessThan(200);
  }
});

test('advise says that it did not scan a model that is too large', () => {
  const flags = '--size 16x16 --position 0,0,5 --target 0,0,9';
  expect(run(folderWith(manyTriangles()), `advise m.gltf ${flags}`).stderr).toContain('is not scanned for overlaps');
});

/** 1.8 GB of zeros in 1.8 MB, under a header that states these sizes. */
function bomb(sizes) {
  const flags = { blends: false, cull: 'none', depthWrite: true, computedAt: 0 };
  const draws = sizes.map((size) => ({
    name: 'a',
    number: 1,
    color: [0, 0, 0, 0],
    ...flags,
    vertices: 0,
    triangles: 0,
    samples: 0,
    ...size,
  }));
  const json = Buffer.from(JSON.stringify({ version: 1, scene: {}, warnings: [], omissions: [], draws, digest: '' }));
  const length = Buffer.alloc(4);
  length.writeUInt32LE(json.length);
  const block = deflateRawSync(Buffer.alloc(18e6), { finishFlush: constants.Z_FULL_FLUSH });
  const body = [...Array(100).fill(block), deflateRawSync(Buffer.alloc(0))];
  return Buffer.concat([Buffer.from('\x89ZCAP\r\n\n', 'latin1'), length, json, ...body]);
}

test.each([
  ['vertices', [{ vertices: 150e6 }]],
  ['triangles', [{ triangles: 50e6 }]],
  ['masks', Array(2).fill({ mask: { left: 0, top: 0, width: 15_000, height: 15_000 } })],
  ['far less than it holds', [{ vertices: 3 }]],
])('a small capture that states %s is refused with little memory', (_, sizes) => {
  const { status, stderr, megabytes } = run(folderWith({ 'a.zcap': bomb(sizes) }), 'render a.zcap');
  expect([status, stderr]).toEqual([2, expect.stringContaining('damaged')]);
  expect(megabytes).toBeLessThan(200);
});

test.each(['scan', 'fix', 'check'])('%s says what to do when the heap is full', (command) => {
  const cwd = folderWith(copiesOf(upright(0, 0, 0, 1.5, 1.5), 60_000));
  const { status, stderr } = run(cwd, `${command} m.gltf`, ['--max-old-space-size=40']);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^error: .*not enough memory.*max-old-space-size/m)]);
  expect(stderr).not.toMatch(/FATAL|internal/);
});

test('a small heap that is enough changes no result', () => {
  const cwd = folderWith({ 'm.glb': posterGlb() });
  const [plain, small] = [[], ['--max-old-space-size=100']].map((flags) => run(cwd, 'check m.glb', flags));
  expect([small.status, small.stdout.split('\npeak')[0]]).toEqual([1, plain.stdout.split('\npeak')[0]]);
});

const recurse = () => recurse() + 1;
const thrownBy = (work) => {
  try {
    return work();
  } catch (error) {
    return error;
  }
};

test.each([
  ['stack', recurse],
  ['stack', () => Math.max(...new Uint8Array(1e6))],
  ['memory', () => 'x'.repeat(2 ** 30)],
  ['memory', () => new Array(2 ** 32)],
  ['memory', () => new Float64Array(2 ** 50)],
  ['memory', () => new ArrayBuffer(2 ** 50)],
  ['memory', () => new WebAssembly.Memory({ initial: 1, maximum: 1 }).grow(1)],
])('a lack of %s leaves the library as a ZFightError', (what, onProgress) => {
  const error = thrownBy(() => scan(createScene(signScene()), { onProgress }));
  expect([error instanceof ZFightError, error.message]).toEqual([true, expect.stringContaining(what)]);
});

test('a RangeError that is a fault of the program is not passed off as a lack of memory', () => {
  const error = thrownBy(() => new Uint8Array(-1));
  expect(explained(error)).toBe(error);
});
