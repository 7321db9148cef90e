// Judges one pixel from its fragments. This is the definition of a verdict, and the SIMD judge is held to it.

import { codeSpacing } from '../../depth/format.js';
import { looksUnlike } from '../../scene/material/look.js';
import { over, overlayColor } from '../fragment/blend.js';
import * as FLAG from '../raster/flags.js';
import type { Job } from '../raster/job.js';
import type { PassContext } from '../raster/pass.js';
import type { Fragment } from './fragment.js';
import { onlyMeet } from './meeting.js';
import { areCoplanar, comparePull, isIgnored, isOnSeam } from './relations.js';
import { type Drawn, replay } from './replay.js';

export interface Verdict {
  flags: number;
  drawn: Drawn;
  intended: Fragment | undefined;
  closestContender: Fragment | undefined;
  /** The colour of the overlays that belong in front. */
  intendedBlend: number;
}

/** Where two planes meet exactly at the centre, their slopes decide, and not the draw order. */
function isNearer(a: Fragment, b: Fragment): boolean {
  if (a.q !== b.q) return a.q < b.q;
  const [first, second] = [a.face.surface.q, b.face.surface.q];
  return first.perX === second.perX ? first.perY < second.perY : first.perX < second.perX;
}

/** Of two coplanar fragments, whether an exact buffer would keep the one that is drawn later. */
const laterWins = (job: Job, pull: number): boolean => pull < 0 || (pull === 0 && job.lastWins);

/** The nearest fragment that writes depth; among coplanar ones, the one that an exact buffer would keep. */
function findIntended(job: Job, fragments: readonly Fragment[], x: number, y: number): Fragment | undefined {
  let nearest: Fragment | undefined;
  for (const fragment of fragments)
    if (fragment.writes && (!nearest || isNearer(fragment, nearest))) nearest = fragment;
  if (!nearest) return undefined;
  let intended: Fragment | undefined;
  for (const fragment of fragments) {
    if (!fragment.writes) continue;
    if (fragment !== nearest && !areCoplanar(job.view, nearest.face.surface, fragment.face.surface, x, y)) continue;
    if (!intended || laterWins(job, comparePull(fragment.face, intended.face))) intended = fragment;
  }
  return intended;
}

/** Whether some conforming GPU could bring two codes together. `side` is 1 if `other` is behind, and else -1. */
function couldTie(job: Job, intended: Fragment, other: Fragment, side: number, x: number, y: number): boolean {
  const [own, others] = [intended.face.bound, other.face.bound];
  const limit = own.limit(x, y, side);
  // One GPU gives both surfaces the same unit of offset, so their overshoots come together or not at all.
  const overshoot = Math.min(side * (others.overshoot - own.overshoot), 0);
  return !(side * (others.limit(x, y, -side) - limit) + overshoot > codeSpacing(job.format, limit));
}

/** Sets the other fragment's relation and side, and returns the flags that it alone would give the pixel. */
function weigh({ job, ignored }: PassContext, intended: Fragment, other: Fragment, x: number, y: number): number {
  const [own, others] = [intended.face.surface, other.face.surface];
  const coplanar = areCoplanar(job.view, own, others, x, y);
  const pull = coplanar ? comparePull(other.face, intended.face) : 0;
  other.isInFront = !other.writes && (coplanar ? laterWins(job, pull) : other.q < intended.q);
  if (isIgnored(ignored, intended.face, other.face)) {
    other.relation = 'ignored';
    return 0;
  }

  const side = other.isInFront ? -1 : 1;
  // Above 0 when the codes are strictly in the right order.
  const lead = side * (other.rank - intended.rank);
  if ((!coplanar && isOnSeam(own, others, x, y)) || onlyMeet(job.view, own, others)) {
    other.relation = 'seam';
    return lead <= 0 ? FLAG.SEAM : 0;
  }
  const atRisk = FLAG.AT_RISK | (coplanar ? FLAG.COPLANAR : 0);
  if (lead <= 0 || (coplanar && pull === 0)) {
    other.relation = 'rival';
    const passes = other.rank < intended.rank || (job.lastWins && other.rank === intended.rank);
    const isWrong = !other.writes && passes !== other.isInFront;
    return atRisk | FLAG.FIGHTING | (isWrong ? FLAG.WRONG : 0) | (lead < 0 ? FLAG.INVERSION : 0);
  }
  if (!couldTie(job, intended, other, side, x, y)) return 0;
  other.relation = 'contender';
  return atRisk;
}

function weighOthers(
  context: PassContext,
  fragments: readonly Fragment[],
  verdict: Verdict,
  x: number,
  y: number,
): void {
  const intended = verdict.intended as Fragment;
  let byRivals = 0;
  let byOthers = 0;
  let isVisible = false;
  let closestGap = Infinity;
  intended.relation = 'intended';
  for (const other of fragments) {
    if (other === intended || !other.isTested) continue;
    const flags = weigh(context, intended, other, x, y);
    if (flags & FLAG.FIGHTING) byRivals |= flags;
    else byOthers |= flags;
    if (!(flags & FLAG.AT_RISK)) continue;
    isVisible ||= looksUnlike(intended.face.paint.pointAt(x, y), other.face.paint.pointAt(x, y));
    const gap = Math.abs(other.q - intended.q);
    if (gap >= closestGap) continue;
    closestGap = gap;
    verdict.closestContender = other;
  }
  // A fight has one cause.
  if (byRivals & FLAG.COPLANAR) byRivals &= ~FLAG.INVERSION;
  if (byRivals !== 0 && verdict.drawn.winner !== intended) byRivals |= FLAG.WRONG;
  verdict.flags |= (byRivals || byOthers) | (isVisible ? FLAG.VISIBLE : 0);
}

/** `fragments` are in draw order. */
export function judgePixel(context: PassContext, fragments: readonly Fragment[], x: number, y: number): Verdict {
  const drawn = replay(context.job, fragments, x, y);
  const intended = findIntended(context.job, fragments, x, y);
  const verdict: Verdict = { flags: 0, drawn, intended, closestContender: undefined, intendedBlend: 0 };
  if (fragments.length === 0) return verdict;
  for (const fragment of fragments) {
    fragment.relation = fragment.isTested ? 'clear' : 'untested';
    fragment.isInFront = !fragment.writes;
  }
  if (intended) weighOthers(context, fragments, verdict, x, y);
  for (const fragment of fragments) {
    if (fragment === intended) verdict.intendedBlend = 0;
    else if (fragment.isInFront)
      verdict.intendedBlend = over(overlayColor(fragment.face.paint, x, y), verdict.intendedBlend);
  }

  verdict.flags |= FLAG.COVERED | (drawn.shown ? 0 : FLAG.VANISHED);
  if (drawn.blend !== 0 || verdict.intendedBlend !== 0) verdict.flags |= FLAG.BLENDED;
  if (verdict.flags & (FLAG.AT_RISK | FLAG.VANISHED) || drawn.shown !== intended) verdict.flags |= FLAG.HAS_INTENDED;
  return verdict;
}
