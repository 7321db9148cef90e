import { FRACTION_BITS, OUTSIDE } from '../../../raster/constants';
import * as PAST from '../../../raster/outcodes';
import * as state from '../state';
import { mappedDepth } from './curve';

/** A matrix times a point, all four rows at once, in the order of `rowTimes` in src/render/raster/transform.ts. */
function apply(matrix: usize, x: v128, y: v128, z: v128): v128 {
  const xy = f32x4.add(f32x4.mul(v128.load(matrix), x), f32x4.mul(v128.load(matrix, 16), y));
  return f32x4.add(f32x4.add(xy, f32x4.mul(v128.load(matrix, 32), z)), v128.load(matrix, 48));
}

function outcodeOf(clip: v128, distance: f32, w: f32): i32 {
  const x = f64(f32x4.extract_lane(clip, 0));
  const y = f64(f32x4.extract_lane(clip, 1));
  const limitX = f64(state.guardX) * f64(w);
  const limitY = f64(state.guardY) * f64(w);
  const withinFar = state.openFar ? distance < state.far : distance <= state.far;
  if (distance >= state.near && withinFar && abs(x) <= limitX && abs(y) <= limitY) return 0;
  return (
    (distance >= state.near ? 0 : PAST.NEAR) |
    (withinFar ? 0 : PAST.FAR) |
    (x >= -limitX ? 0 : PAST.LEFT) |
    (x <= limitX ? 0 : PAST.RIGHT) |
    (y >= -limitY ? 0 : PAST.BOTTOM) |
    (y <= limitY ? 0 : PAST.TOP)
  );
}

function bentZ(distance: f32, w: f32): f32 {
  const depth = f64x2.extract_lane(mappedDepth(f64x2.splat(f64(distance))), 0);
  return f32(state.signedClip ? 2 * depth - 1 : depth) * w;
}

/** `transformVertices` of src/render/raster/transform.ts. The draw's two matrices are at the start of `scratch`. */
export function transform(positions: usize, count: u32, firstVertex: u32, windowScale: f32, windowBias: f32): void {
  const halfWidth = f32(state.width) / 2;
  const halfHeight = f32(state.height) / 2;
  const sign: f32 = state.reversed ? -1 : 1;
  const scale = f32x4(halfWidth, -halfHeight, sign * windowScale, 1);
  const bias = f32x4(halfWidth, halfHeight, sign * windowBias, 0);
  const grid = f32x4.splat(f32(1 << state.subpixelBits));

  for (let vertex: u32 = 0; vertex < count; vertex++) {
    const from = positions + 12 * vertex;
    const to = state.vertices + 16 * (firstVertex + vertex);
    const p = inline.always(
      apply(state.scratch, v128.load32_splat(from), v128.load32_splat(from, 4), v128.load32_splat(from, 8)),
    );
    let clip = inline.always(
      apply(
        state.scratch + 64,
        f32x4.shuffle(p, p, 0, 0, 0, 0),
        f32x4.shuffle(p, p, 1, 1, 1, 1),
        f32x4.shuffle(p, p, 2, 2, 2, 2),
      ),
    );
    const distance = f32x4.extract_lane(clip, 3);
    const w: f32 = state.orthographic ? 1 : distance;
    const outcode = inline.always(outcodeOf(clip, distance, w));
    if (outcode !== 0) {
      store<i32>(to, OUTSIDE);
      store<i32>(to, outcode, 4);
      continue;
    }

    if (state.curveAtVertex) clip = f32x4.replace_lane(clip, 2, bentZ(distance, w));
    const window = f32x4.add(f32x4.mul(f32x4.div(f32x4.replace_lane(clip, 3, 1), f32x4.splat(w)), scale), bias);
    const snapped = i32x4.shl(
      i32x4.trunc_sat_f32x4_s(f32x4.nearest(f32x4.mul(window, grid))),
      FRACTION_BITS - state.subpixelBits,
    );
    v128.store(to, i64x2.shuffle(snapped, window, 0, 3));
    if (state.curveAtPixel) store<f32>(to, state.orthographic ? distance : -f32x4.extract_lane(window, 3), 8);
  }
}
