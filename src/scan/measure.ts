// One connected overlap, measured and graded.

import { clamp } from '../geometry/math.js';
import { areaOf, type Box, diagonalOf, emptyBox, enclose } from '../geometry/polygon.js';
import { distanceBetween, type Vec3 } from '../geometry/vector.js';
import { largestOf } from '../lists.js';
import type { Looks } from './appearance.js';
import type { Faces } from './faces.js';
import type { Piece } from './piece.js';
import { areaOfPieces } from './regions.js';
import type { Seen, Sight } from './sight.js';
import { boundsOf, type Cell, middleOf, surveyCells } from './survey.js';

export type Grade = 'plain' | 'slight' | 'alike';

/** The part of an overlap that can be seen. It is in the model's units, and from the faces' origin. */
export interface Exposed {
  grade: Grade;
  seen: Seen;
  area: number;
  unlikeArea: number;
  length: number;
  pieces: Piece[];
  /** A point to look at, the piece that it is on, and the side of that piece from which it shows. */
  at: Vec3;
  piece: Piece;
  side: number;
}

export interface Overlap {
  pieces: Piece[];
  buriedArea: number;
  /** Left out where all of it is buried or masked away. */
  exposed?: Exposed;
}

/** A cell, and what its faces look like. */
interface Examined {
  cell: Cell;
  /** Without what is masked away. */
  area: number;
  unlikeArea: number;
  /** One of its points that looks unlike. */
  unlikeAt?: [Vec3, Piece];
}

/** Texture samples: an overlap as large as the model's diagonal squared has `whole`, and any may have from `least` to `most`. */
const SAMPLES = { whole: 1e5, least: 128, most: 65536, always: 16 };

/** The area that one texture sample stands for: under what is plain, as far as the cost allows. */
function grainOf({ scale }: Faces, area: number): number {
  const most = clamp((SAMPLES.whole * area) / (scale.diagonal * scale.diagonal), SAMPLES.least, SAMPLES.most);
  return Math.min(Math.max(scale.plainArea / 2, area / most), area / SAMPLES.always);
}

/** The middle of the cells that best show the fault, or else a point of the largest that surely does. */
function focusOf(faces: Faces, sight: Sight, looks: Looks, cells: Examined[]): Pick<Exposed, 'at' | 'piece' | 'side'> {
  const unlike = cells.filter(({ unlikeAt }) => unlikeAt);
  const best = unlike.length > 0 ? unlike : cells;
  if (best.length > 1) {
    const [at, piece] = middleOf(
      faces,
      best.flatMap(({ cell }) => cell.pieces),
    );
    const { exposure, side } = sight.of(piece, at);
    if (exposure === best[0].cell.exposure && looks.at(piece, at) === (unlike.length > 0 ? 'unlike' : 'alike'))
      return { at, piece, side };
  }
  const { cell, unlikeAt } = largestOf(best, ({ area, unlikeArea }) => unlikeArea || area);
  const [at, piece] = unlikeAt && looks.at(cell.middle[1], cell.middle[0]) !== 'unlike' ? unlikeAt : cell.middle;
  return { at, piece, side: piece.sides & cell.side || piece.sides };
}

/** Adds to `unlikeBounds` what looks unlike and is in sight. */
function examine(looks: Looks, cell: Cell, grain: number, unlikeBounds: Box): Examined {
  const examined: Examined = { cell, area: 0, unlikeArea: 0, unlikeAt: undefined };
  const { box } = cell;
  // A little off centre, so that points which mirror each other are no tie.
  const aim: Vec3 = [0.51 * box[0] + 0.49 * box[3], 0.52 * box[1] + 0.48 * box[4], 0.53 * box[2] + 0.47 * box[5]];
  let nearest = Infinity;
  for (const piece of cell.pieces) {
    const found = looks.of(piece, grain, (point) => {
      const distance = distanceBetween(point, aim);
      if (distance >= nearest) return;
      nearest = distance;
      examined.unlikeAt = [point, piece];
    });
    examined.area += found.area;
    examined.unlikeArea += found.unlikeArea;
    if (found.unlikeArea > 0 && cell.exposure !== 'underneath') enclose(unlikeBounds, found.unlikeBounds);
  }
  return examined;
}

export function measurePieces(faces: Faces, sight: Sight, looks: Looks, pieces: Piece[]): Overlap {
  const grain = grainOf(faces, areaOfPieces(pieces));
  const unlikeBounds = emptyBox();
  const areas = { outside: 0, inside: 0, underneath: 0 };
  const unlike = { outside: 0, inside: 0, underneath: 0 };
  const open: Examined[] = [];
  let buriedArea = 0;
  const cells = surveyCells(faces, sight, pieces);
  for (const cell of cells) {
    if (cell.exposure === 'buried') {
      for (const piece of cell.pieces)
        buriedArea += looks.hasHoles(piece) ? looks.of(piece, 8 * grain, () => {}).area : areaOf(piece.polygon);
      continue;
    }
    const examined = examine(looks, cell, grain, unlikeBounds);
    areas[cell.exposure] += examined.area;
    unlike[cell.exposure] += examined.unlikeArea;
    if (examined.area > 0) open.push(examined);
  }
  if (open.length === 0) return { pieces, buriedArea, exposed: undefined };

  const { plainArea, plainWidth } = faces.scale;
  const inSight = unlike.outside + unlike.inside;
  const isPlain = inSight >= plainArea && inSight >= plainWidth * diagonalOf(unlikeBounds);
  const unlikeArea = inSight + unlike.underneath;
  const kinds: Seen[] = isPlain ? ['outside', 'inside'] : ['outside', 'inside', 'underneath'];
  const shares = isPlain ? unlike : areas;
  const seen = largestOf(kinds, (kind) => shares[kind]);
  const shown = open.length === cells.length ? pieces : open.flatMap(({ cell }) => cell.pieces);
  const { at, piece, side } = focusOf(
    faces,
    sight,
    looks,
    open.filter(({ cell }) => cell.exposure === seen),
  );
  const grade = isPlain ? 'plain' : unlikeArea > 0 ? 'slight' : 'alike';
  const area = areas.outside + areas.inside + areas.underneath;
  const length = diagonalOf(boundsOf(shown));
  return { pieces, buriedArea, exposed: { grade, seen, area, unlikeArea, length, pieces: shown, at, piece, side } };
}
