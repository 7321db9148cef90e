import type { Kernel, KernelName, TileStage } from '../kernel/kernel.js';
import { type SetUpTask, SimdKernel } from '../kernel/simd-kernel.js';
import { simdModule, suitsSimd } from '../kernel/simd-module.js';
import { TypeScriptKernel } from '../kernel/typescript-kernel.js';
import { RUN_FIRST, RUN_WORDS } from '../raster/constants.js';
import { isGlass, stateOf } from '../raster/objects.js';
import type { PassContext } from '../raster/pass.js';
import { tileOf } from '../raster/tile.js';
import { mergeTile } from './merge.js';

export type Task = SetUpTask | { stages: readonly TileStage[] };

/** Whether a later pass can change a tile. */
function hasWork({ store, job, table }: PassContext, tile: number): boolean {
  const bin = store.bins.subarray(store.binStarts[tile], store.binStarts[tile + 1]);
  if (job.role !== 'glass') return bin.length > 0;
  return bin.some((run) => isGlass(stateOf(table, store.owners[store.runs[RUN_WORDS * run + RUN_FIRST]])));
}

/** Takes tiles from bin to finished pixels. Each thread has one. */
export class TileWorker {
  kernel!: Kernel;
  readonly reference = new TypeScriptKernel();
  readonly simd: SimdKernel | undefined;
  private context!: PassContext;

  constructor(memory: WebAssembly.Memory | undefined, kernel: KernelName) {
    const module = kernel === 'simd' ? simdModule() : null;
    this.simd = module && memory ? new SimdKernel(module, memory, this.reference.resolver) : undefined;
  }

  beginPass(context: PassContext): void {
    this.context = context;
    this.kernel = this.simd && suitsSimd(context.job) ? this.simd : this.reference;
    this.kernel.beginPass(context);
  }

  /** Does one part of a task: a tile, or a chunk of set-up. */
  perform(task: Task, index: number): void {
    if ('stages' in task) this.renderTile(index, task.stages);
    else this.simd?.setUpChunk(task, index);
  }

  private renderTile(index: number, stages: readonly TileStage[]): void {
    const { store, job } = this.context;
    const merges = job.role !== 'first';
    if (merges && !hasWork(this.context, index)) return;
    const tile = tileOf(store, job, index);
    for (const stage of stages) this.kernel[stage](tile);
    if (merges) mergeTile(this.context, tile);
  }
}
