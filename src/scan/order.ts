// Which of several faces in one place should show. The first of these that decides, decides:
//   1. what the user prefers, and then polygon offset;
//   2. a see-through face, over an opaque one;
//   3. an open sheet that lies mostly on solids or on many tiles, over those: a rug;
//   4. a patch that lies mostly within the other, over it: a decal;
//   5. the later one in the file, as a painter would have it.

import { remembered } from '../cached.js';
import { bvhOf, someItem } from '../geometry/bvh.js';
import { log } from '../geometry/math.js';
import { areaOf, boxOf, centroidOf, holds, type Polygon, wallsOf, within } from '../geometry/polygon.js';
import type { Vec3 } from '../geometry/vector.js';
import { groupBy, sumOf } from '../lists.js';
import { pairKey, pairOfKey, type SceneObject } from '../scene/stage.js';
import { slabOf, toleranceBetween } from './contact.js';
import type { FaceSet } from './face-set.js';
import { BACK, type Faces, FRONT, isOfSheet, normalOf, objectOf, triangleOf } from './faces.js';
import { isSeeThrough, isSurelyOpaque } from './see-through.js';

export interface OrderRules {
  /** False where depth is written per pixel, which voids polygon offset. */
  offsetsWork: boolean;
  /** Objects that the user wants to win, each with its place in their list. */
  preferred?: ReadonlyMap<SceneObject, number>;
}

/** A half-set sun is not mostly within the sea, and a sign that overhangs by a quarter is, however it is rounded. */
const MOSTLY_WITHIN = 0.749;
/** Areas within a hundredth of each other are equal, so that rounding does not pick the winner. */
const SAME_AREA = 0.01;
/**
 * A rug lies on at least `count` patches of under half its size. Posters on a wall do too, so as many must either
 * reach out from under it, or they must leave hardly any of it bare.
 */
const TILES = { count: 4, full: 0.9 };
/** In a deeper pile, weighing each pair would cost too much. There the smaller patch is taken to lie within the larger. */
const DEEP = 16;

/** Below 0 if polygon offset pulls `a` in front of `b`, and 0 if it does not order them. */
export function compareOffsets({ polygonOffset: a }: SceneObject, { polygonOffset: b }: SceneObject): number {
  return a.units - b.units || a.factor - b.factor;
}

/** What a patch has in common with another. Each pair has two of these. */
export interface Lying {
  patch: number;
  other: number;
  area: number;
  polygons: Polygon[];
  isSeeThrough: boolean;
}

interface Patches {
  faces: Faces;
  /** By each patch's first face. */
  areas: Float64Array;
  deep: Set<number>;
  /** Room for `lyingsOf`, which leaves it clear. */
  isDone: Uint8Array;
}

export const haveOneArea = (a: number, b: number): boolean => Math.abs(a - b) <= SAME_AREA * Math.max(a, b);

/** By the first face of each patch that some faces are in. */
function patchAreas(faces: Faces, some: Uint32Array): Float64Array {
  const areas = new Float64Array(faces.owners.length);
  for (const owner of new Set(some.map((face) => faces.owners[face]))) {
    for (let face = faces.firstFaces[owner]; face < faces.firstFaces[owner + 1]; face++)
      areas[faces.patches[face]] += areaOf(triangleOf(faces, face));
  }
  return areas;
}

export function patchesAmong(faces: Faces, some: Uint32Array): Patches {
  return { faces, areas: patchAreas(faces, some), deep: new Set(), isDone: new Uint8Array(faces.owners.length) };
}

/** The faces that may overlap one, unless it lies deep in a pile. */
function contactsOf(faces: Faces, touching: FaceSet, face: number): number[] | undefined {
  const triangle = triangleOf(faces, face);
  const found: number[] = [];
  if (!touching.some(face, triangle, (other) => found.push(other) > DEEP)) return found;
  const middle = centroidOf([triangle]);
  let depth = 0;
  const holdsMiddle = (other: number): boolean =>
    holds(slabOf(faces, other, toleranceBetween(faces, face, other)), middle);
  const isDeep = touching.some(face, middle, (other) => holdsMiddle(other) && ++depth > DEEP);
  return isDeep ? undefined : touching.on(face, triangle);
}

/** The pairs of patches that overlap, but for those that only the file's order can decide. It fills `deep`, and tells of every pair. */
export function lyingsOf(
  { faces, areas, deep, isDone }: Patches,
  some: Uint32Array,
  touching: FaceSet,
  onPair = (_earlier: number, _later: number): void => {},
): [Lying, Lying][] {
  const { patches } = faces;
  const pairs = new Map<number, [Lying, Lying]>();
  const areOfAKind = (a: number, b: number): boolean =>
    haveOneArea(areas[patches[a]], areas[patches[b]]) &&
    isSurelyOpaque(objectOf(faces, a).material) &&
    isSurelyOpaque(objectOf(faces, b).material) &&
    isOfSheet(faces, a) === isOfSheet(faces, b);
  for (const face of some) {
    const contacts = contactsOf(faces, touching, face);
    if (contacts) isDone[face] = 1;
    else deep.add(patches[face]);
    for (const other of contacts ?? []) {
      if (isDone[other] || patches[other] === patches[face]) continue;
      onPair(Math.min(patches[face], patches[other]), Math.max(patches[face], patches[other]));
      if (areOfAKind(face, other)) continue;
      const polygon = within(triangleOf(faces, face), slabOf(faces, other, toleranceBetween(faces, face, other)), 0);
      if (polygon.length === 0) continue;
      const key = pairKey(patches[face], patches[other]);
      const lying = (a: number, b: number): Lying => ({
        patch: patches[a],
        other: patches[b],
        area: 0,
        polygons: [],
        isSeeThrough: false,
      });
      const pair = pairs.get(key) ?? [lying(face, other), lying(other, face)];
      pairs.set(key, pair);
      for (const own of pair) {
        own.area += areaOf(polygon);
        own.polygons.push(polygon);
        own.isSeeThrough ||= isSeeThrough(faces, own.patch === patches[face] ? face : other, polygon);
      }
    }
  }
  for (const face of some) isDone[face] = 0;
  return [...pairs.values()];
}

/** About how much of one patch lies on some others. Each part counts for less the more of them lie at its middle. */
function areaOfUnion(faces: Faces, some: Lying[]): number {
  const { patch } = some[0];
  const polygons = some.flatMap((own) => own.polygons);
  const tree = bvhOf(polygons, (polygon) => boxOf(polygon, faces.tolerances[faces.owners[patch]]));
  // A polygon runs round the way of whichever face it was cut from.
  const isWithin = (polygon: Polygon, point: Vec3): boolean =>
    [FRONT, BACK].some((side) => holds(wallsOf(polygon, normalOf(faces, patch, side)), point));
  return sumOf(polygons, (polygon) => {
    const middle = centroidOf([polygon]);
    let layers = 0;
    someItem(tree, boxOf(middle), (at) => isWithin(polygons[at], middle) && ++layers > DEEP);
    return areaOf(polygon) / Math.max(layers, 1);
  });
}

/** Of all that one patch overlaps, what it lies on as a rug does. */
function floorOf({ faces, areas }: Patches, lyings: Lying[]): Lying[] {
  const { patch } = lyings[0];
  if (!isOfSheet(faces, patch)) return [];
  const coversOver = (some: Lying[], share: number): boolean =>
    sumOf(some, ({ area }) => area) > share * areas[patch] && areaOfUnion(faces, some) > share * areas[patch];
  const solids = lyings.filter(({ other }) => !isOfSheet(faces, other));
  const tiles = lyings.filter(({ other }) => areas[other] < areas[patch] / 2);
  const reachOut = tiles.filter(({ other, area }) => area < MOSTLY_WITHIN * areas[other]).length >= TILES.count;
  const isTiled = tiles.length >= TILES.count && coversOver(tiles, reachOut ? 0.5 : TILES.full);
  return [...(coversOver(solids, 0.5) ? solids : []), ...(isTiled ? tiles : [])];
}

/** Those of some pairs' sides that lie as rugs do. It is right for a patch that has all its pairs among them. */
export function rugsAmong(patches: Patches, pairs: [Lying, Lying][]): Set<Lying> {
  return new Set([...groupBy(pairs.flat(), ({ patch }) => patch).values()].flatMap((own) => floorOf(patches, own)));
}

/** The side of a pair that rules 2 to 4 put on top, if they decide. */
export function winnerOf(
  { areas }: Patches,
  [a, b]: [Lying, Lying],
  isRug: (own: Lying) => boolean,
): Lying | undefined {
  const isDecal = ({ patch, other, area }: Lying): boolean =>
    area >= MOSTLY_WITHIN * areas[patch] && areas[patch] < areas[other] && !haveOneArea(areas[patch], areas[other]);
  const deciding = [(own: Lying) => own.isSeeThrough, isRug, isDecal].find((holds) => holds(a) !== holds(b));
  return deciding && (deciding(a) ? a : b);
}

/** For a patch, those that rules 2 to 4 put over it. */
function winnersOver(patches: Patches, pairs: [Lying, Lying][]): Map<number, Lying[]> {
  const rugs = rugsAmong(patches, pairs);
  const winners = pairs.flatMap((pair) => winnerOf(patches, pair, (own) => rugs.has(own)) ?? []);
  return groupBy(winners, ({ other }) => other);
}

/** Below 0 if the first of two patches is on top where their overlap is not weighed, and 0 if only the file decides. */
export function compareUnweighed({ faces, areas }: Patches): (a: number, b: number) => number {
  const known = new Map<number, number[]>();
  const keysOf = (patch: number): number[] => [
    Number(!isSeeThrough(faces, patch, triangleOf(faces, patch))),
    Math.round(log(areas[patch]) / SAME_AREA),
  ];
  return (a, b) => {
    const [first, second] = [remembered(known, a, keysOf), remembered(known, b, keysOf)];
    return first[0] - second[0] || first[1] - second[1];
  };
}

type Winners = ReadonlyMap<number, Pick<Lying, 'patch'>[]>;

/** For a patch, the later ones that only rule 5 puts over it. With no other rule at work, their turns say as much. */
function paintersOver(pairs: Set<number>, winners: Winners): Winners {
  if (winners.size === 0) return winners;
  for (const [other, own] of winners) for (const { patch } of own) pairs.delete(pairKey(patch, other));
  const later = Array.from(pairs, (key) => pairOfKey(key)).map(([other, patch]) => ({ patch, other }));
  return groupBy(later, ({ other }) => other);
}

/**
 * Each patch's place, from the top: in their turns, but each waits for those that must show over it. Where the rules go
 * round in a circle, the painter's gives way.
 */
export function ranksOf(count: number, turns: number[], winners: Winners, painters: Winners = new Map()): Uint32Array {
  const [ranks, turnOf] = [new Uint32Array(count), new Uint32Array(count)];
  for (const [turn, patch] of turns.entries()) turnOf[patch] = turn;
  const [waitsFor, waitsForWinners] = [new Uint32Array(count), new Uint32Array(count)];
  const waiting = new Map<number, { patch: number; isWinner: boolean }[]>();
  for (const over of [winners, painters]) {
    for (const [patch, own] of over) {
      waitsFor[patch] += own.length;
      if (over === winners) waitsForWinners[patch] = own.length;
      for (const above of own) remembered(waiting, above.patch, () => []).push({ patch, isWinner: over === winners });
    }
  }
  let rank = 0;
  /** Then places all that were waiting only for it, of those whose turn has come. */
  const place = (first: number, turn: number): void => {
    const placed = [first];
    for (const patch of placed) {
      if (ranks[patch] > 0) continue;
      ranks[patch] = ++rank;
      for (const next of (waiting.get(patch) ?? []).sort((a, b) => turnOf[a.patch] - turnOf[b.patch])) {
        if (next.isWinner) waitsForWinners[next.patch]--;
        if (--waitsFor[next.patch] === 0 && turnOf[next.patch] <= turn) placed.push(next.patch);
      }
    }
  };
  for (const [turn, patch] of turns.entries()) if (waitsFor[patch] === 0) place(patch, turn);
  for (
    let left = turns.filter((patch) => !ranks[patch]);
    left.length > 0;
    left = left.filter((patch) => !ranks[patch])
  ) {
    const before = rank;
    for (const patch of left) if (waitsForWinners[patch] === 0) place(patch, Infinity);
    if (rank === before) place(left[0], Infinity);
  }
  return ranks;
}

export interface Precedence {
  /** The faces that touch another, each before all that it should show over. */
  order: Uint32Array;
  /** By each of their patches' first face. */
  patchAreas: Float64Array;
}

export function sortByPrecedence(faces: Faces, some: Uint32Array, touching: FaceSet, rules: OrderRules): Precedence {
  const patches = patchesAmong(faces, some);
  const pairs = new Set<number>();
  const lyings = lyingsOf(patches, some, touching, (earlier, later) => pairs.add(pairKey(earlier, later)));
  const winners = winnersOver(patches, lyings);
  const compareDeep = compareUnweighed(patches);
  const others = new Set(some.map((face) => faces.patches[face]).filter((patch) => !patches.deep.has(patch)));
  const turns = [...[...patches.deep].sort((a, b) => compareDeep(a, b) || b - a), ...[...others].sort((a, b) => b - a)];
  const ranks = ranksOf(faces.owners.length, turns, winners, paintersOver(pairs, winners));
  const wishes = faces.objects.map((object) => rules.preferred?.get(object) ?? Number.MAX_SAFE_INTEGER);
  const order = some.toSorted(
    (a, b) =>
      wishes[faces.owners[a]] - wishes[faces.owners[b]] ||
      (rules.offsetsWork ? compareOffsets(objectOf(faces, a), objectOf(faces, b)) : 0) ||
      ranks[faces.patches[a]] - ranks[faces.patches[b]] ||
      b - a,
  );
  return { order, patchAreas: patches.areas };
}
