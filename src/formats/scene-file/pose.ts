// In a typed file, a `camera` that says nothing of where it stands is at the origin, and only a missing one frames
// the scene. An edit, such as a near plane for a framed scene, can add such a camera too. So each is spelt out.

import { THREE_QUARTER } from '../../scene/framing.js';
import type { CameraEntry, SceneFile } from '../../scene/schema.js';
import { sourceOf, withSource } from './source.js';

function withPose(file: SceneFile, pose: CameraEntry): SceneFile {
  const { camera, cameras, path } = file;
  if (!camera || camera.position || camera.target || camera.from || cameras || path) return file;
  return withSource({ ...file, camera: { ...pose, ...camera } }, sourceOf(file));
}

export function withTypedPose(file: SceneFile): SceneFile {
  return withPose(file, { position: [0, 0, 0] });
}

export function withFramingPose(file: SceneFile): SceneFile {
  return withPose(file, { from: THREE_QUARTER });
}

/** Whether anyone chose where a camera stands. */
export function isPlaced({ position, target, from }: CameraEntry = {}): boolean {
  return Boolean(position || target || (from && from !== THREE_QUARTER));
}
