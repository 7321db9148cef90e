// Mesa llvmpipe as an independent peer, for the driver suite and the benchmark.

import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { Drawable } from '../../../src/depth/strategy.js';
import { objectIdsOf, type Picture, type SampleCounts, sampleCountsOf } from '../picture.js';
import { type RequestOptions, requestOf } from './request.js';

const SOURCE = fileURLToPath(new URL('draw.c', import.meta.url));
const CACHE = fileURLToPath(new URL('../../../node_modules/.cache/zfight/', import.meta.url));
const INSTALL = 'Install them with: sudo apt-get install gcc libc6-dev libosmesa6-dev libgl1-mesa-dri';
const NAME_BYTES = 128;
const WARM_UP_FRAMES = 2;

function run(command: string, args: string[], input?: Buffer, env: Record<string, string> = {}): Buffer {
  const result = spawnSync(command, args, { input, env: { ...process.env, ...env }, maxBuffer: 2 ** 31 });
  if (result.status === 0) return result.stdout;
  const reason = result.stderr?.toString().trim() || result.error?.message || `signal ${result.signal}`;
  throw new Error(`${command} failed: ${reason}\nDrawing with llvmpipe needs a C compiler and Mesa. ${INSTALL}`);
}

function compiledProgram(): string {
  const program = `${CACHE}draw-${createHash('sha256').update(readFileSync(SOURCE)).digest('hex').slice(0, 12)}`;
  if (existsSync(program)) return program;
  mkdirSync(CACHE, { recursive: true });
  // Renamed when whole, since test files compile it side by side.
  const partial = `${program}.${process.pid}`;
  run('gcc', ['-O2', '-Wall', '-Wextra', SOURCE, '-o', partial, '-lOSMesa']);
  renameSync(partial, program);
  return program;
}

interface Reply extends Pick<Picture, 'depth' | 'driver'> {
  ids: Uint32Array;
  times: Float32Array;
}

function exchange(scenes: readonly Drawable[], threads: number, options: RequestOptions): Reply[] {
  const input = Buffer.concat(scenes.map((scene) => requestOf(scene, options)));
  const env = { GALLIUM_DRIVER: 'llvmpipe', LP_NUM_THREADS: String(threads > 1 ? threads : 0) };
  const output = run(compiledProgram(), [], input, env);
  let at = 0;
  const take = (bytes: number): ArrayBuffer => {
    at += bytes;
    return new Uint8Array(output.subarray(at - bytes, at)).buffer;
  };
  return scenes.map(({ size: [width, height], depth }) => ({
    driver: Buffer.from(take(NAME_BYTES)).toString().replaceAll('\0', ''),
    times: new Float32Array(take(4 * options.timedFrames)),
    ids: new Uint32Array(take(4 * width * height)),
    depth: new (depth.format === 'float32' ? Float32Array : Uint32Array)(take(4 * width * height)),
  }));
}

/** Draws each scene with its own depth settings. Throws on a setting that the program cannot follow. */
export function drawWithLlvmpipe(scenes: readonly Drawable[]): Picture[] {
  return exchange(scenes, 1, { numberTriangles: true, timedFrames: 0 }).map(({ ids, depth, driver }, index) => ({
    objectIds: objectIdsOf(scenes[index], ids),
    triangleIds: ids,
    depth,
    driver,
  }));
}

export function multisampleWithLlvmpipe(scenes: readonly Drawable[]): SampleCounts[] {
  const options = { numberTriangles: false, timedFrames: 0, multisample: true };
  return exchange(scenes, 1, options).map(({ ids }) => sampleCountsOf(ids.buffer));
}

export interface Timing extends Omit<Picture, 'triangleIds'> {
  medianMs: number;
}

/** Times frames from the clear to `glFinish`: vertex buffers, one draw call and one flat colour an object. */
export function timeLlvmpipe(scene: Drawable, { threads = 1, frames = 9 } = {}): Timing {
  const options = { numberTriangles: false, timedFrames: WARM_UP_FRAMES + frames };
  const [{ times, ids, depth, driver }] = exchange([scene], threads, options);
  const sorted = times.slice(WARM_UP_FRAMES).sort();
  return { medianMs: (sorted[(frames - 1) >> 1] + sorted[frames >> 1]) / 2, objectIds: ids, depth, driver };
}
