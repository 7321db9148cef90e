import type { CameraEntry, SceneFile } from '../../scene/schema.js';
import { presetOf } from './build-scene.js';
import { fileCameras, type NamedCamera } from './named-cameras.js';
import { withFramingPose } from './pose.js';
import { type CameraContext, resolveCamera } from './resolve-camera.js';
import type { Scene } from './scene.js';
import { editOf, locating, sourceOf } from './source.js';

export interface CameraView {
  /** The `camera` override that gives this view again. */
  name: string;
  scene: Scene;
}

/** The name of the view that the file's `camera` gives. */
export const DEFAULT_VIEW = 'default';

/** The scene's warnings already cover all of its views. */
function contextOf({ objects, size, file }: Scene): CameraContext {
  return { objects, size, preset: presetOf(file)?.camera, warn: () => {} };
}

/** A scene file with one view. */
export function withOnlyCamera(file: SceneFile, camera: CameraEntry): SceneFile {
  const { cameras: _cameras, path: _path, ...rest } = file;
  return withFramingPose(editOf(file, { ...rest, camera }));
}

/** Where `cameras` or a `path` give the views, `camera` is one too only if it says where it stands. */
export function viewCameras(scene: Scene): NamedCamera[] {
  const { camera = {} } = scene.file;
  const named = fileCameras(scene.file, contextOf(scene));
  const isView = named.length === 0 || camera.position || camera.from;
  return isView && !named.some(({ name }) => name === DEFAULT_VIEW)
    ? [{ name: DEFAULT_VIEW, camera }, ...named]
    : named;
}

/** The same objects through another camera, which inherits nothing. */
export function viewThrough(scene: Scene, camera: CameraEntry): Scene {
  const resolved = locating(sourceOf(scene.file), () =>
    resolveCamera(camera, contextOf(scene), (key) => ['camera', key]),
  );
  return { ...scene, file: withOnlyCamera(scene.file, camera), camera: resolved };
}

/**
 * Every view of a scene: its `camera` ("default"), its named `cameras`, and the frames of its `path` ("frame-1" on).
 *
 * @example
 * for (const view of cameraViews(scene)) console.log(view.name, render(view.scene).report.pixels.fighting);
 */
export function cameraViews(scene: Scene): CameraView[] {
  return viewCameras(scene).map(({ name, camera }) => ({ name, scene: viewThrough(scene, camera) }));
}
