// A key plane is a record of a triangle's keys over the tile, and of what else is wanted once a walk has moved on.

import { foursOf, lowestOf, maskOfFour } from '../masks';
import { bits, curveAtPixel, search } from '../state';
import { ANY, DIRECT, INTEGER, ranksIn } from './depth-test';
import { addressOf, ENDS, RANKS } from './planes';
import { anyRanks, integerRanks } from './ranks';
import { keysOf } from './triangle';

export const SLOPES: usize = 0;
export const FROM_ORIGIN: usize = 16;
export const ORIGIN_KEY: usize = 32;
export const MARGIN: usize = 40;
export const SOURCE: usize = 44;
export const KIND: usize = 48;
/** Its keys are their own ranks. */
export const IS_DIRECT: usize = 52;

/** The keys of four pixels of a block, from `pixel` on. */
export function keysAt(plane: usize, block: i32, pixel: i32): v128 {
  const y = load<f64>(plane, FROM_ORIGIN + 8) + f64((block & 56) + (pixel >> 3));
  const row = f64x2.splat(load<f64>(plane, ORIGIN_KEY) + load<f64>(plane, SLOPES + 8) * y);
  const x = f64x2.splat(load<f64>(plane, FROM_ORIGIN) + f64(8 * (block & 7) + (pixel & 7)));
  const slope = v128.load64_splat(plane, SLOPES);
  return inline.always(
    keysOf(row, f64x2.mul(slope, f64x2.add(x, f64x2(0, 1))), f64x2.mul(slope, f64x2.add(x, f64x2(2, 3)))),
  );
}

export function ranksOf(plane: usize, keys: v128): v128 {
  if (load<bool>(plane, IS_DIRECT)) return keys;
  return bits <= 24 && !curveAtPixel ? inline.always(integerRanks(keys)) : anyRanks(keys);
}

function rankRows(mode: i32, plane: usize, block: i32, mask: u64, target: usize): void {
  const slopeX = v128.load64_splat(plane, SLOPES);
  const slopeY = v128.load64_splat(plane, SLOPES + 8);
  const origin = v128.load64_splat(plane, ORIGIN_KEY);
  const one = f64x2.splat(1);
  const two = f64x2.add(one, one);
  const x = f64x2.add(f64x2.splat(load<f64>(plane, FROM_ORIGIN) + f64(8 * (block & 7))), f64x2(0, 1));
  const farX = f64x2.add(x, f64x2.add(two, two));
  const a = f64x2.mul(slopeX, x);
  const b = f64x2.mul(slopeX, f64x2.add(x, two));
  const c = f64x2.mul(slopeX, farX);
  const d = f64x2.mul(slopeX, f64x2.add(farX, two));
  const top = lowestOf(mask) >> 3;
  let y = f64x2.splat(load<f64>(plane, FROM_ORIGIN + 8) + f64((block & 56) + top));
  for (
    let at = target + 32 * top, rest = mask >> u64(8 * top);
    rest !== 0;
    at += 32, rest >>= 8, y = f64x2.add(y, one)
  ) {
    const row = f64x2.add(origin, f64x2.mul(slopeY, y));
    if (mode !== ANY || rest & 15) v128.store(at, inline.always(ranksIn(mode, inline.always(keysOf(row, a, b)))));
    if (mode !== ANY || rest & 240) v128.store(at, inline.always(ranksIn(mode, inline.always(keysOf(row, c, d)))), 16);
  }
}

/** Writes the ranks of some pixels of a block, and perhaps of others, to a table of float32. */
export function writeRanks(plane: usize, block: i32, mask: u64, target: usize): void {
  if (load<bool>(plane, IS_DIRECT)) inline.always(rankRows(DIRECT, plane, block, mask, target));
  else if (bits <= 24 && !curveAtPixel) inline.always(rankRows(INTEGER, plane, block, mask, target));
  else inline.always(rankRows(ANY, plane, block, mask, target));
}

/** The centre of the block that tests by corners are made over, from the tile's first pixel. */
export let blockCentre = f64x2.splat(0);
const HALF_BLOCK = 3.5;

export function selectBlock(block: i32): void {
  blockCentre = f64x2(f64(8 * (block & 7)) + HALF_BLOCK, f64(block & 56) + HALF_BLOCK);
}

/** The unrounded key at the block's centre. */
export function centreKey(plane: usize): f64 {
  const steps = f64x2.mul(v128.load(plane, SLOPES), f64x2.add(v128.load(plane, FROM_ORIGIN), blockCentre));
  return load<f64>(plane, ORIGIN_KEY) + f64x2.extract_lane(steps, 0) + f64x2.extract_lane(steps, 1);
}

/** How far a plane with these two slopes strays, over the block, from its value at the centre. */
export function swayOf(twoSlopes: v128): f64 {
  const sizes = f64x2.abs(twoSlopes);
  return HALF_BLOCK * (f64x2.extract_lane(sizes, 0) + f64x2.extract_lane(sizes, 1));
}

/** Of some pixels, those where the triangle is not surely hidden. In a search, its interval may start `extra` late. */
export function unhiddenIn(plane: usize, block: i32, mask: u64, extra: f32): u64 {
  const margin = f32x4.splat(load<f32>(plane, MARGIN) + extra);
  let found: u64 = 0;
  for (let rest = foursOf(mask); rest !== 0; rest &= rest - 1) {
    const pixel = lowestOf(rest);
    const at = inline.always(addressOf(block, pixel));
    const keys = inline.always(keysAt(plane, block, pixel));
    const test = search
      ? f32x4.le(f32x4.sub(keys, margin), v128.load(at, ENDS))
      : f32x4.le(ranksOf(plane, keys), v128.load(at, RANKS));
    found |= maskOfFour(test, pixel);
  }
  return found & mask;
}
