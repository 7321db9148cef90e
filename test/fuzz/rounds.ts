import { expect } from 'vitest';
import { ZFightError } from '../../src/errors.js';
import { seededRandom } from '../../src/geometry/math.js';
import { mutators } from './mutate.js';

const LONG = import.meta.env.MODE === 'fuzz';
const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? (LONG ? 10_000 : 250));
const FIRST_SEED = Number(process.env.FUZZ_SEED ?? 1);

export const TIMEOUT = 120_000 + 100 * ROUNDS;
export const CONTROL = /\p{Cc}/u;

/** Runs `attempt` once a seed. It must finish or throw our own error, and across the seeds it must finish at times. */
export async function forEachSeed(attempt) {
  let finished = 0;
  for (let seed = FIRST_SEED; seed < FIRST_SEED + ROUNDS; seed++) {
    try {
      await attempt(mutators(seededRandom(seed)));
      finished++;
    } catch (error) {
      const ours = error instanceof ZFightError && error.place.file && !CONTROL.test(error.message);
      if (!ours) throw new Error(`FUZZ_SEED=${seed} FUZZ_ROUNDS=1: ${error.message}`, { cause: error });
    }
  }
  if (ROUNDS >= 250) expect(finished).toBeGreaterThan(0);
}
