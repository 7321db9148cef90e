// Names for what goes beside an output. Nobody chose such a name, so it must not cost anybody a file.

import { lstatSync, readdirSync, readFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { remembered } from '../cached.js';
import { attempt } from '../errors.js';
import { foldedName, follow, identityOf, statOf } from './paths.js';

/** The bytes of a regular file. */
export const contentOf = (path: string): Buffer | undefined =>
  statOf(path)?.isFile() ? attempt(() => readFileSync(path)) : undefined;

export const holds = (path: string, bytes: Uint8Array): boolean =>
  statOf(path)?.size === bytes.length && contentOf(path)?.equals(bytes) === true;

/** Says where a run may put files of its own naming. */
export class Places {
  private readonly reserved: Set<string>;
  private readonly listings = new Map<string, Set<string>>();

  /** `reserved` are the run's inputs, and its other outputs. */
  constructor(reserved: Iterable<string>) {
    this.reserved = new Set(Array.from(reserved, identityOf));
  }

  reserve(path: string): void {
    this.reserved.add(identityOf(path));
  }

  isReserved(path: string): boolean {
    return this.reserved.has(identityOf(path));
  }

  /** Nothing has the name, nor one that is the same on Windows or macOS, where the folder may be copied to. */
  isFree(path: string): boolean {
    if (this.isReserved(path)) return false;
    const folder = follow(dirname(path)).target;
    const list = (): Set<string> => new Set(attempt(() => readdirSync(folder))?.map(foldedName));
    return !remembered(this.listings, folder, list).has(foldedName(basename(path)));
  }

  /** A plain file that the run has no other use for. A link is never ours, and neither is what it leads to. */
  isSpare(path: string): boolean {
    return attempt(() => lstatSync(path).isFile()) === true && !this.isReserved(path);
  }
}
