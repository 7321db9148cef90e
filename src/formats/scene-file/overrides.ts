import { type InferOutput, optional } from 'valibot';
import { flagOf, pick, readOptions } from '../../options/table.js';
import { cameraEntry, inheritCamera } from '../../scene/camera.js';
import { formatKeyPath, type KeyPath, offer, show } from '../../scene/fault.js';
import { isRecord, record } from '../../scene/fields.js';
import { type CameraEntry, type SceneFile, sceneFields } from '../../scene/schema.js';
import { upAxis } from '../../scene/schema-objects.js';
import { type BuildOptions, buildScene, DEFAULT_SIZE, presetOf, resolveDepth } from './build-scene.js';
import { directionsAround } from './directions.js';
import { namedBy, unmatchedWarning, withHidden } from './ignore.js';
import { modelCameras } from './named-cameras.js';
import {
  DEPTH_OPTIONS,
  LENS_OPTIONS,
  LOAD_OPTIONS,
  type LoadOptions,
  OVERRIDE_OPTIONS,
  parseStrategy,
  type SceneOverrides,
} from './options.js';
import { validate } from './parse-scene.js';
import { resolveCamera } from './resolve-camera.js';
import type { Scene } from './scene.js';
import { errorAt, keySource, locating, type SceneSource, sourceOf, withSource } from './source.js';
import { DEFAULT_VIEW, viewCameras, withOnlyCamera } from './views.js';

/** These belong to one view. A camera override's other keys reach every view. */
const POSE_KEYS = ['position', 'target', 'from', 'up'];
/** Which step of a key path an override can set, by the path's first step. */
const KEY_DEPTH: Record<string, number> = { size: 0, up: 0, camera: 1, depth: 1, cameras: 2, objects: 2, path: 3 };

/** The flag or option that gave the value at a path, if one did. */
function overrideAt(overrides: SceneOverrides, path: KeyPath): string | undefined {
  const isCamera = path[0] === 'camera' || path[0] === 'cameras' || path[0] === 'path';
  const key = String(path[KEY_DEPTH[path[0]]]);
  const table = isCamera ? LENS_OPTIONS : path[0] === 'depth' ? DEPTH_OPTIONS : OVERRIDE_OPTIONS;
  if (Object.hasOwn(pick(table, overrides), key)) return flagOf(key);
  const reaches = path[0] === 'camera' || (isCamera && !POSE_KEYS.includes(key));
  return reaches && isRecord(overrides.camera) && key in overrides.camera ? formatKeyPath(['camera', key]) : undefined;
}

/** Names the flag that gave a value, or else the one that it is at odds with. */
function flagSource(overrides: SceneOverrides, original = keySource()): SceneSource {
  return {
    file: original.file,
    whereIs: (path, against) => {
      const flag = overrideAt(overrides, path) ?? (against && overrideAt(overrides, against));
      if (!flag) return original.whereIs(path, against);
      return path[0] === 'cameras' || path[0] === 'path' ? `${flag} (${formatKeyPath(path.slice(0, -1))})` : flag;
    },
  };
}

const { size, camera, depth } = sceneFields;
const overridden = record({ size: optional(size), camera, depth, up: optional(upAxis) });

/** The overrides in their one spelling. */
export function checkOverrides(overrides: SceneOverrides): InferOutput<typeof overridden> {
  const { size, camera, strategy, up } = overrides;
  const stated = {
    size,
    camera: { ...(typeof camera === 'object' && camera), ...pick(LENS_OPTIONS, overrides) },
    depth: {
      ...pick(DEPTH_OPTIONS, overrides),
      ...(typeof strategy === 'string' && { strategy: parseStrategy(strategy) }),
    },
    up,
  };
  return validate(overridden, stated, flagSource(overrides));
}

/** What some overrides give by themselves, where there is no file and nothing to frame. */
export function resolveOverrides(overrides: LoadOptions): Pick<Scene, 'depth' | 'camera'> {
  const { size = DEFAULT_SIZE, camera, depth } = checkOverrides(overrides);
  return locating(flagSource(overrides), () => {
    const preset = presetOf({ depth, size });
    const context = { objects: [], size, preset: preset?.camera, warn() {} };
    return {
      depth: resolveDepth(depth, preset, overrides.plugins ?? []).depth,
      camera: resolveCamera({ position: [0, 0, 0], ...camera }, context, (key) => ['camera', key]),
    };
  });
}

const isEmpty = (value: object): boolean => Object.keys(value).length === 0;

function overriddenFile(file: SceneFile, overrides: SceneOverrides): SceneFile {
  const { size, depth, camera, up } = checkOverrides(overrides);
  const lens: CameraEntry = Object.fromEntries(Object.entries(camera).filter(([key]) => !POSE_KEYS.includes(key)));
  const merged = { ...file };
  if (size) merged.size = size;
  if (!isEmpty(depth)) merged.depth = { ...file.depth, ...depth };
  if (!isEmpty(camera)) merged.camera = inheritCamera(file.camera, camera);
  if (file.cameras) merged.cameras = file.cameras.map(({ name, ...own }) => ({ name, ...inheritCamera(own, lens) }));
  if (file.path) merged.path = { ...file.path, keys: file.path.keys.map((own) => inheritCamera(own, lens)) };
  if (up) merged.objects = file.objects.map((entry) => ('model' in entry ? { ...entry, up } : entry));
  return withSource(merged, flagSource(overrides, sourceOf(file)));
}

function fileForView(scene: Scene, name: string): SceneFile {
  const sides = scene.bare ? directionsAround(name) : [];
  const known = [
    ...sides.map((side) => ({ name: side.name, camera: inheritCamera(scene.file.camera, { from: side.from }) })),
    ...viewCameras(scene),
    ...modelCameras(scene),
    { name: DEFAULT_VIEW, camera: cameraEntry(scene.camera) },
  ];
  const fold = (text: string): string => text.normalize().toLowerCase();
  const found = known.find((view) => view.name === name) ?? known.find((view) => fold(view.name) === fold(name));
  if (found) return withOnlyCamera(scene.file, found.camera);
  throw errorAt(
    { file: sourceOf(scene.file).file, where: '--camera' },
    `no camera is named ${show(name)}. ${offer(name, [...new Set(known.map((view) => view.name))])}`,
  );
}

function withoutIgnored(scene: Scene, patterns: readonly string[] = []): Scene {
  if (patterns.length === 0) return scene;
  const matches = patterns.map((pattern) => scene.objects.filter(namedBy(pattern, scene.file)));
  const unmatched = patterns.filter((_, at) => matches[at].length === 0);
  const rest = unmatched.length === patterns.length ? scene : buildScene(withHidden(scene.file, matches.flat()), scene);
  return {
    ...rest,
    warnings: [...rest.warnings, ...unmatched.map((pattern) => unmatchedWarning('--ignore', pattern))],
  };
}

/** Builds a scene file with overrides merged into it. The file need not be valid without them. */
export function buildWithOverrides(file: SceneFile, overrides: SceneOverrides, options: BuildOptions): Scene {
  const scene = withoutIgnored(buildScene(overriddenFile(file, overrides), options), overrides.ignore);
  if (typeof overrides.camera !== 'string') return scene;
  // Once more, since a model's camera is not part of the file until it is chosen.
  return buildScene(overriddenFile(fileForView(scene, overrides.camera), pick(LENS_OPTIONS, overrides)), options);
}

/**
 * The same scene with other settings. Meshes are shared, so this is cheap.
 *
 * @example
 * const reversed = withOverrides(scene, { format: 'float32', strategy: 'reversed' });
 */
export function withOverrides(scene: Scene, overrides: SceneOverrides): Scene {
  // The options that loaded a scene may be passed again, where those about files have no effect.
  return buildWithOverrides(scene.file, readOptions(LOAD_OPTIONS, overrides), scene);
}
