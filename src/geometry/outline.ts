// From the open edges of a flat region to its rings, and from those to triangles. A point is known by its identity.

import earcut, { refine } from 'earcut';
import { groupBy, largestOf, sumOf } from '../lists.js';
import { bvhOf, someItem } from './bvh.js';
import { boxOf, holds, wallsOf } from './polygon.js';
import { cross, distanceBetween, distanceToSegment, dot, subtract, unit, type Vec3 } from './vector.js';

export type Edge = readonly [from: Vec3, to: Vec3];
/** Counter-clockwise about its region's normal, or clockwise for a hole. */
export type Ring = Vec3[];

export const edgesOf = (ring: readonly Vec3[]): Edge[] => ring.map((from, at) => [from, ring[(at + 1) % ring.length]]);

/** The edges that no other runs against. */
export function openEdges<Own extends Edge>(edges: readonly Own[]): Own[] {
  const open = new Set<Own>();
  const byEnds = new Map<Vec3, Map<Vec3, Own[]>>();
  for (const edge of edges) {
    const [from, to] = edge;
    const twin = byEnds.get(to)?.get(from)?.pop();
    if (twin) open.delete(twin);
    if (twin || from === to) continue;
    const own = byEnds.get(from) ?? new Map<Vec3, Own[]>();
    byEnds.set(from, own.set(to, [...(own.get(to) ?? []), edge]));
    open.add(edge);
  }
  return [...open];
}

/** It rises with the angle by which a path turns left, from -2 to 2. */
function leftTurn(before: Vec3, at: Vec3, after: Vec3, normal: Vec3): number {
  const [coming, going] = [unit(subtract(at, before)), unit(subtract(after, at))];
  return (dot(cross(coming, going), normal) < 0 ? -1 : 1) * (1 - dot(coming, going));
}

/** Where several rings meet in a point, each keeps to its own side, so none crosses another. */
export function ringsOf(edges: readonly Edge[], normal: Vec3): Ring[] {
  const leaving = groupBy(edges, ([from]) => from);
  const unused = new Set(edges);
  const rings: Ring[] = [];
  for (const first of unused) {
    const ring: Ring = [];
    for (let edge = first; unused.delete(edge); ) {
      const [from, to]: Edge = edge;
      const ways = (leaving.get(to) ?? []).filter((way) => way === first || unused.has(way));
      ring.push(from);
      edge = ways.length > 1 ? largestOf(ways, ([, next]) => 3 + leftTurn(from, to, next, normal)) : (ways[0] ?? first);
    }
    rings.push(ring);
  }
  return rings;
}

/** A ring without the corners that lie within `slack` of a straight run, by Douglas and Peucker's method. */
export function straightened(ring: Ring, slack: number): Ring {
  const start = ring.indexOf(largestOf(ring, (point) => distanceBetween(point, ring[0])));
  const path = [...ring.slice(start), ...ring.slice(0, start + 1)];
  const isKept = path.map((_, at) => at === 0);
  const runs = [[0, ring.length]];
  for (const [from, to] of runs) {
    let [farthest, most] = [-1, slack];
    for (let at = from + 1; at < to; at++) {
      const distance = distanceToSegment(path[at], path[from], path[to]);
      if (distance > most) [farthest, most] = [at, distance];
    }
    if (farthest < 0) continue;
    isKept[farthest] = true;
    runs.push([from, farthest], [farthest, to]);
  }
  // The farthest corner of a side that is parallel to the run may be one in its middle.
  const corners = path.filter((_, at) => isKept[at]);
  let wasIdle = false;
  return corners.filter((point, at) => {
    // Never two in a row, or a fine curve would be worn flat.
    wasIdle =
      at > 0 && !wasIdle && distanceToSegment(point, corners[at - 1], corners[(at + 1) % corners.length]) <= slack;
    return !wasIdle;
  });
}

/** Positive where it runs counter-clockwise about the normal. */
export function signedArea(ring: readonly Vec3[], normal: Vec3): number {
  let twice = 0;
  for (let at = 2; at < ring.length; at++)
    twice += dot(cross(subtract(ring[at - 1], ring[0]), subtract(ring[at], ring[0])), normal);
  return twice / 2;
}

type Flattening = (point: Vec3) => [x: number, y: number];

function flatteningOf(origin: Vec3, normal: Vec3): Flattening {
  const along = unit(cross(Math.abs(normal[1]) < 0.7 ? [0, 1, 0] : [0, 0, -1], normal));
  const across = cross(normal, along);
  return (point) => [dot(subtract(point, origin), along), dot(subtract(point, origin), across)];
}

function encloses(ring: Ring, [x, y]: [number, number], flatten: Flattening): boolean {
  const crossings = edgesOf(ring).filter(([from, to]) => {
    const [[ax, ay], [bx, by]] = [flatten(from), flatten(to)];
    return ay > y !== by > y && x < ax + ((y - ay) / (by - ay)) * (bx - ax);
  });
  return crossings.length % 2 === 1;
}

/** A ring of more corners is thinned before earcut, which would join them all to a few by long slivers. */
const LONG_RING = 64;

/** Clips every other corner that is an ear, in rounds, and gives what is left. So a disc gets mostly small triangles. */
function thinned(rings: Ring[], normal: Vec3, ears: Ring[]): Ring[] {
  if (rings.every(({ length }) => length <= LONG_RING)) return rings;
  const corners = rings.flat();
  const tree = bvhOf(corners, boxOf);
  const isEar = (ear: Ring): boolean => {
    const walls = wallsOf(ear.flat(), normal);
    const isInside = (at: number): boolean => !ear.includes(corners[at]) && holds(walls, corners[at]);
    return (
      signedArea(ear, normal) > 0 && !someItem(tree, boxOf(ear.flat(), distanceBetween(ear[0], ear[2]) / 100), isInside)
    );
  };
  return rings.map((whole) => {
    let ring = whole;
    for (let before = Infinity; ring.length > LONG_RING / 4 && ring.length < 0.95 * before; ) {
      before = ring.length;
      ring = ring.filter((point, at, all) => {
        const ear = at % 2 === 1 ? [all[at - 1], point, all[(at + 1) % all.length]] : undefined;
        return !(ear && isEar(ear) && ears.push(ear));
      });
    }
    return ring;
  });
}

function earsOf(rings: Ring[], flatten: Flattening, isRefined: boolean): Ring[] {
  const corners = rings.flat();
  const flat = corners.flatMap(flatten);
  const starts = rings.slice(1).map((_, at) => sumOf(rings.slice(0, at + 1), ({ length }) => length));
  const ears = earcut(flat, starts);
  if (isRefined) refine(ears, flat);
  return Array.from({ length: ears.length / 3 }, (_, at) => ears.slice(3 * at, 3 * at + 3).map((own) => corners[own]));
}

/** Refining makes triangles that are less thin, at a cost that grows faster than their number. */
const MOST_REFINED = 500;

/** Triangles that fill some rings. Undefined unless their own outline is that of the rings, to within `slack`. */
export function filled(all: readonly Ring[], normal: Vec3, slack: number): Ring[] | undefined {
  const rings = all.filter(({ length }) => length > 2);
  if (rings.length === 0) return [];
  const flatten = flatteningOf(rings[0][0], normal);
  const areas = new Map(rings.map((ring) => [ring, signedArea(ring, normal)]));
  const areaOf = (ring: Ring): number => areas.get(ring) ?? 0;
  const outers = rings.filter((ring) => areaOf(ring) > 0).sort((a, b) => areaOf(a) - areaOf(b));
  const holes = groupBy(
    rings.filter((ring) => areaOf(ring) < 0),
    (hole) => outers.find((ring) => areaOf(ring) > -areaOf(hole) && encloses(ring, flatten(hole[0]), flatten)),
  );
  const isRefined = sumOf(rings, ({ length }) => length) <= MOST_REFINED;
  const triangles = outers.flatMap((outer) => {
    const [own, ears] = [[outer, ...(holes.get(outer) ?? [])], [] as Ring[]];
    const rest = earsOf(isRefined ? own : thinned(own, normal, ears), flatten, isRefined);
    return [...ears, ...rest];
  });
  // A gap or a fold would have an area that the rings do not account for.
  const excess = sumOf(triangles, (own) => Math.abs(signedArea(own, normal))) - sumOf(rings, areaOf);
  const span = distanceBetween(rings[0][0], rings[0][rings[0].length >> 1]);
  return Math.abs(excess) <= slack * (slack + 1e-3 * span) ? triangles : undefined;
}
