import { pairOfNames } from '../words.js';

/** A pair by its two objects, which stay the same from frame to frame though they may swap places. */
export type PairNames = readonly [string, string];

export function isPair({ front, back }: { front: string; back: string }, names: PairNames | undefined): boolean {
  return (front === names?.[0] && back === names[1]) || (front === names?.[1] && back === names[0]);
}

export function pairLabel({ front, back }: { front: string; back: string }): string {
  return pairOfNames([front, back]);
}
