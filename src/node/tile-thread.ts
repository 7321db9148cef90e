// The entry point of a worker thread that draws tiles.

import { type MessagePort, workerData } from 'node:worker_threads';
import { messageOf } from '../errors.js';
import { DONE, FAILED, READY, signal, takeTile } from '../render/pipeline/tickets.js';
import { TileWorker } from '../render/pipeline/tile-worker.js';
import { storeOf } from '../render/raster/layout.js';
import { contextOf, type SceneData } from '../render/raster/pass.js';
import type { Assignment, ThreadData } from './thread-pool.js';

const { counters, thread, port }: ThreadData = workerData;
let worker: TileWorker | undefined;
let scene: SceneData;

function work({ item, number, scene: changed }: Assignment): void {
  scene = changed ?? scene;
  let tile = takeTile(counters, number, item.batch.endTile);
  if (tile < 0) return;
  // Growing by nothing brings this thread's view up to the size that the main thread has made.
  item.memory.grow(0);
  worker ??= new TileWorker(item.memory, item.kernel);
  worker.beginPass(contextOf(storeOf(item.memory.buffer, item.layout, thread), item.job, scene));
  for (; tile >= 0; tile = takeTile(counters, number, item.batch.endTile)) {
    worker.perform(item.task, tile);
    signal(counters, DONE);
  }
}

function fail(replies: MessagePort, reason: unknown): void {
  replies.postMessage(messageOf(reason));
  signal(counters, FAILED);
}

process.on('exit', () => fail(port, 'it stopped'));
port.on('message', (assignment: Assignment) => {
  try {
    work(assignment);
  } catch (error) {
    fail(port, error);
  }
});
signal(counters, READY);
