// A vertex in the middle of another triangle's edge opens a crack when it is snapped to the pixel grid, and opens a
// closed solid. So every edge along a change is split at all the vertices that lie on it.

import { remembered } from '../cached.js';
import { Points, weldedWithin } from '../geometry/points.js';
import { boxOf, squaredDistanceToEdge } from '../geometry/polygon.js';
import { distanceBetween, shareAlong, type Vec3 } from '../geometry/vector.js';
import { groupBy } from '../lists.js';
import { fileFacesIn } from '../scan/members.js';
import { bends } from './permit.js';
import { cornersOfFace, type Shard, type ShardCorner, type Sheet } from './shard.js';
import { bodyOf, type Site } from './site.js';

/** For each edge of a shard, from each corner to the next, the points to split it at, in order. */
type Splits = ShardCorner[][];

function split(shard: Shard, splits: Splits): Shard[] {
  const edge = splits.findIndex(({ length }) => length > 0);
  if (edge < 0) return [shard];
  const [a, b, c] = [0, 1, 2].map((step) => shard.points[(edge + step) % 3]);
  const [own, half] = [splits[edge], splits[edge].length >> 1];
  return [
    ...split({ ...shard, points: [a, own[half], c] }, [own.slice(0, half), [], splits[(edge + 2) % 3]]),
    ...split({ ...shard, points: [own[half], b, c] }, [own.slice(half + 1), splits[(edge + 1) % 3], []]),
  ];
}

/** A place where shards have corners. */
interface Seam {
  at: Vec3;
  /** The sheets that have a corner or a pin there. */
  sheets: Sheet[];
  isUsed: boolean;
}

/** Gives corners in one place the very same point. A vertex of the file never moves. */
function weld(shards: readonly Shard[]): Seam[] {
  const corners = new Map<ShardCorner, Sheet>();
  for (const { points, sheet } of shards) for (const point of points) corners.set(point, sheet);
  const used = corners.size;
  for (const sheet of new Set(corners.values())) for (const pin of sheet.pins) corners.set(pin, sheet);
  const all = Array.from(corners, ([corner, sheet], index) => ({ corner, sheet, isUsed: index < used }));
  all.sort((a, b) => Number(a.corner.corner === undefined) - Number(b.corner.corner === undefined));
  const firsts = weldedWithin(
    all.map(({ corner }) => corner.at),
    (index) => (all[index].corner.corner === undefined ? all[index].sheet.slack : 0),
  );
  const seams = new Map<number, Seam>();
  all.forEach(({ corner, sheet, isUsed }, index) => {
    const seam = remembered(seams, firsts[index], () => ({ at: corner.at, sheets: [], isUsed: false }));
    corner.at = seam.at;
    if (seam.sheets.at(-1) !== sheet) seam.sheets = seam.sheets.concat(sheet);
    seam.isUsed ||= isUsed;
  });
  return [...seams.values()];
}

/** Splits the edges of one body's shards that no other runs against. */
function stitchShards(shards: Shard[], body: number, seams: Seam[], search: Points): Shard[] {
  const ends = new Map<Vec3, Set<Vec3>>();
  for (const { points } of shards)
    for (let at = 0; at < 3; at++) remembered(ends, points[at].at, () => new Set()).add(points[(at + 1) % 3].at);
  return shards.flatMap((shard) => {
    const { points, sheet } = shard;
    const splits = points.map(({ at: from }, edge) => {
      const [to, apex] = [points[(edge + 1) % 3].at, points[(edge + 2) % 3].at];
      const found = ends.get(to)?.has(from) ? [] : search.along(from, to, sheet.slack).map((index) => seams[index]);
      const own = found.filter(({ at, sheets }) => at !== apex && sheets.some(({ bodies }) => bodies.includes(body)));
      for (const seam of own) seam.isUsed = true;
      return own.map(({ at }) => ({ at }));
    });
    return split(shard, splits);
  });
}

/** Which edge of a face a point lies in the middle of, or -1. */
function edgeThrough({ faces: { corners } }: Site, face: number, point: Vec3, slack: number): number {
  const [x, y, z] = point;
  const isNear = (from: number, to: number): boolean =>
    squaredDistanceToEdge(x, y, z, corners, 9 * face + 3 * from, 9 * face + 3 * to) <= slack * slack;
  const edge = [0, 1, 2].findIndex((at) => isNear(at, (at + 1) % 3));
  return edge < 0 || [0, 1, 2].some((at) => isNear(at, at)) ? -1 : edge;
}

/** The faces that have stayed as they were, and have a seam on an edge. */
function neighboursOf(site: Site, seams: Seam[], maySplit: (face: number) => boolean): Shard[] {
  const { faces } = site;
  const found = new Map<number, { shard: Shard; splits: Splits }>();
  for (const { at, sheets } of seams.filter(({ isUsed }) => isUsed)) {
    const { slack } = sheets[0];
    for (const face of fileFacesIn(faces, boxOf(at, slack))) {
      const edge = maySplit(face) ? edgeThrough(site, face, at, slack) : -1;
      if (edge < 0) continue;
      const points = cornersOfFace(faces, face);
      const isPinned = (end: number, { pins }: Sheet): boolean =>
        pins.some((pin) => pin.corner !== undefined && distanceBetween(pin.at, points[end % 3].at) === 0);
      // Another body's edge joins in only if it was welded to one of the faces here.
      const isWelded = (): boolean => sheets.some((sheet) => isPinned(edge, sheet) && isPinned(edge + 1, sheet));
      const isInvolved = sheets.some(({ bodies }) => bodies.includes(bodyOf(site, face)));
      if (!(isInvolved && !bends(site, face)) && !isWelded()) continue;
      const shard = { sheet: { faces: [face], slack, bodies: [], pins: [] }, points };
      remembered(found, face, () => ({ shard, splits: [[], [], []] })).splits[edge].push({ at });
    }
  }
  return [...found.values()].flatMap(({ shard, splits }) => {
    const shareOf = (edge: number, { at }: ShardCorner): number =>
      shareAlong(at, shard.points[edge].at, shard.points[(edge + 1) % 3].at);
    return split(
      shard,
      splits.map((own, edge) => own.sort((a, b) => shareOf(edge, a) - shareOf(edge, b))),
    );
  });
}

/** Some shards with no T-junction, and the shards that the faces beside them must become. */
export function stitch(
  site: Site,
  shards: Shard[],
  maySplit: (face: number) => boolean,
): { own: Shard[]; beside: Shard[] } {
  const seams = weld(shards);
  const search = new Points(seams.map(({ at }) => at));
  const whole = shards.filter(({ points: [a, b, c] }) => a.at !== b.at && b.at !== c.at && c.at !== a.at);
  const own = [...groupBy(whole, ({ sheet }) => sheet.bodies[0])].flatMap(([body, some]) =>
    stitchShards(some, body, seams, search),
  );
  return { own, beside: neighboursOf(site, seams, maySplit) };
}
