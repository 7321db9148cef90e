// Nothing can catch V8's abort when its heap is full. So a run that may fill it goes to a child, whose end can be explained.

import { spawn } from 'node:child_process';
import { getHeapStatistics } from 'node:v8';
import { outOfHeap, ZFightError } from '../errors.js';
import { sumOf } from '../lists.js';
import { statOf } from '../node/paths.js';
import { SIGNALS } from '../node/write.js';

const IN_CHILD = 'ZFIGHT_SUPERVISED';
/** A short file can describe this much, by its instances or its shapes. */
const LEAST_SAFE_BYTES = 2 ** 30;
/** A model of many small objects takes about 70 times its size to scan. */
const BYTES_PER_FILE_BYTE = 100;
const ABORT_REPORT = /\n?(<--- Last few GCs|FATAL ERROR:|#\n# Fatal)/;

export function mayFillHeap(words: readonly string[]): boolean {
  if (process.env[IN_CHILD]) return false;
  const fileBytes = sumOf(words, (word) => statOf(word)?.size ?? 0);
  return getHeapStatistics().heap_size_limit < Math.max(LEAST_SAFE_BYTES, BYTES_PER_FILE_BYTE * fileBytes);
}

/** Runs this same command in a child, and ends as it does. */
export async function supervise(): Promise<void> {
  const child = spawn(process.execPath, [...process.execArgv, ...process.argv.slice(1)], {
    env: { ...process.env, [IN_CHILD]: '1' },
    stdio: ['inherit', 'inherit', 'pipe'],
  });
  const forward = (signal: NodeJS.Signals): void => void child.kill(signal);
  for (const name of SIGNALS) process.on(name, forward);
  // From where V8's report may start, the text is held until it is known how the child ends.
  let held = '';
  child.stderr.setEncoding('utf8').on('data', (text: string) => {
    const at = held ? 0 : text.search(ABORT_REPORT);
    process.stderr.write(at < 0 ? text : text.slice(0, at));
    if (at >= 0) held += text.slice(at);
  });
  const [status, signal] = await new Promise<[number | null, NodeJS.Signals | null]>((done, failed) =>
    child.on('error', failed).on('close', (...end) => done(end)),
  );
  for (const name of SIGNALS) process.off(name, forward);
  if (/out of memory|invalid size/i.test(held)) throw outOfHeap();
  process.stderr.write(held);
  if (signal === 'SIGKILL')
    throw new ZFightError('the system ended the run, most likely for lack of memory. Export the model in parts.');
  if (signal) process.kill(process.pid, signal);
  process.exitCode = status ?? 1;
}
