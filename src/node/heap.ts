// V8 ends the whole process when its heap is full, so long work looks at the heap as it goes, and stops in time.

import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { outOfHeap } from '../errors.js';

/** The part of the limit that is for new objects, and holds nothing for long. */
const YOUNG_BYTES = 48 * 2 ** 20;
/** From this share of live data on, V8 gives up as soon as a few collections in a row free little. */
const FULL = 0.8;
/** A forced collection is slow, so the next waits until the heap has grown by this share. */
const STEP = 0.05;

let collect: (() => void) | undefined;
let lastLive = 0;

function collectGarbage(): void {
  if (!collect) {
    setFlagsFromString('--expose-gc');
    collect = runInNewContext('gc') as () => void;
  }
  collect();
}

/** On a machine with much memory, V8 lets garbage grow to three times what is in use. This holds it to a third. */
export const keepHeapTight = (): void => setFlagsFromString('--heap-growing-percent=33');

/** Throws if what is in use all but fills the heap. */
export function checkHeap(): void {
  const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
  const room = Math.max(limit - YOUNG_BYTES, limit / 4);
  if (used < Math.max(FULL * room, lastLive + STEP * room)) return;
  collectGarbage();
  const live = getHeapStatistics().used_heap_size;
  lastLive = live < FULL * room ? live : 0;
  if (live >= FULL * room) throw outOfHeap();
}

/** A listener for progress that also looks at the heap. */
export const watchingHeap =
  <Progress>(listener?: (progress: Progress) => void) =>
  (progress: Progress): void => {
    checkHeap();
    listener?.(progress);
  };
