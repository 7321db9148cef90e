import { unlessRefused } from '../errors.js';
import { baseName } from '../formats/common/source.js';
import { PIPELINE_OPTIONS, SCENE_FLAGS, type SceneOverrides } from '../formats/scene-file/options.js';
import type { Scene } from '../formats/scene-file/scene.js';
import { byText } from '../lists.js';
import { flagWords, pick } from '../options/table.js';
import { RENDER_OPTIONS, type ViewName } from '../picture/options.js';
import { isRecord } from '../scene/fields.js';
import { commandOn } from '../shell.js';
import { poseOf } from './orbit.js';
import { type Origin, sceneOf } from './origin.js';

export interface FrameCommand {
  text: string;
  /** Where no flags give the frame: the scene file that the command reads, which must be saved first. */
  needs?: string;
}

const sameJson = (a: unknown, b: unknown): boolean => a === b || canonical(a) === canonical(b);

function canonical(value: unknown): string {
  return JSON.stringify(value, (_, item) =>
    isRecord(item) ? Object.fromEntries(Object.entries(item).sort(([a], [b]) => byText(a, b))) : item,
  );
}

function settingsOf({ size, camera, depth, background, ignored }: Scene): unknown {
  return [size, camera, depth, background, ignored];
}

/** A flag for every setting, the likeliest to be needless last. */
function everyFlag(scene: Scene, camera: SceneOverrides['camera']): SceneOverrides {
  const { strategy, format } = scene.depth;
  const { fov, height, far, near } = scene.camera;
  const lens = { near, far: far === Infinity ? 'infinity' : far, fov: height === undefined ? fov : undefined };
  const { engine } = scene.file.depth ?? {};
  return { engine, format, strategy, ...lens, camera, size: scene.size, ...pick(PIPELINE_OPTIONS, scene.depth) };
}

/** The fewest flags that turn the file into the scene. Each trial goes through the command line's own loader. */
function flagsFor(origin: Origin, scene: Scene, cameraName: string | undefined): SceneOverrides | undefined {
  const { up, ignore } = origin.overrides;
  // Turned once here, so that the trials share their meshes.
  const objects = up === undefined && ignore === undefined ? origin.file.objects : sceneOf(origin).file.objects;
  if (!sameJson(objects, scene.file.objects)) return undefined;
  const file = { ...origin.file, objects: scene.file.objects };
  const rebuilt = (overrides: SceneOverrides): unknown =>
    unlessRefused(() => settingsOf(sceneOf({ ...origin, file, models: scene.models, overrides })));
  const gives = (overrides: SceneOverrides): boolean => sameJson(rebuilt(overrides), settingsOf(scene));
  const cameras = [undefined, ...(cameraName === undefined ? [] : [cameraName]), poseOf(scene)];
  let flags = cameras.map((camera) => everyFlag(scene, camera)).find(gives);
  if (!flags) return undefined;
  for (const key of Object.keys(flags).reverse()) {
    const fewer: SceneOverrides = { ...flags, [key]: undefined };
    if (gives(fewer)) flags = fewer;
  }
  return { ignore, up, ...flags };
}

/** The name that the page saves its scene under. Model paths hold if it goes beside the original. */
export function savedName(scene: Scene): string {
  return `${scene.name.replace(/-edited$/, '')}-edited.json`;
}

/** The `zfight render` command that draws a scene, which was edited from `origin`. */
export function commandFor(origin: Origin, scene: Scene, view: ViewName, cameraName?: string): FrameCommand {
  const flags = flagsFor(origin, scene, cameraName);
  const needs = flags ? undefined : origin.path.slice(0, -baseName(origin.path).length) + savedName(scene);
  const all = { ...flags, root: origin.root, view: view === RENDER_OPTIONS.view.default ? undefined : view };
  const words = Object.entries(all).flatMap(([key, value]) =>
    flagWords({ ...SCENE_FLAGS, ...RENDER_OPTIONS }, key === 'camera' && isRecord(value) ? value : { [key]: value }),
  );
  return { text: commandOn('render', needs ?? origin.path, words), needs };
}
