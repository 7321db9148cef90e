// A mask is a set of one block's pixels: a u64, with a byte for each row from the top, and the left pixel lowest.

export const ALL: u64 = -1;
/** Dividing all ones gives a pattern: the first of every two, four and eight pixels. */
const EVERY_SECOND: u64 = ALL / 3;
const EVERY_FOURTH: u64 = ALL / 15;
const EVERY_EIGHTH: u64 = ALL / 255;

/** The pixels of a box, in a block that starts at (x, y). The box may reach outside the block as long as some is inside. */
export function maskOfBox(box: v128, x: i32, y: i32): u64 {
  const left = i32x4.extract_lane(box, 0) - x;
  const top = i32x4.extract_lane(box, 1) - y;
  const right = i32x4.extract_lane(box, 2) - x;
  const bottom = i32x4.extract_lane(box, 3) - y;
  const columns = u64((255 << max(left, 0)) & (255 >> max(7 - right, 0))) * EVERY_EIGHTH;
  return columns & (ALL << u64(8 * max(top, 0))) & (ALL >>> u64(8 * max(7 - bottom, 0)));
}

/** The first pixel of each two neighbours of which the mask has any. */
export function twosOf(mask: u64): u64 {
  return (mask | (mask >> 1)) & EVERY_SECOND;
}

/** The same for each four. */
export function foursOf(mask: u64): u64 {
  const twos = mask | (mask >> 1);
  return (twos | (twos >> 2)) & EVERY_FOURTH;
}

export function lowestOf(mask: u64): i32 {
  return i32(ctz(mask));
}

/** A comparison of four pixels from `pixel` on, as a mask. */
export function maskOfFour(test: v128, pixel: i32): u64 {
  return u64(i32x4.bitmask(test)) << u64(pixel);
}

/** The signs of four vectors. */
export function maskOfSixteen(a: v128, b: v128, c: v128, d: v128, pixel: i32): u64 {
  return u64(i8x16.bitmask(i8x16.narrow_i16x8_s(i16x8.narrow_i32x4_s(a, b), i16x8.narrow_i32x4_s(c, d)))) << u64(pixel);
}

export function maskOfTwo(test: v128, pixel: i32): u64 {
  return u64(i64x2.bitmask(test)) << u64(pixel);
}

/** All ones in the lanes of the four pixels from `pixel` on that a mask lacks. */
export function lanesOutside(mask: u64, pixel: i32): v128 {
  return i32x4.eq(v128.and(i32x4.splat(i32(mask >> u64(pixel))), i32x4(1, 2, 4, 8)), i32x4.splat(0));
}

/** All ones in a byte for each of the mask's lowest sixteen pixels that it has. */
export function bytesOf(mask: u64): v128 {
  const bits = i32x4(0x08040201, 0x80402010, 0x08040201, 0x80402010);
  const two = i32x4.splat(i32(mask));
  return i8x16.eq(v128.and(i8x16.shuffle(two, two, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1), bits), bits);
}
