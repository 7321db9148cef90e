import { ZFightError } from '../errors.js';
import { directions, MOST_DIRECTIONS } from '../formats/scene-file/directions.js';
import { isPlaced } from '../formats/scene-file/pose.js';
import type { Scene } from '../formats/scene-file/scene.js';
import { type CameraView, cameraViews, viewThrough } from '../formats/scene-file/views.js';

export interface ViewOptions {
  /** From how many directions a bare model is seen. 14 by default. A scene file has its own cameras. */
  views?: number;
}

/** The views that a check draws: a scene's cameras, or a bare model from all round unless its camera was placed. */
export function viewsOf(scene: Scene, { views }: ViewOptions = {}): CameraView[] {
  if (views !== undefined && !(Number.isInteger(views) && views >= 1 && views <= MOST_DIRECTIONS)) {
    throw new ZFightError(`views must be a whole number from 1 to ${MOST_DIRECTIONS}, not ${views}.`);
  }
  const { camera = {} } = scene.file;
  if (!scene.bare || isPlaced(camera)) return cameraViews(scene);
  return directions(views).map(({ name, from }) => ({ name, scene: viewThrough(scene, { ...camera, from }) }));
}
