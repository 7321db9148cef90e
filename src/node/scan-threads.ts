import { Worker } from 'node:worker_threads';
import type { Scene } from '../formats/scene-file/scene.js';
import { pick } from '../options/table.js';
import type { ContactSearch, FindOptions } from '../scan/find.js';
import { CHUNK, type ContactJob, searchChunk, takeChunks } from '../scan/job.js';
import { OVERLAP_OPTIONS, type ScanOptions } from '../scan/options.js';
import { sharedArray } from '../shared-array.js';
import { watchingHeap } from './heap.js';
import { threadCount } from './renderers.js';
import { builtFile } from './thread-pool.js';

/** With fewer faces, the search is over about when a thread has started. */
const WORTHWHILE_FACES = 100_000;

function searchOn(threads: number): ContactSearch {
  return (geometry, onShare) => {
    const { corners, normals, sides, owners, roundings, tolerances, bvh } = geometry;
    const chunks = Math.ceil(bvh.items.length / CHUNK);
    const job: ContactJob = {
      geometry: { corners, normals, sides, owners, roundings, tolerances, bvh },
      marks: sharedArray(Uint8Array, geometry.owners.length, true),
      done: sharedArray(Uint8Array, chunks, true),
      next: sharedArray(Int32Array, 1, true),
    };
    const workers = Array.from({ length: Math.max(Math.min(threads, chunks) - 1, 0) }, () =>
      new Worker(builtFile('scan-thread.js'), { workerData: job, execArgv: [] }).on('error', () => {}),
    );
    takeChunks(job, onShare);
    // A chunk gives the same marks whoever does it, so there is no need to wait for a slow or dead thread.
    for (let chunk = 0; chunk < chunks; chunk++) if (Atomics.load(job.done, chunk) === 0) searchChunk(job, chunk);
    for (const worker of workers) void worker.terminate();
    return job.marks;
  };
}

/** The options of a search of this scene, with as many threads as it should have. */
export function findOptionsFor({ objects }: Scene, options: Omit<ScanOptions, 'ignore'>): FindOptions {
  const { threads, onProgress } = options;
  const triangles = objects.reduce((sum, { mesh }) => sum + mesh.indices.length / 3, 0);
  const count = threads === undefined && triangles < WORTHWHILE_FACES ? 1 : threadCount(threads);
  return {
    ...pick(OVERLAP_OPTIONS, options),
    onProgress: watchingHeap(onProgress),
    ...(count > 1 && { search: searchOn(count) }),
  };
}
