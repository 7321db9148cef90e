// The patches that are mended together: those of a spot, and all that lie beneath it.

import { DisjointSets } from '../geometry/disjoint-sets.js';
import { within } from '../geometry/polygon.js';
import { groupBy } from '../lists.js';
import { roundingBetween, slabOf, toleranceBetween } from '../scan/contact.js';
import { objectOf, triangleNumber } from '../scan/faces.js';
import type { Findings } from '../scan/find.js';
import type { Overlap } from '../scan/measure.js';
import type { Piece } from '../scan/piece.js';
import { isIgnored } from '../scan/showing.js';
import type { Mesh } from '../scene/model.js';

/** Gives the pile that a face is in, or -1. */
export type Piles = (face: number) => number;

/** The overlaps that repeat, in other users of a shared mesh, a fault that it has by itself. All then get one mend. */
function repeatsOf({ faces, overlaps }: Findings, targets: readonly Overlap[], bodies: readonly number[]): Overlap[] {
  const isOwn = ({ pieces: [{ over, under }] }: Overlap): boolean =>
    bodies[faces.owners[over]] === bodies[faces.owners[under]];
  const keyOf = ({ over, under }: Piece): string =>
    `${triangleNumber(faces, faces.patches[over])} ${triangleNumber(faces, faces.patches[under])} ${objectOf(faces, over).origin?.primitive}`;
  const meshOf = ({ pieces }: Overlap): Mesh => objectOf(faces, pieces[0].under).mesh;
  const faults = new Map(
    Array.from(groupBy(targets.filter(isOwn), meshOf), ([mesh, own]) => [
      mesh,
      new Set(own.flatMap(({ pieces }) => pieces.map(keyOf))),
    ]),
  );
  return overlaps.filter((overlap) => isOwn(overlap) && faults.get(meshOf(overlap))?.has(keyOf(overlap.pieces[0])));
}

export function pilesOf(findings: Findings, targets: readonly Overlap[], bodies: readonly number[]): Piles {
  const { faces, rules, touching, deep } = findings;
  const { patches } = faces;
  const sets = new DisjointSets(patches.length);
  const isMember = new Uint8Array(patches.length);
  const join = (over: number, under: number): void => {
    sets.join(patches[over], patches[under]);
    isMember[patches[over]] = isMember[patches[under]] = 1;
  };
  for (const { pieces } of new Set([...targets, ...repeatsOf(findings, targets, bodies)])) {
    for (const { over, under, polygon } of pieces) {
      join(over, under);
      for (const other of deep.has(over) ? touching.on(over, polygon) : []) {
        if (sets.find(patches[other]) === sets.find(patches[over])) continue;
        const slab = slabOf(faces, other, toleranceBetween(faces, over, other));
        const overlaps = within(polygon, slab, roundingBetween(faces, over, other) / 2).length > 0;
        if (overlaps && !isIgnored(faces, rules, over, other)) join(over, other);
      }
    }
  }
  return (face) => (isMember[patches[face]] ? sets.find(patches[face]) : -1);
}
