import type { Camera as ThreeCamera } from 'three';
import { ZFightError } from '../../errors.js';
import { atanDegrees } from '../../geometry/math.js';
import { addScaled, cross, dot, lengthOf, subtract, type Vec3 } from '../../geometry/vector.js';
import type { CameraEntry } from '../../scene/schema.js';
import { toDigits } from '../../words.js';

type Warn = (message: string) => void;

export interface ThreeProjection {
  entry: CameraEntry;
  /** The view's width over its height. */
  aspect: number;
}

export const WEBGPU_COORDINATES = 2001;
/** A matrix that came through float32, as a glTF node's does, is rigid to within this. */
const RIGID = 1e-5;

const isClose = (a: number, b: number): boolean => Math.abs(a - b) <= 1e-12 * Math.max(Math.abs(a), Math.abs(b), 1);

function statedNumber(camera: ThreeCamera, key: 'near' | 'far' | 'fov'): number {
  return Number(Reflect.get(camera, key));
}

function planesOf(camera: ThreeCamera, orthographic: boolean, warn: Warn): Pick<CameraEntry, 'near' | 'far'> {
  const { 10: gain, 14: shift } = camera.projectionMatrix.elements;
  const bottom = camera.coordinateSystem === WEBGPU_COORDINATES ? 0 : -1;
  const depths = camera.reversedDepth ? { near: 1, far: 0 } : { near: bottom, far: 1 };
  const [near, far] = (['near', 'far'] as const).map((key) => {
    const stated = statedNumber(camera, key);
    if (
      isClose(orthographic ? gain * stated + depths[key] : shift / stated - depths[key], orthographic ? shift : gain)
    ) {
      return stated;
    }
    const found = orthographic ? (shift - depths[key]) / gain : shift / (depths[key] + gain);
    const actual = orthographic || found > 0 ? found : Infinity;
    warn(
      `camera.${key} is ${stated}, but three.js draws with the projection matrix, which has ` +
        `${toDigits(actual, 6)}. To change it, call camera.updateProjectionMatrix().`,
    );
    return actual;
  });
  return { near, far: far === Infinity ? 'infinity' : far };
}

/** `centre` moves the eye along its own x and y. */
function poseOf(camera: ThreeCamera, centre: [number, number]): CameraEntry {
  const m = camera.matrixWorldInverse.elements;
  const [right, up, back] = [0, 1, 2].map((row): Vec3 => [m[row] + 0, m[4 + row] + 0, m[8 + row] + 0]);
  const errors = [dot(right, right) - 1, dot(up, up) - 1, dot(right, up), ...subtract(cross(right, up), back)];
  if (!errors.every((error) => Math.abs(error) < RIGID)) {
    throw new ZFightError(
      "the camera's view matrix scales, skews or is not finite. Give the camera and its parents a scale of 1.",
    );
  }
  const [x, y, z] = camera.matrixWorld.elements.slice(12);
  const position = addScaled(addScaled([x, y, z], right, centre[0]), up, centre[1]);
  // A target too close to a distant eye would round the direction.
  return { position, target: addScaled(position, back, -Math.max(lengthOf(position), 1)), up };
}

/** It reads the matrices and not the settings, as three.js does, so zoom and view offsets count. */
export function lensOf(camera: ThreeCamera, warn: Warn): ThreeProjection {
  if ('isArrayCamera' in camera) throw new ZFightError('an ArrayCamera has several views. Pass one of its cameras.');
  const p = camera.projectionMatrix.elements;
  const orthographic = p[11] === 0;
  const zeros = orthographic ? [1, 2, 3, 4, 6, 7, 8, 9] : [1, 2, 3, 4, 6, 7, 12, 13, 15];
  const isPlain = p.every(Number.isFinite) && zeros.every((at) => p[at] === 0) && p[0] > 0 && p[5] > 0;
  if (!isPlain || (orthographic ? p[15] !== 1 : p[11] !== -1)) {
    throw new ZFightError(
      "the camera's projection is mirrored, oblique or not finite. Use a plain PerspectiveCamera or " +
        'OrthographicCamera, with finite planes and an aspect over 0.',
    );
  }
  const planes = planesOf(camera, orthographic, warn);
  if (orthographic) {
    const pose = poseOf(camera, [-p[12] / p[0], -p[13] / p[5]]);
    return { entry: { ...pose, height: 2 / p[5], ...planes }, aspect: p[5] / p[0] };
  }

  if (!isClose(p[8], 0) || !isClose(p[9], 0)) {
    warn("the camera's view is off centre, so a wider, centred view that holds it is drawn. Counts include the rest.");
  }
  const [halfWidth, halfHeight] = [(1 + Math.abs(p[8])) / p[0], (1 + Math.abs(p[9])) / p[5]];
  const fov = 2 * atanDegrees(halfHeight);
  const stated = statedNumber(camera, 'fov');
  const entry = { ...poseOf(camera, [0, 0]), fov: isClose(fov, stated) ? stated : fov, ...planes };
  return { entry, aspect: halfWidth / halfHeight };
}
