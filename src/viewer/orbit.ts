// Camera moves. Each returns the keys to set in a scene file's camera, rounded so that commands stay short.

import type { Scene } from '../formats/scene-file/scene.js';
import { atanDegrees, clamp, cosDegrees, log10, sinDegrees, tanDegrees } from '../geometry/math.js';
import { add, addScaled, cross, dot, lengthOf, scaled, subtract, unit, type Vec3 } from '../geometry/vector.js';
import { cameraAxes, viewOf } from '../render/raster/view.js';
import type { CameraEntry } from '../scene/schema.js';
import { toDigits } from '../words.js';

export interface Pose {
  position: Vec3;
  target: Vec3;
}

/** An orbit stops this many degrees short of straight up or down, where the picture would spin. */
const POLE = 1;
/** A target this many times nearer or farther than what is in view makes a useless pivot. */
const STRAY = 4;
/** Coordinates are rounded to about this share of the view's height: a hundredth of a pixel. */
const GRAIN = 2e-5;

/** Where the file puts the camera. Under a near-plane pivot, the eye itself is farther back. */
export function poseOf({ file, camera }: Scene): Pose {
  return { position: file.camera?.position ?? camera.position, target: file.camera?.target ?? camera.target };
}

const armOf = ({ position, target }: Pose): Vec3 => subtract(position, target);
const short = (value: number): number => toDigits(value, 4);

/** The height of the view at the target, in scene units. */
function spanOf(scene: Scene, pose: Pose): number {
  return scene.camera.height ?? 2 * lengthOf(armOf(pose)) * tanDegrees(scene.camera.fov / 2);
}

export function rounded(scene: Scene, pose: Pose): Pose {
  const grain = GRAIN * Math.min(spanOf(scene, pose), lengthOf(armOf(pose)));
  const places = clamp(Math.ceil(-log10(grain)), 0, 100);
  const round = (point: Vec3): Vec3 => point.map((value) => Number(value.toFixed(places)) + 0) as Vec3;
  return { position: round(pose.position), target: round(pose.target) };
}

/** The same view, with a target near `focus`, the distance of what is in the middle of it. */
function pivotOf(scene: Scene, focus: number | undefined): Pose {
  const pose = poseOf(scene);
  const ratio = (focus ?? 0) / lengthOf(armOf(pose));
  if (ratio <= 0 || (ratio > 1 / STRAY && ratio < STRAY)) return pose;
  return { ...pose, target: addScaled(pose.position, armOf(pose), -ratio) };
}

function turned(vector: Vec3, axis: Vec3, degrees: number): Vec3 {
  const along = scaled(axis, dot(axis, vector));
  const across = subtract(vector, along);
  return addScaled(addScaled(along, across, cosDegrees(degrees)), cross(axis, vector), sinDegrees(degrees));
}

/** Swings the eye round the target, to the right and upwards, in degrees. */
export function orbit(scene: Scene, focus: number | undefined, yaw: number, pitch: number): CameraEntry {
  const pose = pivotOf(scene, focus);
  const up = unit(scene.file.camera?.up ?? [0, 1, 0]);
  const [right, , back] = cameraAxes(scene.camera);
  const elevation = atanDegrees(dot(back, up) / Math.max(lengthOf(cross(back, up)), 1e-12));
  const rise = clamp(elevation + pitch, POLE - 90, 90 - POLE) - elevation;
  const arm = turned(turned(armOf(pose), right, -rise), up, yaw);
  return rounded(scene, { ...pose, position: add(pose.target, arm) });
}

function shifted(scene: Scene, pose: Pose, rightwards: number, upwards: number): Pose {
  const [right, up] = cameraAxes(scene.camera);
  const shift = (point: Vec3): Vec3 => addScaled(addScaled(point, right, rightwards), up, upwards);
  return { position: shift(pose.position), target: shift(pose.target) };
}

/** Slides the camera to the right and upwards, in heights of the picture. */
export function pan(scene: Scene, focus: number | undefined, rightwards: number, upwards: number): CameraEntry {
  const pose = pivotOf(scene, focus);
  const span = spanOf(scene, pose);
  return rounded(scene, shifted(scene, pose, rightwards * span, upwards * span));
}

/** Multiplies the distance to the target, or an orthographic view's height. */
export function zoom(scene: Scene, focus: number | undefined, factor: number): CameraEntry {
  const { height } = scene.camera;
  if (height !== undefined) return { ...poseOf(scene), height: short(height * factor) };
  const pose = pivotOf(scene, focus);
  return rounded(scene, { ...pose, position: addScaled(pose.target, armOf(pose), factor) });
}

/**
 * A share `t` of the way to a close look at the surface that lies `distance` deep at a pixel. The lens narrows to
 * `scale` of its height and the eye keeps its distance, since going nearer would end most fights.
 */
export function closeUp(
  scene: Scene,
  [x, y]: [number, number],
  distance: number,
  scale: number,
  t: number,
): CameraEntry {
  const { camera } = scene;
  const view = viewOf(camera, scene.size);
  const [rightwards, upwards] = [t * (view.rayX + x * view.rayStepX), t * (view.rayY + y * view.rayStepY)];
  const narrowing = 1 + t * (scale - 1);
  const pose = poseOf(scene);
  if (camera.height !== undefined) {
    return { ...rounded(scene, shifted(scene, pose, rightwards, upwards)), height: short(camera.height * narrowing) };
  }
  const ahead = { ...pose, target: addScaled(camera.position, cameraAxes(camera)[2], -distance) };
  const { target } = shifted(scene, ahead, rightwards * distance, upwards * distance);
  const fov = short(2 * atanDegrees(narrowing * tanDegrees(camera.fov / 2)));
  return { ...rounded(scene, { ...pose, target }), fov };
}
