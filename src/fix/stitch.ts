// A vertex in the middle of another triangle's edge opens a crack when it is snapped to the pixel grid. So every edge
// along a cut is split at all the vertices that lie on it.

import { bvhOf, eachItem } from '../geometry/bvh.js';
import { length3 } from '../geometry/math.js';
import { boxOf } from '../geometry/polygon.js';
import { cornerOf, distanceBetween, type Vec3 } from '../geometry/vector.js';
import type { Faces } from '../scan/faces.js';
import type { Cut } from './cut.js';
import { type Shard, type ShardCorner, type Shards, wholeFace } from './shard.js';

/** For each edge of a shard, from each corner to the next, the points to split it at. */
type Splits = [Vec3[], Vec3[], Vec3[]];

/** How far along the line from `a` to `b` a point is, or NaN if it is more than `slack` off it. */
function along(a: Vec3, b: Vec3, point: Vec3, slack: number): number {
  const [x, y, z] = [b[0] - a[0], b[1] - a[1], b[2] - a[2]];
  const [px, py, pz] = [point[0] - a[0], point[1] - a[1], point[2] - a[2]];
  const squared = x * x + y * y + z * z;
  const share = (px * x + py * y + pz * z) / squared;
  const [dx, dy, dz] = [px - share * x, py - share * y, pz - share * z];
  return dx * dx + dy * dy + dz * dz <= slack * slack ? share * Math.sqrt(squared) : Number.NaN;
}

function isInside(a: Vec3, b: Vec3, point: Vec3, slack: number): boolean {
  const distance = along(a, b, point, slack);
  return distance > slack && distance < distanceBetween(a, b) - slack;
}

/** Whether two edges lie on each other for some of their length. */
function runTogether(a: Vec3, b: Vec3, c: Vec3, d: Vec3, slack: number): boolean {
  if (distanceBetween(c, d) > distanceBetween(a, b)) return runTogether(c, d, a, b, slack);
  const [start, end] = [along(a, b, c, slack), along(a, b, d, slack)];
  return Math.min(Math.max(start, end), distanceBetween(a, b)) - Math.max(Math.min(start, end), 0) > slack;
}

/** A quick test that a face has an edge nearly parallel to a line, and so perhaps on it. It allocates nothing. */
function hasEdgeAlong({ corners }: Faces, face: number, from: Vec3, to: Vec3, slack: number): boolean {
  const x = to[0] - from[0];
  const y = to[1] - from[1];
  const z = to[2] - from[2];
  for (let corner = 0; corner < 3; corner++) {
    const a = 9 * face + 3 * corner;
    const b = 9 * face + 3 * ((corner + 1) % 3);
    const u = corners[b] - corners[a];
    const v = corners[b + 1] - corners[a + 1];
    const w = corners[b + 2] - corners[a + 2];
    const longer = Math.max(length3(x, y, z), length3(u, v, w));
    if (length3(y * w - z * v, z * u - x * w, x * v - y * u) <= 2 * slack * longer) return true;
  }
  return false;
}

/** The edges of a cut's outline that the mesh did not have before. */
function newEdges(faces: Faces, cut: Cut): [Vec3, Vec3][] {
  const edges = cut.shards.flatMap(({ points: [a, b, c] }): [ShardCorner, ShardCorner][] => [
    [a, b],
    [b, c],
    [c, a],
  ]);
  const ends = new Map<ShardCorner, ShardCorner[]>();
  for (const [from, to] of edges) ends.get(from)?.push(to) ?? ends.set(from, [to]);
  const hasCorner = (face: number, { at }: ShardCorner): boolean =>
    [0, 3, 6].some((corner) => distanceBetween(cornerOf(faces.corners, 9 * face + corner), at) === 0);
  const isOld = (from: ShardCorner, to: ShardCorner): boolean =>
    from.corner !== undefined &&
    to.corner !== undefined &&
    (hasCorner(Math.floor(from.corner / 3), to) || hasCorner(Math.floor(to.corner / 3), from));
  return edges
    .filter(([from, to]) => !ends.get(to)?.includes(from) && !isOld(from, to))
    .map(([from, to]) => [from.at, to.at]);
}

function split(shard: Shard, splits: Splits): Shard[] {
  const edge = splits.findIndex(({ length }) => length > 0);
  if (edge < 0) return [shard];
  const [a, b, c] = [0, 1, 2].map((step) => shard.points[(edge + step) % 3]);
  const sorted = splits[edge].toSorted((p, q) => distanceBetween(a.at, p) - distanceBetween(a.at, q));
  const half = sorted.length >> 1;
  const middle = { at: sorted[half] };
  return [
    ...split({ face: shard.face, points: [a, middle, c] }, [sorted.slice(0, half), [], splits[(edge + 2) % 3]]),
    ...split({ face: shard.face, points: [middle, b, c] }, [sorted.slice(half + 1), splits[(edge + 1) % 3], []]),
  ];
}

/** The shards of some cuts, and of the faces beside them, with no new T-junction. With `within`, other bodies stay as they are. */
export function stitch(faces: Faces, cuts: readonly Cut[], bodies: readonly number[], within: boolean): Shards {
  const shards: Shards = new Map();
  for (const cut of cuts) for (const face of cut.faces) shards.set(face, face === cut.faces[0] ? cut.shards : []);
  const made = cuts.flatMap((cut) => cut.shards);
  const tree = bvhOf(made.map(({ points }) => boxOf(points.flatMap(({ at }) => at))));
  const uncut = new Map<number, Shard>();
  const splits = new Map<Shard, Splits>();
  const bodyOf = (face: number): number => bodies[faces.owners[face]];

  function stitchEdge(cut: Cut, involved: ReadonlySet<number>, from: Vec3, to: Vec3): void {
    const { slack } = cut;
    // Another body's edge joins in only if it was welded to one of the faces here.
    const isWelded = (point: Vec3): boolean =>
      cut.pieces.some(({ over, under }) =>
        [over, under].some((face) =>
          [0, 3, 6].some((at) => distanceBetween(cornerOf(faces.corners, 9 * face + at), point) <= slack),
        ),
      );
    const edges: { shard: Shard; edge: number; a: Vec3; b: Vec3 }[] = [];
    const consider = (shard: Shard): void => {
      for (let edge = 0; edge < 3; edge++) {
        const [a, b] = [shard.points[edge].at, shard.points[(edge + 1) % 3].at];
        if (!runTogether(from, to, a, b, slack)) continue;
        if (involved.has(bodyOf(shard.face)) || (!within && isWelded(a) && isWelded(b)))
          edges.push({ shard, edge, a, b });
      }
    };
    const box = boxOf([...from, ...to], slack);
    eachItem(tree, box, (at) => consider(made[at]));
    eachItem(faces.bvh, box, (face) => {
      if (!shards.has(face) && hasEdgeAlong(faces, face, from, to, slack))
        consider(uncut.get(face) ?? wholeFace(faces, face));
    });

    const points = [
      from,
      to,
      ...edges.flatMap(({ a, b }) => [a, b]).filter((point) => isInside(from, to, point, slack)),
    ];
    for (const { shard, edge, a, b } of edges) {
      for (const point of points) {
        if (!isInside(a, b, point, slack) || distanceBetween(shard.points[(edge + 2) % 3].at, point) <= slack) continue;
        const kept = shards.has(shard.face) ? shard : (uncut.get(shard.face) ?? shard);
        if (!shards.has(shard.face)) uncut.set(shard.face, kept);
        const own = splits.get(kept) ?? [[], [], []];
        if (own[edge].every((other) => distanceBetween(other, point) > slack)) own[edge].push(point);
        splits.set(kept, own);
      }
    }
  }

  for (const cut of cuts) {
    const involved = new Set(cut.pieces.flatMap(({ over, under }) => [bodyOf(over), bodyOf(under)]));
    for (const [from, to] of newEdges(faces, cut)) stitchEdge(cut, involved, from, to);
  }
  for (const [face, shard] of uncut) shards.set(face, [shard]);
  for (const [face, own] of shards) {
    if (own.some((shard) => splits.has(shard)))
      shards.set(
        face,
        own.flatMap((shard) => split(shard, splits.get(shard) ?? [[], [], []])),
      );
  }
  return shards;
}
