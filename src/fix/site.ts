// What the steps of a mend all need to know.

import type { Stored } from '../formats/common/edit.js';
import type { Faces } from '../scan/faces.js';
import type { Findings } from '../scan/find.js';
import type { Piles } from './piles.js';

/** Lengths are in the model's units. */
export interface Site {
  findings: Findings;
  faces: Faces;
  pileOf: Piles;
  /** For each object, a number that the primitives of one node, or of one OBJ group, share. */
  bodies: readonly number[];
  /** Only for the objects of bodies that are in a pile. */
  storedOf(face: number): Stored;
  keepParts: boolean;
  /** Whether one object may be swapped for another while a second stays. */
  mayLeave(a: number, b: number): boolean;
  /** How far a surface may be moved on purpose. The rest of the limit is for rounding. */
  room: number;
  /** By patch: how often its mend has failed the check. */
  failures: ReadonlyMap<number, number>;
}

export function bodiesOf({ objects }: Faces): number[] {
  const numbers = new Map<string | undefined, number>();
  return objects.map(({ origin, path }) => {
    const key = origin ? `${origin.node} ${origin.instance}` : path;
    return numbers.get(key) ?? numbers.set(key, numbers.size).size - 1;
  });
}

export const bodyOf = ({ bodies, faces }: Site, face: number): number => bodies[faces.owners[face]];

/** Only a coarse grid makes faces overlap that are farther apart than this. On a finer one they need not be parted. */
export const apartFrom = ({ room }: Site): number => room / 2;

/** Float32 must hold a mesh's vertices to this share of the room, or what is welded to them would move too far. */
const ROUNDING_SHARE = 0.04;

export const isTooCoarse = ({ faces, room }: Site, face: number): boolean =>
  faces.roundings[faces.owners[face]] > ROUNDING_SHARE * Math.max(room, faces.scale.plainWidth);
