import { codeSpacing } from '../depth/format.js';
import { looksUnlike } from '../material/look.js';
import {
  AT_RISK,
  COPLANAR,
  COVERED,
  FIGHTING,
  GLAZED,
  INVERSION,
  RESOLVED,
  SEAM,
  VANISHED,
  VISIBLE,
  WRONG,
} from '../raster/flags.js';
import { clearRank, type Job } from '../raster/job.js';
import { pairKey } from '../scene/stage.js';
import type { Fragment } from './fragment.js';
import { lightOn, over, packColor } from './paint.js';
import { areCoplanar, comparePull, isOnSeam } from './relations.js';

/** Where two planes meet exactly at the centre, their slopes decide, and not the draw order. */
function isNearer(a: Fragment, b: Fragment): boolean {
  if (a.q !== b.q) return a.q < b.q;
  return (a.surface.q.perX - b.surface.q.perX || a.surface.q.perY - b.surface.q.perY) < 0;
}

/** The premultiplied colour that a fragment which writes no depth lays over a pixel. */
function glazeOf(fragment: Fragment, x: number, y: number): number {
  const { color } = fragment;
  fragment.paint.colorAt(x, y, color);
  const alpha = fragment.object.material.alphaMode === 'blend' ? Math.min(Math.max(color[3], 0), 1) : 1;
  const bytes = packColor(color, lightOn(fragment.surface));
  let glaze = Math.round(255 * alpha) << 24;
  for (let shift = 0; shift < 24; shift += 8) glaze |= Math.round(((bytes >> shift) & 255) * alpha) << shift;
  return glaze;
}

/** Judges one pixel from its fragments. This is the definition of every count. One instance serves a whole pass. */
export class Judge {
  /** The pixel's fragments in draw order: the first `count` of these. */
  readonly fragments: Fragment[] = [];
  count = 0;

  flags = 0;
  /** What the depth buffer holds at the end, and who wrote it. */
  rank = 0.5;
  winner: Fragment | undefined;
  shown: Fragment | undefined;
  intended: Fragment | undefined;
  closestContender: Fragment | undefined;
  glaze = 0;
  trueGlaze = 0;

  /** The farthest that a GPU could put the intended surface, once that is needed. */
  private farLimit = Number.NaN;
  private readonly job: Job;
  private readonly ignored: ReadonlySet<number>;
  private readonly lastWins: boolean;

  constructor(job: Job, ignored: ReadonlySet<number>) {
    this.job = job;
    this.ignored = ignored;
    this.lastWins = job.settings.compare === 'less-equal';
  }

  judge(x: number, y: number): void {
    this.flags = this.count === 0 ? 0 : COVERED | RESOLVED;
    this.closestContender = undefined;
    this.trueGlaze = 0;
    this.replay(x, y);
    this.intended = this.findIntended(x, y);
    if (this.intended !== undefined) this.weighOthers(this.intended, x, y);
    if (this.flags & GLAZED) this.glazeTruly(x, y);
    if ((this.glaze | this.trueGlaze) === 0) this.flags &= ~GLAZED;
  }

  isIgnored(a: Fragment, b: Fragment): boolean {
    return this.ignored.size > 0 && this.ignored.has(pairKey(a.surface.draw.index, b.surface.draw.index));
  }

  /** Draws the pixel as the GPU does. */
  private replay(x: number, y: number): void {
    this.rank = clearRank(this.job);
    this.winner = undefined;
    this.shown = undefined;
    this.glaze = 0;
    for (let at = 0; at < this.count; at++) {
      const fragment = this.fragments[at];
      const passesTie = this.winner === undefined ? this.job.drawsClearCode : this.lastWins;
      fragment.relation = fragment.object.depthTest ? 'clear' : 'untested';
      fragment.side = -1;
      fragment.passed =
        !fragment.object.depthTest || fragment.rank < this.rank || (passesTie && fragment.rank === this.rank);
      if (!fragment.writes) this.flags |= GLAZED;
      if (!fragment.passed) continue;
      if (fragment.writes) {
        this.rank = fragment.rank;
        this.winner = fragment;
        this.shown = fragment;
        this.glaze = 0;
      } else {
        this.glaze = over(glazeOf(fragment, x, y), this.glaze);
        if (this.winner === undefined || fragment.object.material.alphaMode !== 'blend') this.shown = fragment;
      }
    }
    if (this.count > 0 && this.shown === undefined) this.flags |= VANISHED;
  }

  /** The nearest fragment that writes depth; among coplanar ones, the one that an exact buffer would keep. */
  private findIntended(x: number, y: number): Fragment | undefined {
    let nearest: Fragment | undefined;
    for (let at = 0; at < this.count; at++) {
      const fragment = this.fragments[at];
      if (fragment.writes && (nearest === undefined || isNearer(fragment, nearest))) nearest = fragment;
    }
    if (nearest === undefined) return undefined;
    let intended: Fragment | undefined;
    for (let at = 0; at < this.count; at++) {
      const fragment = this.fragments[at];
      if (fragment !== nearest) {
        if (!fragment.writes || !areCoplanar(this.job.view, nearest.surface, fragment.surface, x, y)) continue;
      }
      const pull = intended === undefined ? -1 : comparePull(fragment, intended);
      if (pull < 0 || (pull === 0 && this.lastWins)) intended = fragment;
    }
    return intended;
  }

  private weighOthers(intended: Fragment, x: number, y: number): void {
    let rivals = 0;
    let contenders = 0;
    let closestGap = Infinity;
    intended.relation = 'intended';
    this.farLimit = Number.NaN;

    for (let at = 0; at < this.count; at++) {
      const other = this.fragments[at];
      if (other === intended || !other.object.depthTest) continue;
      const found = this.weigh(intended, other, x, y);
      if (found & FIGHTING) rivals |= found;
      else contenders |= found;
      if ((found & AT_RISK) === 0) continue;
      if (!((rivals | contenders) & VISIBLE) && looksUnlike(intended.paint.pointAt(x, y), other.paint.pointAt(x, y)))
        contenders |= VISIBLE;
      const gap = Math.abs(other.q - intended.q);
      if (gap < closestGap) {
        closestGap = gap;
        this.closestContender = other;
      }
    }
    if (rivals === 0) {
      this.flags |= contenders;
      return;
    }
    if (rivals & COPLANAR) rivals &= ~INVERSION;
    this.flags |= rivals | (contenders & VISIBLE) | (this.winner === intended ? 0 : WRONG);
  }

  /** Sets the other fragment's relation and side, and returns the flags that it alone would give the pixel. */
  private weigh(intended: Fragment, other: Fragment, x: number, y: number): number {
    const coplanar = areCoplanar(this.job.view, intended.surface, other.surface, x, y);
    const pull = coplanar ? comparePull(other, intended) : 0;
    let side = 1;
    if (!other.writes) side = coplanar ? pull || (this.lastWins ? -1 : 1) : other.q < intended.q ? -1 : 1;
    other.side = side;
    if (this.isIgnored(intended, other)) {
      other.relation = 'ignored';
      return 0;
    }

    // Above 0 when the codes are strictly in the right order.
    const lead = side * (other.rank - intended.rank);
    if (!coplanar && isOnSeam(intended.surface, other.surface, x, y)) {
      other.relation = 'seam';
      return lead <= 0 ? SEAM : 0;
    }
    const kind = coplanar ? COPLANAR : 0;
    if (lead <= 0 || (coplanar && pull === 0)) {
      other.relation = 'rival';
      const passes = other.rank < intended.rank || (this.lastWins && other.rank === intended.rank);
      const wrong = !other.writes && passes !== side < 0 ? WRONG : 0;
      return AT_RISK | FIGHTING | kind | wrong | (lead < 0 ? INVERSION : 0);
    }
    if (side > 0 && Number.isNaN(this.farLimit)) this.farLimit = intended.bound.limit(x, y, 1);
    const limit = side > 0 ? this.farLimit : intended.bound.limit(x, y, -1);

    // One GPU gives both surfaces the same unit of offset, so their overshoots come together or not at all.
    const overshoot = Math.min(side * (other.bound.overshoot - intended.bound.overshoot), 0);
    if (side * (other.bound.limit(x, y, -side) - limit) + overshoot > codeSpacing(this.job.format, limit)) return 0;
    other.relation = 'contender';
    return AT_RISK | kind;
  }

  private glazeTruly(x: number, y: number): void {
    for (let at = 0; at < this.count; at++) {
      const fragment = this.fragments[at];
      if (fragment === this.intended) this.trueGlaze = 0;
      else if (!fragment.writes && fragment.side < 0) this.trueGlaze = over(glazeOf(fragment, x, y), this.trueGlaze);
    }
  }
}
