// What the page has open, and the edits that its controls make. A bad edit throws, and so changes nothing.

import type { Span } from '../depth/strategy.js';
import { rebuildScene } from '../formats/scene-file/build-scene.js';
import { CUBE_DIRECTIONS } from '../formats/scene-file/directions.js';
import { modelCameras, type NamedCamera } from '../formats/scene-file/named-cameras.js';
import type { SceneOverrides } from '../formats/scene-file/options.js';
import { withOverrides } from '../formats/scene-file/overrides.js';
import type { Scene } from '../formats/scene-file/scene.js';
import { DEFAULT_VIEW, viewCameras, viewThrough } from '../formats/scene-file/views.js';
import { addScaled, subtract, type Vec3 } from '../geometry/vector.js';
import { tableOf } from '../render/raster/objects.js';
import { placeAll } from '../render/raster/placement.js';
import { viewOf } from '../render/raster/view.js';
import type { Spot } from '../scan/spot.js';
import { cameraEntry, inheritCamera } from '../scene/camera.js';
import type { CameraEntry, SceneFile } from '../scene/schema.js';
import { toDigits } from '../words.js';
import { type Pose, poseOf, rounded } from './orbit.js';
import { type Origin, sceneOf } from './origin.js';

export interface Setup {
  origin: Origin;
  /** The scene as it was opened. */
  first: Scene;
  cameras: NamedCamera[];
  scene: Scene;
  /** The one of `cameras` that was chosen last. */
  cameraName: string;
  /** Whether near and far follow the geometry as the camera moves. */
  fitted: boolean;
  /** A fitted near plane may come this near, so that a spot in a tight place is not clipped. */
  leastNear?: number;
  /** The fix that was applied last, and what came before it. */
  fix?: { title: string; before: Setup };
}

/** With the eye inside the scene, a fitted near plane stays at this share of the far one. */
const LEAST_NEAR_SHARE = 1e-3;
/** Fitted planes stand this share of their distance clear, which outlasts rounding them to two digits. */
const ROOM = 0.2;

/** A camera that frames the scene and states no plane has fitted ones. */
function hasFittedPlanes({ file: { camera = {}, depth } }: Scene): boolean {
  const { position, target, near, far, collisionRadius } = camera;
  return [position, target, near, far, collisionRadius, depth?.engine].every((key) => key === undefined);
}

export function openSetup(origin: Origin): Setup {
  const scene = sceneOf(origin);
  const cameraName = typeof origin.overrides.camera === 'string' ? origin.overrides.camera : DEFAULT_VIEW;
  const sides = (scene.bare ? CUBE_DIRECTIONS : []).map(({ name, from }) => ({
    name,
    camera: inheritCamera(scene.file.camera, { from }),
  }));
  const others = [...viewCameras(scene), ...modelCameras(scene), ...sides].filter(
    ({ name }) => name !== DEFAULT_VIEW && name !== cameraName,
  );
  const cameras = [{ name: cameraName, camera: scene.file.camera ?? {} }, ...others];
  return { origin, first: scene, cameras, scene, cameraName, fitted: hasFittedPlanes(scene) };
}

/** The least and the most distance of the objects' bounding boxes, along the view axis. */
export function distancesOf({ camera, size, objects }: Scene): Span {
  const view = viewOf(camera, size);
  const reach = { nearest: Infinity, farthest: -Infinity };
  for (const { nearest, farthest } of placeAll(tableOf(objects), view, 'separate')) {
    reach.nearest = Math.min(reach.nearest, nearest);
    reach.farthest = Math.max(reach.farthest, farthest);
  }
  return reach;
}

function fitPlanes(scene: Scene, leastNear = Infinity): Scene {
  const { nearest, farthest } = distancesOf(scene);
  if (!(farthest > 0)) return scene;
  const least = Math.min(LEAST_NEAR_SHARE * farthest, leastNear);
  const [near, far] = [Math.max((1 - ROOM) * nearest, least), (1 + ROOM) * farthest].map((plane) => toDigits(plane, 2));
  return viewThrough(scene, { ...scene.file.camera, near, far });
}

export function setFitted(setup: Setup, fitted: boolean): Setup {
  return { ...setup, fitted, scene: fitted ? fitPlanes(setup.scene, setup.leastNear) : setup.scene };
}

export function moveCamera(setup: Setup, move: CameraEntry): Setup {
  const { file, camera } = setup.scene;
  // A camera that stops framing the scene would fall back on the default planes.
  const framing = !file.camera?.position && !file.camera?.target;
  const { near, far } = cameraEntry(camera);
  const scene = viewThrough(setup.scene, inheritCamera({ ...(framing && { near, far }), ...file.camera }, move));
  return setFitted({ ...setup, scene }, setup.fitted);
}

/** A share of the way to a spot's camera. Stated planes move only as far as they must to show it. */
export function visit(setup: Setup, to: Spot['camera'] & { fov: number }, share: number): Setup {
  const { camera } = setup.scene;
  const from = poseOf(setup.scene);
  const between = (key: keyof Pose): Vec3 => addScaled(to[key], subtract(from[key], to[key]), 1 - share);
  const fov = Math.round(to.fov + (1 - share) * (camera.fov - to.fov));
  const planes = { near: Math.min(camera.near, to.near), far: Math.max(camera.far, to.far) };
  const { near, far } = cameraEntry({ ...camera, ...planes });
  const pose = rounded(setup.scene, { position: between('position'), target: between('target') });
  const scene = viewThrough(setup.scene, { ...pose, fov, near, far });
  return setFitted({ ...setup, scene, leastNear: to.near }, setup.fitted);
}

export function chooseCamera(setup: Setup, cameraName: string): Setup {
  const { camera } = setup.cameras.find(({ name }) => name === cameraName) ?? setup.cameras[0];
  const scene = viewThrough(setup.scene, camera);
  return { ...setup, scene, cameraName, fitted: hasFittedPlanes(scene), leastNear: undefined };
}

/** Back to where the chosen camera stands, keeping planes that are stated and not fitted. */
export function resetView(setup: Setup): Setup {
  const reset = chooseCamera(setup, setup.cameraName);
  if (setup.fitted) return reset.fitted ? reset : setFitted(reset, true);
  const { near, far } = setup.scene.file.camera ?? {};
  return override(reset, { near, far });
}

export function override(setup: Setup, overrides: SceneOverrides): Setup {
  const fitted = setup.fitted && overrides.near === undefined && overrides.far === undefined;
  return { ...setup, fitted, scene: withOverrides(setup.scene, overrides) };
}

/** An engine's way of drawing replaces the stated one. With no engine, the file's own returns. */
export function chooseEngine(setup: Setup, engine: string | undefined): Setup {
  const { engine: _engine, ...own } = setup.origin.file.depth ?? {};
  const { arithmetic, subpixelBits, guardBand } = setup.scene.file.depth ?? {};
  const depth = engine === undefined ? own : { engine, arithmetic, subpixelBits, guardBand };
  const scene = rebuildScene(setup.scene, { ...setup.scene.file, depth });
  return { ...setup, scene, fitted: setup.fitted && engine === undefined };
}

export function applyFix(setup: Setup, title: string, file: SceneFile): Setup {
  // Refitting would undo a fix that sets a plane.
  return { ...setup, scene: rebuildScene(setup.scene, file), fitted: false, fix: { title, before: setup } };
}
