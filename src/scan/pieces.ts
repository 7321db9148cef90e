// The pieces in which faces overlap. Where many lie in one place, each is paired only with the one that should show.

import { eachItem, itemBox } from '../geometry/bvh.js';
import { areaOf, boxesMeet, boxOf, diagonalOf, type Polygon, within, withoutHoles } from '../geometry/polygon.js';
import { pairKey, type SceneObject, writesDepth } from '../scene/stage.js';
import { mayOverlap, roundingBetween, sharedSides, slabOf, toleranceBetween } from './contact.js';
import { BACK, type Faces, FRONT, objectOf, triangleOf } from './faces.js';
import { compareOffsets, type OrderRules } from './order.js';

/** A convex part of the overlap of two faces. */
export interface Piece {
  /** The face that should show. The polygon lies in it. */
  over: number;
  under: number;
  /** The sides of `over` from which both are drawn. */
  sides: number;
  polygon: Polygon;
}

export interface PairingRules extends OrderRules {
  /** By `pairKey`, the pairs of objects whose fights are accepted. */
  ignored: ReadonlySet<number>;
}

export interface Pairing {
  pieces: Piece[];
  /** For a face, the masked ones that should show over it. Only their texels say where they do. */
  cutOuts: Map<number, number[]>;
}

/** The part of a face that no opaque one should show over, from some of its sides. */
interface Showing {
  sides: number;
  parts: Polygon[];
}

/** A face under this many masked ones is taken to be hidden, so that a deep stack of them stays cheap. */
const MOST_CUT_OUTS = 6;
/** Float64's error in a height over a plane, as a share of float32's. */
const SLACK = 1e-6;
const NONE: readonly number[] = [];

/** Pairs faces, from the first in precedence to the last. */
export function pairFaces(
  faces: Faces,
  order: Uint32Array,
  rules: PairingRules,
  onFace: (done: number) => void,
): Pairing {
  const pieces: Piece[] = [];
  const cutOuts = new Map<number, number[]>();
  // Only faces that have had their turn and show somewhere have a list of covers, so hidden layers cost little.
  const coversOf: (readonly number[] | undefined)[] = new Array(faces.owners.length).fill(undefined);
  const showing = new Map<number, Showing[]>();
  const isIgnored = (a: number, b: number): boolean =>
    rules.ignored.size > 0 && rules.ignored.has(pairKey(faces.owners[a], faces.owners[b]));
  const isOrdered = (a: SceneObject, b: SceneObject): boolean => rules.offsetsWork && compareOffsets(a, b) !== 0;

  function piecesOf(over: number, under: number): Piece[] {
    const slab = slabOf(faces, under, toleranceBetween(faces, over, under));
    const rounding = roundingBetween(faces, over, under);
    const shared = sharedSides(faces, over, under);
    const found: Piece[] = [];
    const add = (sides: number, polygon: Polygon): void => {
      if (polygon.length > 0 && 2 * areaOf(polygon) > rounding * diagonalOf(boxOf(polygon)))
        found.push({ over, under, sides, polygon: polygon.slice() });
    };
    const whole = within(triangleOf(faces, over), slab, SLACK * rounding);
    const box = boxOf(whole);
    const covers = coversOf[over] ?? NONE;
    if (!covers.some((cover) => boxesMeet(box, faces.bvh.itemBoxes, 6 * cover))) add(shared, whole);
    else {
      if (!showing.has(over)) showing.set(over, uncovered(over, covers));
      for (const { sides, parts } of showing.get(over) ?? [])
        for (const part of sides & shared ? parts : []) add(sides & shared, within(part, slab, SLACK * rounding));
    }
    return found;
  }

  function without(polygon: Polygon, face: number, covers: readonly number[]): Polygon[] {
    const holes = covers.map((cover) => ({
      planes: slabOf(faces, cover, toleranceBetween(faces, face, cover)),
      box: itemBox(faces.bvh, cover),
    }));
    return withoutHoles(polygon, holes, faces.roundings[faces.owners[face]] / 2);
  }

  /** What is left of a face where some others, which cover it, do not. */
  function uncovered(face: number, covers: readonly number[]): Showing[] {
    const drawnFrom = (side: number): number[] => covers.filter((cover) => sharedSides(faces, face, cover) & side);
    const isEven = covers.every((cover) => sharedSides(faces, face, cover) === faces.sides[face]);
    return (isEven ? [faces.sides[face]] : [FRONT, BACK]).flatMap((sides) => {
      const parts = sides & faces.sides[face] ? without(triangleOf(faces, face), face, drawnFrom(sides)) : [];
      return parts.length > 0 ? [{ sides, parts }] : [];
    });
  }

  function pair(face: number): void {
    const object = objectOf(faces, face);
    const above: number[] = [];
    eachItem(faces.bvh, itemBox(faces.bvh, face), (other) => {
      if (coversOf[other] && mayOverlap(faces, other, face) && !isIgnored(other, face)) above.push(other);
    });
    const covers: number[] = [];
    const masks: number[] = [];
    const blended: Piece[] = [];
    const areas = { masked: 0, covered: 0 };
    for (const over of above.sort((a, b) => a - b)) {
      const other = objectOf(faces, over);
      const found = writesDepth(object) || writesDepth(other) ? piecesOf(over, face) : [];
      if (!isOrdered(other, object)) for (const piece of found) (writesDepth(other) ? pieces : blended).push(piece);
      if (found.length === 0 || !writesDepth(other)) continue;
      const isMasked = other.material.alphaMode === 'mask';
      (isMasked ? masks : covers).push(over);
      for (const { polygon } of found) areas[isMasked ? 'masked' : 'covered'] += areaOf(polygon);
    }
    // A face that writes no depth fights only with the one that shows through it.
    for (const piece of blended)
      for (const polygon of without(piece.polygon, face, covers)) pieces.push({ ...piece, polygon });
    if (masks.length > 0) cutOuts.set(face, masks);
    const area = areaOf(triangleOf(faces, face));
    const isDeep = areas.masked > MOST_CUT_OUTS * area;
    if (isDeep) covers.push(...masks);
    const mayBeHidden = isDeep || areas.covered > 0.99 * area;
    if (!mayBeHidden || uncovered(face, covers).length > 0) coversOf[face] = covers.length > 0 ? covers.slice() : NONE;
  }

  order.forEach((face, done) => {
    pair(face);
    onFace(done);
  });
  return { pieces, cutOuts };
}
