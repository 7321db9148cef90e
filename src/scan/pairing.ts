// The pieces in which faces overlap. In a pile, the face that should show is paired with a few of those beneath it.

import { areaOf, boxesMeet, boxOf, diagonalOf, halvesOf, type Polygon, splitBy, within } from '../geometry/polygon.js';
import { writesDepth } from '../scene/stage.js';
import type { Looks } from './appearance.js';
import { roundingBetween, sharedSides, slabOf, toleranceBetween } from './contact.js';
import { SMALL_SHARE } from './cover.js';
import type { FaceSet } from './face-set.js';
import { type Faces, objectOf, triangleOf } from './faces.js';
import { compareOffsets } from './order.js';
import type { Piece } from './piece.js';
import { hasHoles, isIgnored, type PairingRules, type Showing, type ShowingPart } from './showing.js';

export interface Pairing {
  faces: Faces;
  rules: PairingRules;
  looks: Looks;
  /** The faces that touch another. `ranks` has each one's place in `order`. */
  touching: FaceSet;
  order: Uint32Array;
  ranks: Uint32Array;
  /** Gains the faces that may have more beneath them than their pieces say. */
  deep: Set<number>;
}

/** More layers than this say no more, and their pieces would grow as the square of their number. */
const MOST_BENEATH = 3;
/** A part is cut smaller before so many faces are weighed on it. */
const CROWD = 16;
/** Float64's error in a height over a plane, as a share of float32's. */
const SLACK = 1e-6;

/** The pieces on one part of a face that should show. */
function piecesOn(pairing: Pairing, over: number, { sides, polygon }: ShowingPart): Piece[] {
  const { faces, rules, looks, ranks } = pairing;
  const object = objectOf(faces, over);
  const isOverlay = !writesDepth(object);
  const slack = SLACK * faces.roundings[faces.owners[over]];
  const slabAbout = (under: number): ReturnType<typeof slabOf> =>
    slabOf(faces, under, toleranceBetween(faces, over, under));
  const pieceOf = (part: Polygon, under: number): Piece | undefined => {
    const own = within(part, slabAbout(under), slack);
    const isWide = own.length > 0 && 2 * areaOf(own) > roundingBetween(faces, over, under) * diagonalOf(boxOf(own));
    return isWide ? { over, under, sides: sides & sharedSides(faces, over, under), polygon: own.slice() } : undefined;
  };
  const isOrdered = (under: number): boolean =>
    rules.offsetsWork && compareOffsets(object, objectOf(faces, under)) !== 0;
  const beneath = pairing.touching
    .on(over, polygon)
    .filter((under) => ranks[under] > ranks[over] && (sides & sharedSides(faces, over, under)) !== 0)
    .filter((under) => !isIgnored(faces, rules, over, under) && (!isOverlay || writesDepth(objectOf(faces, under))))
    .filter((under) => isOverlay || !isOrdered(under))
    .sort((a, b) => ranks[a] - ranks[b]);

  const likes = new Set<number>();
  /** The first that lies on a part and looks unlike, or else the first that lies on it. */
  function foremost(part: Polygon, candidates: number[]): Piece | undefined {
    let first: Piece | undefined;
    for (const under of candidates) {
      const piece = first && likes.has(under) ? undefined : pieceOf(part, under);
      first ??= piece;
      if (!piece || likes.has(under)) continue;
      if (isOverlay || looks.isAnyUnlike(piece)) return piece;
      likes.add(under);
    }
    return first;
  }

  const pieces: Piece[] = [];
  // A face that writes no depth fights only with the one that shows through it.
  const pending = [{ part: polygon, candidates: beneath, room: isOverlay ? 1 : MOST_BENEATH }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { part, room } = next;
    const box = boxOf(part, faces.tolerances[faces.owners[over]]);
    const candidates = next.candidates.filter((under) => boxesMeet(box, faces.bvh.itemBoxes, 6 * under));
    const isFew = candidates.every(
      (under, at) => at < room || candidates.slice(0, room).some((own) => faces.patches[own] === faces.patches[under]),
    );
    if (isFew) for (const under of candidates) pieces.push(...[pieceOf(part, under) ?? []].flat());
    const piece = isFew ? undefined : foremost(part, candidates);
    if (!piece) continue;
    const isSmall = candidates.length > CROWD && areaOf(piece.polygon) < SMALL_SHARE * areaOf(part);
    const halves = isSmall ? halvesOf(part, slack) : [];
    for (const half of halves) pending.push({ part: half, candidates, room });
    if (halves.length > 0) continue;
    pieces.push(piece);
    pairing.deep.add(over);
    const others = candidates.filter((under) => under !== piece.under);
    const left = isOverlay && hasHoles(faces, piece.under) ? room : room - 1;
    if (left > 0) pending.push({ part: piece.polygon, candidates: others, room: left });
    for (const own of splitBy(part, slabAbout(piece.under), slack).outside)
      pending.push({ part: own, candidates: others, room });
  }
  return pieces.filter(({ under }) => !isOrdered(under));
}

export function pairFaces(pairing: Pairing, { parts }: Showing, onFace: (done: number) => void): Piece[] {
  const { faces, order } = pairing;
  const pieces: Piece[] = [];
  order.forEach((over, done) => {
    for (const part of parts.get(over) ?? [{ sides: faces.sides[over], polygon: triangleOf(faces, over) }])
      for (const piece of piecesOn(pairing, over, part)) pieces.push(piece);
    onFace(done);
  });
  return pieces;
}
