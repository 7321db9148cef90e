import { createRequire } from 'node:module';
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import type { ThreadPool, WorkItem } from '../render/pipeline/device.js';
import { DONE, FAILED, newCounters, openBatch, READY, signal, takeTile } from '../render/pipeline/tickets.js';
import type { SceneData } from '../render/raster/pass.js';

export interface ThreadData {
  counters: Int32Array;
  thread: number;
  port: MessagePort;
}

export interface Assignment {
  item: WorkItem;
  number: number;
  /** Sent only when it changes, since its meshes are copied. */
  scene?: SceneData;
}

/** A worker takes about 60 ms to start and as long again to warm up, so less work than this would not repay it. */
const WORTHWHILE_MS = 400;
/** The first tiles run cold, and say little about the rest. */
const SAMPLE_MS = 60;
/** A worker that dies outright cannot say so. Without any progress for this long, it is taken for dead. */
const PATIENCE_MS = 60_000;
const POLL_MS = 20;

/** A built file of this package, by its name in dist/. */
export function builtFile(name: string): string {
  return createRequire(import.meta.url).resolve(`#dist/${name}`);
}

/** Worker threads that share a renderer's tiles. They never keep the process alive. */
export class WorkerPool implements ThreadPool {
  private counters = newCounters();
  private members: { worker: Worker; port: MessagePort }[] = [];
  private sent: SceneData | undefined;
  private busyMs = 0;
  /** How many tiles other threads have drawn. */
  tilesByWorkers = 0;

  /** Unless `eager`, the workers start only once there is enough work to repay them. */
  constructor(
    readonly threads: number,
    private readonly eager: boolean,
    private readonly script?: string,
  ) {}

  run(item: WorkItem, scene: SceneData, perform: (tile: number) => void): void {
    try {
      this.runBatch(item, scene, perform);
    } catch (error) {
      this.close();
      throw error;
    }
  }

  close(): void {
    for (const { worker } of this.members) void worker.terminate();
    this.members = [];
    this.sent = undefined;
    this.counters = newCounters();
  }

  private runBatch(item: WorkItem, scene: SceneData, perform: (tile: number) => void): void {
    if (this.eager && this.members.length === 0) {
      this.start();
      this.waitFor(READY, this.members.length, PATIENCE_MS);
    }
    const { counters } = this;
    const { firstTile, endTile } = item.batch;
    const total = endTile - firstTile;
    const number = openBatch(counters, firstTile);
    const began = performance.now();
    this.assign(item, number, scene);

    let own = 0;
    for (let tile = takeTile(counters, number, endTile); tile >= 0; tile = takeTile(counters, number, endTile)) {
      perform(tile);
      signal(counters, DONE);
      own++;
      if (this.members.length > 0) continue;
      const elapsed = performance.now() - began;
      const remaining = elapsed > SAMPLE_MS ? (elapsed / own) * (total - own) : 0;
      if (this.busyMs + remaining > WORTHWHILE_MS) {
        this.start();
        this.assign(item, number, scene);
      }
    }
    const elapsed = performance.now() - began;
    this.busyMs += elapsed;
    this.waitFor(DONE, total, PATIENCE_MS + 100 * elapsed);
    this.tilesByWorkers += total - own;
  }

  private start(): void {
    for (let thread = 1; thread < this.threads; thread++) {
      const { port1, port2 } = new MessageChannel();
      const workerData: ThreadData = { counters: this.counters, thread, port: port2 };
      const script = this.script ?? builtFile('tile-thread.js');
      const worker = new Worker(script, { workerData, transferList: [port2], execArgv: [] });
      // Failures are reported through the counters, to a thread that is not running its event loop.
      worker.on('error', () => {});
      worker.unref();
      port1.unref();
      this.members.push({ worker, port: port1 });
    }
  }

  private assign(item: WorkItem, number: number, scene: SceneData): void {
    if (this.members.length === 0) return;
    const assignment: Assignment = { item, number };
    if (this.sent?.table !== scene.table || this.sent.ignored !== scene.ignored) {
      this.sent = scene;
      assignment.scene = this.sent;
    }
    for (const { port } of this.members) port.postMessage(assignment);
  }

  private waitFor(counter: number, target: number, patienceMs: number): void {
    let waitedMs = 0;
    for (let seen = Atomics.load(this.counters, counter); seen < target; seen = Atomics.load(this.counters, counter)) {
      if (Atomics.load(this.counters, FAILED) > 0) {
        const reason = this.members.map(({ port }) => receiveMessageOnPort(port)?.message).find(Boolean);
        throw new Error(`a worker thread failed: ${reason ?? 'no reason given'}. Try --threads 1.`);
      }
      waitedMs = Atomics.wait(this.counters, counter, seen, POLL_MS) === 'timed-out' ? waitedMs + POLL_MS : 0;
      if (waitedMs > patienceMs) throw new Error('a worker thread stopped answering. Try --threads 1.');
    }
  }
}
