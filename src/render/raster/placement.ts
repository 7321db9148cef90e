import { FLOAT32_EPSILON, UNSET } from '../../geometry/math.js';
import { type MeshBox, meshBox, storageRounding } from '../../scene/extent.js';
import type { DepthSettings, DrawState } from '../../scene/stage.js';
import { type ObjectTable, stateOf } from './objects.js';
import type { View } from './view.js';

/** A matrix as a plain array, which an engine makes many times faster than a typed one. */
export type LightMatrix = number[];

/** Where an object stands in one view, in float64. */
export interface Placement {
  index: number;
  state: DrawState;
  localToWorld: LightMatrix;
  localToEye: LightMatrix;
  mirrored: boolean;
  /** The distances that its bounding box spans, widened by what float32 could add. */
  nearest: number;
  farthest: number;
  /** False if it lies wholly outside a side plane of the view. */
  inView: boolean;
  /** Faces within this of each other, along their normal, are coplanar. */
  coplanarTolerance: number;
  /** The largest translation that float32 handles on the way to eye space. */
  translationSize: number;
  /** The largest coordinate that float32 handles for any vertex. */
  coordinateSize: number;
}

const BLANK: LightMatrix = Array.from({ length: 16 }, () => UNSET);

export const newMatrix = (): LightMatrix => BLANK.slice();

/** The greatest value of a x + b y + c z over the transformed box. */
function support({ centre, half }: MeshBox, m: LightMatrix, a: number, b: number, c: number): number {
  let sum = a * m[12] + b * m[13] + c * m[14];
  for (let axis = 0; axis < 3; axis++) {
    const along = a * m[4 * axis] + b * m[4 * axis + 1] + c * m[4 * axis + 2];
    sum += along * centre[axis] + Math.abs(along) * half[axis];
  }
  return sum;
}

function largestCoordinate({ centre, half }: MeshBox, m: LightMatrix): number {
  let largest = 0;
  for (let row = 0; row < 3; row++) {
    let high = m[12 + row];
    let low = high;
    for (let axis = 0; axis < 3; axis++) {
      const middle = m[4 * axis + row] * centre[axis];
      const spread = Math.abs(m[4 * axis + row]) * half[axis];
      high += middle + spread;
      low += middle - spread;
    }
    largest = Math.max(largest, high, -low);
  }
  return largest;
}

export function largestOf(x: number, y: number, z: number): number {
  return Math.max(Math.abs(x), Math.abs(y), Math.abs(z));
}

function isInView(box: MeshBox, m: LightMatrix, view: View, slack: number): boolean {
  const { zoomX, zoomY } = view;
  // Inside the right plane, zoomX x <= w, where w is -z in perspective and 1 when orthographic.
  const tilt = view.orthographic ? 0 : -1;
  const least = (view.orthographic ? -1 : 0) - slack * (1 + zoomX + zoomY);
  return (
    support(box, m, zoomX, 0, tilt) >= least &&
    support(box, m, -zoomX, 0, tilt) >= least &&
    support(box, m, 0, zoomY, tilt) >= least &&
    support(box, m, 0, -zoomY, tilt) >= least
  );
}

/** `second` first, then `first`. */
export function product(first: ArrayLike<number>, second: ArrayLike<number>): LightMatrix {
  const m = newMatrix();
  for (let column = 0; column < 16; column += 4) {
    const x = second[column];
    const y = second[column + 1];
    const z = second[column + 2];
    const w = second[column + 3];
    for (let row = 0; row < 4; row++)
      m[column + row] = x * first[row] + y * first[4 + row] + z * first[8 + row] + w * first[12 + row];
  }
  return m;
}

export function place(table: ObjectTable, index: number, view: View, transform: DepthSettings['transform']): Placement {
  const state = stateOf(table, index);
  const box = meshBox(state.mesh);
  const m = newMatrix();
  const block = table.blocks[table.matrixPlaces[2 * index]];
  for (let at = 0, from = table.matrixPlaces[2 * index + 1]; at < 16; at++) m[at] = block[from + at];
  const localToEye = product(view.worldToEye, m);

  let translationSize = largestOf(localToEye[12], localToEye[13], localToEye[14]);
  let coordinateSize = Math.max(table.localSizes[index], largestCoordinate(box, localToEye));
  if (transform === 'precomposed') {
    translationSize = Math.max(translationSize, largestOf(m[12], m[13], m[14]), largestOf(...view.eye));
    coordinateSize = Math.max(coordinateSize, largestCoordinate(box, m));
  }
  coordinateSize = Math.max(coordinateSize, translationSize);

  const slack = 16 * FLOAT32_EPSILON * coordinateSize;
  return {
    index,
    state,
    localToWorld: m,
    localToEye,
    mirrored: table.mirrored[index] === 1,
    nearest: -support(box, localToEye, 0, 0, 1) - slack,
    farthest: support(box, localToEye, 0, 0, -1) + slack,
    inView: state.mesh.indices.length > 0 && isInView(box, localToEye, view, slack),
    coplanarTolerance: storageRounding(table.localSizes[index]),
    translationSize,
    coordinateSize,
  };
}

/** One at a time, as a million would fill the memory. */
export function* placeAll(table: ObjectTable, view: View, transform: DepthSettings['transform']): Generator<Placement> {
  for (let index = 0; index < table.count; index++) yield place(table, index, view, transform);
}
