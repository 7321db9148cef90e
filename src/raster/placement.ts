import { mat4 } from 'gl-matrix';
import { localSize, type MeshBox, meshBox, storageRounding } from '../scene/extent.js';
import { FLOAT32_EPSILON } from '../scene/math.js';
import type { Matrix, Vec3 } from '../scene/model.js';
import type { DepthSettings, SceneObject } from '../scene/stage.js';
import { axisLengths } from '../scene/transform.js';
import type { View } from './view.js';

/** Where an object stands in one view, in float64. */
export interface Placement {
  object: SceneObject;
  localToEye: Matrix;
  /** The lengths of the object's three axes. */
  scale: Vec3;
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

/** The greatest value of a x + b y + c z over the transformed box. */
function reach({ centre, half }: MeshBox, m: Matrix, a: number, b: number, c: number): number {
  let sum = a * m[12] + b * m[13] + c * m[14];
  for (let axis = 0; axis < 3; axis++) {
    const along = a * m[4 * axis] + b * m[4 * axis + 1] + c * m[4 * axis + 2];
    sum += along * centre[axis] + Math.abs(along) * half[axis];
  }
  return sum;
}

function largestCoordinate(box: MeshBox, m: Matrix): number {
  const x = Math.max(reach(box, m, 1, 0, 0), reach(box, m, -1, 0, 0));
  const y = Math.max(reach(box, m, 0, 1, 0), reach(box, m, 0, -1, 0));
  return Math.max(x, y, reach(box, m, 0, 0, 1), reach(box, m, 0, 0, -1));
}

export function largestOf(x: number, y: number, z: number): number {
  return Math.max(Math.abs(x), Math.abs(y), Math.abs(z));
}

function isInView(box: MeshBox, m: Matrix, view: View, slack: number): boolean {
  const { zoomX, zoomY } = view;
  // Inside the right plane, zoomX x <= w, where w is -z in perspective and 1 when orthographic.
  const tilt = view.orthographic ? 0 : -1;
  const least = (view.orthographic ? -1 : 0) - slack * (1 + zoomX + zoomY);
  return (
    reach(box, m, zoomX, 0, tilt) >= least &&
    reach(box, m, -zoomX, 0, tilt) >= least &&
    reach(box, m, 0, zoomY, tilt) >= least &&
    reach(box, m, 0, -zoomY, tilt) >= least
  );
}

export function place(object: SceneObject, view: View, transform: DepthSettings['transform']): Placement {
  const { matrix: m } = object;
  const box = meshBox(object.mesh);
  const localToEye = new Float64Array(16);
  mat4.multiply(localToEye, view.worldToEye, m);

  let translationSize = largestOf(localToEye[12], localToEye[13], localToEye[14]);
  let coordinateSize = Math.max(localSize(object), largestCoordinate(box, localToEye));
  if (transform === 'precomposed') {
    translationSize = Math.max(translationSize, largestOf(m[12], m[13], m[14]), largestOf(...view.eye));
    coordinateSize = Math.max(coordinateSize, largestCoordinate(box, m));
  }
  coordinateSize = Math.max(coordinateSize, translationSize);

  const slack = 16 * FLOAT32_EPSILON * coordinateSize;
  return {
    object,
    localToEye,
    scale: axisLengths(m),
    mirrored: mat4.determinant(m) < 0,
    nearest: -reach(box, localToEye, 0, 0, 1) - slack,
    farthest: reach(box, localToEye, 0, 0, -1) + slack,
    inView: object.mesh.indices.length > 0 && isInView(box, localToEye, view, slack),
    coplanarTolerance: storageRounding(object),
    translationSize,
    coordinateSize,
  };
}
