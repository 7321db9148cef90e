import { drawFour } from './depth-test';
import { ROW } from './planes';
import { fromOrigin, keysOf, lane, masked, nearbyEdges, originKey, slopes, stepX, stepY } from './triangle';

/** Draws a triangle over its bounding box, in strips four pixels wide. `first` is the box's top-left pixel. */
export function drawSmall(mode: i32, tracking: bool, first: usize, box: v128, margin: v128, id: v128): void {
  const size = i32x4.sub(i64x2.shuffle(box, box, 1, 1), box);
  const lastStrip = first + 4 * i32x4.extract_lane(size, 0);
  const height = ROW * i32x4.extract_lane(size, 1);
  const from = f64x2.add(fromOrigin, f64x2.convert_low_i32x4_s(box));
  const slopeX = f64x2.shuffle(slopes, slopes, 0, 0);
  const slopeY = f64x2.shuffle(slopes, slopes, 1, 1);
  const origin = f64x2.splat(originKey);
  let columns = f64x2.add(f64x2.shuffle(from, from, 0, 0), f64x2(0, 1));
  let edges = inline.always(nearbyEdges(box));

  let strip = first;
  do {
    const low = f64x2.mul(slopeX, columns);
    columns = f64x2.add(columns, f64x2.splat(2));
    const high = f64x2.mul(slopeX, columns);
    columns = f64x2.add(columns, f64x2.splat(2));

    // The three edges at the strip's four columns, transposed into the four columns of each edge.
    const second = i32x4.add(edges, stepX);
    const third = i32x4.add(second, stepX);
    const fourth = i32x4.add(third, stepX);
    const left = i32x4.shuffle(edges, second, 0, 4, 1, 5);
    const right = i32x4.shuffle(third, fourth, 0, 4, 1, 5);
    let edge0 = i64x2.shuffle(left, right, 0, 2);
    let edge1 = i64x2.shuffle(left, right, 1, 3);
    let edge2 = i64x2.shuffle(i32x4.shuffle(edges, second, 2, 6, 3, 7), i32x4.shuffle(third, fourth, 2, 6, 3, 7), 0, 2);
    edges = i32x4.add(fourth, stepX);

    let y = f64x2.shuffle(from, from, 1, 1);
    for (let pixel = strip; ; pixel += ROW) {
      const keys = inline.always(keysOf(f64x2.add(origin, f64x2.mul(slopeY, y)), low, high));
      inline.always(drawFour(mode, tracking, pixel, inline.always(masked(keys, edge0, edge1, edge2)), margin, id));
      if (pixel >= strip + height) break;
      y = f64x2.add(y, f64x2.splat(1));
      edge0 = i32x4.add(edge0, inline.always(lane(stepY, 0)));
      edge1 = i32x4.add(edge1, inline.always(lane(stepY, 1)));
      edge2 = i32x4.add(edge2, inline.always(lane(stepY, 2)));
    }
    strip += 16;
  } while (strip <= lastStrip);
}
