// Finds the triangles at a tile's contested pixels, and then the fragments of one block.

import { ANY_KIND, DISCARDS, OFFSET, RUN_END, RUN_FIRST, RUN_WORDS, UNTESTED } from '../../../raster/constants';
import { faceOf, reserveFaces } from '../face';
import { KEY_PLANE_BYTES, KEY_PLANE_COUNT, KEY_PLANES, LINK_COUNT, LINKS, LIST_ENDS, NONE } from '../lists';
import { foursOf, lanesOutside, lowestOf } from '../masks';
import { keptBy } from '../raster/cut-outs';
import {
  centreKey,
  FROM_ORIGIN,
  KIND,
  MARGIN,
  ORIGIN_KEY,
  SLOPES,
  SOURCE,
  swayOf,
  unhiddenIn,
} from '../raster/key-plane';
import { addressOf, BLOCK_ENDS, binLength, ENDS, firstInBin, greatestLane } from '../raster/planes';
import { beginWalk, block, covered, nextBlock, nextTriangle, setUpTriangle } from '../raster/walk';
import { bins, contested, kinds, margins, owners, runs, scratch } from '../state';
import { addFragment, beginBlock, fragmentCount } from './fragment';

// A link of a block's list.
const LINK_PIXELS: usize = 0;
const LINK_PLANE: usize = 8;
const LINK_NEXT: usize = 12;

/** Of all the bin's triangles. With polygon offset it is not known until they are set up. */
function widestMargin(): f32 {
  let widest = f32x4.splat(0);
  for (let step: u32 = 0; step < binLength; step++) {
    const run = runs + 4 * RUN_WORDS * load<u32>(bins + 4 * (firstInBin + step));
    const first = load<u32>(run, 4 * RUN_FIRST);
    if (load<u8>(kinds + load<u32>(owners + 4 * first)) & OFFSET) return Infinity;
    for (let source = first, end = load<u32>(run, 4 * RUN_END); source < end; source++)
      widest = f32x4.pmax(widest, v128.load32_splat(margins + 4 * source));
  }
  return f32x4.extract_lane(widest, 0);
}

/** Lists the triangles of some blocks. False if there is no room for them all. */
export function listTriangles(blocks: u64): bool {
  memory.fill(scratch + LIST_ENDS, 0, 8 * 64);
  narrowCoarseDepth(blocks);
  let plane = scratch + KEY_PLANES;
  let link = scratch + LINKS;
  const lastPlane = plane + KEY_PLANE_BYTES * (KEY_PLANE_COUNT - 1);
  const lastLinks = link + 16 * (LINK_COUNT - 64);
  for (beginWalk(ANY_KIND, blocks, contested, 4 * widestMargin()); nextTriangle(); ) {
    if (plane > lastPlane || link > lastLinks) return false;
    setUpTriangle(plane);
    const firstLink = link;
    for (; nextBlock(); link += 16) {
      const ends = scratch + LIST_ENDS + 8 * block;
      store<u64>(link, covered, LINK_PIXELS);
      store<usize>(link, plane, LINK_PLANE);
      store<usize>(link, 0, LINK_NEXT);
      store<usize>(load<usize>(ends) === 0 ? ends : load<usize>(ends, 4) + LINK_NEXT, link);
      store<usize>(ends, link, 4);
    }
    if (link !== firstLink) plane += KEY_PLANE_BYTES;
  }
  return true;
}

function greatestEnd(someBlock: i32, mask: u64): f32 {
  let greatest = f32x4.splat(-Infinity);
  for (let rest = foursOf(mask); rest !== 0; rest &= rest - 1) {
    const pixel = lowestOf(rest);
    const ends = v128.load(inline.always(addressOf(someBlock, pixel)), ENDS);
    greatest = f32x4.pmax(greatest, v128.or(ends, lanesOutside(mask, pixel)));
  }
  return greatestLane(greatest);
}

/** From here on, only the contested pixels of some blocks count for coarse depth. It then hides far more. */
function narrowCoarseDepth(blocks: u64): void {
  for (let each = 0; each < 64; each++) {
    const mask = (blocks >> u64(each)) & 1 ? load<u64>(contested + 8 * each) : 0;
    store<f32>(scratch + 4 * each, greatestEnd(each, mask), BLOCK_ENDS);
  }
}

function leastStart(plane: usize): f64 {
  return inline.always(centreKey(plane)) - inline.always(swayOf(v128.load(plane, SLOPES))) - load<f32>(plane, MARGIN);
}

/** Twice the widest margin of the tested triangles that start by `end`. */
function widestInterval(first: usize, end: f64): f32 {
  let widest: f32 = 0;
  for (let link = first; link !== 0; link = load<usize>(link, LINK_NEXT)) {
    const plane = load<usize>(link, LINK_PLANE);
    const margin = load<f32>(plane, MARGIN);
    if (margin > widest && !(load<i32>(plane, KIND) & UNTESTED) && !(leastStart(plane) > end)) widest = margin;
  }
  return 2 * widest;
}

/** Near enough for a guess: it leaves out rounding. */
function seemsHiddenAt(plane: usize, someBlock: i32, pixel: i32, extra: f32): bool {
  const x = load<f64>(plane, FROM_ORIGIN) + f64(8 * (someBlock & 7) + (pixel & 7));
  const y = load<f64>(plane, FROM_ORIGIN + 8) + f64((someBlock & 56) + (pixel >> 3));
  const key = load<f64>(plane, ORIGIN_KEY) + load<f64>(plane, SLOPES) * x + load<f64>(plane, SLOPES + 8) * y;
  return key > load<f32>(inline.always(addressOf(someBlock, pixel)), ENDS) + load<f32>(plane, MARGIN) + extra;
}

/** After a failure: the pixels that have too many fragments by themselves, or where a clipped triangle folds over. */
export let ungatherable: u64 = 0;

/** Makes the fragments of some of a block's pixels, if it can. */
export function gatherBlock(someBlock: i32, mask: u64): bool {
  beginBlock(someBlock);
  const first = load<usize>(scratch + LIST_ENDS + 8 * someBlock);
  // The nearest fragment starts by a pixel's least end. The intended one overlaps that, and a contender overlaps it.
  const end = f64(load<f32>(scratch + 4 * someBlock, BLOCK_ENDS));
  let extra = widestInterval(first, end);
  extra += widestInterval(first, end + extra);

  reserveFaces(NONE + 1);
  let ofAll = mask;
  let lastSource: u32 = -1;
  let ofLastSource: u64 = 0;
  for (let link = first; link !== 0; link = load<usize>(link, LINK_NEXT)) {
    const plane = load<usize>(link, LINK_PLANE);
    const kind = load<i32>(plane, KIND);
    const source = load<u32>(plane, SOURCE);
    let pixels = load<u64>(link, LINK_PIXELS) & mask;
    if (pixels === 0 || inline.always(leastStart(plane)) > end + extra) continue;
    // Where the first pixel is not hidden, trying the rest would rarely pay. But a texture is dear.
    if (kind & DISCARDS || inline.always(seemsHiddenAt(plane, someBlock, lowestOf(pixels), extra)))
      pixels = unhiddenIn(plane, someBlock, pixels, extra);
    if (pixels === 0) continue;
    if (source !== lastSource) ofLastSource = 0;
    ofAll &= pixels;
    if (fragmentCount === NONE || pixels & ofLastSource) {
      ungatherable = pixels & ofLastSource ? pixels & ofLastSource : ofAll;
      return false;
    }
    lastSource = source;
    ofLastSource |= pixels;
    addFragment(plane, kind, kind & DISCARDS ? keptBy(faceOf(source), someBlock, pixels) : pixels);
  }
  return true;
}
