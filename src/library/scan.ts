import { Worker } from 'node:worker_threads';
import { withOverrides } from '../formats/scene-file/overrides.js';
import type { Scene } from '../formats/scene-file/scene.js';
import { threadCount } from '../node/renderers.js';
import { builtFile } from '../node/thread-pool.js';
import type { ContactSearch, FindOptions } from '../scan/find.js';
import { CHUNK, type ContactJob, searchChunk, takeChunks } from '../scan/job.js';
import { checkOverlapOptions, OVERLAP_KEYS, type OverlapOptions } from '../scan/scale.js';
import { type DetailedScan, type Scan, scanScene } from '../scan/scan.js';
import { sharedArray } from '../shared-array.js';
import { asScene, checkOptions } from './arguments.js';

export interface ScanOptions extends OverlapOptions, Pick<FindOptions, 'onProgress'> {
  /** Objects to leave out, by their name or that of a node above them. `*` matches any text. */
  ignore?: readonly string[];
  /** Left out, threads start only for a model that is large enough to repay them. They change no result. */
  threads?: number;
}

export const SCAN_KEYS = [...OVERLAP_KEYS, 'ignore', 'threads', 'onProgress'];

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
export function findOptionsFor({ objects }: Scene, { threads, ignore: _ignore, ...options }: ScanOptions): FindOptions {
  checkOverlapOptions(options);
  const triangles = objects.reduce((sum, { mesh }) => sum + mesh.indices.length / 3, 0);
  const count = threads === undefined && triangles < WORTHWHILE_FACES ? 1 : threadCount(threads);
  return { ...options, ...(count > 1 && { search: searchOn(count) }) };
}

export function scanInDetail(scene: Scene, options: ScanOptions): DetailedScan {
  return scanScene(scene, findOptionsFor(scene, options));
}

/**
 * Finds every spot where faces overlap in one plane, worst first. It needs no camera.
 *
 * @example
 * const { spots } = scan(await loadScene('house.glb'), { unit: 'cm', ignore: ['IfcSpace*'] });
 * for (const { objects, area, at } of spots.filter(({ grade }) => grade === 'plain')) console.log(objects, area, at);
 */
export function scan(scene: Scene, options: ScanOptions = {}): Scan {
  checkOptions(options, SCAN_KEYS, " A scene's settings go to withOverrides.");
  const { ignore } = options;
  return scanInDetail(ignore === undefined ? asScene(scene) : withOverrides(asScene(scene), { ignore }), options)
    .report;
}
