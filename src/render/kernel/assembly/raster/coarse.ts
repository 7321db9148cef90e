import { scratch } from '../state';
import { BLOCK_ENDS, ENDS, greatestLane, RANKS, ROW } from './planes';

/** The coarse depth of the whole tile. */
export function tileEnd(): f32 {
  let greatest = v128.load(scratch, BLOCK_ENDS);
  for (let at: usize = 16; at < 256; at += 16) greatest = f32x4.pmax(greatest, v128.load(scratch + at, BLOCK_ENDS));
  return greatestLane(greatest);
}

/** Brings coarse depth up to date. Small triangles do not stop to do so themselves. */
export function refreshBlockEnds(tracking: bool): void {
  const plane = scratch + (tracking ? ENDS : RANKS);
  for (let block: usize = 0; block < 64; block++) {
    const first = plane + 8 * ROW * (block >> 3) + 32 * (block & 7);
    let greatest = f32x4.splat(-Infinity);
    for (let pixel = first; pixel < first + 8 * ROW; pixel += ROW) {
      greatest = f32x4.pmax(greatest, f32x4.pmax(v128.load(pixel), v128.load(pixel, 16)));
    }
    store<f32>(scratch + 4 * block, greatestLane(greatest), BLOCK_ENDS);
  }
}

function blockEnd(x: i32, y: i32): f32 {
  return load<f32>(scratch + 4 * (8 * y + x), BLOCK_ENDS);
}

/** Whether a start lies beyond the coarse depth of every block in a box. */
export function isHidden(start: f32, box: v128): bool {
  const blocks = i32x4.shr_u(box, 3);
  const left = i32x4.extract_lane(blocks, 0);
  const top = i32x4.extract_lane(blocks, 1);
  if (!(start > blockEnd(left, top))) return false;
  for (let y = top; y <= i32x4.extract_lane(blocks, 3); y++) {
    for (let x = left; x <= i32x4.extract_lane(blocks, 2); x++) if (!(start > blockEnd(x, y))) return false;
  }
  return true;
}
