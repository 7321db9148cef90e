import { DISCARDS, OVERLAY, TRANSLUCENT, UNTESTED } from '../../../raster/constants';
import { COVERED, HAS_INTENDED, VANISHED } from '../../../raster/flags';
import { MASK_AT } from '../../records';
import { faceOf, reserveFaces } from '../face';
import { blend } from '../host';
import { KEY_PLANES } from '../lists';
import { ALL, foursOf, lanesOutside, lowestOf, maskOfFour } from '../masks';
import { keptBy } from '../raster/cut-outs';
import { KIND, keysAt, MARGIN, ranksOf, unhiddenIn } from '../raster/key-plane';
import { addressOf, ENDS, entryOf, FIRST_STARTS, IDS, RANKS, SECOND_STARTS, tileLeft, tileTop } from '../raster/planes';
import { clearedRank } from '../raster/ranks';
import { beginWalk, block, covered, nextBlock, nextTriangle, setUpTriangle, source } from '../raster/walk';
import { drawsClearCode, lastWins, outFlags, outIds, outIntended, scratch } from '../state';

export function blendInto(face: u32, someBlock: i32, mask: u64, isDrawn: bool): void {
  store<u64>(scratch, mask, MASK_AT);
  blend(face, tileLeft + 8 * (someBlock & 7), tileTop + (someBlock & 56), isDrawn);
}

/** The triangle that wrote a pixel's depth, counted from 1, or 0 for none. */
function winnerAt(at: usize): u32 {
  const rank = load<f32>(at, RANKS);
  return rank < clearedRank || (drawsClearCode && rank === clearedRank) ? load<u32>(at, IDS) : 0;
}

/** Makes the overlay in hand the triangle that shows. */
function show(mask: u64): void {
  for (let rest = mask; rest !== 0; rest &= rest - 1) {
    const entry = entryOf(block, lowestOf(rest));
    store<u32>(outIds + 4 * entry, source + 1);
    store<u32>(outIntended + 4 * entry, winnerAt(addressOf(block, lowestOf(rest))));
    store<u16>(outFlags + 2 * entry, (load<u16>(outFlags + 2 * entry) & ~VANISHED) | COVERED | HAS_INTENDED);
  }
}

function blendBlock(plane: usize, kind: i32, mask: u64): void {
  const cleared = f32x4.splat(clearedRank);
  const margin = v128.load32_splat(plane, MARGIN);
  const id = i32x4.splat(source + 1);
  let passed: u64 = 0;
  let won: u64 = 0;
  for (let rest = foursOf(mask); rest !== 0; rest &= rest - 1) {
    const pixel = lowestOf(rest);
    const at = inline.always(addressOf(block, pixel));
    const stored = v128.load(at, RANKS);
    const hasWinner = drawsClearCode ? f32x4.le(stored, cleared) : f32x4.lt(stored, cleared);
    let passes = i32x4.splat(-1);
    if (!(kind & UNTESTED)) {
      const keys = inline.always(keysAt(plane, block, pixel));
      const ranks = ranksOf(plane, keys);
      const overWinner = lastWins ? f32x4.le(ranks, stored) : f32x4.lt(ranks, stored);
      passes = v128.bitselect(
        overWinner,
        drawsClearCode ? f32x4.le(ranks, cleared) : f32x4.lt(ranks, cleared),
        hasWinner,
      );
      const isClose = v128.and(
        f32x4.le(f32x4.sub(keys, margin), v128.load(at, ENDS)),
        f32x4.gt(f32x4.add(keys, margin), v128.load(at, FIRST_STARTS)),
      );
      const contests = v128.andnot(v128.or(isClose, v128.not(v128.or(passes, hasWinner))), lanesOutside(mask, pixel));
      v128.store(at, v128.bitselect(f32x4.splat(-Infinity), v128.load(at, SECOND_STARTS), contests), SECOND_STARTS);
    }
    passed |= maskOfFour(v128.andnot(passes, v128.and(hasWinner, i32x4.lt_s(id, v128.load(at, IDS)))), pixel);
    won |= maskOfFour(hasWinner, pixel);
  }
  passed &= mask;
  if (passed === 0) return;
  blendInto(faceOf(source), block, passed, true);
  show(kind & TRANSLUCENT ? passed & ~won : passed);
}

/** `blendTile` of src/render/fragment/blend.ts. */
export function blendTile(): void {
  const plane = scratch + KEY_PLANES;
  for (beginWalk(OVERLAY, ALL, 0, Infinity); nextTriangle(); ) {
    setUpTriangle(plane);
    reserveFaces(1);
    const kind = load<i32>(plane, KIND);
    while (nextBlock()) {
      let mask = covered;
      if (kind & DISCARDS && !(kind & UNTESTED)) mask = unhiddenIn(plane, block, mask, 0);
      if (kind & DISCARDS && mask !== 0) mask = keptBy(faceOf(source), block, mask);
      blendBlock(plane, kind, mask);
    }
  }
}
