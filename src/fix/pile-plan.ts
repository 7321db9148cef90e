// What becomes of each face of one pile. Losers are cut or sunk. Where they have no room, the winners are raised.

import { mat4 } from 'gl-matrix';
import { areaOf } from '../geometry/polygon.js';
import { sumOf } from '../lists.js';
import { isStandIn, objectOf, triangleOf } from '../scan/faces.js';
import { type Claimed, type Claims, fileFacesOf } from './claims.js';
import { MOST_LEVELS, type Sinking, setDepths, sinkingsOf } from './depths.js';
import type { Refusal } from './report.js';
import { isTooCoarse, type Site } from './site.js';

export interface PatchPlan {
  patch: number;
  /** Its faces as they are searched. */
  searched: number[];
  /** Those of the file that change, and that leave more to do than to go. */
  claimed: Claimed[];
  sinkings: Sinking[];
  refusal?: Refusal;
}

/** What the piles of a model share. */
export interface Layers {
  /** From the top down, and from the bottom up. */
  down: Claims;
  up(): Claims;
  /** Hears of each face that is cut, and says whether it simply goes. */
  onCut(claimed: Claimed): boolean;
  isGone(face: number): boolean;
}

/** To pass through a face that crosses is worth this share of not moving at all. */
const CROSSING_COST = 0.01;

function refusalOf(site: Site, face: number): Refusal | undefined {
  const { faces, failures } = site;
  const { obstacle } = site.storedOf(face);
  if (obstacle) return { reason: 'extension', extension: obstacle };
  // A matrix that flattens its mesh cannot be undone.
  const isFlattened = mat4.determinant(objectOf(faces, face).matrix) === 0;
  if (isFlattened || (failures.get(faces.patches[face]) ?? 0) > 1) return { reason: 'unsafe' };
  return isTooCoarse(site, face) ? { reason: 'limit' } : undefined;
}

/** Gives each plan its sinkings, and lets it cover those that follow. */
function sinkAll(site: Site, claims: Claims, plans: Iterable<PatchPlan>, covers: (plan: PatchPlan) => boolean): void {
  const above = new Map<number, Sinking[]>();
  for (const plan of plans) {
    plan.sinkings = sinkingsOf(
      site,
      claims,
      plan.claimed.flatMap(({ sunk }) => sunk),
      above,
    );
    above.set(plan.patch, plan.sinkings);
    if (covers(plan) || plan.sinkings.some(({ level }) => level < MOST_LEVELS))
      for (const face of plan.searched) claims.covers.add(face);
  }
}

function lowered(site: Site, { down, onCut }: Layers, patches: number[][]): PatchPlan[] {
  const plans: PatchPlan[] = [];
  let shows = false;
  // Each patch is claimed only once those above it cover.
  function* claimInTurn(): Iterable<PatchPlan> {
    for (const searched of patches) {
      const refusal = refusalOf(site, searched[0]);
      const plan: PatchPlan = { patch: site.faces.patches[searched[0]], searched, claimed: [], sinkings: [], refusal };
      shows = refusal !== undefined;
      for (const face of refusal ? [] : fileFacesOf(site, searched)) {
        const claimed = down.of(face);
        shows ||= claimed.rest.length > 0;
        // A patch that winds on can lie on itself.
        if (claimed.rest.length > 0 && !isStandIn(site.faces, searched[0])) down.covers.add(face);
        if (claimed.cut.length > 0 ? !onCut(claimed) : claimed.sunk.length > 0) plan.claimed.push(claimed);
      }
      plans.push(plan);
      yield plan;
    }
  }
  sinkAll(site, down, claimInTurn(), () => shows);
  return plans;
}

/** The same cuts, but each face is raised off those that would have sunk under it. */
function raised(site: Site, { up, isGone }: Layers, lower: readonly PatchPlan[]): PatchPlan[] {
  const plans: PatchPlan[] = [];
  const wouldSink = new Set(lower.flatMap(({ patch, sinkings }) => (sinkings.length > 0 ? patch : [])));
  function* claimInTurn(): Iterable<PatchPlan> {
    for (const own of lower.toReversed()) {
      const known = new Map(own.claimed.map((claimed) => [claimed.face, claimed]));
      const claimed = Array.from(fileFacesOf(site, own.searched), (face) => {
        const whole = { face, cut: [], sunk: [], rest: isGone(face) ? [] : [triangleOf(site.faces, face)] };
        return up().raised(known.get(face) ?? whole);
      });
      plans.push({ ...own, claimed: claimed.filter(({ cut, sunk }) => cut.length + sunk.length > 0) });
      yield plans[plans.length - 1];
    }
  }
  sinkAll(site, up(), claimInTurn(), ({ patch }) => wouldSink.has(patch));
  for (const { sinkings } of plans) for (const sinking of sinkings) sinking.isRaised = true;
  return plans;
}

/** The plans, and how far a point that is cut may end from the surface. */
export function planPile(site: Site, layers: Layers, patches: number[][]): { plans: PatchPlan[]; drift: number } {
  const { faces } = site;
  const down = lowered(site, layers, patches);
  const drift = down.reduce((most, { patch }) => Math.max(most, layers.down.drifts.get(patch) ?? 0), 0);
  const settled = (plans: PatchPlan[]): { plans: PatchPlan[]; drift: number; cost: number } => {
    const sinkings = plans.flatMap((plan) => plan.sinkings);
    // What stands in for a face that is cut may itself move.
    const standing = plans.flatMap((plan) => (layers.down.standing.has(plan.patch) ? plan.sinkings : []));
    setDepths(
      site,
      plans.flatMap((plan) => (plan.refusal ? [] : plan.sinkings)),
      site.room - (standing.length > 0 ? drift : 0),
    );
    const costOf = ({ parts, depth, isCrossed }: Sinking): number =>
      (depth === 0 ? 1 : isCrossed ? CROSSING_COST : 0) * sumOf(parts, ({ polygon }) => areaOf(polygon));
    const farthest = standing.reduce((most, { depth }) => Math.max(most, drift + depth), drift);
    return { plans, drift: farthest, cost: sumOf(sinkings, costOf) };
  };
  const sunk = settled(down);
  const isDeep = down.some(({ sinkings }) => sinkings.some(({ level }) => level >= MOST_LEVELS));
  if (sunk.cost < faces.scale.plainArea * CROSSING_COST || isDeep) return sunk;
  const lifted = settled(raised(site, layers, down));
  return lifted.cost < sunk.cost ? lifted : sunk;
}
