import { cached } from '../../cached.js';
import { pairKey, type Stage } from '../../scene/stage.js';
import type { Kernel, KernelName, TileStage } from '../kernel/kernel.js';
import type { Batch } from '../raster/bin.js';
import type { Job } from '../raster/job.js';
import type { Layout, Store } from '../raster/layout.js';
import { tableOf } from '../raster/objects.js';
import { contextOf, type PassContext, type SceneData } from '../raster/pass.js';
import { Workspace } from '../raster/workspace.js';
import { plainTally, type RowTally } from '../report/row-tally.js';
import { type Task, TileWorker } from './tile-worker.js';

/** All that another thread needs to do some of a task. */
export interface WorkItem {
  memory: WebAssembly.Memory;
  kernel: KernelName;
  layout: Layout;
  job: Job;
  task: Task;
  /** Its tiles, or for a set-up task its chunks. */
  batch: Batch;
}

/** Threads that share the work. The device's own thread is one of them. */
export interface ThreadPool {
  readonly threads: number;
  /** Returns when every part of the batch is done, whether by `perform` or by another thread. */
  run(item: WorkItem, scene: SceneData, perform: (index: number) => void): void;
}

const NONE: ReadonlySet<number> = new Set();
const keysOf = cached((pairs: Stage['ignored']) => new Set(pairs.map(([a, b]) => pairKey(a, b))));

/** What the pipeline runs on, as on a GPU: memory, a kernel and threads. */
export class Device {
  readonly workspace = new Workspace();
  readonly worker: TileWorker;
  private store!: Store;
  private scene!: SceneData;
  private job!: Job;

  constructor(
    private readonly kernelName: KernelName,
    private readonly pool: ThreadPool | undefined,
  ) {
    this.worker = new TileWorker(this.workspace.memory, kernelName);
    const { simd } = this.worker;
    if (simd && pool) simd.share = (task) => this.run(task, { firstTile: 0, endTile: task.chunks });
  }

  get kernel(): Kernel {
    return this.worker.kernel;
  }

  /** The quickest way to count the frame's pixels. */
  get tally(): RowTally {
    return this.worker.simd?.tallyOf(this.store) ?? plainTally(this.store.frame, this.store.owners);
  }

  load(scene: Stage): Store {
    this.store = this.workspace.prepare(scene, this.pool?.threads ?? 1);
    this.scene = { table: tableOf(scene.objects), ignored: scene.ignored.length > 0 ? keysOf(scene.ignored) : NONE };
    return this.store;
  }

  beginPass(job: Job): PassContext {
    const context = contextOf(this.store, job, this.scene);
    this.job = job;
    this.worker.beginPass(context);
    return context;
  }

  /** Takes each tile through some stages, and lays it over the frame. */
  eachTile(batch: Batch, stages: readonly TileStage[]): void {
    const isEmpty = this.store.binStarts[batch.endTile] === 0;
    if (!isEmpty || this.job.role === 'first') this.run({ stages }, batch);
  }

  private run(task: Task, batch: Batch): void {
    const { job, pool, workspace } = this;
    const perform = (index: number): void => this.worker.perform(task, index);
    // A user's function cannot be sent to another thread.
    if (pool && workspace.memory && typeof job.pass.mapping?.curve !== 'function') {
      const item = { memory: workspace.memory, kernel: this.kernelName, layout: this.store.layout, job, task, batch };
      pool.run(item, this.scene, perform);
    } else {
      for (let index = batch.firstTile; index < batch.endTile; index++) perform(index);
    }
  }
}
