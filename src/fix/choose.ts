// Whether each spot is cut, lifted or left.

import type { Stored } from '../formats/common/edit.js';
import { itemBox } from '../geometry/bvh.js';
import { boxesMeet, boxOf } from '../geometry/polygon.js';
import { subtract, type Vec3 } from '../geometry/vector.js';
import { groupBy } from '../lists.js';
import { crosses, sharedSides } from '../scan/contact.js';
import { objectOf, triangleNumber } from '../scan/faces.js';
import type { Findings } from '../scan/find.js';
import { isSeeThrough } from '../scan/order.js';
import type { Piece } from '../scan/pieces.js';
import type { FoundSpot } from '../scan/spot.js';

export const LIFT_REASONS = {
  'see-through': 'the winner is masked or see-through, so a cut would show',
  'one-sided': 'the winner is drawn from one side only, so a cut would show from the other',
  moves: 'animations, joints or morph targets can move them apart',
  'keep-parts': '--keep-parts leaves separate nodes whole',
  'beside-lift': 'one of the two is lifted off another face',
  'cut-showed': 'a cut changed the picture',
};
export type LiftReason = keyof typeof LIFT_REASONS;

export interface Choosing {
  findings: Findings;
  bodies: readonly number[];
  storedOf(face: number): Stored;
  keepParts: boolean;
  /** For each attempt that failed its proof, the places where it did. */
  flaws: readonly (readonly Vec3[])[];
}

/** In how many attempts the picture went wrong on one of a spot's faces. */
export function failuresAt(
  { findings: { faces }, flaws }: Pick<Choosing, 'findings' | 'flaws'>,
  { overlap }: FoundSpot,
): number {
  const isOnSpot = (place: Vec3): boolean => {
    const box = boxOf(subtract(place, faces.origin), faces.scale.plainWidth);
    return overlap.pieces.some(
      ({ over, under }) => boxesMeet(box, itemBox(faces.bvh, over)) || boxesMeet(box, itemBox(faces.bvh, under)),
    );
  };
  return flaws.filter((places) => places.some(isOnSpot)).length;
}

function reasonAgainstCut(
  { findings: { faces }, bodies, storedOf, keepParts }: Choosing,
  { over, under }: Piece,
): LiftReason | undefined {
  const winner = objectOf(faces, over);
  const materials = [winner.material, ...Object.values(winner.material.variants ?? {})];
  if (materials.some((material) => isSeeThrough({ material }))) return 'see-through';
  if (sharedSides(faces, under, over) !== faces.sides[under]) return 'one-sided';
  if (storedOf(over).motionOf(triangleNumber(faces, over)) !== storedOf(under).motionOf(triangleNumber(faces, under)))
    return 'moves';
  return keepParts && bodies[faces.owners[over]] !== bodies[faces.owners[under]] ? 'keep-parts' : undefined;
}

/** The same spot, with its winner and loser swapped. */
export function turned({ spot, overlap, ...rest }: FoundSpot): FoundSpot {
  const pieces = overlap.pieces.map((piece) => ({ ...piece, over: piece.under, under: piece.over }));
  return { ...rest, spot: { ...spot, objects: [spot.objects[1], spot.objects[0]] }, overlap: { ...overlap, pieces } };
}

/** Where two faces pass through each other, either may give up the strip in which they fight. This picks one that can. */
export function withCuttableLoser(choosing: Choosing, found: FoundSpot): FoundSpot {
  const { pieces } = found.overlap;
  const isCuttable = (some: Piece[]): boolean => some.every((piece) => !reasonAgainstCut(choosing, piece));
  if (isCuttable(pieces) || !pieces.some(({ over, under }) => crosses(choosing.findings.faces, over, under)))
    return found;
  const other = turned(found);
  return isCuttable(other.overlap.pieces) ? other : found;
}

/** The spots that must be lifted, each with its reason. The others can be cut. */
export function chooseLifts(choosing: Choosing, spots: readonly FoundSpot[]): Map<FoundSpot, LiftReason> {
  const { patchOf } = choosing.findings;
  const lifted = new Map<FoundSpot, LiftReason>();
  for (const spot of spots) {
    let reason: LiftReason | undefined;
    for (const piece of spot.overlap.pieces) reason ??= reasonAgainstCut(choosing, piece);
    reason ??= failuresAt(choosing, spot) > 0 ? 'cut-showed' : undefined;
    if (reason) lifted.set(spot, reason);
  }
  if (lifted.size === 0) return lifted;

  // A cut edge meets the winner only while both stay in their plane.
  const uses = spots.flatMap((spot) =>
    Array.from(new Set(spot.overlap.pieces.flatMap(({ over, under }) => [patchOf(over), patchOf(under)])), (patch) => ({
      patch,
      spot,
    })),
  );
  const byPatch = groupBy(uses, ({ patch }) => patch);
  // A map's walk reaches the entries that are added during it.
  for (const { overlap } of lifted.keys()) {
    for (const { over } of overlap.pieces) {
      for (const { spot } of byPatch.get(patchOf(over)) ?? []) if (!lifted.has(spot)) lifted.set(spot, 'beside-lift');
      byPatch.delete(patchOf(over));
    }
  }
  return lifted;
}
