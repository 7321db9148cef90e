// The tile's planes in `scratch`, each four bytes a pixel. A row has four spare pixels, which take the overrun of
// a vector that starts near its end and keep a block's rows in different cache sets.

import { height, scratch, stride, width } from '../state';

export const ROW: usize = 272;
const PLANE: usize = 64 * ROW + 64;

/** Of the intervals seen at each pixel: the least end, and the two least starts. */
export const ENDS: usize = 0;
export const FIRST_STARTS: usize = 3 * PLANE;
export const SECOND_STARTS: usize = 4 * PLANE;
export const RANKS: usize = PLANE;
export const IDS: usize = 2 * PLANE;
/** Coarse depth: for each block, at least its greatest end or, where ends are not tracked, its greatest rank. */
export const BLOCK_ENDS: usize = 5 * PLANE;
/** For the triangle being drawn: the float64 share of its key in each column and row, and its edges' steps. */
export const COLUMN_KEYS: usize = BLOCK_ENDS + 256;
export const ROW_KEYS: usize = COLUMN_KEYS + 512;
export const EDGE_STEPS: usize = ROW_KEYS + 512;
/** The record of fine.ts. */
export const FINE: usize = EDGE_STEPS + 192;

export function greatestLane(v: v128): f32 {
  const pairs = f32x4.pmax(v, f32x4.shuffle(v, v, 2, 3, 0, 1));
  return f32x4.extract_lane(f32x4.pmax(pairs, f32x4.shuffle(pairs, pairs, 1, 0, 3, 2)), 0);
}

// The tile being drawn: its bin, its place in the image, and how much of it lies within that.
export let firstInBin: u32 = 0;
export let binLength: u32 = 0;
export let tileLeft = 0;
export let tileTop = 0;
export let tileColumns = 0;
export let tileRows = 0;
/** The entry of its first pixel in the host's planes. */
let firstEntry = 0;

export function beginTile(first: u32, length: u32, left: i32, top: i32, shift: i32): void {
  firstInBin = first;
  binLength = length;
  tileLeft = left;
  tileTop = top;
  tileColumns = min(width - left, 64);
  tileRows = min(height - top, 64);
  firstEntry = shift + top * stride + left;
}

/** The address of a block's pixel, less the plane's offset. Blocks and their pixels count in reading order. */
export function addressOf(block: i32, pixel: i32): usize {
  return scratch + ROW * usize((block & 56) + (pixel >> 3)) + 4 * usize(8 * (block & 7) + (pixel & 7));
}

/** The entry of a block's pixel in the host's planes. */
export function entryOf(block: i32, pixel: i32): usize {
  return usize(firstEntry + ((block & 56) + (pixel >> 3)) * stride + 8 * (block & 7) + (pixel & 7));
}
