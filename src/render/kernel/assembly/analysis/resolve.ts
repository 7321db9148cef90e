// Has a tile's contested blocks judged, and writes the verdicts out.

import { OVERLAY } from '../../../raster/constants';
import { AT_RISK, BLENDED, COVERED, FIGHTING, HAS_INTENDED, VANISHED, WRONG } from '../../../raster/flags';
import { PIXELS_BY_BLOCK, PIXELS_CONTESTED } from '../../records';
import { count } from '../counters';
import { blendInto } from '../fragment/blend';
import { CLOSEST_OF, FLAGS_OF, FRAGMENT_IDS, INTENDED_OF, NONE, OWN_RANKS } from '../lists';
import { lowestOf } from '../masks';
import { addressOf, entryOf, IDS, RANKS, ROW } from '../raster/planes';
import { clearedRank } from '../raster/ranks';
import { markContested } from '../raster/tile';
import * as state from '../state';
import { BEHIND, block, FACE, fragmentAt, fragmentCount, OWN_KIND, PIXELS, pixelsWith } from './fragment';
import { gatherBlock, listTriangles, ungatherable } from './gather';
import { commonFlags, FLAG_SHIFT, judgeBlock } from './judge';

/** The triangles that a table names for four pixels. `base` is `scratch`, which V8 would load again and again. */
function idsAt(base: usize, bytes: usize): v128 {
  const a = v128.load32_zero(base + 4 * usize(load<u8>(bytes)), FRAGMENT_IDS);
  const b = v128.load32_lane(base + 4 * usize(load<u8>(bytes, 1)), a, 1, FRAGMENT_IDS);
  const c = v128.load32_lane(base + 4 * usize(load<u8>(bytes, 2)), b, 2, FRAGMENT_IDS);
  return v128.load32_lane(base + 4 * usize(load<u8>(bytes, 3)), c, 3, FRAGMENT_IDS);
}

/** Pixel by pixel, since a vector could run over the image's edge into another thread's pixels. */
function storeSome(lanes: i32, entry: usize): void {
  const row = state.scratch + OWN_RANKS;
  for (let rest = lanes; rest !== 0; rest &= rest - 1) {
    const lane = usize(ctz(rest));
    store<u16>(state.outFlags + 2 * (entry + lane), load<u16>(row + 2 * lane));
    store<u32>(state.outIntended + 4 * (entry + lane), load<u32>(row + 4 * lane, 16));
    store<u32>(state.outContenders + 4 * (entry + lane), load<u32>(row + 4 * lane, 48));
  }
}

/** Eight tests as 16-bit lanes: whether each of the eight ids at an address is the one in `left` or `right`. */
function areSame(at: usize, left: v128, right: v128): v128 {
  return i16x8.narrow_i32x4_s(i32x4.eq(v128.load(at), left), i32x4.eq(v128.load(at, 16), right));
}

function writeVerdicts(mask: u64): void {
  const base = state.scratch;
  const zero = i32x4.splat(0);
  const one = i16x8.splat(i16(COVERED));
  const common = i16x8.splat(i16(COVERED | commonFlags));
  const vanishing = f32x4.splat(state.drawsClearCode ? Infinity : clearedRank);
  store<u32>(base + 4 * NONE, 0, FRAGMENT_IDS);
  let entry = entryOf(block, 0);
  let at = addressOf(block, 0);
  for (let rest = mask, row = base; rest !== 0; rest >>= 8, row += 8, entry += state.stride, at += ROW) {
    const lanes = i32(rest) & 255;
    if (lanes === 0) continue;
    const left = inline.always(idsAt(base, row + INTENDED_OF));
    const right = inline.always(idsAt(base, row + INTENDED_OF + 4));
    const isDrawn = i16x8.narrow_i32x4_s(
      f32x4.lt(v128.load(at, RANKS), vanishing),
      f32x4.lt(v128.load(at, RANKS + 16), vanishing),
    );
    const wins = v128.and(inline.always(areSame(at + IDS, left, right)), isDrawn);
    const vanished = inline.always(areSame(state.outIds + 4 * entry, zero, zero));
    const verdict = v128.or(i16x8.shl(v128.load8x8_u(row, FLAGS_OF), FLAG_SHIFT), common);
    const isAtRisk = i16x8.gt_s(v128.and(verdict, i16x8.shl(one, ctz(AT_RISK))), zero);
    const isPlain = v128.andnot(
      inline.always(areSame(state.outIds + 4 * entry, left, right)),
      v128.or(vanished, isAtRisk),
    );
    const blended = v128.and(v128.load(state.outFlags + 2 * entry), i16x8.shl(one, ctz(BLENDED)));
    const wrong = i16x8.shl(v128.andnot(v128.and(verdict, i16x8.shl(one, ctz(FIGHTING))), wins), ctz(WRONG / FIGHTING));
    const unusual = v128.or(
      i16x8.shl(v128.and(vanished, one), ctz(VANISHED)),
      i16x8.shl(v128.andnot(one, isPlain), ctz(HAS_INTENDED)),
    );
    const flags = v128.or(v128.or(verdict, blended), v128.or(wrong, unusual));
    const isWhole = lanes === 255;
    v128.store(isWhole ? state.outFlags + 2 * entry : base + OWN_RANKS, flags);
    if (isWhole && i16x8.all_true(isPlain)) continue;
    const intended = isWhole ? state.outIntended + 4 * entry : base + OWN_RANKS + 16;
    const contenders = isWhole ? state.outContenders + 4 * entry : base + OWN_RANKS + 48;
    v128.store(intended, left);
    v128.store(intended, right, 16);
    v128.store(contenders, inline.always(idsAt(base, row + CLOSEST_OF)));
    v128.store(contenders, inline.always(idsAt(base, row + CLOSEST_OF + 4)), 16);
    if (!isWhole) inline.always(storeSome(lanes, entry));
  }
}

/** The fragment stage took each overlay's test for the intended order. Here that need not be so. */
function reblendIntended(mask: u64): void {
  let pixels: u64 = 0;
  for (let index = 0; index < fragmentCount; index++)
    if (load<i32>(fragmentAt(index), OWN_KIND) & OVERLAY) pixels |= load<u64>(fragmentAt(index), PIXELS);
  if (pixels === 0) return;
  for (let rest = pixels & mask; rest !== 0; rest &= rest - 1) {
    const entry = entryOf(block, lowestOf(rest));
    store<u32>(state.outIntendedBlend + 4 * entry, 0);
    if (load<u32>(state.outBlend + 4 * entry) === 0)
      store<u16>(state.outFlags + 2 * entry, load<u16>(state.outFlags + 2 * entry) & ~BLENDED);
  }
  // An overlay that is drawn before the intended surface is painted over.
  let begun = pixelsWith(INTENDED_OF, NONE);
  for (let index = 0; index < fragmentCount; index++) {
    const fragment = fragmentAt(index);
    const inFront = load<u64>(fragment, PIXELS) & ~load<u64>(fragment, BEHIND) & begun;
    if (!(load<i32>(fragment, OWN_KIND) & OVERLAY)) begun |= pixelsWith(INTENDED_OF, index);
    else if (inFront !== 0) blendInto(load<u32>(fragment, FACE), block, inFront, false);
  }
}

/** The later half of a mask's bits. */
function halfOf(mask: u64): u64 {
  let half = mask;
  for (let drop = popcnt(mask) >> 1; drop > 0; drop--) half &= half - 1;
  return half;
}

/** Judges some pixels of a block, and unmarks them. Where they have too many fragments, it takes fewer at a time. */
function resolvePixels(someBlock: i32, mask: u64): void {
  if (mask === 0) return;
  if (gatherBlock(someBlock, mask)) {
    judgeBlock(mask);
    writeVerdicts(mask);
    reblendIntended(mask);
    store<u64>(state.contested + 8 * someBlock, load<u64>(state.contested + 8 * someBlock) & ~mask);
    count(PIXELS_BY_BLOCK, u32(popcnt(mask)));
  } else if (ungatherable !== 0) resolvePixels(someBlock, mask & ~ungatherable);
  else {
    resolvePixels(someBlock, halfOf(mask));
    resolvePixels(someBlock, mask & ~halfOf(mask));
  }
}

function resolveBlocks(blocks: u64): void {
  if (listTriangles(blocks)) {
    for (let rest = blocks; rest !== 0; rest &= rest - 1)
      resolvePixels(lowestOf(rest), load<u64>(state.contested + 8 * lowestOf(rest)));
  } else if (popcnt(blocks) > 1) {
    resolveBlocks(halfOf(blocks));
    resolveBlocks(blocks & ~halfOf(blocks));
  }
}

function contestedIn(blocks: u64): u32 {
  let pixels: u64 = 0;
  for (let rest = blocks; rest !== 0; rest &= rest - 1)
    pixels += popcnt(load<u64>(state.contested + 8 * lowestOf(rest)));
  return u32(pixels);
}

/** Returns whether any pixels are left for the plain judge. */
export function judgeTile(): bool {
  const blocks = markContested();
  if (blocks === 0) return false;
  count(PIXELS_CONTESTED, contestedIn(blocks));
  resolveBlocks(blocks);
  return contestedIn(blocks) > 0;
}
