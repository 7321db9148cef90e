// A cut destroys surface, so it is made only where the winner can be shown to stand in for the loser in every state.

import { cached, remembered } from '../cached.js';
import { valuesAt } from '../formats/common/attributes.js';
import { verticesOf } from '../formats/common/edit.js';
import { someItem } from '../geometry/bvh.js';
import { boxOf, centroidOf, type Polygon } from '../geometry/polygon.js';
import { cosineOf, mayOverlap, sharedSides } from '../scan/contact.js';
import { BACK, DRAWN_SIDES, FRONT, isOfSheet, isStandIn, objectOf, triangleNumber } from '../scan/faces.js';
import { membersOf } from '../scan/members.js';
import { haveOneArea } from '../scan/order.js';
import { isSeeThrough, statesOf } from '../scan/see-through.js';
import type { SinkReason } from './report.js';
import { bodyOf, type Site } from './site.js';

const motionsOfFacets = cached((_: Site) => new Map<number, string>());

/** A facet moves as one only if all its triangles do. */
function motionOf(site: Site, face: number): string {
  const { faces } = site;
  const own = (member: number): string => site.storedOf(member).motionOf(triangleNumber(faces, member));
  if (!isStandIn(faces, face)) return own(face);
  return remembered(motionsOfFacets(site), faces.patches[face], (first) => {
    const motion = own(first);
    return membersOf(faces, face).every((member) => own(member) === motion) ? motion : `facet ${first}`;
  });
}

/** Whether joints pull a face's corners differently. A vertex put into it would not stay on it in other poses. */
export function bends(site: Site, face: number): boolean {
  const stored = site.storedOf(face);
  const skin = stored.attributes.filter(({ kind }) => kind === 'joints' || kind === 'weights');
  if (skin.length === 0) return false;
  const pulls = verticesOf(stored, triangleNumber(site.faces, face)).map((vertex) => {
    const [joints, weights] = ['joints', 'weights'].map((kind) =>
      skin.flatMap((attribute) => (attribute.kind === kind ? valuesAt(attribute, vertex) : [])),
    );
    return String(joints.flatMap((joint, at) => (weights[at] > 0 ? `${joint}*${weights[at].toFixed(4)}` : [])).sort());
  });
  return pulls[0] !== pulls[1] || pulls[0] !== pulls[2];
}

function isDrawnFromFewerSides({ faces }: Site, winner: number, loser: number): boolean {
  const sidesOf = (face: number): number[] => {
    const { material, cull } = objectOf(faces, face);
    return statesOf(material).map((state, at) => DRAWN_SIDES[at > 0 ? (state.cull ?? cull) : cull]);
  };
  return sidesOf(loser).some((needed) => sidesOf(winner).some((given) => (needed & ~given) !== 0));
}

/** Why the loser may not be cut where a winner covers a polygon of it. Undefined if it may. */
export function reasonAgainstCut(site: Site, winner: number, loser: number, polygon: Polygon): SinkReason | undefined {
  const { faces } = site;
  // A blended face that is quite opaque still writes no depth, and so lets other blended ones through.
  if (objectOf(faces, winner).material.alphaMode === 'blend' || isSeeThrough(faces, winner, polygon))
    return 'see-through';
  if (cosineOf(faces, winner, loser) < 0) return 'two-sided';
  if (isDrawnFromFewerSides(site, winner, loser)) return 'one-sided';
  if (motionOf(site, winner) !== motionOf(site, loser)) return 'moves';
  if (site.mayLeave(faces.owners[winner], faces.owners[loser])) return 'moves';
  if (site.keepParts && bodyOf(site, winner) !== bodyOf(site, loser)) return 'keep-parts';
  if (site.storedOf(loser).staysClosed && !isOfSheet(faces, loser)) return 'closed';
  return site.failures.has(faces.patches[loser]) ? 'cut-showed' : undefined;
}

/**
 * 1 if a loser must go along its own normal to get behind a winner, and else -1. The winner shows on its front, unless
 * they can be seen to fight only on its back. Two like faces back to back are the sides of one sheet, and each keeps its
 * own. So does a winner that shares its side with another face.
 */
export function sinkDirection({ faces, findings }: Site, winner: number, loser: number, polygon: Polygon): number {
  const isOpposed = cosineOf(faces, winner, loser) < 0;
  const sides = sharedSides(faces, winner, loser);
  const [areaOver, areaUnder] = [winner, loser].map((face) => findings.patchAreas[faces.patches[face]]);
  const isSeen = (side: number): boolean =>
    findings.sight.of({ over: winner, under: loser, sides: side, polygon }, centroidOf([polygon])).exposure !==
    'buried';
  const facesLikeWinner = (other: number): boolean =>
    faces.patches[other] !== faces.patches[winner] &&
    cosineOf(faces, winner, other) > 0 &&
    mayOverlap(faces, winner, other);
  const hasOwnSide = (): boolean =>
    isOpposed &&
    (haveOneArea(areaOver, areaUnder) || someItem(faces.bvh, boxOf(centroidOf([polygon])), facesLikeWinner));
  const showsOnBack =
    faces.sides[winner] === BACK ||
    (sides !== FRONT && !hasOwnSide() && (sides === BACK || !isSeen(FRONT)) && isSeen(BACK));
  return isOpposed === showsOnBack ? -1 : 1;
}
