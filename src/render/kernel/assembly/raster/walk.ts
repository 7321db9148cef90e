// Goes through a bin's triangles in draw order, and through the blocks that each covers. It serves the stages that
// work on masks. AssemblyScript has no closures, so the walk is kept here:
//
//   for (beginWalk(kinds); nextTriangle(); ) { setUpTriangle(plane); while (nextBlock()) use(block, covered); }

import { BLOCK, HEADROOM, OFFSET, RUN_END, RUN_FIRST } from '../../../raster/constants';
import { lowestOf, maskOfBox } from '../masks';
import { curveAtPixel, curveAtVertex, kinds, margins, owners, search } from '../state';
import { pixelBox, selectRun, vertexOf } from './classify';
import { isHidden } from './coarse';
import { FROM_ORIGIN, IS_DIRECT, KIND, MARGIN, ORIGIN_KEY, SLOPES, SOURCE } from './key-plane';
import { binLength, tileColumns, tileLeft, tileRows, tileTop } from './planes';
import { greatestDirectKey, leastDirectKey, rankSlack } from './ranks';
import {
  applyOffset,
  centreOf,
  cornerEdges,
  fromOrigin,
  lane,
  originKey,
  setUp,
  slopes,
  stepX,
  stepY,
  toLeastCorner,
} from './triangle';

export let source: u32 = 0;
export let block = 0;
export let covered: u64 = 0;

let wantedKinds = 0;
let wantedBlocks: u64 = 0;
/** The address of a mask for each block, or 0 for all the image's pixels. */
let wantedPixels: usize = 0;
let lateness: f32 = 0;
let step: u32 = 0;
let runEnd: u32 = 0;
let kind = 0;
let box = i32x4.splat(0);
let edges = i32x4.splat(0);
/** From a block's first pixel to the corner where each edge is least, and greatest. */
let toLeast = i32x4.splat(0);
let toGreatest = i32x4.splat(0);
let blocksLeft: u64 = 0;

/** The walk leaves out each triangle that starts more than `late` behind coarse depth. */
export function beginWalk(someKinds: i32, blocks: u64, pixels: usize, late: f32): void {
  // Under a curve, a key behind the front one can still tie with it. Only a search's margins say how far.
  lateness = search || !(curveAtPixel || curveAtVertex) ? late : Infinity;
  wantedKinds = someKinds;
  wantedBlocks = blocks;
  wantedPixels = pixels;
  step = source = runEnd = 0;
}

function nextRun(): bool {
  while (step < binLength) {
    const run = selectRun(step++);
    source = load<u32>(run, 4 * RUN_FIRST);
    runEnd = load<u32>(run, 4 * RUN_END);
    kind = load<u8>(kinds + load<u32>(owners + 4 * source));
    if (kind & wantedKinds) return true;
  }
  return false;
}

function wantedIn(someBlock: i32): u64 {
  const inBox = inline.always(maskOfBox(box, 8 * (someBlock & 7), someBlock & 56));
  return wantedPixels === 0 ? inBox : inBox & load<u64>(wantedPixels + 8 * someBlock);
}

function marginOf(triangle: u32): f32 {
  return search ? load<f32>(margins + 4 * triangle) : rankSlack;
}

/** Moves to the next triangle whose bounding box holds a wanted pixel. */
export function nextTriangle(): bool {
  const corner = i32x4(tileLeft, tileTop, tileLeft, tileTop);
  const last = i32x4(tileColumns - 1, tileRows - 1, tileColumns - 1, tileRows - 1);
  while (++source < runEnd || nextRun()) {
    const a = inline.always(vertexOf(source, 0));
    const b = inline.always(vertexOf(source, 1));
    const c = inline.always(vertexOf(source, 2));
    const whole = inline.always(pixelBox(i32x4.min_s(a, i32x4.min_s(b, c)), i32x4.max_s(a, i32x4.max_s(b, c))));
    box = i32x4.min_s(i32x4.max_s(i32x4.sub(whole, corner), i32x4.splat(0)), last);
    const start = f32x4.extract_lane(f32x4.pmin(a, f32x4.pmin(b, c)), 2) - marginOf(source) - lateness;
    if (!(kind & OFFSET) && inline.always(isHidden(start, box))) continue;
    blocksLeft = wantedBlocks & inline.always(maskOfBox(i32x4.shr_u(box, 3), 0, 0));
    for (; blocksLeft !== 0; blocksLeft &= blocksLeft - 1)
      if (inline.always(wantedIn(lowestOf(blocksLeft))) !== 0) return true;
  }
  return false;
}

/** Sets the triangle up, and writes its key plane. */
export function setUpTriangle(plane: usize): void {
  const a = inline.always(vertexOf(source, 0));
  const b = inline.always(vertexOf(source, 1));
  const c = inline.always(vertexOf(source, 2));
  const leastKey = f32x4.extract_lane(f32x4.pmin(a, f32x4.pmin(b, c)), 2);
  const greatestKey = f32x4.extract_lane(f32x4.pmax(a, f32x4.pmax(b, c)), 2);
  const hasOffset = (kind & OFFSET) !== 0;
  let margin = marginOf(source);
  const corner = i32x4(tileLeft, tileTop, tileLeft, tileTop);
  inline.always(setUp(a, b, c, inline.always(centreOf(corner))));
  if (hasOffset) margin += f32(HEADROOM * abs(applyOffset(source, max(greatestKey, -leastKey))));
  edges = cornerEdges();
  toLeast = inline.always(toLeastCorner(BLOCK));
  toGreatest = i32x4.sub(i32x4.mul(i32x4.add(stepX, stepY), i32x4.splat(7)), toLeast);
  v128.store(plane, slopes, SLOPES);
  v128.store(plane, fromOrigin, FROM_ORIGIN);
  store<f64>(plane, originKey, ORIGIN_KEY);
  store<f32>(plane, margin, MARGIN);
  store<u32>(plane, source, SOURCE);
  store<i32>(plane, kind, KIND);
  store<bool>(plane, !hasOffset && leastKey >= leastDirectKey && greatestKey <= greatestDirectKey, IS_DIRECT);
}

/** `first` holds the edges at the block's first pixel. */
function coverageOf(wanted: u64, first: v128): u64 {
  const top = lowestOf(wanted) >> 3;
  const start = i32x4.add(first, i32x4.mul(stepY, i32x4.splat(top)));
  const lanes = i32x4(0, 1, 2, 3);
  let edge0 = i32x4.add(inline.always(lane(start, 0)), i32x4.mul(inline.always(lane(stepX, 0)), lanes));
  let edge1 = i32x4.add(inline.always(lane(start, 1)), i32x4.mul(inline.always(lane(stepX, 1)), lanes));
  let edge2 = i32x4.add(inline.always(lane(start, 2)), i32x4.mul(inline.always(lane(stepX, 2)), lanes));
  const four = i32x4.shl(stepX, 2);
  let outside: u64 = 0;
  for (let pixel = 8 * top, last = 63 - i32(clz(wanted)); pixel <= last; pixel += 8) {
    const right0 = i32x4.add(edge0, inline.always(lane(four, 0)));
    const right1 = i32x4.add(edge1, inline.always(lane(four, 1)));
    const right2 = i32x4.add(edge2, inline.always(lane(four, 2)));
    const row = i16x8.narrow_i32x4_s(v128.or(edge0, v128.or(edge1, edge2)), v128.or(right0, v128.or(right1, right2)));
    outside |= u64(i16x8.bitmask(row)) << u64(pixel);
    edge0 = i32x4.add(edge0, inline.always(lane(stepY, 0)));
    edge1 = i32x4.add(edge1, inline.always(lane(stepY, 1)));
    edge2 = i32x4.add(edge2, inline.always(lane(stepY, 2)));
  }
  return wanted & ~outside;
}

/** Moves to the triangle's next block in which it covers a wanted pixel. */
export function nextBlock(): bool {
  while (blocksLeft !== 0) {
    block = lowestOf(blocksLeft);
    blocksLeft &= blocksLeft - 1;
    const across = i32x4.mul(stepX, i32x4.splat(8 * (block & 7)));
    const first = i32x4.add(edges, i32x4.add(across, i32x4.mul(stepY, i32x4.splat(block & 56))));
    if (i32x4.bitmask(i32x4.add(first, toGreatest)) !== 0) continue;
    const isWhole = i32x4.bitmask(i32x4.add(first, toLeast)) === 0;
    covered = isWhole && wantedPixels !== 0 ? load<u64>(wantedPixels + 8 * block) : inline.always(wantedIn(block));
    if (!isWhole && covered !== 0) covered = inline.always(coverageOf(covered, first));
    if (covered !== 0) return true;
  }
  return false;
}
