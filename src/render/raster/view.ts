import type { EyeTransform } from '../../depth/sphere-span.js';
import { tanDegrees } from '../../geometry/math.js';
import type { Matrix } from '../../geometry/transform.js';
import { cross, dot, subtract, unit, type Vec3 } from '../../geometry/vector.js';
import type { Camera } from '../../scene/stage.js';

/** A camera as the pipeline uses it. In eye space the camera looks down -z. */
export interface View extends EyeTransform {
  width: number;
  height: number;
  eye: Vec3;
  /** The ray through the centre of pixel (x, y) has eye x = rayX + x * rayStepX, and y likewise, at distance 1. */
  rayX: number;
  rayY: number;
  rayStepX: number;
  rayStepY: number;
}

/** The camera's right, up and backward directions in the world. */
export function cameraAxes({ position, target, up }: Camera): [Vec3, Vec3, Vec3] {
  const back = unit(subtract(position, target));
  const right = unit(cross(up, back));
  return [right, cross(back, right), back];
}

// Not gl-matrix's lookAt, which gives up when the target is within 1e-6 of the eye.
function worldToEye(camera: Camera): Matrix {
  const matrix = new Float64Array(16);
  cameraAxes(camera).forEach((axis, row) => {
    for (let column = 0; column < 3; column++) matrix[4 * column + row] = axis[column];
    matrix[12 + row] = -dot(axis, camera.position);
  });
  matrix[15] = 1;
  return matrix;
}

export function viewOf(camera: Camera, [width, height]: readonly [number, number]): View {
  const zoomY = camera.height === undefined ? 1 / tanDegrees(camera.fov / 2) : 2 / camera.height;
  const zoomX = zoomY / (width / height);
  return {
    width,
    height,
    orthographic: camera.height !== undefined,
    eye: camera.position,
    worldToEye: worldToEye(camera),
    zoomX,
    zoomY,
    rayX: (1 / width - 1) / zoomX,
    rayY: (1 - 1 / height) / zoomY,
    rayStepX: 2 / width / zoomX,
    rayStepY: -2 / height / zoomY,
  };
}
