// Which of several faces in one place should show. Draw order alone would let a wall erase its trim.

import { log } from '../scene/math.js';
import type { SceneObject } from '../scene/stage.js';
import { type Faces, objectOf, triangleOf } from './faces.js';
import { areaOf } from './polygon.js';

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

/** Some faces, sorted so that each should show over all that follow it. */
export function sortByPrecedence(
  faces: Faces,
  some: Uint32Array,
  patchOf: (face: number) => number,
  rules: OrderRules,
): Uint32Array {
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
  return some.toSorted(
    (a, b) =>
      (rules.offsetsWork ? compareOffsets(objectOf(faces, a), objectOf(faces, b)) : 0) ||
      favours[faces.owners[b]] - favours[faces.owners[a]] ||
      areas[patches[a]] - areas[patches[b]] ||
      patches[b] - patches[a] ||
      b - a,
  );
}
