// Sinks shards, and closes the step around them with a sloping skirt. The rim stays where it was, so each part is as
// closed as before, whatever happens to the others.

import { remembered } from '../cached.js';
import { sinDegrees } from '../geometry/math.js';
import { type Edge, openEdges, signedArea } from '../geometry/outline.js';
import { add, addScaled, cross, dot, lengthOf, scaled, subtract, unit, type Vec3 } from '../geometry/vector.js';
import { normalOf } from '../scan/faces.js';
import { PARALLEL_COSINE } from '../scan/patches.js';
import type { Sinking } from './depths.js';
import { bends } from './permit.js';
import { type Shard, type ShardCorner, skirtOf } from './shard.js';
import type { Site } from './site.js';

/** How far a vertex must go along a unit direction. */
interface Demand {
  way: Vec3;
  length: number;
}

/** The corners in one place that move together. */
interface Knot {
  /** Where it was, as a point of its own. */
  start: Vec3;
  sinking: Sinking;
  down: Demand[];
  /** At the rim, it also moves in from each edge. An upright skirt would lie in the side of a box. */
  inward: Demand[];
  step: Vec3;
  inset: Vec3;
}

/** Faces that meet more sharply than about a right angle would take too long a step together. */
const JOINING_COSINE = -0.2;
/** An inset that folds a triangle is halved so many times, and then dropped. */
const MOST_HALVINGS = 5;
/** A triangle keeps at least this share of its area. */
const LEAST_AREA = 0.1;
const PASSES = 4;

/** About the least step that meets all demands, by projecting onto each in turn. It is `most` long at most. */
function stepFor(demands: readonly Demand[], most: number): Vec3 {
  let step: Vec3 = [0, 0, 0];
  for (let pass = 0; pass < PASSES; pass++)
    for (const { way, length } of demands) step = addScaled(step, way, Math.max(length - dot(step, way), 0));
  // At a sharp tip the passes end far short, and a step against a demand would make its skirt overhang.
  for (const { way } of demands) step = addScaled(step, way, Math.max(-dot(step, way), 0));
  return scaled(step, Math.min(1, most / (lengthOf(step) || 1)));
}

interface Sinker {
  shard: Shard;
  normal: Vec3;
  knots: Knot[];
  /** Those of its edges that get a skirt. */
  rim: number[];
}

function sinkersOf(site: Site, shards: readonly Shard[]): Sinker[] {
  const byPlace = new Map<Vec3, Knot[]>();
  return shards.map((shard) => {
    const sinking = shard.sinking as Sinking;
    const normal = normalOf(site.faces, shard.sheet.faces[0]);
    const way = scaled(normal, sinking.direction);
    const knots = shard.points.map(({ at }) => {
      const here = remembered(byPlace, at, (): Knot[] => []);
      const joins = (knot: Knot): boolean =>
        knot.sinking.direction === sinking.direction &&
        knot.sinking.level === sinking.level &&
        knot.down.every((demand) => dot(demand.way, way) > JOINING_COSINE);
      const knot = here.find(joins) ?? { start: [...at], sinking, down: [], inward: [], step: at, inset: at };
      if (knot.down.length === 0) here.push(knot);
      const isKnown = knot.down.some((demand) => dot(demand.way, way) > 1 - 1e-9 && demand.length >= sinking.depth);
      if (!isKnown) knot.down.push({ way, length: sinking.depth });
      return knot;
    });
    return { shard, normal, knots, rim: [] };
  });
}

/** Whether an inset turns a floor over, or makes a skirt overhang. */
function folds({ knots, normal, rim }: Sinker): boolean {
  if (!knots.some(({ inset }) => inset.some(Boolean))) return false;
  const starts = knots.map(({ start }) => start);
  const ends = knots.map(({ start, inset }) => add(start, inset));
  const area = signedArea(starts, normal);
  const overhangs = (edge: number): boolean => {
    const next = (edge + 1) % 3;
    const halves = [
      [starts[edge], starts[next], ends[next]],
      [starts[edge], ends[next], ends[edge]],
    ];
    return halves.some((half) => signedArea(half, normal) < -1e-9 * area);
  };
  return signedArea(ends, normal) < LEAST_AREA * area || rim.some(overhangs);
}

function unfold(sinkers: readonly Sinker[]): void {
  for (let halvings = 0, folded = sinkers.filter(folds); folded.length > 0; folded = sinkers.filter(folds)) {
    const share = halvings++ < MOST_HALVINGS ? 0.5 : 0;
    for (const knot of new Set(folded.flatMap(({ knots }) => knots))) knot.inset = scaled(knot.inset, share);
  }
}

/** The floors and skirts that take the place of one body's sunk shards, and how far they are from where it was. */
export function dent(site: Site, shards: readonly Shard[]): { shards: Shard[]; moved: number } {
  const sinkers = sinkersOf(site, shards);
  const rim = openEdges(
    sinkers.flatMap((sinker) =>
      [0, 1, 2].map((edge) => {
        const ends: Edge = [sinker.knots[edge].start, sinker.knots[(edge + 1) % 3].start];
        return Object.assign(ends, { sinker, corners: [edge, (edge + 1) % 3] });
      }),
    ),
  );
  for (const { 0: from, 1: to, sinker, corners } of rim) {
    sinker.rim.push(corners[0]);
    const way = unit(cross(sinker.normal, subtract(to, from)));
    for (const corner of corners) sinker.knots[corner].inward.push({ way, length: sinker.shard.sinking?.step ?? 0 });
  }
  // In a face that bends, a vertex stays true to its joints only at a corner.
  const pinned = new Set(sinkers.flatMap(({ shard, knots }) => (bends(site, shard.sheet.faces[0]) ? knots : [])));
  const knots = new Set(sinkers.flatMap((sinker) => sinker.knots));
  const isFlat = ({ down }: Knot): boolean => down.every(({ way }) => dot(way, down[0].way) > PARALLEL_COSINE);
  // The share of an inset that leads away from the surface: none on one plane, and the sine of a degree on a flat patch.
  const strayOf = (knot: Knot): number => (knot.down.length === 1 ? 0 : isFlat(knot) ? sinDegrees(1) : 1);
  for (const knot of knots) {
    knot.step = stepFor(knot.down, site.room);
    const spare = isFlat(knot) ? site.room : site.room - lengthOf(knot.step);
    knot.inset = stepFor(pinned.has(knot) ? [] : knot.inward, Math.min(2 * knot.sinking.step, spare));
  }
  unfold(sinkers);

  const places = new Map(Array.from(knots, (knot) => [knot, add(add(knot.start, knot.step), knot.inset)]));
  const sunk = ({ shard, knots: own }: Sinker, corner: number): ShardCorner => ({
    at: places.get(own[corner]) as Vec3,
    corner: shard.points[corner].corner,
    from: shard.points[corner].at,
  });
  const floors = sinkers.map((sinker) => ({
    ...sinker.shard,
    points: [0, 1, 2].map((corner) => sunk(sinker, corner)),
  }));
  const skirts = rim.flatMap(({ sinker, corners }) =>
    skirtOf(
      sinker.shard.sheet,
      corners.map((corner) => sinker.shard.points[corner]),
      corners.map((corner) => sunk(sinker, corner)),
    ),
  );
  const movedOf = (knot: Knot): number => lengthOf(knot.step) + strayOf(knot) * lengthOf(knot.inset);
  return { shards: [...floors, ...skirts], moved: [...knots].reduce((most, knot) => Math.max(most, movedOf(knot)), 0) };
}
