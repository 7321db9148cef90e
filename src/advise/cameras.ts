import { viewsOf } from '../check/views.js';
import { rebuildScene } from '../formats/scene-file/build-scene.js';
import { withOverrides } from '../formats/scene-file/overrides.js';
import type { Scene } from '../formats/scene-file/scene.js';
import { cameraViews, viewThrough } from '../formats/scene-file/views.js';
import { add, type Vec3 } from '../geometry/vector.js';
import { inheritCamera } from '../scene/camera.js';
import type { CameraEntry, SceneFile } from '../scene/schema.js';

/** The scene with all its views written into its file, so that they outlast saving. A bare model's are not there yet. */
export function withStatedViews(scene: Scene): Scene {
  const views = scene.bare ? viewsOf(scene) : [];
  if (views.length <= 1) return { ...scene, bare: false };
  const cameras = views.map(({ name, scene: { file } }) => ({ name, from: file.camera?.from }));
  const { from: _from, ...camera } = scene.file.camera ?? {};
  return rebuildScene({ ...scene, bare: false }, { ...scene.file, camera, cameras });
}

/** The file with each camera entry edited. `isView` is false for a `camera` that others only inherit from. */
function mapCameras(file: SceneFile, edit: (own: CameraEntry, isView: boolean) => CameraEntry): SceneFile {
  const { camera = {}, cameras, path } = file;
  const isView = !(cameras?.length || path) || Boolean(camera.position || camera.from);
  return {
    ...file,
    camera: edit(camera, isView),
    ...(cameras && { cameras: cameras.map(({ name, ...own }) => ({ name, ...edit(own, true) })) }),
    ...(path && { path: { ...path, keys: path.keys.map((own) => edit(own, true)) } }),
  };
}

/** The file with every view held where it is now, plus `shift`. A camera that frames the scene would follow the objects. */
export function withHeldCameras(scene: Scene, shift?: Vec3): SceneFile {
  const { file } = scene;
  let frames = false;
  mapCameras(file, (own, isView) => {
    const { position, target } = inheritCamera(file.camera, own);
    frames ||= isView && !position && !target;
    return own;
  });
  if (!frames && !shift) return file;
  const shifted = (point: Vec3): Vec3 => (shift ? add(point, shift) : point);
  return mapCameras(file, (own, isView) => {
    if (!isView) return own.target ? { ...own, target: shifted(own.target) } : own;
    const whole = inheritCamera(file.camera, own);
    const { near, far } = viewThrough(scene, whole).camera;
    const { position, target } = viewThrough(scene, { ...whole, pivot: 'eye' }).camera;
    const { from: _from, ...rest } = own;
    const planes: CameraEntry = frames ? { near, far: far === Infinity ? 'infinity' : far } : {};
    return { ...rest, position: shifted(position), target: shifted(target), ...planes };
  });
}

/** The scene with every camera turning about its near plane, which its collision radius then sets. */
export function withPivots(scene: Scene): Scene {
  const file = mapCameras(scene.file, ({ near: _near, ...own }) => ({ ...own, pivot: 'near-plane' }));
  return rebuildScene(scene, file);
}

/** The scene with every near plane raised to at least a distance. */
export function withLeastNear(scene: Scene, near: number): Scene {
  if (cameraViews(scene).every((view) => view.scene.camera.near <= near)) return withOverrides(scene, { near });
  const { file } = scene;
  const raised = mapCameras(file, (own, isView) =>
    isView ? { ...own, near: Math.max(viewThrough(scene, inheritCamera(file.camera, own)).camera.near, near) } : own,
  );
  return rebuildScene(scene, raised);
}
