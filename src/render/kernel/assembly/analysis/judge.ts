// `judgePixel` for a whole block: a pair of triangles at a time, with a mask in place of each boolean.

import { OVERLAY, UNTESTED } from '../../../raster/constants';
import { AT_RISK, COPLANAR, FIGHTING, INVERSION, SEAM, VISIBLE, WRONG } from '../../../raster/flags';
import * as R from '../../records';
import { count } from '../counters';
import { pairTraits } from '../face';
import { dropAlike } from '../host';
import { CLOSEST_OF, FLAGS_OF, FRAGMENT_BYTES, INTENDED_OF, NEAREST_OF, NONE } from '../lists';
import { lowestOf } from '../masks';
import { tileLeft, tileTop } from '../raster/planes';
import { ignoresAny, lastWins, scratch } from '../state';
import { compareCodes, equalCodes, forgetCodes, lesserCodes } from './codes';
import { couldTieIn } from './error-bound';
import {
  BEHIND,
  block,
  byteAt,
  CENTRE_Q,
  FACE,
  fillTable,
  fragmentAt,
  fragmentCount,
  IN_FRONT_PLANE,
  OWN_KIND,
  orBytes,
  PIXELS,
  pixelsWith,
  Q_SLOPES,
  setBytes,
} from './fragment';
import { closerIn, coplanarIn, isClearlyBehind, isSurelyInPlane, nearerIn, seamIn } from './relations';

/** `FLAGS_OF` holds the flags from `AT_RISK` on, shifted down by this. */
export const FLAG_SHIFT = 4;
/** The flags that all the judged pixels have, which `FLAGS_OF` leaves out. */
export let commonFlags = 0;

// What the block's pixels have so far.
let atRisk: u64 = 0;
let visible: u64 = 0;
let fighting: u64 = 0;
let wrong: u64 = 0;
let seam: u64 = 0;
let inversion: u64 = 0;
let coplanarRival: u64 = 0;
let coplanarContender: u64 = 0;

/** The two fragments that are nearest at the block's centre. */
let front = 0;
let second = 0;
/** The front one is intended wherever there is another, with no doubt about planes or seams. */
let isFrontClear = false;

function writes(fragment: usize): bool {
  return (load<i32>(fragment, OWN_KIND) & OVERLAY) === 0;
}

function traitsBetween(first: usize, second: usize): i32 {
  return pairTraits(load<u32>(first, FACE), load<u32>(second, FACE));
}

function laterWins(traits: i32): bool {
  return (traits & R.SECOND_PULLED) !== 0 || (lastWins && (traits & R.FIRST_PULLED) === 0);
}

/** Where two planes meet exactly at a pixel's centre, their slopes decide. */
function winsTies(a: usize, b: usize): bool {
  const axis = load<f64>(a, Q_SLOPES) === load<f64>(b, Q_SLOPES) ? 8 : 0;
  return load<f64>(a + axis, Q_SLOPES) < load<f64>(b + axis, Q_SLOPES);
}

/** The pixels that have more than two fragments. */
function crowdedPixels(): u64 {
  let once: u64 = 0;
  let twice: u64 = 0;
  let more: u64 = 0;
  for (let index = 0; index < fragmentCount; index++) {
    const pixels = load<u64>(fragmentAt(index), PIXELS);
    more |= twice & pixels;
    twice |= once & pixels;
    once |= pixels;
  }
  return more;
}

function findNearest(): void {
  const crowded = crowdedPixels();
  fillTable(NEAREST_OF, NONE);
  for (let index = 0; index < fragmentCount; index++) {
    const fragment = fragmentAt(index);
    let taken: u64 = 0;
    for (let rest = writes(fragment) ? load<u64>(fragment, PIXELS) : 0; rest !== 0; ) {
      const holder = byteAt(NEAREST_OF, lowestOf(rest));
      const part = rest & inline.always(pixelsWith(NEAREST_OF, holder));
      rest &= ~part;
      const nearest = fragmentAt(holder);
      // Of just two in one plane, it makes no difference which is the nearer, and rounding would take each pixel to tell.
      if (holder !== NONE && (part & crowded) === 0 && isSurelyInPlane(nearest, fragment)) continue;
      taken |= holder === NONE ? part : nearerIn(fragment, nearest, part, winsTies(fragment, nearest));
    }
    setBytes(NEAREST_OF, taken, index);
  }
}

function findFrontTwo(): void {
  front = second = 0;
  for (let index = 1; index < fragmentCount; index++) {
    const q = load<f64>(fragmentAt(index), CENTRE_Q);
    if (q < load<f64>(fragmentAt(front), CENTRE_Q)) {
      second = front;
      front = index;
    } else if (index === 1 || q < load<f64>(fragmentAt(second), CENTRE_Q)) second = index;
  }
}

function isBeforeAll(fragment: usize): bool {
  const holes = ~load<u64>(fragment, PIXELS);
  for (let other = fragmentAt(0), end = fragmentAt(fragmentCount); other < end; other += FRAGMENT_BYTES) {
    if (other === fragment) continue;
    if (load<u64>(other, PIXELS) & holes || !inline.always(isClearlyBehind(fragment, other))) return false;
  }
  return fragmentCount > 0 && writes(fragment);
}

function findIntended(): void {
  fillTable(INTENDED_OF, NONE);
  isFrontClear = isBeforeAll(fragmentAt(front));
  if (isFrontClear) {
    count(R.BLOCKS_WITH_CLEAR_FRONT, 1);
    setBytes(INTENDED_OF, load<u64>(fragmentAt(front), PIXELS), front);
    return;
  }
  findNearest();
  for (let index = 0; index < fragmentCount; index++) {
    const fragment = fragmentAt(index);
    let inFrontPlane: u64 = 0;
    for (let rest = writes(fragment) ? load<u64>(fragment, PIXELS) : 0; rest !== 0; ) {
      const nearest = byteAt(NEAREST_OF, lowestOf(rest));
      const part = rest & inline.always(pixelsWith(NEAREST_OF, nearest));
      rest &= ~part;
      inFrontPlane |= nearest === index ? part : coplanarIn(fragmentAt(nearest), fragment, part);
    }
    store<u64>(fragment, inFrontPlane, IN_FRONT_PLANE);
    let taken: u64 = 0;
    for (let rest = inFrontPlane; rest !== 0; ) {
      const holder = byteAt(INTENDED_OF, lowestOf(rest));
      const part = rest & inline.always(pixelsWith(INTENDED_OF, holder));
      rest &= ~part;
      if (holder === NONE || laterWins(traitsBetween(fragmentAt(holder), fragment))) taken |= part;
    }
    setBytes(INTENDED_OF, taken, index);
  }
}

/** Where `other` would be the closest contender, if it is one. */
function closestIn(intended: usize, other: usize, mask: u64): u64 {
  let found = mask & ~atRisk;
  for (let rest = mask & atRisk; rest !== 0; ) {
    const holder = byteAt(CLOSEST_OF, lowestOf(rest));
    const part = rest & inline.always(pixelsWith(CLOSEST_OF, holder));
    rest &= ~part;
    found |= closerIn(intended, other, fragmentAt(holder), part);
  }
  return found;
}

function unlikeIn(intended: usize, other: usize, mask: u64): u64 {
  const traits = traitsBetween(intended, other);
  if (traits & (R.LOOKS_ALIKE | R.LOOKS_UNLIKE)) return traits & R.LOOKS_UNLIKE ? mask : 0;
  store<u64>(scratch, mask, R.MASK_AT);
  dropAlike(load<u32>(intended, FACE), load<u32>(other, FACE), tileLeft + 8 * (block & 7), tileTop + (block & 56));
  return load<u64>(scratch, R.MASK_AT);
}

/** `findIntended` has already tried each fragment that writes depth against the nearest. */
function coplanarWith(intendedIndex: i32, otherIndex: i32, mask: u64): u64 {
  const other = fragmentAt(otherIndex);
  let known: u64 = 0;
  if (writes(other)) known = mask & inline.always(pixelsWith(NEAREST_OF, intendedIndex));
  if (writes(other) && known !== mask) known |= mask & pixelsWith(NEAREST_OF, otherIndex);
  const found = known & load<u64>(other, IN_FRONT_PLANE);
  return known === mask ? found : found | coplanarIn(fragmentAt(intendedIndex), other, mask & ~known);
}

function weigh(intendedIndex: i32, otherIndex: i32, mask: u64): void {
  const intended = fragmentAt(intendedIndex);
  const other = fragmentAt(otherIndex);
  const coplanar = isFrontClear ? 0 : inline.always(coplanarWith(intendedIndex, otherIndex, mask));
  const traits = coplanar !== 0 || ignoresAny ? traitsBetween(intended, other) : 0;
  let inFront: u64 = 0;
  if (!writes(other)) {
    inFront = (laterWins(traits) ? coplanar : 0) | nearerIn(other, intended, mask & ~coplanar, false);
    store<u64>(other, load<u64>(other, BEHIND) | (mask & ~inFront), BEHIND);
  }
  if (traits & R.IGNORED) return;

  const onSeam = isFrontClear || coplanar === mask ? 0 : seamIn(intended, other, mask & ~coplanar);
  const level = traits & (R.FIRST_PULLED | R.SECOND_PULLED | R.ONLY_MEET) ? 0 : coplanar;
  // Codes make no difference to a pixel that a coplanar face fights for, but for an overlay's.
  compareCodes(intended, other, writes(other) ? mask & ~level : mask);
  const inverted = (lesserCodes ^ inFront) & ~equalCodes;
  const disordered = mask & (inverted | equalCodes);
  const rival = (disordered | level) & ~onSeam;
  seam |= disordered & onSeam;

  // The error bound is dear, and is needed only where one more contender would change something.
  const closest = closestIn(intended, other, mask & ~onSeam);
  let open = mask & ~onSeam & ~rival;
  if (open & ~closest & ~coplanar) {
    const couldShow = open & ~visible && !(traitsBetween(intended, other) & R.LOOKS_ALIKE);
    open &= closest | coplanar | (couldShow ? ~visible : 0);
  }
  let contender = rival;
  if (open & ~inFront) contender |= couldTieIn(intended, other, 1, open & ~inFront);
  if (open & inFront) contender |= couldTieIn(intended, other, -1, open & inFront);
  if (contender === 0) return;
  if (traitsBetween(intended, other) & R.ONLY_MEET) {
    seam |= disordered;
    return;
  }
  const passes = lesserCodes | (lastWins ? equalCodes : 0);
  if (!writes(other)) wrong |= rival & (passes ^ inFront);
  atRisk |= contender;
  fighting |= rival;
  inversion |= rival & inverted;
  coplanarRival |= rival & coplanar;
  coplanarContender |= contender & coplanar;
  if (contender & ~visible) visible |= unlikeIn(intended, other, contender & ~visible);
  if (contender & closest) setBytes(CLOSEST_OF, contender & closest, otherIndex);
}

function raise(flag: i32, pixels: u64, judged: u64): void {
  if (pixels === judged) commonFlags |= flag;
  else orBytes(FLAGS_OF, pixels, flag >> FLAG_SHIFT);
}

/** Fills the block's tables. `WRONG` is set only for overlays: the rest follows from each pixel's winner. */
export function judgeBlock(mask: u64): void {
  atRisk = visible = fighting = wrong = seam = inversion = coplanarRival = coplanarContender = 0;
  count(R.BLOCKS_JUDGED, 1);
  findFrontTwo();
  findIntended();
  forgetCodes();
  // Weighed first, the second nearest mostly leaves little for the others.
  for (let step = 0, index = second; step < fragmentCount; step++, index = index + 1 < fragmentCount ? index + 1 : 0) {
    const other = fragmentAt(index);
    for (let rest = load<i32>(other, OWN_KIND) & UNTESTED ? 0 : load<u64>(other, PIXELS); rest !== 0; ) {
      const intended = byteAt(INTENDED_OF, lowestOf(rest));
      const part = isFrontClear ? rest : rest & inline.always(pixelsWith(INTENDED_OF, intended));
      rest &= ~part;
      if (intended !== NONE && intended !== index) weigh(intended, index, part);
    }
  }
  commonFlags = 0;
  fillTable(FLAGS_OF, 0);
  raise(AT_RISK, atRisk, mask);
  raise(VISIBLE, visible, mask);
  raise(FIGHTING, fighting, mask);
  raise(WRONG, wrong, mask);
  raise(SEAM, seam & ~fighting, mask);
  raise(COPLANAR, coplanarRival | (coplanarContender & ~fighting), mask);
  raise(INVERSION, inversion & ~coplanarRival, mask);
}
