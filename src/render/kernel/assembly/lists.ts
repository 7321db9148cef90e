// What lies in `scratch` after the face records.

import { LISTS_AT } from '../records';

/** For each of a few slots: a triangle's number plus 1, and its record's. */
export const FACE_TAGS: usize = LISTS_AT;
export const FACE_SLOTS: u32 = 4096;
/** For each of a few slots: two records' numbers, and their traits. */
export const PAIR_TAGS: usize = FACE_TAGS + 8 * FACE_SLOTS;
export const PAIR_SLOTS: u32 = 4096;

/** The key planes of walk.ts. */
export const KEY_PLANES: usize = PAIR_TAGS + 4 * PAIR_SLOTS;
export const KEY_PLANE_BYTES: usize = 64;
export const KEY_PLANE_COUNT: u32 = 4096;

/** Each block's list of triangles: its first and last link, and then the links. */
export const LIST_ENDS: usize = KEY_PLANES + KEY_PLANE_BYTES * KEY_PLANE_COUNT;
export const LINKS: usize = LIST_ENDS + 8 * 64;
export const LINK_COUNT: u32 = 32768;

/** The fragments of the block being judged. A byte numbers them, and 255 is none. */
export const FRAGMENTS: usize = LINKS + 16 * LINK_COUNT;
export const FRAGMENT_BYTES: usize = 128;
export const NONE = 255;

/** For each pixel of that block, a byte: its nearest and intended fragment, its closest contender, and its flags. */
export const NEAREST_OF: usize = FRAGMENTS + FRAGMENT_BYTES * 256;
export const INTENDED_OF: usize = NEAREST_OF + 64;
export const CLOSEST_OF: usize = INTENDED_OF + 64;
export const FLAGS_OF: usize = CLOSEST_OF + 64;
/** Its columns and rows in the image, as float64. */
export const COLUMNS: usize = FLAGS_OF + 64;
export const ROWS: usize = COLUMNS + 64;
/** The ranks of two fragments at its pixels. */
export const OWN_RANKS: usize = ROWS + 64;
export const OTHER_RANKS: usize = OWN_RANKS + 256;
/** Each fragment's triangle, counted from 1. */
export const FRAGMENT_IDS: usize = OTHER_RANKS + 256;
