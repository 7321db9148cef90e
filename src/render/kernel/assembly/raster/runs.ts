// Draws a bin's opaque runs, and picks the loop that suits each triangle.

import { HEADROOM, OFFSET, OPAQUE, RUN_END, RUN_FIRST } from '../../../raster/constants';
import * as R from '../../records';
import { count } from '../counters';
import { bits, curveAtPixel, kinds, lastWins, margins, owners, scratch, search } from '../state';
import { drawBlocks } from './blocks';
import { pixelBox, selectRun, vertexOf } from './classify';
import { isHidden, refreshBlockEnds, tileEnd } from './coarse';
import { ANY, DIRECT, INTEGER, letTiesWin } from './depth-test';
import { drawFine, HIDDEN, READY_DIRECT, setUpFour, TOO_LARGE } from './fine';
import { clearOccluder, isOccluded } from './occluder';
import { binLength, ROW, tileLeft, tileTop } from './planes';
import { greatestDirectKey, leastDirectKey, rankSlack } from './ranks';
import { drawSmall } from './small';
import { applyOffset, centreOf, setUp } from './triangle';

/** Under this many pixels across and down, a triangle is drawn over its bounding box and not block by block. */
const SMALL = 12;
/** Over this width plus height, a triangle may hide its tile, or be hidden by one that does. */
const TILE_SPAN = 96;
/** Small triangles drawn between two refreshes of coarse depth. */
const REFRESH_INTERVAL = 512;

/** In a shorter bin, drawing from near to far would hide too little to repay the test. */
const LEAST_TO_TURN: u32 = 100;
const ORDER_SAMPLES: u32 = 16;

/** The coarse depth of the whole tile, or more. */
let farthest: f32 = 0;
let smallSinceRefresh = 0;
let backwards = false;
/** The bin is drawn against its usual order, to go from near to far. Ties then go to the triangle that comes later. */
let isTurned = false;
// V8 rebuilds a vector constant at each use, and loads a global in one step.
let lanes = i32x4.splat(0);
let pair = f64x2.splat(0);

// One copy of each loop for each common case. They are exported so that the compiler keeps them apart.

export function directBlocks(box: v128, start: f32, margin: v128, id: v128): void {
  inline.always(drawBlocks(DIRECT, false, box, start, margin, id));
}

export function directTrackedBlocks(box: v128, start: f32, margin: v128, id: v128): void {
  inline.always(drawBlocks(DIRECT, true, box, start, margin, id));
}

export function integerBlocks(box: v128, start: f32, margin: v128, id: v128): void {
  inline.always(drawBlocks(INTEGER, false, box, start, margin, id));
}

export function integerTrackedBlocks(box: v128, start: f32, margin: v128, id: v128): void {
  inline.always(drawBlocks(INTEGER, true, box, start, margin, id));
}

export function otherSmall(mode: i32, tracking: bool, pixel: usize, box: v128, margin: v128, id: v128): void {
  if (mode === INTEGER) inline.always(drawSmall(INTEGER, tracking, pixel, box, margin, id));
  else inline.always(drawSmall(mode, tracking, pixel, box, margin, id));
}

function drawLarge(mode: i32, tracking: bool, box: v128, start: f32, margin: v128, id: v128): void {
  const size = i32x4.sub(i64x2.shuffle(box, box, 1, 1), box);
  const spansTile = i32x4.extract_lane(size, 0) + i32x4.extract_lane(size, 1) > TILE_SPAN;
  if (spansTile && !isTurned && isOccluded(f32x4.extract_lane(margin, 0))) {
    count(R.TRIANGLES_OCCLUDED, 1);
    return;
  }
  if (mode === DIRECT && tracking) directTrackedBlocks(box, start, margin, id);
  else if (mode === DIRECT) directBlocks(box, start, margin, id);
  else if (mode === INTEGER && tracking) integerTrackedBlocks(box, start, margin, id);
  else if (mode === INTEGER) integerBlocks(box, start, margin, id);
  else drawBlocks(mode, tracking, box, start, margin, id);
  if (spansTile) farthest = tileEnd();
}

/** Draws triangles of one object, one at a time. `corner` is the tile's first pixel, twice. */
function drawEach(tracking: bool, hasOffset: bool, first: u32, end: u32, corner: v128): void {
  const fallback = bits <= 24 && !curveAtPixel ? INTEGER : ANY;
  const leastDirect = hasOffset ? f32.MAX_VALUE : leastDirectKey;
  const centre = inline.always(centreOf(corner));
  const step: u32 = backwards ? -1 : 1;

  for (let left = end - first, source = backwards ? end - 1 : first; left > 0; left--, source += step) {
    const a = inline.always(vertexOf(source, 0));
    const b = inline.always(vertexOf(source, 1));
    const c = inline.always(vertexOf(source, 2));
    const whole = i32x4.sub(
      inline.always(pixelBox(i32x4.min_s(a, i32x4.min_s(b, c)), i32x4.max_s(a, i32x4.max_s(b, c)))),
      corner,
    );
    const box = i32x4.min_s(i32x4.max_s(whole, i32x4.splat(0)), i32x4.splat(63));
    const leastKey = f32x4.extract_lane(f32x4.pmin(a, f32x4.pmin(b, c)), 2);
    const greatestKey = f32x4.extract_lane(f32x4.pmax(a, f32x4.pmax(b, c)), 2);
    const isDirect = leastKey >= leastDirect && greatestKey <= greatestDirectKey;
    let margin = tracking && search ? load<f32>(margins + 4 * source) : isDirect ? <f32>0 : rankSlack;
    const start = hasOffset ? -f32.MAX_VALUE : leastKey - margin;
    if (start > farthest || inline.always(isHidden(start, box))) {
      count(R.TRIANGLES_HIDDEN, 1);
      continue;
    }

    inline.always(setUp(a, b, c, centre));
    if (hasOffset) {
      const offset = applyOffset(source, max(greatestKey, -leastKey));
      if (search) margin += f32(HEADROOM * abs(offset));
    }
    const id = i32x4.splat(source + 1);
    const margins4 = f32x4.splat(margin);
    if ((i32x4.bitmask(i32x4.sub(i32x4.sub(i64x2.shuffle(whole, whole, 1, 1), whole), i32x4.splat(SMALL))) & 3) !== 3) {
      drawLarge(isDirect ? DIRECT : fallback, tracking, box, start, margins4, id);
      continue;
    }
    const pixel = scratch + ROW * i32x4.extract_lane(box, 1) + 4 * i32x4.extract_lane(box, 0);
    if (isDirect) inline.always(drawSmall(DIRECT, tracking, pixel, box, margins4, id));
    else otherSmall(fallback, tracking, pixel, box, margins4, id);
    smallSinceRefresh++;
    count(R.TRIANGLES_SMALL, 1);
  }
}

export function plainEach(hasOffset: bool, first: u32, end: u32, corner: v128): void {
  inline.always(drawEach(false, hasOffset, first, end, corner));
}

export function trackedEach(hasOffset: bool, first: u32, end: u32, corner: v128): void {
  inline.always(drawEach(true, hasOffset, first, end, corner));
}

/** Draws the record's triangles, but for the first `skip` in the order of drawing. */
function drawFines(mode: i32, tracking: bool, first: u32, skip: u32): void {
  const step: u32 = backwards ? -1 : 1;
  for (let which: u32 = backwards ? 3 - skip : skip; which < 4; which += step) {
    const margin = tracking ? v128.load32_splat(margins + 4 * (first + which)) : lanes;
    inline.always(drawFine(mode, tracking, which, margin, i32x4.splat(first + which + 1), lanes, pair));
  }
}

export function directFines(first: u32, skip: u32): void {
  inline.always(drawFines(DIRECT, false, first, skip));
}

export function directTrackedFines(first: u32, skip: u32): void {
  inline.always(drawFines(DIRECT, true, first, skip));
}

/** Draws a run four triangles at a time where they are small and ordinary, and one at a time elsewhere. */
function drawRun(tracking: bool, hasOffset: bool, runFirst: u32, runEnd: u32, corner: v128): void {
  let first = runFirst;
  let end = runEnd;
  if (end - first >= 4 && !curveAtPixel && !hasOffset) {
    const centre = inline.always(centreOf(corner));
    const centreX = i32x4.shuffle(centre, centre, 0, 0, 0, 0);
    const centreY = i32x4.shuffle(centre, centre, 1, 1, 1, 1);
    while (first < end) {
      // The last four overlap those before them.
      const taken = min(end - first, 4);
      const four = backwards ? end - taken : first + taken - 4;
      const slack = tracking ? v128.load(margins + 4 * four) : f32x4.splat(rankSlack);
      const outcome = setUpFour(four, centreX, centreY, slack);
      if (outcome === TOO_LARGE) break;
      if (backwards) end -= taken;
      else first += taken;
      if (outcome === HIDDEN) continue;
      smallSinceRefresh += 4;
      if (outcome !== READY_DIRECT) drawFines(bits <= 24 ? INTEGER : ANY, tracking, four, 4 - taken);
      else if (tracking) directTrackedFines(four, 4 - taken);
      else directFines(four, 4 - taken);
    }
  }
  count(R.TRIANGLES_MET, runEnd - runFirst);
  count(R.TRIANGLES_FINE, runEnd - runFirst - (end - first));
  if (first === end) return;
  if (tracking) trackedEach(hasOffset, first, end, corner);
  else plainEach(hasOffset, first, end, corner);
}

function keyOfRun(step: u32): f32 {
  const run = selectRun(step);
  return f32x4.extract_lane(vertexOf(load<u32>(run, 4 * RUN_FIRST), 0), 2);
}

/** Whether most of a few runs in the bin's first half lie behind their like in the second. */
function isFarToNear(): bool {
  const half = binLength >> 1;
  let behind: u32 = 0;
  for (let sample: u32 = 0; sample < ORDER_SAMPLES; sample++) {
    const step = sample * (half / ORDER_SAMPLES);
    if (keyOfRun(step) > keyOfRun(half + step)) behind++;
  }
  return behind * 2 > ORDER_SAMPLES;
}

/** Under a curve, only ends can say what is hidden. */
export function drawRuns(tracking: bool): void {
  const corner = i32x4(tileLeft, tileTop, tileLeft, tileTop);
  // Under less-equal the last of equal codes wins, which is the first of them when drawn backwards.
  isTurned = search && binLength >= LEAST_TO_TURN && isFarToNear() !== lastWins;
  backwards = lastWins !== isTurned;
  letTiesWin(isTurned);
  if (isTurned) count(R.TILES_TURNED, 1);
  count(R.TILES_DRAWN, 1);
  lanes = i32x4(0, 1, 2, 3);
  pair = f64x2(0, 1);
  clearOccluder();
  farthest = Infinity;
  smallSinceRefresh = 0;
  for (let step: u32 = 0; step < binLength; step++) {
    const run = selectRun(backwards ? binLength - 1 - step : step);
    const first = load<u32>(run, 4 * RUN_FIRST);
    const kind = load<u8>(kinds + load<u32>(owners + 4 * first));
    if (kind & OPAQUE) drawRun(tracking, (kind & OFFSET) !== 0, first, load<u32>(run, 4 * RUN_END), corner);
    if (smallSinceRefresh < REFRESH_INTERVAL) continue;
    smallSinceRefresh = 0;
    refreshBlockEnds(tracking);
    farthest = tileEnd();
  }
}
