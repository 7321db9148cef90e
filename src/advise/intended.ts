// Holds a changed scene's picture against what the original was meant to show.

import { AT_RISK, BLENDED, COPLANAR, HAS_INTENDED, VANISHED } from '../render/raster/flags.js';
import { type Buffers, type Frame, intendedId } from '../render/report/frame.js';
import { type SceneObject, writesDepth } from '../scene/stage.js';
import { Intent } from './intent.js';
import { renumbering, Swaps } from './swaps.js';
import type { Weave } from './weave.js';

/** A pixel's mark is its intended triangle, with these bits above it. */
const UNDER_GLASS = 1 << 30;
const CONTESTED = 1 << 29;
/** Its surface is lost in the cleared buffer, so which triangle it was is not known. */
const UNKNOWN = 1 << 28;
const TRIANGLE = UNKNOWN - 1;
/** Without these flags, a pixel's mark is its id. */
const UNUSUAL = HAS_INTENDED | BLENDED;

/** What one view should show. It outlives the renderer's buffers, of which only the plan and the numbering stay valid. */
export interface IntendedPicture {
  buffers: Buffers;
  marks: Uint32Array;
  clipped: number;
  intent: Intent;
}

function markOf(buffers: Buffers, pixel: number): number {
  if ((buffers.flags[pixel] & (HAS_INTENDED | VANISHED)) === VANISHED) return UNKNOWN;
  const isUnderGlass = buffers.flags[pixel] & BLENDED && buffers.intendedBlend[pixel] !== 0;
  return intendedId(buffers, pixel) | (isUnderGlass ? UNDER_GLASS : 0);
}

/** In one plane the draw order picks the intended face, and it may pick the wall over its poster. This undoes that. */
function raiseOverlays(
  { scene, owners, flags, intended, contenders }: Buffers,
  marks: Uint32Array,
  intent: Intent,
): void {
  const objectOf = (id: number): SceneObject => scene.objects[owners[id - 1]];
  let last = { id: 0, contender: 0, shows: false };
  for (let pixel = 0; pixel < marks.length; pixel++) {
    if (!(flags[pixel] & COPLANAR)) continue;
    const [id, contender] = [intended[pixel], contenders[pixel]];
    if (id !== last.id || contender !== last.contender) {
      last = {
        id,
        contender,
        shows: writesDepth(objectOf(contender)) && intent.mustShow(objectOf(contender), objectOf(id)),
      };
    }
    if (last.shows) marks[pixel] = (marks[pixel] & ~TRIANGLE) | contender;
  }
}

/** `sibling` is another view of the same objects, whose numbering is shared. */
export function intendedPicture(
  buffers: Frame,
  sibling?: IntendedPicture,
  intent = new Intent(buffers.scene.objects),
): IntendedPicture {
  const { flags } = buffers;
  const marks = buffers.ids.slice();
  for (let pixel = 0; pixel < marks.length; pixel++) {
    if (flags[pixel] & UNUSUAL) marks[pixel] = markOf(buffers, pixel) | (flags[pixel] & AT_RISK ? CONTESTED : 0);
  }
  raiseOverlays(buffers, marks, intent);
  const owners = sibling?.buffers.owners ?? buffers.owners.slice();
  const firstTriangles = sibling?.buffers.firstTriangles ?? buffers.firstTriangles.slice();
  return { buffers: { ...buffers, owners, firstTriangles }, marks, clipped: buffers.report.pixels.clipped, intent };
}

const isGlassAlike = (a: number, b: number): boolean => (a & UNDER_GLASS) === (b & UNDER_GLASS);

/** Whether the glass over a pixel, or the lack of it, is still to be found next to it. */
function isGlassNearby(after: Buffers, mark: number, x: number, y: number): boolean {
  const [width, height] = after.scene.size;
  for (let row = Math.max(y - 1, 0); row <= Math.min(y + 1, height - 1); row++) {
    for (let column = Math.max(x - 1, 0); column <= Math.min(x + 1, width - 1); column++) {
      if (isGlassAlike(markOf(after, row * after.stride + column), mark)) return true;
    }
  }
  return false;
}

/** The last pixel of the plain run that is like the one at `start` in both pictures. Most of the time is spent here. */
function endOfRun({ ids, flags }: Buffers, marks: Uint32Array, start: number): number {
  if (flags[start] & UNUSUAL) return start;
  const [id, mark] = [ids[start], marks[start]];
  let next = start + 1;
  while (next < marks.length && ids[next] === id && marks[next] === mark && !(flags[next] & UNUSUAL)) next++;
  return next - 1;
}

/** Counts the pixels that are covered, but show the background. */
export function countVanished({ flags }: Buffers): number {
  let vanished = 0;
  for (let pixel = 0; pixel < flags.length; pixel++) if (flags[pixel] & VANISHED) vanished++;
  return vanished;
}

/** Counts the pixels that were at risk, and now are not, but are lost in the cleared buffer. */
export function countBlank({ marks }: IntendedPicture, { flags }: Buffers): number {
  let blank = 0;
  for (let pixel = 0; pixel < marks.length; pixel++) {
    if (marks[pixel] & CONTESTED && (flags[pixel] & (VANISHED | AT_RISK)) === VANISHED) blank++;
  }
  return blank;
}

/** Counting stops here. One pixel is enough to refuse a change. */
export const MOST_ALTERED = 1000;

/** Counts the pixels that should now show something else: a surface that came through, was uncovered or is gone. */
export function countAltered(picture: IntendedPicture, after: Buffers, weaves: readonly Weave[] = []): number {
  const { buffers: before, marks } = picture;
  const back = renumbering(after, before);
  const swaps = new Swaps(before, after, weaves, picture.intent);
  let altered = 0;
  for (let pixel = 0; pixel < marks.length && altered < MOST_ALTERED; pixel++) {
    const mark = marks[pixel];
    const now = markOf(after, pixel);
    const shown = back(now & TRIANGLE);
    const isSame = shown === (mark & TRIANGLE);
    const isUnknown = (mark | now) & UNKNOWN;
    const isAsMeant = isSame && (isGlassAlike(mark, now) || mark & CONTESTED);
    if (isUnknown || isAsMeant) {
      pixel = endOfRun(after, marks, pixel);
      continue;
    }
    const x = pixel % after.stride;
    const y = (pixel - x) / after.stride;
    const isExcused = isSame ? isGlassNearby(after, mark, x, y) : swaps.allows(mark & TRIANGLE, shown, x, y);
    if (!isExcused) altered++;
  }
  return altered;
}
