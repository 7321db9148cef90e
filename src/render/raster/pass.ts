import { type Draw, drawsOf } from './draw.js';
import type { Job } from './job.js';
import type { Store } from './layout.js';
import type { ObjectTable } from './objects.js';

/** What a thread needs of a scene, beside the shared memory. */
export interface SceneData {
  table: ObjectTable;
  /** The `pairKey` of each pair of objects whose fights are accepted. */
  ignored: ReadonlySet<number>;
}

/** One pass over a scene. */
export interface PassContext extends SceneData {
  store: Store;
  job: Job;
  drawOf(index: number): Draw;
}

export function contextOf(store: Store, job: Job, { table, ignored }: SceneData): PassContext {
  return { store, job, table, ignored, drawOf: drawsOf(job, table) };
}
