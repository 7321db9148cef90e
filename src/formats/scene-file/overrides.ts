import { cameraEntry, inheritCamera } from '../../scene/camera.js';
import { formatKeyPath, type KeyPath, offer, show } from '../../scene/fault.js';
import { isRecord } from '../../scene/fields.js';
import type { CameraEntry, DepthEntry, SceneFile } from '../../scene/schema.js';
import { flagOf } from '../../words.js';
import { type BuildOptions, buildScene } from './build-scene.js';
import { checkOptions } from './check-options.js';
import { directionsAround } from './directions.js';
import { namedBy, unmatchedWarning, withHidden } from './ignore.js';
import { modelCameras } from './named-cameras.js';
import { validateScene } from './parse-scene.js';
import type { Scene } from './scene.js';
import { errorAt, sourceOf, withSource } from './source.js';
import { DEFAULT_VIEW, viewCameras, withOnlyCamera } from './views.js';

/** Settings that win over a scene file's. Each is checked like the file's own, so text from a command line will do. */
export interface SceneOverrides {
  format?: string;
  strategy?: string | { name: string; [option: string]: unknown };
  engine?: string;
  compare?: string;
  clipRange?: string;
  arithmetic?: string;
  transform?: string;
  subpixelBits?: number | string;
  /** `[640, 360]` or `"640x360"`. */
  size?: readonly [number, number] | string;
  near?: number | string;
  /** May be `Infinity` or `"infinity"`. */
  far?: number | string;
  fov?: number | string;
  /** The name of a view or of a model's camera, which becomes the only view. Or keys to set in the file's `camera`. */
  camera?: string | CameraEntry;
  /** The axis that points up in every model: `"y"` or `"z"`. */
  up?: string;
  /** Objects to leave out, by their name or that of a node above them. `*` matches any text. */
  ignore?: readonly string[];
}

const DEPTH_KEYS = [
  'format',
  'strategy',
  'engine',
  'compare',
  'clipRange',
  'arithmetic',
  'transform',
  'subpixelBits',
] as const;
const LENS_KEYS = ['near', 'far', 'fov'] as const;
export const OVERRIDE_KEYS = [...DEPTH_KEYS, ...LENS_KEYS, 'size', 'camera', 'up', 'ignore'];
/** The options that loaded a scene may be passed again, where those about files have no effect. */
export const KNOWN_OPTIONS = [...OVERRIDE_KEYS, 'root', 'plugins'];
/** These belong to one view. A camera override's other keys reach every view. */
const POSE_KEYS = ['position', 'target', 'from', 'up'];
/** Which step of a key path an override can set, by the path's first step. */
const KEY_DEPTH: Record<string, number> = { size: 0, camera: 1, depth: 1, cameras: 2, objects: 2, path: 3 };

/** "logarithmic:c=0.001" or "partitioned:splits=10/1000" as a scene file would state it. */
export function parseStrategy(text: string): SceneOverrides['strategy'] {
  const [name, ...settings] = text.split(':');
  const options = settings.map((setting) => {
    const [key, value = ''] = setting.split('=');
    return [key, key === 'splits' || value.includes('/') ? value.split('/') : value];
  });
  return settings.length === 0 ? name : { ...Object.fromEntries(options), name };
}

export function formatStrategy({ name, ...options }: { name: string }): string {
  // An empty list has no spelling, and is every list's default.
  const given = Object.entries(options).filter(([, value]) => String(value) !== '');
  return [name, ...given.map(([key, value]) => `${key}=${[value].flat().join('/')}`)].join(':');
}

function stated<Key extends keyof SceneOverrides>(
  overrides: SceneOverrides,
  keys: readonly Key[],
): Partial<Record<Key, unknown>> {
  return Object.fromEntries(
    keys.filter((key) => overrides[key] !== undefined).map((key) => [key, overrides[key]]),
  ) as Partial<Record<Key, unknown>>;
}

/** The flag or option that gave the value at a path, if one did. */
function overrideAt(overrides: SceneOverrides, path: KeyPath): string | undefined {
  const isCamera = path[0] === 'camera' || path[0] === 'cameras' || path[0] === 'path';
  const key = String(path[KEY_DEPTH[path[0]]]);
  const flags = isCamera ? LENS_KEYS : path[0] === 'depth' ? DEPTH_KEYS : (['size', 'up'] as const);
  if (Object.hasOwn(stated(overrides, flags), key)) {
    return flagOf(key);
  }
  const reaches = path[0] === 'camera' || (isCamera && !POSE_KEYS.includes(key));
  return reaches && isRecord(overrides.camera) && key in overrides.camera ? formatKeyPath(['camera', key]) : undefined;
}

/** The overrides in their one spelling, by way of a scene file that holds nothing else. */
export function checkOverrides(overrides: SceneOverrides): {
  size?: SceneFile['size'];
  depth: DepthEntry;
  camera: CameraEntry;
  up?: 'y' | 'z';
} {
  const {
    size,
    depth = {},
    camera = {},
    objects: [model],
  } = validateScene(
    {
      size: overrides.size,
      depth: {
        ...stated(overrides, DEPTH_KEYS),
        ...(typeof overrides.strategy === 'string' && { strategy: parseStrategy(overrides.strategy) }),
      },
      camera: { ...(typeof overrides.camera === 'object' && overrides.camera), ...stated(overrides, LENS_KEYS) },
      objects: [{ model: 'any', up: overrides.up }],
    },
    { whereIs: (path) => overrideAt(overrides, path) },
  );
  return { size, depth, camera, up: 'model' in model ? model.up : undefined };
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

  const original = sourceOf(file);
  return withSource(merged, {
    file: original.file,
    whereIs: (path, against) => {
      const flag = overrideAt(overrides, path) ?? (against && overrideAt(overrides, against));
      if (!flag) return original.whereIs(path, against);
      return path[0] === 'cameras' || path[0] === 'path' ? `${flag} (${formatKeyPath(path.slice(0, -1))})` : flag;
    },
  });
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
  if (!Array.isArray(patterns) || patterns.some((pattern) => typeof pattern !== 'string')) {
    throw errorAt({ where: 'ignore' }, `expected a list of names, such as ["IfcSpace*"], found ${show(patterns)}.`);
  }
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
  const { near, far, fov } = overrides;
  return buildScene(overriddenFile(fileForView(scene, overrides.camera), { near, far, fov }), options);
}

/**
 * The same scene with other settings. Meshes are shared, so this is cheap.
 *
 * @example
 * const reversed = withOverrides(scene, { format: 'float32', strategy: 'reversed' });
 */
export function withOverrides(scene: Scene, overrides: SceneOverrides): Scene {
  checkOptions(overrides, KNOWN_OPTIONS);
  return buildWithOverrides(scene.file, overrides, scene);
}
