import { COUNTERS_AT } from '../records';
import { scratch } from './state';

export function count(counter: usize, amount: u32): void {
  const at = scratch + 8 * counter;
  store<u64>(at, load<u64>(at, COUNTERS_AT) + amount, COUNTERS_AT);
}
