import { lastWins } from '../state';
import { ENDS, FIRST_STARTS, IDS, RANKS, SECOND_STARTS } from './planes';
import { anyRanks, integerRanks } from './ranks';

// How a triangle's keys become ranks. The loops are inlined once for each, so that the choice costs nothing.
export const DIRECT = 0;
export const INTEGER = 1;
export const ANY = 2;
/** As `ANY`, for a triangle that is drawn out of its turn. Ids then settle ties. */
export const LATE = 3;

/** All ones where a fragment takes a pixel from an equal code. */
let tiesWin = i32x4.splat(0);

export function letTiesWin(allowed: bool): void {
  tiesWin = i32x4.splat(allowed ? -1 : 0);
}

export function ranksIn(mode: i32, keys: v128): v128 {
  return mode === DIRECT ? keys : mode === INTEGER ? inline.always(integerRanks(keys)) : anyRanks(keys);
}

/**
 * Tests and stores four neighbouring fragments, and returns what coarse depth follows: their pixels' ends if
 * `tracking`, else their ranks. An uncovered lane has a NaN key, which no comparison, pmin or pmax here lets through.
 */
export function drawFour(mode: i32, tracking: bool, pixel: usize, keys: v128, margin: v128, id: v128): v128 {
  let ends = keys;
  if (tracking) {
    ends = v128.load(pixel, ENDS);
    const starts = f32x4.sub(keys, margin);
    const seconds = v128.load(pixel, SECOND_STARTS);
    if (mode === ANY && !v128.any_true(f32x4.le(starts, ends))) return ends;
    const firsts = v128.load(pixel, FIRST_STARTS);
    v128.store(pixel, f32x4.pmin(seconds, f32x4.pmax(starts, firsts)), SECOND_STARTS);
    v128.store(pixel, f32x4.pmin(firsts, starts), FIRST_STARTS);
    ends = f32x4.pmin(ends, f32x4.add(keys, margin));
    v128.store(pixel, ends, ENDS);
  }
  const ranks = inline.always(ranksIn(mode, keys));
  const stored = v128.load(pixel, RANKS);
  const least = f32x4.pmin(stored, ranks);
  const ids = v128.load(pixel, IDS);
  let wins = f32x4.lt(ranks, stored);
  if (tracking && mode !== LATE) wins = v128.or(wins, v128.and(f32x4.eq(ranks, stored), tiesWin));
  if (mode === LATE)
    wins = v128.or(wins, v128.and(f32x4.eq(ranks, stored), lastWins ? i32x4.gt_s(id, ids) : i32x4.lt_s(id, ids)));
  v128.store(pixel, v128.bitselect(id, ids, wins), IDS);
  v128.store(pixel, least, RANKS);
  return tracking ? ends : least;
}
