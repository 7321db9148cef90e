import type { Setup } from '../setup.js';
import type { PageStore } from '../store.js';

const FLIGHT_MS = 500;

/** Eases the page through the setups from share 0 to share 1. Any other edit ends the flight. */
export async function fly(store: PageStore, from: Setup, setupAt: (share: number) => Setup): Promise<void> {
  const start = performance.now() - (matchMedia('(prefers-reduced-motion: reduce)').matches ? FLIGHT_MS : 0);
  let last = from;
  while (store.state.setup === last) {
    const t = Math.min((performance.now() - start) / FLIGHT_MS, 1);
    if (!store.edit(() => setupAt(t * t * (3 - 2 * t)), t < 1) || t === 1) return;
    last = store.state.setup;
    await new Promise(requestAnimationFrame);
  }
}
