import { ZFightError } from '../errors.js';
import { baseName } from '../formats/common/source.js';
import { formatStrategy, type SceneOverrides } from '../formats/scene-file/overrides.js';
import type { Scene } from '../formats/scene-file/scene.js';
import type { ViewName } from '../picture/views.js';
import { isRecord } from '../scene/fields.js';
import type { DepthSettings } from '../scene/stage.js';
import { shellCommand } from '../shell.js';
import { flagOf } from '../words.js';
import { poseOf } from './orbit.js';
import { type Origin, sceneOf } from './origin.js';

export interface FrameCommand {
  text: string;
  /** Where no flags give the frame: the scene file that the command reads, which must be saved first. */
  needs?: string;
}

const sameJson = (a: unknown, b: unknown): boolean => a === b || canonical(a) === canonical(b);

function canonical(value: unknown): string {
  const byKey = ([a]: [string, unknown], [b]: [string, unknown]): number => (a < b ? -1 : 1);
  return JSON.stringify(value, (_, item) =>
    isRecord(item) ? Object.fromEntries(Object.entries(item).sort(byKey)) : item,
  );
}

function settingsOf({ size, camera, depth, background, ignored }: Scene): unknown {
  return [size, camera, depth, background, ignored];
}

/** A flag for every setting, the likeliest to be needless first. */
function everyFlag(scene: Scene, camera: SceneOverrides['camera']): SceneOverrides {
  const { subpixelBits, transform, arithmetic, clipRange, compare, strategy, format } = scene.depth;
  const { fov, height, far, near } = scene.camera;
  return {
    ...{ subpixelBits, transform, arithmetic, clipRange, compare, size: scene.size.join('x'), camera },
    ...{ fov: height === undefined ? fov : undefined, far: far === Infinity ? 'infinity' : far, near },
    ...{ strategy, format, engine: scene.file.depth?.engine },
  };
}

/** The fewest flags that turn the file into the scene. Each trial goes through the command line's own loader. */
function flagsFor(origin: Origin, scene: Scene, cameraName: string | undefined): SceneOverrides | undefined {
  const { up, ignore } = origin.overrides;
  // Turned once here, so that the trials share their meshes.
  const objects = up === undefined && ignore === undefined ? origin.file.objects : sceneOf(origin).file.objects;
  if (!sameJson(objects, scene.file.objects)) return undefined;
  const file = { ...origin.file, objects: scene.file.objects };
  const gives = (overrides: SceneOverrides): boolean => {
    try {
      return sameJson(settingsOf(sceneOf({ ...origin, file, models: scene.models, overrides })), settingsOf(scene));
    } catch (error) {
      if (error instanceof ZFightError) return false;
      throw error;
    }
  };
  const cameras = [undefined, ...(cameraName === undefined ? [] : [cameraName]), poseOf(scene)];
  let flags = cameras.map((camera) => everyFlag(scene, camera)).find(gives);
  if (!flags) return undefined;
  for (const key of Object.keys(flags)) {
    const fewer: SceneOverrides = { ...flags, [key]: undefined };
    if (gives(fewer)) flags = fewer;
  }
  return { ...flags, up, ignore };
}

function wordsOf([key, value]: [string, unknown]): string[] {
  if (value === undefined) return [];
  if (key === 'ignore') return (value as string[]).flatMap((glob) => [flagOf(key), glob]);
  if (key === 'camera' && isRecord(value)) return Object.entries(value).flatMap(wordsOf);
  const text = key === 'strategy' ? formatStrategy(value as DepthSettings['strategy']) : String(value);
  return [flagOf(key), text];
}

/** The name that the page saves its scene under. Model paths hold if it goes beside the original. */
export function savedName(scene: Scene): string {
  return `${scene.name.replace(/-edited$/, '')}-edited.json`;
}

/** The `zfight render` command that draws a scene, which was edited from `origin`. */
export function commandFor(origin: Origin, scene: Scene, view: ViewName, cameraName?: string): FrameCommand {
  const flags = flagsFor(origin, scene, cameraName);
  const needs = flags ? undefined : origin.path.slice(0, -baseName(origin.path).length) + savedName(scene);
  const path = (needs ?? origin.path).replace(/^-/, './-');
  const all = { view: view === 'color' ? undefined : view, root: origin.root, ...flags };
  const words = ['zfight', 'render', path, ...Object.entries(all).reverse().flatMap(wordsOf)];
  return { text: shellCommand(words), needs };
}
