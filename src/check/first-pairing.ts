// Piles as they were paired when entries of spots were first written: a see-through material on top, then the smaller
// patch, then the later one, each paired with all beneath it. It serves only to read those entries, so it must not change.

import { remembered } from '../cached.js';
import { eachItem, itemBox } from '../geometry/bvh.js';
import { log } from '../geometry/math.js';
import { areaOf, boxesMeet, boxOf, diagonalOf, type Polygon, splitBy, within } from '../geometry/polygon.js';
import { sumOf } from '../lists.js';
import { Looks } from '../scan/appearance.js';
import { connect } from '../scan/connect.js';
import { mayOverlap, roundingBetween, sharedSides, slabOf, toleranceBetween } from '../scan/contact.js';
import { BACK, type Faces, FRONT, objectOf, triangleOf } from '../scan/faces.js';
import type { Findings } from '../scan/find.js';
import { measurePieces } from '../scan/measure.js';
import { compareOffsets } from '../scan/order.js';
import type { Piece } from '../scan/piece.js';
import { isIgnored, type ShowingPart } from '../scan/showing.js';
import { writesDepth } from '../scene/stage.js';

/** Areas within about a thousandth of each other were equal. */
const AREA_STEPS = 1000;
const MOST_CUT_OUTS = 6;
const SLACK = 1e-6;
/** The pairs of faces that may be weighed. They grow as the square of a pile's depth, and so did an entry of it. */
const WORK = { least: 250_000, perFace: 32, perPair: 16 };

function orderOf({ faces, order, patchAreas, rules }: Findings): Uint32Array {
  const { owners, patches } = faces;
  const sizes = patchAreas.map((area) => (area > 0 ? Math.round(AREA_STEPS * log(area)) : 0));
  const isOpaque = faces.objects.map(({ material }) =>
    Number(material.alphaMode === 'opaque' && !material.transmissive),
  );
  return order.toSorted(
    (a, b) =>
      (rules.offsetsWork ? compareOffsets(objectOf(faces, a), objectOf(faces, b)) : 0) ||
      isOpaque[owners[a]] - isOpaque[owners[b]] ||
      sizes[patches[a]] - sizes[patches[b]] ||
      patches[b] - patches[a] ||
      b - a,
  );
}

/** What some covers leave of a polygon in a face. */
function without(faces: Faces, polygon: Polygon, face: number, covers: readonly number[]): Polygon[] {
  const slack = faces.roundings[faces.owners[face]] / 2;
  const parts: Polygon[] = [];
  const pending = [{ part: polygon, candidates: covers }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const box = boxOf(next.part);
    const near = next.candidates.filter((cover) => boxesMeet(box, faces.bvh.itemBoxes, 6 * cover));
    let outside: Polygon[] | undefined;
    while (!outside && near.length > 0) {
      const [cover] = near.splice(near.length >> 1, 1);
      const split = splitBy(next.part, slabOf(faces, cover, toleranceBetween(faces, face, cover)), slack);
      if (split.inside.length > 0) outside = split.outside;
    }
    if (!outside) parts.push(next.part);
    for (const part of outside ?? []) pending.push({ part, candidates: near });
  }
  return parts;
}

function uncovered(faces: Faces, face: number, covers: readonly number[]): ShowingPart[] {
  const isEven = covers.every((cover) => sharedSides(faces, face, cover) === faces.sides[face]);
  return (isEven ? [faces.sides[face]] : [FRONT, BACK].filter((side) => side & faces.sides[face])).flatMap((sides) => {
    const drawn = covers.filter((cover) => sharedSides(faces, face, cover) & sides);
    return without(faces, triangleOf(faces, face), face, drawn).map((polygon) => ({ sides, polygon }));
  });
}

/** The same findings, with other overlaps. Undefined for piles too deep for an entry of `pairs` pairs to be of them. */
export function pairedAsAtFirst(findings: Findings, pairs: number): Findings | undefined {
  const { faces, rules, sight } = findings;
  const pieces: Piece[] = [];
  const cutOuts = new Map<number, number[]>();
  /** Only for the faces that have had their turn, and show somewhere. */
  const coversOf = new Map<number, number[]>();
  const showing = new Map<number, ShowingPart[]>();

  function piecesOf(over: number, under: number): Piece[] {
    const slab = slabOf(faces, under, toleranceBetween(faces, over, under));
    const [rounding, shared] = [roundingBetween(faces, over, under), sharedSides(faces, over, under)];
    const whole = { sides: shared, polygon: triangleOf(faces, over) };
    const box = boxOf(within(whole.polygon, slab, SLACK * rounding));
    const covers = coversOf.get(over) ?? [];
    const isCovered = covers.some((cover) => boxesMeet(box, faces.bvh.itemBoxes, 6 * cover));
    return (isCovered ? remembered(showing, over, () => uncovered(faces, over, covers)) : [whole]).flatMap((part) => {
      const polygon = part.sides & shared ? within(part.polygon, slab, SLACK * rounding) : [];
      const isWide = polygon.length > 0 && 2 * areaOf(polygon) > rounding * diagonalOf(boxOf(polygon));
      return isWide ? { over, under, sides: part.sides & shared, polygon: polygon.slice() } : [];
    });
  }

  function pair(face: number, above: number[]): void {
    const object = objectOf(faces, face);
    const [covers, masks, blended]: [number[], number[], Piece[]] = [[], [], []];
    const areas = { masked: 0, covered: 0 };
    for (const over of above) {
      const other = objectOf(faces, over);
      const found = writesDepth(object) || writesDepth(other) ? piecesOf(over, face) : [];
      const isOrdered = rules.offsetsWork && compareOffsets(other, object) !== 0;
      for (const piece of isOrdered ? [] : found) (writesDepth(other) ? pieces : blended).push(piece);
      if (found.length === 0 || !writesDepth(other)) continue;
      const isMasked = other.material.alphaMode === 'mask';
      (isMasked ? masks : covers).push(over);
      areas[isMasked ? 'masked' : 'covered'] += sumOf(found, ({ polygon }) => areaOf(polygon));
    }
    for (const piece of blended)
      for (const polygon of without(faces, piece.polygon, face, covers)) pieces.push({ ...piece, polygon });
    if (masks.length > 0) cutOuts.set(face, masks);
    const area = areaOf(triangleOf(faces, face));
    const isDeep = areas.masked > MOST_CUT_OUTS * area;
    const all = isDeep ? [...covers, ...masks] : covers;
    if (!(isDeep || areas.covered > 0.99 * area) || uncovered(faces, face, all).length > 0) coversOf.set(face, all);
  }

  let work = WORK.least + WORK.perFace * findings.order.length + WORK.perPair * pairs;
  for (const face of orderOf(findings)) {
    const above: number[] = [];
    eachItem(faces.bvh, itemBox(faces.bvh, face), (other) => {
      if (coversOf.has(other) && mayOverlap(faces, other, face) && !isIgnored(faces, rules, other, face))
        above.push(other);
    });
    work -= above.length;
    if (work < 0) return undefined;
    pair(
      face,
      above.sort((a, b) => a - b),
    );
  }
  const looks = new Looks(faces, cutOuts);
  return { ...findings, looks, overlaps: connect(faces, pieces).map((own) => measurePieces(faces, sight, looks, own)) };
}
