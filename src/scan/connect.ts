import { bvhOf, eachItem } from '../geometry/bvh.js';
import { DisjointSets } from '../geometry/disjoint-sets.js';
import { cosDegrees } from '../geometry/math.js';
import {
  areaOf,
  type Box,
  boxesMeet,
  boxOf,
  emptyBox,
  type Plane,
  reachesEdge,
  wallsOf,
  within,
} from '../geometry/polygon.js';
import { groupBy } from '../lists.js';
import { pairKey } from '../scene/stage.js';
import { cosineOf, toleranceBetween } from './contact.js';
import { type Faces, normalOf, opposite } from './faces.js';
import type { Piece } from './piece.js';

/** A hair over 30 degrees, so that rounding does not break up a tube of twelve sides. */
const BEND_COSINE = cosDegrees(30.1);
/** Fewer pieces than this are compared each with each. */
const WORTH_A_TREE = 16;

function runsOn(faces: Faces, a: Piece, b: Piece): boolean {
  const cosine = cosineOf(faces, a.over, b.over);
  if (Math.abs(cosine) < BEND_COSINE || (a.sides & (cosine < 0 ? opposite(b.sides) : b.sides)) === 0) return false;
  const reach = 2 * toleranceBetween(faces, a.over, a.under);
  if (reachesEdge(a.polygon, b.polygon, reach) || reachesEdge(b.polygon, a.polygon, reach)) return true;
  // Three layers in one object give pieces that lie on each other.
  return a.over === b.over && within(a.polygon, wallsOf(b.polygon, normalOf(faces, b.over)), reach).length > 0;
}

/** A piece is tried against so many of the largest on its face. */
const MOST_HOSTS = 8;

/** Joins each piece that lies within a larger one to that, and empties its box. Deep layers would else all be compared. */
function joinNested(faces: Faces, pieces: Piece[], boxes: Box[], sets: DisjointSets): void {
  const areas = pieces.map(({ polygon }) => areaOf(polygon));
  for (const onFace of groupBy([...pieces.keys()], (index) => pieces[index].over).values()) {
    const hosts: { index: number; walls: Plane[] }[] = [];
    for (const index of onFace.length > MOST_HOSTS ? onFace.sort((a, b) => areas[b] - areas[a]) : []) {
      const { over, under, polygon, sides } = pieces[index];
      const slack = toleranceBetween(faces, over, under);
      const host = hosts.find(
        (own) => pieces[own.index].sides === sides && within(polygon, own.walls, slack) === polygon,
      );
      if (host) {
        sets.join(index, host.index);
        boxes[index] = emptyBox();
      } else if (hosts.length < MOST_HOSTS) hosts.push({ index, walls: wallsOf(polygon, normalOf(faces, over)) });
    }
  }
}

function connectedSets(faces: Faces, pieces: Piece[]): Piece[][] {
  const boxes = pieces.map(({ over, under, polygon }) => boxOf(polygon, toleranceBetween(faces, over, under)));
  const sets = new DisjointSets(pieces.length);
  if (pieces.length >= WORTH_A_TREE) joinNested(faces, pieces, boxes, sets);
  const bvh = pieces.length >= WORTH_A_TREE && bvhOf(boxes, (box) => box);
  for (const [index, box] of boxes.entries()) {
    const meet = (other: number): void => {
      if (other < index && sets.find(other) !== sets.find(index) && runsOn(faces, pieces[index], pieces[other]))
        sets.join(index, other);
    };
    if (bvh) eachItem(bvh, box, meet);
    else for (let other = 0; other < index; other++) if (boxesMeet(box, boxes[other])) meet(other);
  }
  // A copy has no spare room, and a large model keeps very many.
  return Array.from(groupBy(pieces, (_, index) => sets.find(index)).values(), (set) => set.slice());
}

/** The pieces of each connected patch of overlap between two objects, or within one. */
export function connect(faces: Faces, pieces: readonly Piece[]): Piece[][] {
  const byPair = groupBy(pieces, ({ over, under }) => pairKey(faces.owners[over], faces.owners[under]));
  return [...byPair.values()].flatMap((group) => connectedSets(faces, group));
}
