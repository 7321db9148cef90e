// An overlap is cut along all that stands on it. Each region is then buried or open as a whole, so few rays are needed.

import { eachItem } from '../geometry/bvh.js';
import { areaOf, boxOf, clip, heightOver, type Plane, planeThrough, wallsOf } from '../geometry/polygon.js';
import {
  add,
  addScaled,
  between,
  cornerOf,
  cross,
  distanceBetween,
  dot,
  subtract,
  unit,
  type Vec3,
} from '../geometry/vector.js';
import { largestOf } from '../lists.js';
import { BACK, type Faces, FRONT, normalOf, objectOf } from './faces.js';
import type { Piece } from './piece.js';
import { hides } from './rays.js';
import { clearanceOf } from './sight.js';

/** The line on which a face stands on a piece, and the upright plane through that. */
interface Footprint {
  from: Vec3;
  to: Vec3;
  plane: Plane;
}

/** Each cut costs rays. The first few are always made, and one that parts nothing counts for less. */
const CUTS = { most: 48, always: 4, idle: 0.25 };
/** No edge of a real model runs this way, so a place along it settles ties. */
export const TIE_BREAK: Vec3 = [0.71, 0.53, 0.37];

export function areaOfPieces(pieces: readonly Piece[]): number {
  let area = 0;
  for (const { polygon } of pieces) area += areaOf(polygon);
  return area;
}

/** The parts of some pieces on one side of a plane. */
export function clipPieces(pieces: readonly Piece[], plane: Plane, side: number, slack: number): Piece[] {
  const parts: Piece[] = [];
  for (const piece of pieces) {
    const polygon = clip(piece.polygon, plane, side, slack);
    if (polygon.length > 0) parts.push(polygon === piece.polygon ? piece : { ...piece, polygon });
  }
  return parts;
}

/** The part of a footprint that is more than `margin` over a plane, or with `side` -1 under it. */
function clipFootprint(footprint: Footprint, plane: Plane, side: number, margin: number): Footprint | undefined {
  const { from, to } = footprint;
  const [start, end] = [side * heightOver(plane, from) - margin, side * heightOver(plane, to) - margin];
  if (start > 0 === end > 0) return start > 0 ? footprint : undefined;
  const crossing = between(from, to, start / (start - end));
  return start > 0 ? { ...footprint, to: crossing } : { ...footprint, from: crossing };
}

/** Where a face crosses the level `clearance` over a floor, or else where it starts, if that is under `reach`. */
function footprintOn(
  floor: Plane,
  { corners }: Faces,
  face: number,
  clearance: number,
  reach: number,
): Footprint | undefined {
  const heights = [
    heightOver(floor, corners, 9 * face),
    heightOver(floor, corners, 9 * face + 3),
    heightOver(floor, corners, 9 * face + 6),
  ];
  const level = Math.max(clearance, Math.min(heights[0], heights[1], heights[2]) + clearance);
  if (level > reach || level >= Math.max(heights[0], heights[1], heights[2])) return undefined;
  const normal = cornerOf(floor, 0);
  const [from, to] = [0, 1, 2].flatMap((start): Vec3[] => {
    const end = (start + 1) % 3;
    if (heights[start] > level === heights[end] > level) return [];
    const [a, b] = [cornerOf(corners, 9 * face + 3 * start), cornerOf(corners, 9 * face + 3 * end)];
    const crossing = between(a, b, (level - heights[start]) / (heights[end] - heights[start]));
    return [addScaled(crossing, normal, -level)];
  });
  return { from, to, plane: planeThrough(from, unit(cross(normal, subtract(to, from)))) };
}

function footprintsOn(faces: Faces, piece: Piece): Footprint[] {
  const clearance = clearanceOf(faces, piece);
  // Nobody sees into a narrower gap than this.
  const reach = 2 * clearance + faces.scale.plainWidth;
  const footprints: Footprint[] = [];
  let walls: Plane[] | undefined;
  for (const side of [FRONT, BACK]) {
    if ((piece.sides & side) === 0) continue;
    const normal = normalOf(faces, piece.over, side);
    const floor = planeThrough(cornerOf(piece.polygon, 0), normal);
    const box = boxOf(piece.polygon);
    for (let axis = 0; axis < 3; axis++) {
      const [low, high] = [normal[axis] * clearance, normal[axis] * reach];
      box[axis] += Math.min(low, high);
      box[3 + axis] += Math.max(low, high);
    }
    eachItem(
      faces.bvh,
      box,
      (face) => {
        let footprint = footprintOn(floor, faces, face, clearance, reach);
        if (!footprint || !hides(objectOf(faces, face))) return;
        walls ??= wallsOf(piece.polygon, normalOf(faces, piece.over));
        // One that runs along an edge may part this piece from the next, so it stays.
        for (const wall of walls) footprint &&= clipFootprint(footprint, wall, 1, -clearance);
        if (footprint) footprints.push(footprint);
      },
      (_, at) => !faces.flatNodes.isUnder(at / 6, floor, clearance),
    );
  }
  return footprints;
}

/** Its length. Of equal ones its place decides, and never the order of faces. */
function weightOf({ from, to }: Footprint): number {
  return distanceBetween(to, from) + 1e-7 * dot(TIE_BREAK, add(from, to));
}

/** An overlap's pieces, in regions that nothing stands across. The largest are cut first, as the cuts are limited. */
export function regionsOf(faces: Faces, pieces: Piece[]): Piece[][] {
  const { plainArea } = faces.scale;
  const clearance = clearanceOf(faces, pieces[0]);
  const regions = [
    { pieces, area: areaOfPieces(pieces), footprints: pieces.flatMap((piece) => footprintsOn(faces, piece)) },
  ];
  for (let cuts = 0; cuts < CUTS.most; ) {
    const open = regions.filter(
      ({ area, footprints }) => footprints.length > 0 && (area > plainArea / 4 || cuts < CUTS.always),
    );
    if (open.length === 0) break;
    const region = largestOf(open, ({ area }) => area);
    const { plane } = region.footprints.reduce((a, b) => (weightOf(b) > weightOf(a) ? b : a));
    const up = dot(TIE_BREAK, cornerOf(plane, 0)) < 0 ? -1 : 1;
    const halves = [up, -up].flatMap((side) => {
      const parts = clipPieces(region.pieces, plane, side, clearance / 100);
      const footprints = region.footprints.flatMap(
        (footprint) => clipFootprint(footprint, plane, side, clearance) ?? [],
      );
      return parts.length > 0 ? [{ pieces: parts, area: areaOfPieces(parts), footprints }] : [];
    });
    // A sliver too thin to be on either side is not cut.
    regions.splice(regions.indexOf(region), 1, ...(halves.length > 0 ? halves : [{ ...region, footprints: [] }]));
    cuts += halves.length === 2 ? 1 : CUTS.idle;
  }
  return regions.map((region) => region.pieces);
}
