// Cuts the pieces out of a sheet. Clipper finds the outline in whole numbers, and each corner then goes back to the
// exact point that it stands for, so that the cut meets the faces around it.

import { Clipper, ClipType, FillRule, type PolyPath64, PolyTree64 } from 'clipper2-ts';
import earcut from 'earcut';
import { boxOf, diagonalOf, emptyBox, enclose, reachesEdge, wallsOf, withoutHoles } from '../geometry/polygon.js';
import { addScaled, cornerOf, cross, distanceBetween, dot, subtract, unit, type Vec3 } from '../geometry/vector.js';
import { sumOf } from '../lists.js';
import { roundingBetween } from '../scan/contact.js';
import { type Faces, normalOf, triangleOf } from '../scan/faces.js';
import type { Piece } from '../scan/pieces.js';
import { apart, type Flat, isThin, outlineOf, searchOf, simplified, turnOf, widened } from './flat.js';
import { type Shard, type ShardCorner, wholeFace } from './shard.js';
import type { Sheet } from './sheets.js';

export interface Cut extends Sheet {
  shards: Shard[];
  /** Points this near an edge are on it. */
  slack: number;
}

/** Whole numbers in one rounding. */
const STEPS = 4;
/** Products of larger numbers would not fit a double. */
const MOST_STEPS = 1 << 25;
/** Widening moves the crossing of two edges at 1 degree this many times as far. */
const SNAP = 80 * STEPS;

const MOST_PATTERN_CORNERS = 200;

type Anchor = Flat & ShardCorner;

/** A sheet's plane, with axes in whole numbers along its first face. So it is the same wherever an instance stands. */
class SheetAxes {
  readonly normal: Vec3;
  readonly step: number;
  private readonly origin: Vec3;
  private readonly axes: [Vec3, Vec3];

  constructor(faces: Faces, { faces: own, pieces }: Sheet) {
    const box = emptyBox();
    for (const face of own) enclose(box, triangleOf(faces, face));
    const rounding = pieces.reduce((most, { over, under }) => Math.max(most, roundingBetween(faces, over, under)), 0);
    this.step = Math.max(Math.min(rounding, faces.scale.plainWidth / 50) / STEPS, diagonalOf(box) / MOST_STEPS);
    this.origin = cornerOf(faces.corners, 9 * own[0]);
    this.normal = normalOf(faces, own[0]);
    const along = unit(subtract(cornerOf(faces.corners, 9 * own[0] + 3), this.origin));
    this.axes = [along, cross(this.normal, along)];
  }

  anchorAt(at: Vec3, corner?: number): Anchor {
    const offset = subtract(at, this.origin);
    return { x: dot(offset, this.axes[0]) / this.step, y: dot(offset, this.axes[1]) / this.step, at, corner };
  }

  pointAt({ x, y }: Flat): Vec3 {
    return addScaled(addScaled(this.origin, this.axes[0], x * this.step), this.axes[1], y * this.step);
  }
}

/** A piece's corners. Those on an edge of the winner stay on it, which closes the gap. Elsewhere the winner runs on beneath. */
function anchorsOf(faces: Faces, plane: SheetAxes, { over, polygon }: Piece): Anchor[] {
  const anchors: Anchor[] = [];
  for (let at = 0; at < polygon.length; at += 3) {
    const anchor = plane.anchorAt(cornerOf(polygon, at));
    if (!reachesEdge(anchor.at, triangleOf(faces, over), STEPS * plane.step)) anchor.at = plane.pointAt(anchor);
    anchors.push(anchor);
  }
  return anchors;
}

/** Each outer ring, followed by its holes. */
function polygonsIn(node: PolyPath64): Flat[][][] {
  const childrenOf = (parent: PolyPath64): PolyPath64[] =>
    Array.from({ length: parent.count }, (_, at) => parent.child(at));
  return childrenOf(node).flatMap((outer) => [
    [outer, ...childrenOf(outer)].map(({ poly }) => poly ?? []),
    ...childrenOf(outer).flatMap(polygonsIn),
  ]);
}

function triangulate([outer, ...holes]: Anchor[][]): Anchor[][] {
  const rings = [outer, ...holes.filter(({ length }) => length > 0)];
  const corners = rings.flat();
  let end = 0;
  const starts = rings.map(({ length }) => {
    end += length;
    return end;
  });
  const ears =
    outer.length > 0
      ? earcut(
          corners.flatMap(({ x, y }) => [x, y]),
          starts.slice(0, -1),
        )
      : [];
  const triangles: Anchor[][] = [];
  for (let at = 0; at < ears.length; at += 3) {
    const [a, b, c] = [corners[ears[at]], corners[ears[at + 1]], corners[ears[at + 2]]];
    if (!isThin(a, b, c, STEPS / 2)) triangles.push(turnOf(a, b, c) > 0 ? [a, b, c] : [a, c, b]);
  }
  return triangles;
}

/** The plain way, which leaves more triangles but cannot go wrong: each face less each piece, in convex parts. */
function convexParts(faces: Faces, plane: SheetAxes, { faces: own, pieces }: Sheet): Flat[][][] {
  const slack = STEPS * plane.step;
  const holes = pieces.map(({ polygon }) => {
    const flat = Array.from({ length: polygon.length / 3 }, (_, at) => plane.anchorAt(cornerOf(polygon, 3 * at)));
    const level = (Clipper.area(flat) > 0 ? flat : flat.reverse()).flatMap((corner) => plane.pointAt(corner));
    return { planes: wallsOf(level, plane.normal), box: boxOf(level, 2 * slack) };
  });
  const parts = own.flatMap((face) => withoutHoles(triangleOf(faces, face), holes, slack));
  return parts.map((part) => [
    Array.from({ length: part.length / 3 }, (_, at) => plane.anchorAt(cornerOf(part, 3 * at))),
  ]);
}

function remainsOf(faces: Faces, sheet: Sheet, plane: SheetAxes, subject: Anchor[][], clips: Anchor[][]): Anchor[][] {
  const tree = new PolyTree64();
  // Widened, the pieces leave no sliver between them, or along an edge that they were meant to reach.
  Clipper.booleanOpWithPolyTree(
    ClipType.Difference,
    outlineOf(subject),
    clips.map((ring) => widened(ring, STEPS)),
    tree,
    FillRule.NonZero,
  );

  const near = searchOf([...subject.flat(), ...clips.flat()], SNAP);
  const snapped = (point: Flat): Anchor => {
    // The sheet's own vertices come first, as its neighbours share them.
    const cost = (anchor: Anchor): number => apart(anchor, point) + (anchor.corner === undefined ? 3 * STEPS : 0);
    const found = near(point);
    return found.length > 0
      ? found.reduce((a, b) => (cost(b) < cost(a) ? b : a))
      : plane.anchorAt(plane.pointAt(point));
  };
  const trianglesOf = (polygons: Flat[][][]): Anchor[][] =>
    polygons.flatMap((rings) => triangulate(rings.map((ring) => simplified(ring.map(snapped), STEPS))));

  const polygons = polygonsIn(tree);
  const triangles = trianglesOf(polygons);
  const rings = polygons.flat();
  const missing = sumOf(rings, Clipper.area) - sumOf(triangles, Clipper.area);
  const rim = sumOf(rings, (ring) => sumOf([...ring.keys()], (at) => apart(ring[at], ring[(at + 1) % ring.length])));
  return Math.abs(missing) > 4 * STEPS * rim ? trianglesOf(convexParts(faces, plane, sheet)) : triangles;
}

/** For each outline that has been cut: the triangles that remained, as the numbers of its corners. */
type Patterns = Map<string, number[][]>;

function cutSheet(faces: Faces, sheet: Sheet, patterns: Patterns): Cut {
  const plane = new SheetAxes(faces, sheet);
  const subject = sheet.faces.map((face) =>
    wholeFace(faces, face).points.map(({ at, corner }) => plane.anchorAt(at, corner)),
  );
  const clips = sheet.pieces.map((piece) => anchorsOf(faces, plane, piece));
  const anchors: Anchor[] = [];
  let outline = `${subject.length}`;
  let gap = 0;
  for (const ring of [...subject, ...clips]) {
    outline += ';';
    for (const anchor of ring) {
      anchors.push(anchor);
      outline += `${Math.round(anchor.x / STEPS)} ${Math.round(anchor.y / STEPS)} `;
      if (anchor.corner === undefined) gap = Math.max(gap, distanceBetween(anchor.at, plane.pointAt(anchor)));
    }
  }
  const known = patterns.get(outline);
  const triangles =
    known?.map((corners) => corners.map((at) => anchors[at])) ?? remainsOf(faces, sheet, plane, subject, clips);
  if (!known && anchors.length <= MOST_PATTERN_CORNERS) {
    const pattern = triangles.map((corners) => corners.map((anchor) => anchors.indexOf(anchor)));
    if (!pattern.flat().includes(-1)) patterns.set(outline, pattern);
  }
  const shards = triangles.map(([a, b, c]): Shard => ({ face: sheet.faces[0], points: [a, b, c] }));
  return { faces: sheet.faces, pieces: sheet.pieces, shards, slack: 3 * STEPS * plane.step + gap };
}

/** A building repeats a few cuts thousands of times, so outlines that agree to a rounding are cut once. */
export function cutSheets(faces: Faces, sheets: readonly Sheet[]): Cut[] {
  const patterns: Patterns = new Map();
  return sheets.map((sheet) => cutSheet(faces, sheet, patterns));
}
