import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { errorResult } from '../../check/result.js';
import { explained, messageOf, ZFightError } from '../../errors.js';
import { builtFile } from '../thread-pool.js';
import { type CheckedFile, type CheckTask, checkFile } from './file.js';
import type { CheckSettings } from './settings.js';

/** A worker loads and warms up its own copy of the code, which takes about half a second. */
const WORTHWHILE_MS = 2000;
/** The first files run cold, and say little about the rest. */
const SAMPLE_MS = 500;
/** Each worker holds a whole model and its frame. */
const MAX_DEFAULT_WORKERS = 8;

/** Runs tasks on one worker. If that dies, its task is an error and the next task gets a new worker. */
class Lane {
  private readonly settings: CheckSettings;
  private worker: Worker | undefined;
  private settle: (outcome: CheckedFile | string) => void = () => {};

  constructor(settings: CheckSettings) {
    this.settings = { ...settings, threads: 1 };
  }

  async check(task: CheckTask): Promise<CheckedFile> {
    const outcome = await new Promise<CheckedFile | string>((settle) => {
      this.settle = settle;
      this.worker ??= this.start();
      this.worker.postMessage(task);
    });
    if (typeof outcome !== 'string') return outcome;
    return { result: errorResult(task.file, outcome) };
  }

  async close(): Promise<void> {
    await this.worker?.terminate();
  }

  private start(): Worker {
    // A plugin may need Node's flags, but with this one a thread cannot start from a file.
    const execArgv = process.execArgv.some((flag) => flag.startsWith('--input-type')) ? [] : undefined;
    const worker = new Worker(builtFile('check-thread.js'), { workerData: this.settings, execArgv });
    const stopped = (why: string): string => `its worker thread stopped (${why}). Try --threads 1.`;
    let reason: string | undefined;
    worker.on('message', (checked: CheckedFile) => this.settle(checked));
    worker.on('error', (error: unknown) => {
      const known = explained(error);
      reason = known instanceof ZFightError ? known.message : stopped(messageOf(known));
    });
    worker.on('exit', (code) => {
      this.worker = undefined;
      this.settle(reason ?? stopped(`exit code ${code}`));
    });
    return worker;
  }
}

type Listener = (checked: CheckedFile) => void;

async function checkOnWorkers(
  tasks: readonly CheckTask[],
  first: number,
  lanes: readonly Lane[],
  onChecked: Listener,
): Promise<void> {
  const waiting = new Map<number, CheckedFile>();
  let taken = first;
  let reported = first;
  const work = async (lane: Lane): Promise<void> => {
    while (taken < tasks.length) {
      const index = taken++;
      waiting.set(index, await lane.check(tasks[index]));
      for (let next = waiting.get(reported); next; next = waiting.get(reported)) {
        waiting.delete(reported++);
        onChecked(next);
      }
    }
  };
  try {
    await Promise.all(lanes.map(work));
  } finally {
    taken = tasks.length;
    await Promise.all(lanes.map((lane) => lane.close()));
  }
}

/**
 * Checks files, and reports them in the order of `tasks` whichever ends first. Unless `threads` is given, the run
 * starts on this thread, and moves to workers once the files that are left would repay their start.
 */
export async function checkFiles(
  tasks: readonly CheckTask[],
  settings: CheckSettings,
  onChecked: Listener,
): Promise<void> {
  const threads = settings.threads ?? Math.min(availableParallelism(), MAX_DEFAULT_WORKERS);
  const started = performance.now();
  for (let done = 0; done < tasks.length; done++) {
    const left = tasks.length - done;
    const spentMs = performance.now() - started;
    const repays = settings.threads !== undefined || (spentMs > SAMPLE_MS && (spentMs / done) * left > WORTHWHILE_MS);
    if (threads > 1 && left > 1 && repays) {
      const lanes = Array.from({ length: Math.min(threads, left) }, () => new Lane(settings));
      return checkOnWorkers(tasks, done, lanes, onChecked);
    }
    onChecked(await checkFile(tasks[done], settings));
  }
}
