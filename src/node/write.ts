// Writes the files of one result, all or none: each is staged beside its place, and then all are renamed.

import { randomBytes } from 'node:crypto';
import { linkSync, mkdirSync, renameSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { attempt, ZFightError } from '../errors.js';
import { checkTargets, NAMED_TWICE, unwritable } from './output.js';
import { follow, identityOf, statOf } from './paths.js';

export type Output = readonly [path: string, data: Uint8Array | string];

/** Those that ask a process to end. */
export const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** With a listener, a signal waits for the synchronous work that follows. */
function holdSignals(): void {
  const signals = SIGNALS.filter((name) => process.listenerCount(name) === 0);
  const resend = (name: NodeJS.Signals): void => void process.kill(process.pid, name);
  for (const name of signals) process.once(name, resend);
  const release = (): void => {
    for (const name of signals) process.off(name, resend);
  };
  // A signal is delivered in the event loop's poll phase, and one surely comes between these two turns.
  setImmediate(() => setImmediate(release));
}

const temporaryBeside = (path: string): string => join(dirname(path), `.zfight-${randomBytes(6).toString('hex')}.tmp`);

/** Changes to the disk that can be taken back. */
class Transaction {
  private readonly undo: (() => void)[] = [];
  private readonly placed = new Set<string>();
  private readonly replaced: string[] = [];

  /** Writes the data under a temporary name, and returns what puts it in place. */
  stage([path, data]: Output): () => void {
    const { target, missingFolders } = follow(path);
    const existing = statOf(path) ?? statOf(target);
    // A device or a pipe cannot be replaced, only written to.
    if (existing && !existing.isFile()) return () => writeFileSync(path, data);
    for (const folder of missingFolders) {
      // Another process may have made it meanwhile.
      if (mkdirSync(folder, { recursive: true })) this.undo.push(() => rmdirSync(folder));
    }
    const temporary = temporaryBeside(target);
    this.undo.push(() => rmSync(temporary));
    writeFileSync(temporary, data, { mode: existing?.mode, flag: 'wx' });
    return () => {
      // Where letter case does not count, two new names can turn out to be one.
      if (this.placed.has(identityOf(target))) throw new ZFightError(NAMED_TWICE, { file: path });
      if (existing) this.keep(target);
      renameSync(temporary, target);
      this.placed.add(identityOf(target));
      if (!existing) this.undo.push(() => rmSync(target));
    };
  }

  commit(): void {
    for (const path of this.replaced) attempt(() => rmSync(path));
  }

  rollBack(): void {
    for (const step of this.undo.toReversed()) attempt(step);
  }

  private keep(target: string): void {
    const old = temporaryBeside(target);
    try {
      // With a second link, a reader never finds the file missing. Not every file system has them.
      linkSync(target, old);
    } catch {
      renameSync(target, old);
    }
    this.replaced.push(old);
    this.undo.push(() => {
      renameSync(old, target);
      // A rename between two links to one file does nothing.
      rmSync(old, { force: true });
    });
  }
}

/** Writes files in their order, making their folders if need be, and never over an input or each other. */
export function writeOutputs(outputs: readonly Output[], inputs: Iterable<string> = []): void {
  if (outputs.length === 0) return;
  checkTargets(
    outputs.map(([path]) => path),
    inputs,
  );
  holdSignals();
  const transaction = new Transaction();
  const orFail = <Result>(path: string, step: () => Result): Result => {
    try {
      return step();
    } catch (error) {
      transaction.rollBack();
      throw error instanceof ZFightError ? error : unwritable(path, error);
    }
  };
  const steps = outputs.map((output) => orFail(output[0], () => transaction.stage(output)));
  for (const [at, step] of steps.entries()) orFail(outputs[at][0], step);
  transaction.commit();
}

export const writeOutput = (path: string, data: Output[1], inputs?: Iterable<string>): void =>
  writeOutputs([[path, data]], inputs);
