import { ALL_FLAGS, AT_RISK } from '../../../raster/flags';

const SUMS: usize = 4 * (ALL_FLAGS + 1);
const SEEN: usize = 2 * SUMS;

/** The first pixel from `first` on that is not at risk for the same two triangles. */
function endOfTriangles(flags: usize, intended: usize, contenders: usize, first: u32, rowEnd: u32): u32 {
  const front = v128.load32_splat(intended + 4 * first);
  const back = v128.load32_splat(contenders + 4 * first);
  for (let pixel = first; pixel < rowEnd; pixel += 4) {
    const isSame = v128.and(
      i32x4.eq(v128.load(intended + 4 * pixel), front),
      i32x4.eq(v128.load(contenders + 4 * pixel), back),
    );
    const lanes = i32x4.bitmask(v128.and(isSame, i32x4.shl(v128.load16x4_u(flags + 2 * pixel), clz(AT_RISK))));
    if (lanes !== 15) return min(pixel + u32(ctz(~lanes)), rowEnd);
  }
  return rowEnd;
}

function objectAt(owners: usize, ids: usize, pixel: u32): u32 {
  return load<u32>(owners + 4 * (load<u32>(ids + 4 * pixel) - 1));
}

function endOfStretch(owners: usize, flags: usize, intended: usize, contenders: usize, first: u32, rowEnd: u32): u32 {
  const front = objectAt(owners, intended, first);
  const back = objectAt(owners, contenders, first);
  let end = first;
  do end = endOfTriangles(flags, intended, contenders, end, rowEnd);
  while (
    end < rowEnd &&
    load<u16>(flags + 2 * end) & AT_RISK &&
    objectAt(owners, intended, end) === front &&
    objectAt(owners, contenders, end) === back
  );
  return end;
}

/** Which of sixteen pixels have these flags. */
function matches(at: usize, flags: v128): u32 {
  return i8x16.bitmask(i8x16.narrow_i16x8_s(i16x8.eq(v128.load(at), flags), i16x8.eq(v128.load(at, 16), flags)));
}

/** The sum of the numbers of a word's set bits. */
function sumOfPlaces(bits: u32): u32 {
  const low = popcnt(bits & 0xaaaaaaaa) + 2 * popcnt(bits & 0xcccccccc) + 4 * popcnt(bits & 0xf0f0f0f0);
  return low + 8 * popcnt(bits & 0xff00ff00) + 16 * popcnt(bits >> 16);
}

/** `RowTally.take`, 32 pixels at a time. */
export function takeStretch(
  words: usize,
  owners: usize,
  flags: usize,
  intended: usize,
  contenders: usize,
  first: u32,
  rowStart: u32,
  rowEnd: u32,
): u32 {
  const end = endOfStretch(owners, flags, intended, contenders, first, rowEnd);
  for (let pixel = first; pixel < end; pixel += 32) {
    const at = flags + 2 * pixel;
    for (let rest = u32.MAX_VALUE >> (32 - min<u32>(end - pixel, 32)); rest !== 0; ) {
      const own = u32(load<u16>(at + 2 * ctz(rest)));
      const eight = i16x8.splat(i16(own));
      const same = rest & (matches(at, eight) | (matches(at + 32, eight) << 16));
      const word = words + 4 * own;
      rest &= ~same;
      if (load<u32>(word) === 0) {
        const seen = load<u32>(words, SEEN) + 1;
        store<u32>(words, seen, SEEN);
        store<u32>(words + 4 * seen, own, SEEN);
      }
      store<u32>(word, load<u32>(word) + popcnt(same));
      store<u32>(word, load<u32>(word, SUMS) + popcnt(same) * (pixel - rowStart) + sumOfPlaces(same), SUMS);
    }
  }
  return end;
}
