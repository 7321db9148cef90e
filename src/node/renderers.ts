import { availableParallelism } from 'node:os';
import { ZFightError } from '../errors.js';
import type { KernelName } from '../render/kernel/kernel.js';
import { Renderer } from '../render/pipeline/renderer.js';
import { WorkerPool } from './thread-pool.js';

/** These change speed only, never a pixel or a count. */
export interface SpeedOptions {
  /** `simd` by default. Where it cannot run, the TypeScript kernel takes over. */
  kernel?: KernelName;
  /** Left out, threads start only when a job is long enough to repay them. */
  threads?: number;
}

const MAX_THREADS = 64;
/** Clipping, binning and the report are not shared out, so more than this gain little. */
const MAX_DEFAULT_THREADS = 8;

const renderers = new Map<string, Renderer>();

/** The threads that were asked for, or else as many as the machine is good for. */
export function threadCount(threads: number | undefined): number {
  if (threads === undefined) return Math.min(availableParallelism(), MAX_DEFAULT_THREADS);
  if (Number.isInteger(threads) && threads >= 1 && threads <= MAX_THREADS) return threads;
  throw new ZFightError(`threads must be a whole number from 1 to ${MAX_THREADS}, not ${threads}.`);
}

/** The process's renderer for these options. It is kept, so that its memory and threads serve the next frame. */
export function sharedRenderer({ kernel = 'simd', threads }: SpeedOptions = {}): Renderer {
  if (kernel !== 'simd' && kernel !== 'typescript') {
    throw new ZFightError(`unknown kernel "${kernel}". Use simd or typescript.`);
  }
  const count = threadCount(threads);
  const key = `${kernel} ${threads}`;
  let renderer = renderers.get(key);
  if (!renderer) {
    renderer = new Renderer({ kernel, pool: count > 1 ? new WorkerPool(count, threads !== undefined) : undefined });
    renderers.set(key, renderer);
  }
  return renderer;
}
