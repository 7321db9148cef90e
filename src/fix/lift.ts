// Lifts whole planar patches off the faces beneath them, and stretches the faces that are joined to them.

import { heightOver, type Plane, planeThrough } from '../geometry/polygon.js';
import { addScaled, cornerOf, dot, type Vec3 } from '../geometry/vector.js';
import { groupBy } from '../lists.js';
import { crosses, PARALLEL_COSINE, toleranceBetween } from '../scan/contact.js';
import { BACK, type Faces, FRONT, normalOf } from '../scan/faces.js';
import type { Findings } from '../scan/find.js';
import type { Piece } from '../scan/pieces.js';
import type { FoundSpot } from '../scan/spot.js';

/** A layer is this many tolerances high. */
const LAYER = 10;
/** No short step lifts two faces that point nearly against each other. */
const OPPOSED_COSINE = -0.9;

export interface Lift {
  side: number;
  height: number;
  /** The planes of the faces beneath that it dips through. Lifted evenly, it would only cross them elsewhere. */
  floors: Map<number, Plane>;
}

export interface Lifting {
  /** By each lifted patch's first face. */
  lifts: Map<number, Lift>;
  /** For each face that moves, the step of each of its corners. */
  steps: Map<number, Vec3[]>;
}

/** What one lifted face asks of a vertex. */
interface Demand {
  patch: number;
  normal: Vec3;
  height: number;
  /** How far the vertex lies under a floor. */
  dip: number;
}

/** Each winner goes one layer above the highest that it covers. Among equals it takes the lowest free layer, or a row of tiles would climb like stairs. */
function liftsOf({ faces, order, patchOf, areTied }: Findings, spots: readonly FoundSpot[]): Map<number, Lift> {
  const ranks = new Uint32Array(faces.owners.length);
  for (const [rank, face] of order.entries()) ranks[face] = rank;
  const lowestFirst = spots
    .flatMap(({ overlap, exposed }) =>
      overlap.pieces.map((piece) => ({ ...piece, side: piece.sides === FRONT + BACK ? exposed.side : piece.sides })),
    )
    .sort((a, b) => ranks[b.over] - ranks[a.over]);
  const lifts = new Map<number, Lift>();
  for (const [patch, pieces] of groupBy(lowestFirst, ({ over }) => patchOf(over))) {
    const own: Lift = { side: pieces[0].side, height: 0, floors: new Map() };
    const layer =
      LAYER * pieces.reduce((most, { over, under }) => Math.max(most, toleranceBetween(faces, over, under)), 0);
    const taken: number[] = [];
    for (const { over, under } of pieces) {
      const normal = normalOf(faces, over, own.side);
      const lower = heightAlong(normal, faces, under, lifts.get(patchOf(under)));
      if (areTied(over, under)) taken.push(lower);
      else own.height = Math.max(own.height, lower + layer);
      if (!crosses(faces, over, under)) continue;
      const side = dot(normal, normalOf(faces, under)) > 0 ? FRONT : BACK;
      own.floors.set(patchOf(under), planeThrough(cornerOf(faces.corners, 9 * under), normalOf(faces, under, side)));
    }
    for (const lower of taken.sort((a, b) => a - b))
      if (Math.abs(own.height - lower) < 0.99 * layer) own.height = lower + layer;
    lifts.set(patch, own);
  }
  return lifts;
}

/** How far a face's lift takes it along a normal that is parallel to its own. */
function heightAlong(normal: Vec3, faces: Faces, face: number, lift: Lift | undefined): number {
  return lift ? Math.sign(dot(normal, normalOf(faces, face, lift.side))) * lift.height : 0;
}

/** How far the lifts put a piece's winner over its loser. Below 0 where the loser has gone higher. */
export function gapOf({ faces, patchOf }: Findings, lifts: Lifting['lifts'], { over, under }: Piece): number {
  const own = lifts.get(patchOf(over)) as Lift;
  const lower = patchOf(under) === patchOf(over) ? undefined : lifts.get(patchOf(under));
  return own.height - heightAlong(normalOf(faces, over, own.side), faces, under, lower);
}

/** About the least step that meets all demands, by projecting onto each in turn. */
function stepFor(demands: readonly Demand[]): Vec3 {
  let step: Vec3 = [0, 0, 0];
  for (let pass = 0; pass < 4; pass++) {
    for (const { normal, height, dip } of demands)
      step = addScaled(step, normal, Math.max(height + dip - dot(step, normal), 0));
  }
  return step;
}

/** Whether one step of a vertex can serve two faces. Layers of one plane need a vertex each. */
function canShareStep(lead: Demand, other: Demand, isPinned: boolean): boolean {
  const cosine = dot(other.normal, lead.normal);
  const isAroundBend = cosine < PARALLEL_COSINE && !isPinned;
  return other.patch === lead.patch || (cosine > OPPOSED_COSINE && (other.height === lead.height || isAroundBend));
}

export function liftSpots(findings: Findings, spots: readonly FoundSpot[], bodies: readonly number[]): Lifting {
  const { faces, patchOf } = findings;
  const lifts = liftsOf(findings, spots);
  const losers = new Set(spots.flatMap(({ overlap }) => overlap.pieces.map(({ under }) => patchOf(under))));
  const lifted = new Set(Array.from(lifts.keys(), (patch) => bodies[faces.owners[patch]]));
  const owners = [...faces.objects.keys()].filter((owner) => lifted.has(bodies[owner]));
  const steps: Lifting['steps'] = new Map();

  for (const body of groupBy(owners, (owner) => bodies[owner]).values()) {
    const own = body.flatMap((owner) =>
      Array.from(
        { length: faces.firstFaces[owner + 1] - faces.firstFaces[owner] },
        (_, at) => faces.firstFaces[owner] + at,
      ),
    );
    const placesOf = (face: number): string[] => [0, 3, 6].map((at) => String(cornerOf(faces.corners, 9 * face + at)));
    const demands = new Map<string, Demand[]>();
    // Where a loser has the same vertex, it keeps the body closed, and the other faces stay with it.
    const pinned = new Set<string>();
    const xs = new Set<number>();
    for (const face of own) {
      const patch = patchOf(face);
      const lift = faces.sides[face] === 0 ? undefined : lifts.get(patch);
      if (losers.has(patch)) for (const place of placesOf(face)) pinned.add(place);
      if (!lift) continue;
      placesOf(face).forEach((place, corner) => {
        const point = cornerOf(faces.corners, 9 * face + 3 * corner);
        const dip = Math.max(0, ...Array.from(lift.floors.values(), (floor) => -heightOver(floor, point)));
        const demand = { patch, normal: normalOf(faces, face, lift.side), height: lift.height, dip };
        demands.get(place)?.push(demand) ?? demands.set(place, [demand]);
      });
      for (const at of [0, 3, 6]) xs.add(faces.corners[9 * face + at]);
    }
    for (const face of own.filter((other) => [0, 3, 6].some((at) => xs.has(faces.corners[9 * other + at])))) {
      const moves = placesOf(face).map((place) => {
        const all = demands.get(place) ?? [];
        const mine = all.find(({ patch }) => patch === patchOf(face));
        const lead = mine ?? (pinned.has(place) ? undefined : all[0]);
        return stepFor(lead ? all.filter((other) => canShareStep(lead, other, pinned.has(place))) : []);
      });
      if (moves.flat().some(Boolean)) steps.set(face, moves);
    }
  }
  return { lifts, steps };
}
