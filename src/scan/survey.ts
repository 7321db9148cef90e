// Samples an overlap by cells that follow from its shape alone, so the order and cut of its triangles do not matter.

import { clamp } from '../geometry/math.js';
import {
  type Box,
  boxesMeet,
  centroidOf,
  diagonalOf,
  emptyBox,
  enclose,
  halvingPlane,
  heightOver,
  wallsOf,
} from '../geometry/polygon.js';
import { addScaled, cornerOf, distanceBetween, dot, subtract, type Vec3 } from '../geometry/vector.js';
import { type Faces, normalOf } from './faces.js';
import type { Piece } from './piece.js';
import { areaOfPieces, clipPieces, regionsOf, TIE_BREAK } from './regions.js';
import { clearanceOf, type Sight, type Sighting } from './sight.js';

/** A part of an overlap, for which one point stands. */
export interface Cell extends Sighting {
  pieces: Piece[];
  area: number;
  box: Box;
  /** That point, and its piece. */
  middle: [Vec3, Piece];
}

/** A large overlap is sampled in about this many cells where it is open, where it is buried, and along the border. */
const OPEN_CELLS = 12;
const BURIED_CELLS = 12;
const BORDER_CELLS = 128;
/** A small overlap has two open cells: one may be this share of it, within these shares of the model's size squared. */
const OPEN_CELL = { share: 0.6, least: 1 / 256, most: 1 / 64 };

export function boundsOf(pieces: readonly Piece[], margin = 0): Box {
  const box = emptyBox();
  for (const { polygon } of pieces) enclose(box, polygon, margin);
  return box;
}

/** A point on some pieces, and its piece: their centroid if that is on one, or else the nearest centroid of a piece. */
export function middleOf(faces: Faces, pieces: readonly Piece[]): [Vec3, Piece] {
  const centre = centroidOf(pieces.map(({ polygon }) => polygon));
  if (pieces.length === 1) return [centre, pieces[0]];
  // A little off centre, so that pieces which mirror each other are no tie.
  const aim = addScaled(centre, TIE_BREAK, 1e-6 * diagonalOf(boundsOf(pieces)));
  for (const piece of pieces) {
    const normal = normalOf(faces, piece.over);
    const height = dot(subtract(centre, cornerOf(piece.polygon, 0)), normal);
    if (Math.abs(height) > clearanceOf(faces, piece)) continue;
    if (wallsOf(piece.polygon, normal).every((wall) => heightOver(wall, aim) >= 0))
      return [addScaled(centre, normal, -height), piece];
  }
  const middles = pieces.map((piece): [Vec3, Piece] => [centroidOf([piece.polygon]), piece]);
  const distances = middles.map(([point]) => distanceBetween(point, aim));
  return middles[distances.indexOf(distances.reduce((a, b) => Math.min(a, b)))];
}

/** Cuts across the middle of the longest side. */
function halve(pieces: Piece[], box: Box): Piece[][] {
  const plane = halvingPlane(box);
  return [-1, 1].map((side) => clipPieces(pieces, plane, side, 0)).filter((half) => half.length > 0);
}

/** The cells of an overlap, each with how it is seen. They are finer where it is buried, and finest where that changes. */
export function surveyCells(faces: Faces, sight: Sight, pieces: Piece[]): Cell[] {
  const { plainArea, size } = faces.scale;
  const whole = areaOfPieces(pieces);
  const clearance = clearanceOf(faces, pieces[0]);
  const { share, least, most } = OPEN_CELL;
  const largestOpen = Math.max(whole / OPEN_CELLS, clamp(share * whole, least * size * size, most * size * size));
  const largestBuried = Math.max(whole / BURIED_CELLS, plainArea);
  const largestBorder = Math.max(whole / BORDER_CELLS, plainArea / 4);

  const sample = (part: Piece[], largest: number): Cell[] => {
    const [area, box] = [areaOfPieces(part), boundsOf(part, clearance)];
    const halves = area > largest ? halve(part, box) : [];
    if (halves.length === 2) return halves.flatMap((half) => sample(half, largest));
    const middle = middleOf(faces, part);
    const { exposure, side } = sight.of(middle[1], middle[0]);
    return [{ pieces: part, area, box, middle, exposure, side }];
  };
  const needsMore = (cell: Cell, all: Cell[]): boolean => {
    const isBuried = cell.exposure === 'buried';
    if (isBuried && cell.area > largestBuried) return true;
    return (
      cell.area > largestBorder &&
      all.some((other) => (other.exposure === 'buried') !== isBuried && boxesMeet(cell.box, other.box))
    );
  };
  return regionsOf(faces, pieces).flatMap((region) => {
    let cells = sample(region, largestOpen);
    for (let count = 0; cells.length > count; ) {
      count = cells.length;
      cells = cells.flatMap((cell, _, all) => (needsMore(cell, all) ? sample(cell.pieces, 0.99 * cell.area) : [cell]));
    }
    return cells;
  });
}
