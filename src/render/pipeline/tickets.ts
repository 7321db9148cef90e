// How threads share out a batch's tiles, through a few counters in shared memory.

/** The batch's number in the high bits and its next tile in the low ones, so a late worker cannot take a tile. */
const TICKET = 0;
export const DONE = 1;
export const READY = 2;
export const FAILED = 3;

const TILE_BITS = 17;
const TILE_MASK = (1 << TILE_BITS) - 1;

export function newCounters(): Int32Array {
  return new Int32Array(new SharedArrayBuffer(16));
}

/** Opens the next batch, and returns its number. */
export function openBatch(counters: Int32Array, firstTile: number): number {
  const batch = ((Atomics.load(counters, TICKET) >>> TILE_BITS) + 1) & 0x3fff;
  Atomics.store(counters, DONE, 0);
  Atomics.store(counters, TICKET, (batch << TILE_BITS) | firstTile);
  return batch;
}

/** A tile that no other thread will draw, or -1 if the batch has no more. */
export function takeTile(counters: Int32Array, batch: number, endTile: number): number {
  for (;;) {
    const ticket = Atomics.load(counters, TICKET);
    if (ticket >>> TILE_BITS !== batch || (ticket & TILE_MASK) >= endTile) return -1;
    if (Atomics.compareExchange(counters, TICKET, ticket, ticket + 1) === ticket) return ticket & TILE_MASK;
  }
}

export function signal(counters: Int32Array, counter: number): void {
  Atomics.add(counters, counter, 1);
  Atomics.notify(counters, counter);
}
