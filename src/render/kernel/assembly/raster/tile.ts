import { COVERED, VANISHED } from '../../../raster/flags';
import * as state from '../state';
import { drawCutOuts } from './cut-outs';
import {
  BLOCK_ENDS,
  COLUMN_KEYS,
  ENDS,
  entryOf,
  FIRST_STARTS,
  IDS,
  RANKS,
  ROW,
  SECOND_STARTS,
  tileColumns,
  tileRows,
} from './planes';
import { beginRanks, clearedRank, codesOf } from './ranks';
import { drawRuns } from './runs';

function fill(first: usize, bytes: usize, value: f32): void {
  const four = f32x4.splat(value);
  for (let at = first; at < first + bytes; at += 64) {
    v128.store(at, four);
    v128.store(at, four, 16);
    v128.store(at, four, 32);
    v128.store(at, four, 48);
  }
}

/** `drops` is all ones if a fragment at the cleared rank is not drawn, and `one` is `COVERED` in each lane. */
function writeFour(pixel: usize, depth: usize, ids: usize, flags: usize, cleared: v128, drops: v128, one: v128): void {
  const ranks = v128.load(pixel, RANKS);
  const covered = f32x4.le(ranks, cleared);
  const vanished = v128.and(f32x4.eq(ranks, cleared), drops);
  const both = v128.or(v128.and(covered, one), i32x4.shl(v128.and(vanished, one), ctz(VANISHED / COVERED)));
  v128.store64_lane(flags, i16x8.narrow_i32x4_u(both, both), 0);
  v128.store(ids, v128.and(v128.load(pixel, IDS), v128.xor(covered, vanished)));
  const codes = inline.always(codesOf(f32x4.pmin(cleared, ranks)));
  if (state.bits > 16) v128.store(depth, codes);
  else v128.store64_lane(depth, i16x8.narrow_i32x4_u(codes, codes), 0);
}

/** Copies the tile out to the host's planes. */
function writeTile(): void {
  const depth = state.outDepth;
  const ids = state.outIds;
  const flags = state.outFlags;
  const columns = tileColumns;
  const cleared = f32x4.splat(clearedRank);
  const drops = i32x4.splat(state.drawsClearCode ? 0 : -1);
  const one = i32x4.splat(COVERED);
  const depthBytes: usize = state.bits > 16 ? 4 : 2;
  const spare = state.scratch + COLUMN_KEYS;
  const rest = usize(columns & 3);
  for (let y = 0; y < tileRows; y++) {
    let pixel = state.scratch + ROW * y;
    let target = entryOf(0, 0) + usize(y * state.stride);
    for (const end = target + (columns & ~3); target < end; target += 4, pixel += 16) {
      inline.always(
        writeFour(pixel, depth + depthBytes * target, ids + 4 * target, flags + 2 * target, cleared, drops, one),
      );
    }
    // The image's last columns may not fill a vector.
    if (rest === 0) continue;
    writeFour(pixel, spare, spare + 16, spare + 32, cleared, drops, one);
    memory.copy(depth + depthBytes * target, spare, depthBytes * rest);
    memory.copy(ids + 4 * target, spare + 16, 4 * rest);
    memory.copy(flags + 2 * target, spare + 32, 2 * rest);
  }
}

/** Draws the triangles that write depth, and writes the tile's depth, ids and flags. */
export function drawTile(): void {
  const tracking = state.search || state.curveAtPixel;
  beginRanks();
  fill(state.scratch + RANKS, 64 * ROW, Infinity);
  fill(state.scratch + BLOCK_ENDS, 256, Infinity);
  if (tracking) {
    fill(state.scratch + ENDS, 64 * ROW, f32.MAX_VALUE);
    fill(state.scratch + FIRST_STARTS, 64 * ROW, Infinity);
    fill(state.scratch + SECOND_STARTS, 64 * ROW, Infinity);
  }
  drawRuns(tracking);
  // Last, so that no texture is read where something opaque is in front.
  if (state.hasCutOuts) drawCutOuts();
  writeTile();
}

function contestedBits(pixel: usize, vanished: v128): i32 {
  const overlaps = f32x4.le(v128.load(pixel, SECOND_STARTS), v128.load(pixel, ENDS));
  return i32x4.bitmask(v128.or(overlaps, f32x4.eq(v128.load(pixel, RANKS), vanished)));
}

/** Writes a bit for each contested pixel within the image, and returns one for each block that has any. */
export function markContested(): u64 {
  const vanished = f32x4.splat(state.drawsClearCode ? f32.NaN : clearedRank);
  let blocks: u64 = 0;
  for (let y = 0; y < 64; y++) {
    for (let x = 0; x < 64; x += 8) {
      const pixel = state.scratch + ROW * y + 4 * x;
      const low = inline.always(contestedBits(pixel, vanished));
      const high = inline.always(contestedBits(pixel + 16, vanished));
      const inside = y < tileRows ? (1 << max(min(tileColumns - x, 8), 0)) - 1 : 0;
      const marks = (low | (high << 4)) & inside;
      store<u8>(state.contested + 8 * (y & 56) + x + (y & 7), marks);
      blocks |= u64(marks !== 0) << u64((y & 56) + (x >> 3));
    }
  }
  return blocks;
}
