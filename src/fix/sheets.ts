// From the convex parts of a patch's faces to few triangles. Cut one by one, each diagonal would leave a vertex, and a
// box would double its triangles.

import { continues } from '../formats/common/attributes.js';
import { verticesOf } from '../formats/common/edit.js';
import { edgesOf, filled, openEdges, type Ring, ringsOf, straightened } from '../geometry/outline.js';
import { Points, weldedWithin } from '../geometry/points.js';
import { areaOf, heightOver, type Polygon, pointsOf } from '../geometry/polygon.js';
import type { Vec3 } from '../geometry/vector.js';
import { groupBy } from '../lists.js';
import { roundingBetween } from '../scan/contact.js';
import { normalOf, planeOf, triangleNumber, triangleOf, weightsAt } from '../scan/faces.js';
import type { Claimed } from './claims.js';
import type { Sinking } from './depths.js';
import { cornerInMesh, cornersOfFace, type Shard, type ShardCorner, type Sheet } from './shard.js';
import { bodyOf, type Site } from './site.js';

/** A face is tried against so many of its patch's sheets. */
const MOST_TRIES = 8;
/** So many parts are joined at once, as filling an outline takes time for each hole and corner together. */
const MOST_PARTS = 1024;

function fits(site: Site, seed: number, face: number): boolean {
  const { faces } = site;
  const stored = site.storedOf(seed);
  const [seedVertices, vertices] = [seed, face].map((own) => verticesOf(stored, triangleNumber(faces, own)));
  return cornersOfFace(faces, face).every(({ at, corner = 0 }) => {
    const weights = weightsAt(faces, seed, at);
    return (
      Math.abs(heightOver(planeOf(faces, seed), at)) <= faces.roundings[faces.owners[face]] &&
      continues(stored.attributes, seedVertices, weights, vertices[cornerInMesh(faces, corner)])
    );
  });
}

function groupsOf(site: Site, claimed: Claimed[]): Claimed[][] {
  // The largest comes first, as it carries its attributes farthest. Rounding must not pick among equals.
  const sizes = new Map(claimed.map((own) => [own, Number(areaOf(triangleOf(site.faces, own.face)).toPrecision(4))]));
  const groups: Claimed[][] = [];
  for (const own of claimed.toSorted((a, b) => (sizes.get(b) ?? 0) - (sizes.get(a) ?? 0) || a.face - b.face)) {
    const group = groups.slice(0, MOST_TRIES).find(([seed]) => fits(site, seed.face, own.face));
    if (group) group.push(own);
    else groups.push([own]);
  }
  return groups;
}

/** The middle of a convex ring joins all its corners, though some lie in a line. */
function fanOf(ring: Ring): Ring[] {
  if (ring.length <= 3) return ring.length === 3 ? [ring] : [];
  const middle = [0, 1, 2].map((axis) => ring.reduce((sum, point) => sum + point[axis], 0) / ring.length) as Vec3;
  return edgesOf(ring).map(([from, to]) => [from, to, middle]);
}

/** Triangles that fill the union of some convex parts. Corners that fall on one of `old` are that very point. */
function joined(parts: Polygon[], old: Vec3[], normal: Vec3, slack: number): Ring[] {
  const loose = parts.map(pointsOf);
  const all = [...old, ...loose.flat()];
  const firsts = weldedWithin(all, (index) => (index < old.length ? 0 : slack));
  let next = old.length;
  const rings = loose.map((ring) => ring.map(() => all[firsts[next++]]));
  const open = openEdges(rings.flatMap(edgesOf));
  const corners = [...new Set(open.flat())];
  const search = new Points(corners);
  const split = open.flatMap(([from, to]) =>
    edgesOf([from, ...search.along(from, to, slack).map((index) => corners[index]), to]).slice(0, -1),
  );
  const outline = ringsOf(openEdges(split), normal).map((ring) => straightened(ring, slack / 2));
  return filled(outline, normal, slack) ?? rings.flatMap((ring) => fanOf([...new Set(ring)]));
}

function sheetOf(site: Site, group: Claimed[]): Sheet {
  const { faces } = site;
  const own = group.map(({ face }) => face);
  const winners = [...new Set(group.flatMap(({ cut }) => cut.map(({ cover }) => cover)))];
  const slack = winners.reduce(
    (most, cover) => Math.max(most, roundingBetween(faces, cover, own[0])),
    faces.roundings[faces.owners[own[0]]],
  );
  const bodies = [...new Set([own[0], ...winners].map((face) => bodyOf(site, face)))];
  return { faces: own, slack, bodies, pins: [] };
}

function shardsOfParts(site: Site, claimed: Claimed[], sinkings: readonly Sinking[]): Shard[] {
  const { faces } = site;
  return groupsOf(site, claimed).flatMap((group) => {
    const sheet = sheetOf(site, group);
    const old = sheet.faces.flatMap((face) => cornersOfFace(faces, face));
    const corners = new Map<Vec3, ShardCorner>(old.map((corner) => [corner.at, corner]));
    const cornerAt = (at: Vec3): ShardCorner => corners.get(at) ?? (corners.set(at, { at }).get(at) as ShardCorner);
    const covers = new Set(group.flatMap(({ cut }) => cut.map(({ cover }) => cover)));
    sheet.pins = [...old, ...[...covers].flatMap((cover) => pointsOf(triangleOf(faces, cover)).map((at) => ({ at })))];

    // In the file's order, which mostly keeps neighbours in one batch.
    const parts = group
      .toSorted((a, b) => a.face - b.face)
      .flatMap(({ rest, sunk }) => [
        ...rest.map((polygon) => ({ polygon, sinking: undefined })),
        ...sunk.map(({ polygon, direction }) => ({
          polygon,
          sinking: sinkings.find((own) => own.direction === direction),
        })),
      ]);
    const normal = normalOf(faces, sheet.faces[0]);
    return [...groupBy(parts, ({ sinking }) => sinking)].flatMap(([sinking, own]) => {
      const batches = groupBy(own, (_, at) => Math.floor(at / MOST_PARTS)).values();
      return [...batches]
        .flatMap((batch) =>
          joined(
            batch.map(({ polygon }) => polygon),
            old.map(({ at }) => at),
            normal,
            sheet.slack,
          ),
        )
        .map((ring): Shard => ({ sheet, points: ring.map(cornerAt), sinking }));
    });
  });
}

/** What takes the place of some faces of one patch. One that sinks whole keeps its shape. */
export function shardsOf(site: Site, claimed: Claimed[], sinkings: readonly Sinking[]): Shard[] {
  const sinksWhole = ({ cut, sunk, rest }: Claimed): boolean =>
    cut.length + rest.length === 0 && sunk.every(({ direction }) => direction === sunk[0].direction);
  const whole = claimed.filter(sinksWhole).map(
    (own): Shard => ({
      sheet: sheetOf(site, [own]),
      points: cornersOfFace(site.faces, own.face),
      sinking: sinkings.find(({ direction }) => direction === own.sunk[0].direction),
    }),
  );
  const inPart = claimed.filter((own) => !sinksWhole(own) && own.rest.length + own.sunk.length > 0);
  return [...whole, ...shardsOfParts(site, inPart, sinkings)];
}
