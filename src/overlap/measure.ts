// One connected overlap, measured and graded.

import { clamp, length3 } from '../scene/math.js';
import type { Vec3 } from '../scene/model.js';
import { addScaled } from '../scene/vector.js';
import type { Looks } from './appearance.js';
import type { Faces } from './faces.js';
import type { Piece } from './pieces.js';
import { areaOf, diagonalOf, emptyBox, enclose } from './polygon.js';
import { areaOfPieces } from './regions.js';
import type { Seen, Sight } from './sight.js';
import { boundsOf, type Cell, middleOf, survey } from './survey.js';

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

/** A cell with what its faces look like. */
interface Examined extends Cell {
  unlikeArea: number;
  /** One of its points that looks unlike. */
  witness?: [Vec3, Piece];
}

/** The area that one texture sample stands for: under what is plain, as far as the cost allows. */
function grainOf({ scale }: Faces, area: number): number {
  const most = clamp((1e5 * area) / (scale.diagonal * scale.diagonal), 128, 65536);
  return Math.min(Math.max(scale.plainArea / 2, area / most), area / 16);
}

/** The middle of the cells that best show the fault, or else a point of the largest that surely does. */
function focusOf(faces: Faces, sight: Sight, looks: Looks, cells: Examined[]): Pick<Exposed, 'at' | 'piece' | 'side'> {
  const unlike = cells.filter(({ witness }) => witness);
  const best = unlike.length > 0 ? unlike : cells;
  const [at, piece] = middleOf(
    faces,
    best.flatMap(({ pieces }) => pieces),
  );
  const { exposure, side } = sight.of(piece, at);
  if (exposure === best[0].exposure && looks.at(piece, at) === (unlike.length > 0 ? 'unlike' : 'alike'))
    return { at, piece, side };
  const largest = best.reduce((a, b) => ((b.unlikeArea || b.area) > (a.unlikeArea || a.area) * (1 + 1e-9) ? b : a));
  const middle = middleOf(faces, largest.pieces);
  const [point, own] = largest.witness && looks.at(middle[1], middle[0]) !== 'unlike' ? largest.witness : middle;
  return { at: point, piece: own, side: own.sides & largest.side || own.sides };
}

export function measure(faces: Faces, sight: Sight, looks: Looks, pieces: Piece[]): Overlap {
  const grain = grainOf(faces, areaOfPieces(pieces));
  const unlikeBounds = emptyBox();
  const open: Examined[] = [];
  let buriedArea = 0;
  const cells = survey(faces, sight, pieces);
  for (const cell of cells) {
    if (cell.exposure === 'buried') {
      for (const piece of cell.pieces)
        buriedArea += looks.hasHoles(piece) ? looks.of(piece, 8 * grain, () => {}).area : areaOf(piece.polygon);
      continue;
    }
    const examined: Examined = { ...cell, area: 0, unlikeArea: 0 };
    const aim: Vec3 = [
      0.51 * cell.box[0] + 0.49 * cell.box[3],
      0.52 * cell.box[1] + 0.48 * cell.box[4],
      0.53 * cell.box[2] + 0.47 * cell.box[5],
    ];
    let nearest = Infinity;
    for (const piece of cell.pieces) {
      const found = looks.of(piece, grain, (point) => {
        const distance = length3(...addScaled(point, aim, -1));
        if (distance < nearest) [nearest, examined.witness] = [distance, [point, piece]];
      });
      examined.area += found.area;
      examined.unlikeArea += found.unlikeArea;
      if (found.unlikeArea > 0 && cell.exposure !== 'underneath') enclose(unlikeBounds, found.unlikeBounds);
    }
    if (examined.area > 0) open.push(examined);
  }
  if (open.length === 0) return { pieces, buriedArea };

  const sum = (key: 'area' | 'unlikeArea', ...kinds: Seen[]): number =>
    open.reduce((total, cell) => total + (kinds.includes(cell.exposure as Seen) ? cell[key] : 0), 0);
  const { plainArea, plainWidth } = faces.scale;
  const inSight = sum('unlikeArea', 'outside', 'inside');
  const isPlain = inSight >= plainArea && inSight >= plainWidth * diagonalOf(unlikeBounds);
  const unlikeArea = inSight + sum('unlikeArea', 'underneath');
  const kinds: Seen[] = isPlain ? ['outside', 'inside'] : ['outside', 'inside', 'underneath'];
  const key = isPlain ? 'unlikeArea' : 'area';
  const seen = kinds.reduce((a, b) => (sum(key, b) > sum(key, a) * (1 + 1e-9) ? b : a));
  const shown = open.length === cells.length ? pieces : open.flatMap((cell) => cell.pieces);
  const exposed: Exposed = {
    grade: isPlain ? 'plain' : unlikeArea > 0 ? 'slight' : 'alike',
    seen,
    area: sum('area', 'outside', 'inside', 'underneath'),
    unlikeArea,
    length: diagonalOf(boundsOf(shown)),
    pieces: shown,
    ...focusOf(
      faces,
      sight,
      looks,
      open.filter(({ exposure }) => exposure === seen),
    ),
  };
  return { pieces, buriedArea, exposed };
}
