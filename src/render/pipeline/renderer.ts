import type { Drawable } from '../../depth/strategy.js';
import type { Fragment } from '../analysis/fragment.js';
import type { KernelName } from '../kernel/kernel.js';
import { binRuns } from '../raster/bin.js';
import { clipRuns, OutOfRoom } from '../raster/clip-runs.js';
import { TILE_SHIFT } from '../raster/constants.js';
import type { PassContext } from '../raster/pass.js';
import { jobsOf, planFrame } from '../raster/plan.js';
import { tileOf } from '../raster/tile.js';
import { type Buffers, buffersOf, type Frame } from '../report/frame.js';
import { reportOf } from '../report/tally.js';
import { Device, type ThreadPool } from './device.js';
import { transformObjects } from './transform-objects.js';

/** The pipeline. Unless the picture is `judged`, it is only drawn, as a GPU would. */
function render(device: Device, scene: Drawable, judged: boolean): Buffers | Frame {
  const plan = planFrame(scene);
  const store = device.load(scene);
  for (const job of jobsOf(scene, plan, judged)) {
    const pass = device.beginPass(job);
    const runs = transformObjects(device, pass);
    const clipped = clipRuns(store, job, pass.drawOf, runs);
    for (const batch of binRuns(store, runs, clipped)) device.eachTile(batch, ['raster', 'blend', 'judge']);
  }
  const buffers = buffersOf(scene, plan, store);
  return judged ? { ...buffers, report: reportOf(buffers, device.tally) } : buffers;
}

export interface RendererOptions {
  kernel?: KernelName;
  pool?: ThreadPool;
}

/** Draws and judges frames, and keeps its memory from one to the next. */
export class Renderer {
  readonly device: Device;

  constructor({ kernel = 'simd', pool }: RendererOptions = {}) {
    this.device = new Device(kernel, pool);
  }

  /** Depth and ids alone, as a GPU would leave them. */
  raster(scene: Drawable): Buffers {
    return this.withRoom(() => render(this.device, scene, false));
  }

  /** Depth and ids, each pixel's verdict, and the report. */
  analyse(scene: Drawable): Frame {
    return this.withRoom(() => render(this.device, scene, true) as Frame);
  }

  /** Calls back for each pass, in order, with all its fragments at one pixel. */
  inspect<Result>(
    scene: Drawable,
    x: number,
    y: number,
    read: (pass: PassContext, fragments: Fragment[]) => Result,
  ): Result[] {
    const { device } = this;
    const plan = planFrame(scene);
    return this.withRoom(() => {
      const store = device.load(scene);
      const index = (y >> TILE_SHIFT) * store.tilesX + (x >> TILE_SHIFT);
      return jobsOf(scene, plan, true).map((job) => {
        const pass = device.beginPass(job);
        const runs = transformObjects(device, pass);
        binRuns(store, runs, clipRuns(store, job, pass.drawOf, runs), index).next();
        return read(pass, device.worker.reference.resolver.inspect(tileOf(store, job, index), x, y));
      });
    });
  }

  private withRoom<Result>(work: () => Result): Result {
    for (;;) {
      try {
        return work();
      } catch (error) {
        if (!(error instanceof OutOfRoom)) throw error;
        this.device.workspace.growClipped();
      }
    }
  }
}
