import { availableParallelism } from 'node:os';
import { remembered } from '../cached.js';
import { SPEED_OPTIONS, type SpeedOptions } from '../render/options.js';
import { Renderer } from '../render/pipeline/renderer.js';
import { WorkerPool } from './thread-pool.js';

/** Clipping, binning and the report are not shared out, so more than this gain little. */
const MAX_DEFAULT_THREADS = 8;

const renderers = new Map<string, Renderer>();

/** The threads that were asked for, or else as many as the machine is good for. */
export function threadCount(threads: number | undefined): number {
  return threads ?? Math.min(availableParallelism(), MAX_DEFAULT_THREADS);
}

/** The process's renderer for these options. It is kept, so that its memory and threads serve the next frame. */
export function sharedRenderer({ kernel = SPEED_OPTIONS.kernel.default, threads }: SpeedOptions = {}): Renderer {
  const count = threadCount(threads);
  return remembered(renderers, `${kernel} ${threads}`, () => {
    const pool = count > 1 ? new WorkerPool(count, threads !== undefined) : undefined;
    return new Renderer({ kernel, pool });
  });
}
