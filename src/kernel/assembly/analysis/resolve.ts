// Has a tile's contested blocks judged, and writes the verdicts out.

import { OVERLAY } from '../../../raster/constants';
import { AT_RISK, BLENDED, COVERED, FIGHTING, HAS_INTENDED, VANISHED, WRONG } from '../../../raster/flags';
import { PIXELS_BY_BLOCK, PIXELS_CONTESTED } from '../../records';
import { count } from '../counters';
import { blendInto, winnerAt } from '../fragment/blend';
import { CLOSEST_OF, FLAGS_OF, INTENDED_OF, NONE } from '../lists';
import { lowestOf } from '../masks';
import {
  addressOf,
  entryOf,
  outBlend,
  outContenders,
  outFlags,
  outIds,
  outIntended,
  outIntendedBlend,
} from '../raster/planes';
import { markContested } from '../raster/tile';
import { contested } from '../state';
import { BEHIND, block, byteAt, FACE, fragmentAt, fragmentCount, ID, OWN_KIND, PIXELS, pixelsWith } from './fragment';
import { gatherBlock, listTriangles } from './gather';
import { FLAG_SHIFT, judgeBlock } from './judge';

function idIn(table: usize, pixel: i32): u32 {
  return load<u32>(fragmentAt(byteAt(table, pixel)), ID);
}

function writeVerdicts(mask: u64): void {
  store<u32>(fragmentAt(NONE), 0, ID);
  for (let rest = mask; rest !== 0; rest &= rest - 1) {
    const pixel = lowestOf(rest);
    const entry = inline.always(entryOf(block, pixel));
    const intended = inline.always(idIn(INTENDED_OF, pixel));
    const shown = load<u32>(outIds + 4 * entry);
    let flags = load<u16>(outFlags + 2 * entry) & BLENDED;
    flags |= (byteAt(FLAGS_OF, pixel) << FLAG_SHIFT) | COVERED | (shown === 0 ? VANISHED : 0);
    if (flags & FIGHTING && inline.always(winnerAt(inline.always(addressOf(block, pixel)))) !== intended)
      flags |= WRONG;
    if (flags & (AT_RISK | VANISHED) || shown !== intended) flags |= HAS_INTENDED;
    store<u16>(outFlags + 2 * entry, flags);
    store<u32>(outIntended + 4 * entry, intended);
    store<u32>(outContenders + 4 * entry, inline.always(idIn(CLOSEST_OF, pixel)));
  }
}

/** The fragment stage took each overlay's test for the truth. Here that need not be so. */
function reblendIntended(mask: u64): void {
  let pixels: u64 = 0;
  for (let index = 0; index < fragmentCount; index++)
    if (load<i32>(fragmentAt(index), OWN_KIND) & OVERLAY) pixels |= load<u64>(fragmentAt(index), PIXELS);
  if (pixels === 0) return;
  for (let rest = pixels & mask; rest !== 0; rest &= rest - 1) {
    const entry = entryOf(block, lowestOf(rest));
    store<u32>(outIntendedBlend + 4 * entry, 0);
    if (load<u32>(outBlend + 4 * entry) === 0)
      store<u16>(outFlags + 2 * entry, load<u16>(outFlags + 2 * entry) & ~BLENDED);
  }
  // An overlay that is drawn before the intended surface is painted over.
  let begun = pixelsWith(INTENDED_OF, NONE);
  for (let index = 0; index < fragmentCount; index++) {
    const fragment = fragmentAt(index);
    const inFront = load<u64>(fragment, PIXELS) & ~load<u64>(fragment, BEHIND) & begun;
    if (!(load<i32>(fragment, OWN_KIND) & OVERLAY)) begun |= pixelsWith(INTENDED_OF, index);
    else if (inFront !== 0) blendInto(load<u32>(fragment, FACE), block, inFront, false);
  }
}

/** Unmarks each block that it judges. Returns whether it left any. */
function resolveBlocks(blocks: u64): bool {
  if (!listTriangles(blocks)) {
    let half = blocks;
    for (let drop = popcnt(blocks) >> 1; drop > 0; drop--) half &= half - 1;
    return half === blocks || (i32(resolveBlocks(blocks & ~half)) | i32(resolveBlocks(half))) !== 0;
  }
  let hasLeft = false;
  for (let rest = blocks; rest !== 0; rest &= rest - 1) {
    const marks = contested + 8 * lowestOf(rest);
    const mask = load<u64>(marks);
    if (!gatherBlock(lowestOf(rest))) {
      hasLeft = true;
      continue;
    }
    judgeBlock();
    writeVerdicts(mask);
    reblendIntended(mask);
    store<u64>(marks, 0);
    count(PIXELS_BY_BLOCK, u32(popcnt(mask)));
  }
  return hasLeft;
}

export function judgeTile(): bool {
  const blocks = markContested();
  for (let rest = blocks; rest !== 0; rest &= rest - 1)
    count(PIXELS_CONTESTED, u32(popcnt(load<u64>(contested + 8 * lowestOf(rest)))));
  return blocks !== 0 && resolveBlocks(blocks);
}
