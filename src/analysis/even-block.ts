import { codeSpacing, depthCode } from '../depth/format.js';
import { isUniform, looksUnlike } from '../material/look.js';
import { BLOCK } from '../raster/constants.js';
import { AT_RISK, FIGHTING, INVERSION, RESOLVED, VISIBLE, WRONG } from '../raster/flags.js';
import { isCoverageOnly, type Job } from '../raster/job.js';
import type { Planes } from '../raster/layout.js';
import type { Triangle } from '../raster/triangle.js';
import type { Fragment } from './fragment.js';
import type { Gatherer } from './gather.js';
import type { Judge } from './judge.js';
import { COPLANAR_COSINE, coplanarTolerance, cosineBetween } from './relations.js';
import type { ScreenPlane } from './surface.js';

/** From a block's centre to its outermost pixels. */
const REACH = 3.5;
/** A decision for a whole block needs this much room, as a share of the values, so float64 rounding cannot undo it. */
const ROOM = 1e-11;

/** How far the difference of two planes strays, over a block, from its value at the centre. */
function sway(a: ScreenPlane, b: ScreenPlane): number {
  return REACH * (Math.abs(a.perX - b.perX) + Math.abs(a.perY - b.perY));
}

/** Whether there are several layers, each an ordinary triangle of its own that covers all that is contested. */
function isCoveredByAll({ found, count, contested }: Gatherer, block: number): boolean {
  for (let at = 0; at < count; at++) {
    const { triangle, upperMask, lowerMask } = found[at];
    if (triangle.deferred || (at > 0 && triangle.source === found[at - 1].triangle.source)) return false;
    if (upperMask !== contested[2 * block] || lowerMask !== contested[2 * block + 1]) return false;
  }
  return count > 1;
}

/**
 * A short cut for the commonest large fight: layers that all cover a block, in one order, with no seam and nothing
 * coplanar. The geometry is then judged once for the block, and only the codes pixel by pixel. It gives what `Judge`
 * gives, and declines whatever it cannot be sure of.
 */
export class EvenBlock {
  /** How many blocks it has settled. */
  settled = 0;
  private job!: Job;
  private judge!: Judge;
  private applies = false;
  private intended!: Fragment;
  private closest!: Fragment;
  private sharedFlags = 0;
  /** The triangles, other than the intended one, of which one has the least key at each pixel. */
  private readonly challengers: Triangle[] = [];
  private challengerCount = 0;

  beginPass(job: Job, judge: Judge): void {
    this.job = job;
    this.judge = judge;
    this.applies =
      !job.exact && !isCoverageOnly(job) && job.pass.mapping === undefined && job.pass.ranges === undefined;
  }

  /** Whether the gathered block is even. If so, `settle` may write its pixels. */
  accepts(gatherer: Gatherer, block: number, left: number, top: number): boolean {
    const x = left + REACH;
    const y = top + REACH;
    if (!this.applies || !isCoveredByAll(gatherer, block) || !this.findOrder(gatherer, x, y)) return false;
    if (!this.isApart(gatherer) || !this.isSureContender(this.closest) || !this.findLook(gatherer, left, top))
      return false;
    this.findChallengers(gatherer, x, y);
    this.settled++;
    return true;
  }

  /** Writes the verdicts of a row's contested pixels, which are the bits of `mask`. `first` is the pixel (left, y). */
  settle({ depth, ids, flags, truth, rivals }: Planes, first: number, mask: number, left: number, y: number): void {
    const { job, sharedFlags, challengers, challengerCount } = this;
    const { triangle } = this.intended;
    const { direction, format } = job;
    const id = triangle.source + 1;
    const rival = this.closest.triangle.source + 1;
    const rowKey = triangle.rowKey(y);
    for (let column = 0; column < BLOCK; column++) {
      if (((mask >> column) & 1) === 0) continue;
      const pixel = first + column;
      const stored = depth[pixel];
      let fight = 0;
      // The stored code is the front one, so any other code is behind it.
      if (ids[pixel] !== id) {
        const own = depthCode(format, direction * triangle.keyAt(left + column, rowKey));
        fight = FIGHTING | WRONG | (own === stored ? 0 : INVERSION);
      } else {
        for (let at = 0; at < challengerCount && fight === 0; at++) {
          const key = challengers[at].keyAt(left + column, challengers[at].rowKey(y));
          if (depthCode(format, direction * key) === stored) fight = FIGHTING;
        }
      }
      flags[pixel] |= sharedFlags | fight;
      truth[pixel] = id;
      rivals[pixel] = rival;
    }
  }

  /** Finds the nearest two at the centre, if the block lies within every layer's own range of distances. */
  private findOrder(gatherer: Gatherer, x: number, y: number): boolean {
    for (let at = 0; at < gatherer.count; at++) {
      const fragment = gatherer.found[at];
      gatherer.describe(fragment);
      const { q, minQ, maxQ, isLine } = fragment.surface;
      fragment.q = q.at(x, y);
      const reach = REACH * (Math.abs(q.perX) + Math.abs(q.perY)) - 0.1 * ROOM * Math.abs(fragment.q);
      if (isLine || fragment.q - reach < minQ || fragment.q + reach > maxQ) return false;
      if (at === 0) {
        this.intended = fragment;
      } else if (fragment.q < this.intended.q) {
        this.closest = this.intended;
        this.intended = fragment;
      } else if (at === 1 || fragment.q < this.closest.q) {
        this.closest = fragment;
      }
    }
    return true;
  }

  /** Whether those two stay the nearest, and every layer stays off the first one's plane and seams. */
  private isApart({ found, count }: Gatherer): boolean {
    const { intended, closest } = this;
    const front = intended.surface;
    const room = ROOM * Math.abs(intended.q);
    // No layer's q is greater in size than this, so a gap in q is at least clearance / size times as wide in space.
    const size = this.job.view.orthographic
      ? 1
      : -intended.q + REACH * (Math.abs(front.q.perX) + Math.abs(front.q.perY));
    for (let at = 0; at < count; at++) {
      const other = found[at];
      if (other === intended) continue;
      const { surface } = other;
      const swing = sway(surface.q, front.q);
      const gap = other.q - intended.q - swing - room;
      if (gap <= swing / REACH || this.judge.isIgnored(intended, other)) return false;
      const apart = (gap * Math.min(front.clearance, surface.clearance)) / size;
      if (apart <= coplanarTolerance(front, surface) && Math.abs(cosineBetween(front, surface)) >= COPLANAR_COSINE)
        return false;
      if (other !== closest && other.q - closest.q <= sway(surface.q, closest.surface.q) + room) return false;
    }
    return true;
  }

  /** Whether one step and the two rounding bounds alone span the gap, all over the block. */
  private isSureContender(other: Fragment): boolean {
    const { intended, job } = this;
    const gap = other.q - intended.q + sway(other.surface.q, intended.surface.q) + ROOM * Math.abs(intended.q);
    const depthGap = intended.surface.draw.projection.slope * gap + other.bound.offset - intended.bound.offset;
    return depthGap + 1e-14 < codeSpacing(job.format, 0) + other.bound.rounding + intended.bound.rounding;
  }

  private findLook({ found, count }: Gatherer, x: number, y: number): boolean {
    const { intended } = this;
    if (!isUniform(intended.object)) return false;
    let unsure = false;
    for (let at = -1; at < count; at++) {
      const other = at < 0 ? this.closest : found[at];
      if (other === intended) continue;
      if (!isUniform(other.object)) {
        unsure = true;
      } else if (looksUnlike(intended.paint.pointAt(x, y), other.paint.pointAt(x, y))) {
        this.sharedFlags = RESOLVED | AT_RISK | VISIBLE;
        if (this.isSureContender(other)) return true;
        unsure = true;
      }
    }
    this.sharedFlags = RESOLVED | AT_RISK;
    return !unsure;
  }

  /** Rounding keeps order, so a key plane that lies behind another all over the block can be left out. */
  private findChallengers({ found, count }: Gatherer, x: number, y: number): void {
    let best = this.closest;
    for (let at = 0; at < count; at++) {
      const { triangle } = found[at];
      found[at].key = triangle.rowKey(y) + triangle.slopeX * (x - triangle.originX);
    }
    for (let at = 0; at < count; at++) if (found[at] !== this.intended && found[at].key < best.key) best = found[at];
    this.challengerCount = 0;
    for (let at = 0; at < count; at++) {
      const { triangle, key } = found[at];
      const swing =
        REACH * (Math.abs(triangle.slopeX - best.triangle.slopeX) + Math.abs(triangle.slopeY - best.triangle.slopeY));
      if (found[at] !== this.intended && key - best.key <= swing + ROOM)
        this.challengers[this.challengerCount++] = triangle;
    }
  }
}
