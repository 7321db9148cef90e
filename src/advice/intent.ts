// Holds a changed scene's picture against what the original was meant to show.

import { areCoplanar, isOnSeam } from '../analysis/relations.js';
import { AT_RISK, BLENDED, HAS_INTENDED, VANISHED } from '../raster/flags.js';
import { distanceOf, ScreenPlane, Surface } from '../raster/surface.js';
import { type Buffers, intendedId, surfaceLoader } from '../report/frame.js';
import { FLOAT32_EPSILON } from '../scene/math.js';
import type { SceneObject } from '../scene/stage.js';
import { isDecalOn, liesOver } from './shape.js';

/** A pixel's mark is its intended triangle, with these bits above it. */
const UNDER_GLASS = 1 << 30;
const CONTESTED = 1 << 29;
/** Its surface is lost in the cleared buffer, so which triangle it was is not known. */
const UNKNOWN = 1 << 28;
const TRIANGLE = UNKNOWN - 1;

/** What one view should show. It outlives the renderer's buffers, of which only the plan and the numbering stay valid. */
export interface Intent {
  buffers: Buffers;
  marks: Uint32Array;
}

function markOf(buffers: Buffers, pixel: number): number {
  if ((buffers.flags[pixel] & (HAS_INTENDED | VANISHED)) === VANISHED) return UNKNOWN;
  const glazed = buffers.flags[pixel] & BLENDED && buffers.intendedBlend[pixel] !== 0;
  return intendedId(buffers, pixel) | (glazed ? UNDER_GLASS : 0);
}

/** `sibling` is another view of the same objects, whose numbering is shared. */
export function intentOf(buffers: Buffers, sibling?: Intent): Intent {
  const { flags } = buffers;
  const marks = buffers.ids.slice();
  for (let pixel = 0; pixel < marks.length; pixel++) {
    if (flags[pixel] & (HAS_INTENDED | BLENDED))
      marks[pixel] = markOf(buffers, pixel) | (flags[pixel] & AT_RISK ? CONTESTED : 0);
  }
  const owners = sibling?.buffers.owners ?? buffers.owners.slice();
  const firstTriangles = sibling?.buffers.firstTriangles ?? buffers.firstTriangles.slice();
  return { buffers: { ...buffers, owners, firstTriangles }, marks };
}

/** A triangle of one picture. Neighbouring pixels mostly share it, so it is set up only when it changes. */
class Face {
  readonly surface = new Surface();
  private readonly edges = [new ScreenPlane(), new ScreenPlane(), new ScreenPlane()];
  private readonly buffers: Buffers;
  private readonly load: ReturnType<typeof surfaceLoader>;
  private id = 0;

  constructor(buffers: Buffers) {
    this.buffers = buffers;
    this.load = surfaceLoader(buffers);
  }

  get object(): SceneObject {
    return this.buffers.scene.objects[this.surface.draw.index];
  }

  /** False for id 0, which is no triangle. */
  select(id: number): boolean {
    if (id === 0 || id === this.id) return id !== 0;
    this.id = id;
    this.load(this.surface, id);
    this.edges.forEach((edge, corner) => {
      this.surface.interpolate(this.buffers.plan.view, +(corner === 0), +(corner === 1), +(corner === 2), edge);
    });
    return true;
  }

  /** Whether it covers a pixel's centre however its vertices round and snap, and wherever the planes cut it. */
  surelyCovers(x: number, y: number): boolean {
    const { plan, scene } = this.buffers;
    const { view } = plan;
    const { surface } = this;
    const pixelSize = view.rayStepX * (view.orthographic ? 1 : distanceOf(view, surface.qAt(x, y)));
    const rounding = (4 * FLOAT32_EPSILON * surface.draw.placement.coordinateSize) / pixelSize;
    const margin = 2 / (1 << scene.depth.subpixelBits) + Math.min(rounding, 2);
    return this.edges.every(
      (edge) => edge.at(x, y) > margin * Math.sqrt(edge.perX * edge.perX + edge.perY * edge.perY),
    );
  }
}

/** Returns a function from one picture's triangle ids to the other's, where 0 is a triangle that is gone. */
function renumbering(from: Buffers, to: Buffers): (id: number) => number {
  if (from.scene.objects.length === to.scene.objects.length) return (id) => id;
  const indices = new Map(to.scene.objects.map(({ name }, index) => [name, index]));
  const shifts = from.scene.objects.map(({ name }, index) => {
    const other = indices.get(name);
    return other === undefined ? -Infinity : to.firstTriangles[other] - from.firstTriangles[index];
  });
  return (id) => id && Math.max(id + shifts[from.owners[id - 1]], 0);
}

/** Returns a test of whether a pixel may show another triangle than it did. Both ids are in the old numbering. */
function swapJudge(before: Buffers, after: Buffers): (was: number, is: number, x: number, y: number) => boolean {
  const forward = renumbering(before, after);
  const [old, oldNow, fresh, freshThen] = [new Face(before), new Face(after), new Face(after), new Face(before)];
  const isMoved = (then: Face, now: Face): boolean =>
    then.object.matrix.some((value, at) => value !== now.object.matrix[at]);

  /** Which of two faces in one plane shows is the very thing that a fix decides, but it must not bury the overlay. */
  const mayWinPlane = (isKept: boolean): boolean =>
    !isKept ||
    old.object === freshThen.object ||
    (old.object.cull !== oldNow.object.cull && !isDecalOn(old.object, freshThen.object)) ||
    old.object.mesh !== oldNow.object.mesh ||
    liesOver(freshThen.object, old.object) ||
    (isMoved(old, oldNow) && !isMoved(freshThen, fresh));
  const decided = new Map<number, boolean>();

  return (was, is, x, y) => {
    const isKept = old.select(was) && oldNow.select(forward(was));
    const isShown = freshThen.select(is) && fresh.select(forward(is));
    if (was !== 0 && isShown) {
      if (areCoplanar(before.plan.view, old.surface, freshThen.surface, x, y)) {
        const key = old.surface.draw.index * before.scene.objects.length + freshThen.surface.draw.index;
        if (!decided.has(key)) decided.set(key, mayWinPlane(isKept));
        if (decided.get(key)) return true;
      } else if (isOnSeam(old.surface, freshThen.surface, x, y)) return true;
      else if (isKept && old.object !== freshThen.object) {
        const wasBehind = freshThen.surface.qAt(x, y) > old.surface.qAt(x, y);
        const isInFront = fresh.surface.qAt(x, y) < oldNow.surface.qAt(x, y);
        if (wasBehind && isInFront && oldNow.surelyCovers(x, y)) return false;
      }
    }
    // Otherwise only an outline may have shifted: by rounding, or with an object that was moved.
    const hasShifted = (then: Face, now: Face, tested: Face): boolean =>
      !tested.surelyCovers(x, y) || (then.object.material.alphaMode === 'mask' && isMoved(then, now));
    return (isKept && hasShifted(old, oldNow, oldNow)) || (isShown && hasShifted(freshThen, fresh, freshThen));
  };
}

/** Whether the glass over a pixel, or the lack of it, is still to be found next to it. */
function isGlassNearby(after: Buffers, mark: number, x: number, y: number): boolean {
  const [width, height] = after.scene.size;
  for (let row = Math.max(y - 1, 0); row <= Math.min(y + 1, height - 1); row++) {
    for (let column = Math.max(x - 1, 0); column <= Math.min(x + 1, width - 1); column++) {
      if (((markOf(after, row * after.stride + column) ^ mark) & UNDER_GLASS) === 0) return true;
    }
  }
  return false;
}

/** The last pixel of the unjudged run that is like the one at `start` in both pictures. Most of the time is spent here. */
function endOfRun({ ids, flags }: Buffers, marks: Uint32Array, start: number): number {
  const marked = HAS_INTENDED | BLENDED;
  if (flags[start] & marked) return start;
  const [id, mark, last] = [ids[start], marks[start], marks.length - 1];
  let pixel = start;
  while (pixel < last && ((ids[pixel + 1] ^ id) | (marks[pixel + 1] ^ mark) | (flags[pixel + 1] & marked)) === 0)
    pixel++;
  return pixel;
}

/** Counts the pixels that were at risk, and now are not, but are lost in the cleared buffer. */
export function countBlank({ marks }: Intent, { flags }: Buffers): number {
  let blank = 0;
  for (let pixel = 0; pixel < marks.length; pixel++) {
    if (marks[pixel] & CONTESTED && (flags[pixel] & (VANISHED | AT_RISK)) === VANISHED) blank++;
  }
  return blank;
}

/** Counting stops here. One pixel is enough to refuse a change. */
export const MOST_ALTERED = 1000;

/** Counts the pixels that should now show something else: a surface that came through, was uncovered or is gone. */
export function countAltered({ buffers: before, marks }: Intent, after: Buffers): number {
  const back = renumbering(after, before);
  const maySwap = swapJudge(before, after);
  let altered = 0;
  for (let pixel = 0; pixel < marks.length && altered < MOST_ALTERED; pixel++) {
    const mark = marks[pixel];
    const now = markOf(after, pixel);
    const is = back(now & TRIANGLE);
    const isSame = is === (mark & TRIANGLE);
    if ((mark | now) & UNKNOWN || (isSame && (((mark ^ now) & UNDER_GLASS) === 0 || mark & CONTESTED))) {
      pixel = endOfRun(after, marks, pixel);
      continue;
    }
    const x = pixel % after.stride;
    const y = (pixel - x) / after.stride;
    if (!(isSame ? isGlassNearby(after, mark, x, y) : maySwap(mark & TRIANGLE, is, x, y))) altered++;
  }
  return altered;
}
