import { medianTimes } from '../src/cli/timing.js';
import type { Scene } from '../src/formats/scene-file/scene.js';
import { WorkerPool } from '../src/node/thread-pool.js';
import type { KernelName } from '../src/render/kernel/kernel.js';
import { Renderer } from '../src/render/pipeline/renderer.js';
import { timeLlvmpipe } from '../test/drivers/llvmpipe/llvmpipe.js';

export interface Times {
  rasterMs: number;
  analyseMs: number;
}

export interface Comparison {
  simd: Times;
  typescript: Pick<Times, 'rasterMs'>;
  llvmpipeMs: number;
  /** The share of pixels whose coverage, or depth beyond float32's rounding, differs from llvmpipe's. */
  differing: number;
}

/** Two rasterizers may round a depth this many 24-bit codes apart, and then show different layers. */
const ROUNDING_CODES = 8;
const MOST_DIFFERING = 1e-3;

export function timeKernel(
  scene: Scene,
  kernel: KernelName,
  threads: number,
  frames: number,
): Times & { ids: Uint32Array; depth: ArrayLike<number> } {
  const pool = threads > 1 ? new WorkerPool(threads, true) : undefined;
  const renderer = new Renderer({ kernel, pool });
  const times = medianTimes(
    // The reference judge is not meant for whole frames of fighting, and would take most of the run.
    { analyseMs: () => kernel === 'simd' && renderer.analyse(scene), rasterMs: () => renderer.raster(scene) },
    { iterations: frames, warmupIterations: 3, warmupTime: 400 },
  );
  const { ids, depth, owners } = renderer.raster(scene);
  pool?.close();
  return { ...times, ids: ids.map((id) => (id === 0 ? 0 : owners[id - 1] + 1)), depth: depth.slice() };
}

/** Times llvmpipe and both kernels on one scene, and fails unless all three drew the same picture. */
export function compare(scene: Scene, threads: number, frames: number): Comparison {
  const peer = timeLlvmpipe(scene, { threads, frames });
  const { ids, depth, ...simd } = timeKernel(scene, 'simd', threads, frames);
  const {
    ids: referenceIds,
    depth: referenceDepth,
    ...typescript
  } = timeKernel(scene, 'typescript', threads, Math.ceil(frames / 3));
  if (ids.some((id, pixel) => id !== referenceIds[pixel] || depth[pixel] !== referenceDepth[pixel])) {
    throw new Error('the two kernels drew different pictures');
  }
  const differs = (id: number, pixel: number): boolean =>
    (id === 0) !== (peer.objectIds[pixel] === 0) || Math.abs(depth[pixel] - peer.depth[pixel]) > ROUNDING_CODES;
  const differing = ids.filter(differs).length / ids.length;
  if (differing > MOST_DIFFERING)
    throw new Error(`llvmpipe drew ${(100 * differing).toFixed(2)}% of the pixels differently`);
  return { llvmpipeMs: peer.medianMs, simd, typescript, differing };
}
