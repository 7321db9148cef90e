// The face records. The host fills one when a triangle first needs its exact plane, and it is then kept for a while.

import { RECORD_BYTES, RECORD_COUNT, RECORDS_AT } from '../records';
import { describe, traitsOf } from './host';
import { FACE_SLOTS, FACE_TAGS, KEY_PLANES, PAIR_SLOTS, PAIR_TAGS } from './lists';
import { scratch } from './state';

let used: u32 = 0;

export function forgetFaces(): void {
  used = 0;
  memory.fill(scratch + FACE_TAGS, 0, KEY_PLANES - FACE_TAGS);
}

/** The next so many faces will all be valid at once. */
export function reserveFaces(count: u32): void {
  if (used + count > u32(RECORD_COUNT)) forgetFaces();
}

/** The number of a triangle's record. */
export function faceOf(source: u32): u32 {
  const tag = scratch + 8 * (source & (FACE_SLOTS - 1));
  if (load<u32>(tag, FACE_TAGS) !== source + 1) {
    store<u32>(tag, source + 1, FACE_TAGS);
    store<u32>(tag, used, FACE_TAGS + 4);
    describe(used++, source);
  }
  return load<u32>(tag, FACE_TAGS + 4);
}

export function recordOf(face: u32): usize {
  return scratch + RECORDS_AT + RECORD_BYTES * face;
}

/** The traits of records.ts, which the host is asked for once. */
export function pairTraits(first: u32, second: u32): i32 {
  const tag = scratch + 4 * ((first * 67 + second) & (PAIR_SLOTS - 1));
  const key = first * RECORD_COUNT + second + 1;
  if (load<u32>(tag, PAIR_TAGS) >> 8 !== key) store<u32>(tag, (key << 8) | traitsOf(first, second), PAIR_TAGS);
  return load<u8>(tag, PAIR_TAGS);
}
