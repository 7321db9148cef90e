// Which of several faces in one place should show. Draw order alone would let a wall erase its trim.

import { log } from '../geometry/math.js';
import { areaOf } from '../geometry/polygon.js';
import type { SceneObject } from '../scene/stage.js';
import { type Faces, objectOf, triangleOf } from './faces.js';

export interface OrderRules {
  /** False where depth is written per pixel, which voids polygon offset. */
  offsetsWork: boolean;
  /** Objects that the user wants to win. */
  preferred?: ReadonlySet<SceneObject>;
}

/** Areas within about a thousandth of each other are equal, so that rounding does not pick the winner. */
const AREA_STEPS = 1000;

export const isSeeThrough = ({ material }: Pick<SceneObject, 'material'>): boolean =>
  material.alphaMode !== 'opaque' || material.transmissive === true;

/** Below 0 if polygon offset pulls `a` in front of `b`, and 0 if it does not order them. */
export function compareOffsets({ polygonOffset: a }: SceneObject, { polygonOffset: b }: SceneObject): number {
  return a.units - b.units || a.factor - b.factor;
}

export interface Precedence {
  /** The faces, each before all that it should show over. */
  order: Uint32Array;
  /** Whether only their places in the file order two faces. */
  areTied(a: number, b: number): boolean;
}

export function sortByPrecedence(
  faces: Faces,
  some: Uint32Array,
  patchOf: (face: number) => number,
  rules: OrderRules,
): Precedence {
  const patches = new Uint32Array(faces.owners.length);
  const areas = new Float64Array(faces.owners.length);
  for (const owner of new Set(some.map((face) => faces.owners[face]))) {
    const [first, end] = [faces.firstFaces[owner], faces.firstFaces[owner + 1]];
    for (let face = first; face < end; face++) {
      patches[face] = patchOf(face);
      areas[patches[face]] += areaOf(triangleOf(faces, face));
    }
    for (let face = first; face < end; face++)
      if (areas[face] > 0) areas[face] = Math.round(AREA_STEPS * log(areas[face]));
  }
  const favours = Uint8Array.from(
    faces.objects,
    (object) => (rules.preferred?.has(object) ? 2 : 0) + Number(isSeeThrough(object)),
  );
  const compare = (a: number, b: number): number =>
    (rules.offsetsWork ? compareOffsets(objectOf(faces, a), objectOf(faces, b)) : 0) ||
    favours[faces.owners[b]] - favours[faces.owners[a]] ||
    areas[patches[a]] - areas[patches[b]];
  return {
    order: some.toSorted((a, b) => compare(a, b) || patches[b] - patches[a] || b - a),
    areTied: (a, b) => compare(a, b) === 0,
  };
}
