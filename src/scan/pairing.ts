// The pieces in which faces overlap. In a pile, the face that should show is paired with a few of those beneath it.

import { areaOf, boxOf, diagonalOf, halvesOf, type Plane, type Polygon, splitBy, within } from '../geometry/polygon.js';
import { writesDepth } from '../scene/stage.js';
import type { Looks } from './appearance.js';
import { roundingBetween, sharedSides, slabOf, toleranceBetween } from './contact.js';
import { SMALL_SHARE } from './cover.js';
import { FaceSet } from './face-set.js';
import { type Faces, objectOf, triangleOf } from './faces.js';
import { compareOffsets } from './order.js';
import type { Piece } from './piece.js';
import { hasHoles, isIgnored, type PairingRules, type Showing, type ShowingPart } from './showing.js';

export interface Pairing {
  faces: Faces;
  rules: PairingRules;
  looks: Looks;
  order: Uint32Array;
  /** Gains the faces that may have more beneath them than their pieces say. */
  deep: Set<number>;
}

/** More layers than this say no more, and their pieces would grow as the square of their number. */
const MOST_BENEATH = 3;
/** A part on more patches than this is cut smaller, if they are small. */
const CROWD = 16;
/** Slivers that all lie on each other stay a crowd however often a part is halved. */
const LEAST_SHARE = 1e-4;
/** Float64's error in a height over a plane, as a share of float32's. */
const SLACK = 1e-6;

/** The faces beneath one part of a face that should show, and the pieces that they make with it. */
class Beneath {
  private readonly pairing: Pairing;
  private readonly lower: FaceSet;
  private readonly over: number;
  private readonly sides: number;
  /** A face that writes no depth fights only with the one that shows through it. */
  readonly isOverlay: boolean;
  readonly slack: number;
  private readonly likes = new Set<number>();

  constructor(pairing: Pairing, lower: FaceSet, over: number, sides: number) {
    [this.pairing, this.lower, this.over, this.sides] = [pairing, lower, over, sides];
    this.isOverlay = !writesDepth(objectOf(pairing.faces, over));
    this.slack = SLACK * pairing.faces.roundings[pairing.faces.owners[over]];
  }

  slabOf(under: number): Plane[] {
    return slabOf(this.pairing.faces, under, toleranceBetween(this.pairing.faces, this.over, under));
  }

  isOrdered(under: number): boolean {
    const { faces, rules } = this.pairing;
    return rules.offsetsWork && compareOffsets(objectOf(faces, this.over), objectOf(faces, under)) !== 0;
  }

  private pieceOf(part: Polygon, under: number): Piece | undefined {
    const { faces, rules } = this.pairing;
    const { over } = this;
    const sides = this.sides & sharedSides(faces, over, under);
    const counts = this.isOverlay ? writesDepth(objectOf(faces, under)) : !this.isOrdered(under);
    if (sides === 0 || !counts || isIgnored(faces, rules, over, under)) return undefined;
    const polygon = within(part, this.slabOf(under), this.slack);
    const isWide = 2 * areaOf(polygon) > roundingBetween(faces, over, under) * diagonalOf(boxOf(polygon));
    return isWide ? { over, under, sides, polygon: polygon.slice() } : undefined;
  }

  /** All the pieces on a part, if they are of no more than `most` patches. The faces in `taken` are left out. */
  few(part: Polygon, taken: number[], most: number): Piece[] | undefined {
    const pieces: Piece[] = [];
    const patches: number[] = [];
    const areMany = this.lower.some(this.over, part, (under) => {
      const piece = taken.includes(under) ? undefined : this.pieceOf(part, under);
      const patch = this.pairing.faces.patches[under];
      if (piece) pieces.push(piece);
      return piece !== undefined && !patches.includes(patch) && patches.push(patch) > most;
    });
    return areMany ? undefined : pieces.sort((a, b) => b.under - a.under);
  }

  /** The piece of the highest face on a part that looks unlike, or else of the highest. */
  foremost(part: Polygon, taken: number[]): Piece | undefined {
    const highest = (passes: (piece: Piece) => boolean): Piece | undefined => {
      const found = this.lower.latest(this.over, part, (under) => {
        const piece = taken.includes(under) ? undefined : this.pieceOf(part, under);
        return piece !== undefined && passes(piece);
      });
      return found < 0 ? undefined : this.pieceOf(part, found);
    };
    const isUnlike = (piece: Piece): boolean => {
      if (!this.likes.has(piece.under) && this.pairing.looks.isAnyUnlike(piece)) return true;
      this.likes.add(piece.under);
      return false;
    };
    return (this.isOverlay ? undefined : highest(isUnlike)) ?? highest(() => true);
  }
}

/** The pieces on one part of a face that should show. `lower` holds the faces beneath it, the highest added last. */
function piecesOn(pairing: Pairing, lower: FaceSet, over: number, { sides, polygon }: ShowingPart): Piece[] {
  const beneath = new Beneath(pairing, lower, over, sides);
  const pieces: Piece[] = [];
  const pending = [{ part: polygon, taken: [] as number[], room: beneath.isOverlay ? 1 : MOST_BENEATH }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { part, taken, room } = next;
    const few = beneath.few(part, taken, room);
    for (const piece of few ?? []) pieces.push(piece);
    const piece = few ? undefined : beneath.foremost(part, taken);
    if (!piece) continue;
    const isSmall = areaOf(piece.polygon) < SMALL_SHARE * areaOf(part) && !beneath.few(part, taken, CROWD);
    const halves = isSmall && areaOf(part) > LEAST_SHARE * areaOf(polygon) ? halvesOf(part, beneath.slack) : [];
    for (const half of halves) pending.push({ part: half, taken, room });
    if (halves.length > 0) continue;
    pieces.push(piece);
    pairing.deep.add(over);
    const left = beneath.isOverlay && hasHoles(pairing.faces, piece.under) ? room : room - 1;
    const others = [...taken, piece.under];
    if (left > 0) pending.push({ part: piece.polygon, taken: others, room: left });
    for (const own of splitBy(part, beneath.slabOf(piece.under), beneath.slack).outside)
      pending.push({ part: own, taken: others, room });
  }
  return pieces.filter(({ under }) => !beneath.isOrdered(under));
}

export function pairFaces(pairing: Pairing, { parts }: Showing, onFace: (done: number) => void): Piece[] {
  const { faces, order } = pairing;
  const lower = new FaceSet(faces);
  const pieces: Piece[] = [];
  order.toReversed().forEach((over, done) => {
    for (const part of parts.get(over) ?? [{ sides: faces.sides[over], polygon: triangleOf(faces, over) }])
      for (const piece of piecesOn(pairing, lower, over, part)) pieces.push(piece);
    lower.add(over);
    onFace(done);
  });
  return pieces.reverse();
}
