// One round of mending: from a scan's spots to the edits that remove them.

import type { Editor, Edits, Stored } from '../formats/common/edit.js';
import { lengthOf } from '../geometry/vector.js';
import { groupBy } from '../lists.js';
import type { Findings } from '../scan/find.js';
import type { FoundSpot } from '../scan/spot.js';
import type { Mesh } from '../scene/model.js';
import { type Choosing, chooseLifts, type LiftReason, turned, withCuttableLoser } from './choose.js';
import { cutSheets } from './cut.js';
import { editsOf } from './edits.js';
import { gapOf, liftSpots } from './lift.js';
import { bodiesOf } from './shard.js';
import { sheetsOf } from './sheets.js';
import { stitch } from './stitch.js';

export interface SpotMend {
  found: FoundSpot;
  /** Left out for a cut. The height is that over the loser, in the model's units. */
  lift?: { reason: LiftReason; height: number };
}

export interface Round {
  edits: Edits;
  /** The edits are of faults that a shared mesh has by itself, and go to all of its users. */
  everywhere: boolean;
  steps: SpotMend[];
  /** The faces that move, with how far. */
  moved: Map<number, number>;
}

/** Of the spots that shared meshes have by themselves: those of one user of each mesh, and the repeats in the other users. */
function ownFaults(
  { faces }: Findings,
  spots: readonly FoundSpot[],
  bodies: readonly number[],
): { first: FoundSpot[]; repeats: FoundSpot[] } {
  const users = groupBy(faces.objects, ({ origin }) => `${origin?.mesh} ${origin?.primitive}`);
  // Users in other poses have other meshes, and need not have the fault.
  const shared = new Set<Mesh>(
    [...users.values()].flatMap(([{ mesh, origin }, ...others]) =>
      origin && others.length > 0 && others.every((other) => other.mesh === mesh) ? mesh : [],
    ),
  );
  const bodyOf = (face: number): number => bodies[faces.owners[face]];
  const own = spots.filter(
    ({ objects, exposed: { piece } }) =>
      objects.every(({ mesh }) => shared.has(mesh)) && bodyOf(piece.over) === bodyOf(piece.under),
  );
  const first = [...groupBy(own, ({ objects }) => objects[0].origin?.mesh).values()].flatMap((ofMesh) =>
    [...groupBy(ofMesh, ({ exposed }) => bodyOf(exposed.piece.over)).values()].reduce((a, b) =>
      b.length > a.length ? b : a,
    ),
  );
  const [chosen, faults] = [new Set(first), new Set(first.map(({ spot }) => spot.fault))];
  return { first, repeats: own.filter((found) => !chosen.has(found) && faults.has(found.spot.fault)) };
}

/** With `ownFirst`, a round mends only the faults that shared meshes have by themselves, if there are any. */
export async function planRound(
  findings: Findings,
  all: readonly FoundSpot[],
  editor: Editor,
  options: Pick<Choosing, 'keepParts' | 'flaws'> & { ownFirst: boolean },
): Promise<Round> {
  const { faces } = findings;
  const bodies = bodiesOf(faces);
  const { first, repeats } = ownFaults(findings, options.ownFirst ? all : [], bodies);
  const everywhere = first.length > 0;
  const chosen = everywhere ? first : all;

  const stored: Stored[] = [];
  for (const { exposed } of chosen) {
    const { piece } = exposed;
    for (const owner of [faces.owners[piece.over], faces.owners[piece.under]])
      stored[owner] ??= await editor.storedOf(faces.objects[owner]);
  }
  const storedOf = (face: number): Stored => stored[faces.owners[face]];
  const choosing = { ...options, findings, bodies, storedOf };
  const spots = chosen.map((found) => withCuttableLoser(choosing, found));
  const reasons = chooseLifts(choosing, spots);
  const { lifts, steps: moves } = liftSpots(findings, [...reasons.keys()], bodies);
  const pieces = spots.flatMap((spot) => (reasons.has(spot) ? [] : spot.overlap.pieces));
  const cuts = cutSheets(
    faces,
    sheetsOf(findings, pieces, storedOf, (face) => moves.has(face)),
  );
  const edits = editsOf(faces, stitch(faces, cuts, bodies, everywhere), moves);

  const steps = spots.map((found): SpotMend => {
    const reason = reasons.get(found);
    if (!reason) return { found };
    const gap = gapOf(findings, lifts, found.overlap.pieces[0]);
    return { found: gap < 0 ? turned(found) : found, lift: { reason, height: Math.abs(gap) } };
  });
  const byFault = new Map(repeats.length > 0 ? steps.map(({ found, lift }) => [found.spot.fault, lift]) : []);
  const moved = new Map(Array.from(moves, ([face, own]) => [face, Math.max(...own.map((step) => lengthOf(step)))]));
  return {
    edits,
    everywhere,
    moved,
    steps: [...steps, ...repeats.map((found) => ({ found, lift: byFault.get(found.spot.fault) }))],
  };
}
