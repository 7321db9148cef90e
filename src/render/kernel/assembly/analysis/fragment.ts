// The block being judged. Its fragments are records: a triangle's share of the block, and what is known of it there.

import * as R from '../../records';
import { faceOf, recordOf } from '../face';
import { COLUMNS, FRAGMENT_BYTES, FRAGMENT_IDS, FRAGMENTS, ROWS } from '../lists';
import { bytesOf } from '../masks';
import { blockCentre, centreKey, SOURCE, selectBlock, swayOf } from '../raster/key-plane';
import { tileLeft, tileTop } from '../raster/planes';
import { orthographic, scratch } from '../state';

export const PIXELS: usize = 0;
/** Where it is the nearest, or coplanar with that. */
export const IN_FRONT_PLANE: usize = 8;
/** For an overlay: where it belongs behind the intended surface. */
export const BEHIND: usize = 16;
export const KEY_PLANE: usize = 24;
export const FACE: usize = 28;
export const RECORD: usize = 32;
export const OWN_KIND: usize = 40;
export const CENTRE_KEY: usize = 48;
/** Its plane's q at the block's centre, and that plane's two slopes. */
export const CENTRE_Q: usize = 56;
export const Q_SLOPES: usize = 64;
/** The range of `qAt` over the block, and how far that can be from the plane. */
export const LEAST_Q: usize = 80;
export const GREATEST_Q: usize = 88;
export const Q_SLACK: usize = 96;
/** The range of the size of the plane's q, which turns a gap in q into one in space. 1 when orthographic. */
export const LEAST_SIZE: usize = 104;
export const GREATEST_SIZE: usize = 112;

export let block = 0;
export let fragmentCount = 0;

export function fragmentAt(index: i32): usize {
  return scratch + FRAGMENTS + FRAGMENT_BYTES * index;
}

export function beginBlock(number: i32): void {
  block = number;
  fragmentCount = 0;
  selectBlock(block);
  const left = f64x2.splat(f64(tileLeft + 8 * (block & 7)));
  const top = f64x2.splat(f64(tileTop + (block & 56)));
  for (let at = 0; at < 8; at += 2) {
    const steps = f64x2(f64(at), f64(at + 1));
    v128.store(scratch + 8 * at, f64x2.add(left, steps), COLUMNS);
    v128.store(scratch + 8 * at, f64x2.add(top, steps), ROWS);
  }
}

/** `ScreenPlane.at`, for two pixels of the block from `pixel` on. */
export function planeAt(plane: usize, pixel: i32): v128 {
  const across = f64x2.mul(v128.load64_splat(plane, 8), v128.load(scratch + 8 * (pixel & 7), COLUMNS));
  const down = f64x2.mul(v128.load64_splat(plane, 16), v128.load64_splat(scratch + (pixel & 56), ROWS));
  return f64x2.add(f64x2.add(v128.load64_splat(plane), across), down);
}

/** A plane of a face record, at the centre of the block. */
export function centreOf(plane: usize): f64 {
  const steps = f64x2.mul(v128.load(plane, 8), f64x2.add(blockCentre, f64x2(f64(tileLeft), f64(tileTop))));
  return load<f64>(plane) + f64x2.extract_lane(steps, 0) + f64x2.extract_lane(steps, 1);
}

/** `Surface.qAt`. */
export function qAt(record: usize, pixel: i32): v128 {
  const q = inline.always(planeAt(record + R.Q_ORIGIN, pixel));
  return f64x2.pmin(f64x2.pmax(q, v128.load64_splat(record, R.MIN_Q)), v128.load64_splat(record, R.MAX_Q));
}

export function addFragment(keyPlane: usize, kind: i32, pixels: u64): void {
  const source = load<u32>(keyPlane, SOURCE);
  store<u32>(scratch + 4 * fragmentCount, source + 1, FRAGMENT_IDS);
  const fragment = fragmentAt(fragmentCount++);
  const face = inline.always(faceOf(source));
  const record = recordOf(face);
  store<u64>(fragment, pixels, PIXELS);
  store<u64>(fragment, 0, IN_FRONT_PLANE);
  store<u64>(fragment, 0, BEHIND);
  store<usize>(fragment, keyPlane, KEY_PLANE);
  store<u32>(fragment, face, FACE);
  store<usize>(fragment, record, RECORD);
  store<i32>(fragment, kind, OWN_KIND);
  store<f64>(fragment, inline.always(centreKey(keyPlane)), CENTRE_KEY);

  const slopes = v128.load(record, R.Q_SLOPES);
  const centre = inline.always(centreOf(record + R.Q_ORIGIN));
  const rounding = load<f64>(record, R.Q_ROUNDING);
  const sway = inline.always(swayOf(slopes)) + rounding;
  const range = f64x2(centre - sway, centre + sway);
  const held = f64x2.pmin(f64x2.pmax(range, v128.load64_splat(record, R.MIN_Q)), v128.load64_splat(record, R.MAX_Q));
  const moved = f64x2.abs(f64x2.sub(range, held));
  store<f64>(fragment, centre, CENTRE_Q);
  v128.store(fragment, slopes, Q_SLOPES);
  v128.store(fragment, held, LEAST_Q);
  store<f64>(fragment, f64x2.extract_lane(moved, 0) + f64x2.extract_lane(moved, 1) + rounding, Q_SLACK);
  v128.store(fragment, orthographic ? f64x2.splat(1) : f64x2(abs(centre) - sway, abs(centre) + sway), LEAST_SIZE);
}

// A table of lists.ts has a byte for each pixel of the block.

export function fillTable(table: usize, byte: i32): void {
  const sixteen = i8x16.splat(i8(byte));
  v128.store(scratch + table, sixteen);
  v128.store(scratch + table, sixteen, 16);
  v128.store(scratch + table, sixteen, 32);
  v128.store(scratch + table, sixteen, 48);
}

export function byteAt(table: usize, pixel: i32): i32 {
  return load<u8>(scratch + table + pixel);
}

/** The pixels that have a byte. */
export function pixelsWith(table: usize, byte: i32): u64 {
  const sixteen = i8x16.splat(i8(byte));
  const at = scratch + table;
  return (
    u64(i8x16.bitmask(i8x16.eq(v128.load(at), sixteen))) |
    (u64(i8x16.bitmask(i8x16.eq(v128.load(at, 16), sixteen))) << 16) |
    (u64(i8x16.bitmask(i8x16.eq(v128.load(at, 32), sixteen))) << 32) |
    (u64(i8x16.bitmask(i8x16.eq(v128.load(at, 48), sixteen))) << 48)
  );
}

export function setBytes(table: usize, pixels: u64, byte: i32): void {
  const sixteen = i8x16.splat(i8(byte));
  for (let at = scratch + table, rest = pixels; rest !== 0; at += 16, rest >>= 16)
    v128.store(at, v128.bitselect(sixteen, v128.load(at), inline.always(bytesOf(rest))));
}

export function orBytes(table: usize, pixels: u64, byte: i32): void {
  const sixteen = i8x16.splat(i8(byte));
  for (let at = scratch + table, rest = pixels; rest !== 0; at += 16, rest >>= 16)
    v128.store(at, v128.or(v128.load(at), v128.and(sixteen, inline.always(bytesOf(rest)))));
}
