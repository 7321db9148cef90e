// Draws a triangle block by block. Its keys are split into a table of rows and a table of columns, and its edges
// into steps, all in `scratch`, so that the loop over a block holds little in registers.

import { BLOCK } from '../../../raster/constants';
import { scratch } from '../state';
import { drawFour } from './depth-test';
import { BLOCK_ENDS, COLUMN_KEYS, EDGE_STEPS, greatestLane, RANKS, ROW, ROW_KEYS } from './planes';
import {
  cornerEdges,
  fromOrigin,
  keysOf,
  lane,
  masked,
  originKey,
  slopes,
  stepX,
  stepY,
  toLeastCorner,
} from './triangle';

function fillTables(minX: i32, minY: i32, maxX: i32, maxY: i32): void {
  const slopeX = f64x2.shuffle(slopes, slopes, 0, 0);
  const slopeY = f64x2.shuffle(slopes, slopes, 1, 1);
  const two = f64x2.splat(2);
  let columns = f64x2.add(f64x2.shuffle(fromOrigin, fromOrigin, 0, 0), f64x2(f64(minX), f64(minX + 1)));
  for (let x = minX; x <= (maxX | 7); x += 2) {
    v128.store(scratch + 8 * x, f64x2.mul(slopeX, columns), COLUMN_KEYS);
    columns = f64x2.add(columns, two);
  }
  let rows = f64x2.add(f64x2.shuffle(fromOrigin, fromOrigin, 1, 1), f64x2(f64(minY), f64(minY + 1)));
  for (let y = minY; y <= (maxY | 7); y += 2) {
    v128.store(scratch + 8 * y, f64x2.add(f64x2.splat(originKey), f64x2.mul(slopeY, rows)), ROW_KEYS);
    rows = f64x2.add(rows, two);
  }
  for (let edge = 0; edge < 3; edge++) {
    const across = lane(stepX, edge);
    const steps = scratch + 48 * edge;
    v128.store(steps, i32x4.mul(across, i32x4(0, 1, 2, 3)), EDGE_STEPS);
    v128.store(steps, i32x4.shl(across, 2), EDGE_STEPS + 16);
    v128.store(steps, lane(stepY, edge), EDGE_STEPS + 32);
  }
}

/** Whether any key of a covered block, less the slack, is in front of its pixel. Far cheaper than drawing it. */
function mayWin(first: usize, rows: usize, columns: usize, slack: v128): bool {
  const a = v128.load(columns, COLUMN_KEYS);
  const b = v128.load(columns, COLUMN_KEYS + 16);
  const c = v128.load(columns, COLUMN_KEYS + 32);
  const d = v128.load(columns, COLUMN_KEYS + 48);
  let lead = f32x4.splat(-Infinity);
  for (let pixel = first, at = rows; at < rows + 64; pixel += ROW, at += 8) {
    const row = v128.load64_splat(at, ROW_KEYS);
    const left = f32x4.sub(v128.load(pixel, RANKS), inline.always(keysOf(row, a, b)));
    const right = f32x4.sub(v128.load(pixel, RANKS + 16), inline.always(keysOf(row, c, d)));
    lead = f32x4.pmax(lead, f32x4.pmax(left, right));
  }
  return v128.any_true(f32x4.gt(lead, f32x4.neg(slack)));
}

/** Draws a block, and returns its new coarse depth. `edges` are those at its first pixel. */
function drawBlock(
  mode: i32,
  tracking: bool,
  whole: bool,
  first: usize,
  rows: usize,
  columns: usize,
  edges: v128,
  margin: v128,
  id: v128,
): f32 {
  const a = v128.load(columns, COLUMN_KEYS);
  const b = v128.load(columns, COLUMN_KEYS + 16);
  const c = v128.load(columns, COLUMN_KEYS + 32);
  const d = v128.load(columns, COLUMN_KEYS + 48);
  const steps = scratch;
  let edge0 = i32x4.add(inline.always(lane(edges, 0)), v128.load(steps, EDGE_STEPS));
  let edge1 = i32x4.add(inline.always(lane(edges, 1)), v128.load(steps, EDGE_STEPS + 48));
  let edge2 = i32x4.add(inline.always(lane(edges, 2)), v128.load(steps, EDGE_STEPS + 96));
  let greatest = f32x4.splat(-Infinity);
  for (let pixel = first, at = rows; at < rows + 64; pixel += ROW, at += 8) {
    const row = v128.load64_splat(at, ROW_KEYS);
    let left = inline.always(keysOf(row, a, b));
    let right = inline.always(keysOf(row, c, d));
    if (!whole) {
      left = inline.always(masked(left, edge0, edge1, edge2));
      const on0 = i32x4.add(edge0, v128.load(steps, EDGE_STEPS + 16));
      const on1 = i32x4.add(edge1, v128.load(steps, EDGE_STEPS + 64));
      const on2 = i32x4.add(edge2, v128.load(steps, EDGE_STEPS + 112));
      right = inline.always(masked(right, on0, on1, on2));
      edge0 = i32x4.add(edge0, v128.load(steps, EDGE_STEPS + 32));
      edge1 = i32x4.add(edge1, v128.load(steps, EDGE_STEPS + 80));
      edge2 = i32x4.add(edge2, v128.load(steps, EDGE_STEPS + 128));
    }
    greatest = f32x4.pmax(greatest, inline.always(drawFour(mode, tracking, pixel, left, margin, id)));
    greatest = f32x4.pmax(greatest, inline.always(drawFour(mode, tracking, pixel + 16, right, margin, id)));
  }
  return inline.always(greatestLane(greatest));
}

/** Visits the blocks of a box, and draws those that are neither outside an edge nor hidden. */
export function drawBlocks(mode: i32, tracking: bool, box: v128, leastStart: f32, margin: v128, id: v128): void {
  const minX = i32x4.extract_lane(box, 0) & 56;
  const minY = i32x4.extract_lane(box, 1) & 56;
  const maxX = i32x4.extract_lane(box, 2);
  const maxY = i32x4.extract_lane(box, 3);
  fillTables(minX, minY, maxX, maxY);

  // From a block's first pixel to the corner where each edge is greatest, and least, and where the key is least.
  const zero = i32x4.splat(0);
  const toGreatest = i32x4.mul(i32x4.add(i32x4.max_s(stepX, zero), i32x4.max_s(stepY, zero)), i32x4.splat(7));
  const toLeast = inline.always(toLeastCorner(BLOCK));
  const nearColumn: usize = f64x2.extract_lane(slopes, 0) < 0 ? 56 : 0;
  const nearRow: usize = f64x2.extract_lane(slopes, 1) < 0 ? 56 : 0;
  const slack = f32x4.extract_lane(margin, 0);
  let rowEdges = i32x4.add(
    cornerEdges(),
    i32x4.add(i32x4.mul(stepX, i32x4.splat(minX)), i32x4.mul(stepY, i32x4.splat(minY))),
  );

  for (let y = minY; y <= maxY; y += 8, rowEdges = i32x4.add(rowEdges, i32x4.shl(stepY, 3))) {
    const rows = scratch + 8 * y;
    for (let x = minX, edges = rowEdges; x <= maxX; x += 8, edges = i32x4.add(edges, i32x4.shl(stepX, 3))) {
      const columns = scratch + 8 * x;
      const coarse = scratch + BLOCK_ENDS + 4 * (y + (x >> 3));
      const end = load<f32>(coarse);
      const start = f32(load<f64>(rows + nearRow, ROW_KEYS) + load<f64>(columns + nearColumn, COLUMN_KEYS)) - slack;
      if ((i32x4.bitmask(i32x4.add(edges, toGreatest)) | i32(leastStart > end) | i32(start > end)) !== 0) continue;

      const pixel = scratch + ROW * y + 4 * x;
      if (i32x4.bitmask(i32x4.add(edges, toLeast)) !== 0) {
        store<f32>(coarse, inline.always(drawBlock(mode, tracking, false, pixel, rows, columns, edges, margin, id)));
      } else if (tracking || inline.always(mayWin(pixel, rows, columns, margin))) {
        store<f32>(coarse, inline.always(drawBlock(mode, tracking, true, pixel, rows, columns, edges, margin, id)));
      }
    }
  }
}
