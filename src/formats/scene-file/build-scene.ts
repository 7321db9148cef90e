import { engineDefaults } from '../../depth/engines.js';
import { findStrategy } from '../../depth/strategies/index.js';
import type { Strategy } from '../../depth/strategy.js';
import { reworded } from '../../errors.js';
import { bytesOfHex } from '../../scene/color.js';
import { ENGINE_NAMES } from '../../scene/engine-names.js';
import { offer, SceneFault, show } from '../../scene/fault.js';
import type { CameraEntry, SceneFile } from '../../scene/schema.js';
import type { Camera, DepthSettings } from '../../scene/stage.js';
import { scrubbed } from '../../words.js';
import { ignoredPairs } from './ignore.js';
import { fileCameras } from './named-cameras.js';
import { buildObjects } from './objects.js';
import { withFramingPose } from './pose.js';
import { type CameraContext, resolveCamera } from './resolve-camera.js';
import type { Scene } from './scene.js';
import { editOf, locating, sourceOf } from './source.js';

export type BuildOptions = Partial<Pick<Scene, 'models' | 'plugins' | 'name' | 'inputs' | 'folder' | 'bare'>>;
type Preset = ReturnType<typeof engineDefaults>;

export const DEFAULT_SIZE: [number, number] = [960, 540];
const DEFAULT_BACKGROUND = '#20242c';
const DEFAULT_DEPTH: DepthSettings = {
  format: 'uint24',
  strategy: { name: 'standard' },
  compare: 'less',
  clipRange: '0..1',
  arithmetic: 'float32',
  transform: 'separate',
  subpixelBits: 8,
  guardBand: true,
};
const NO_MODELS: Scene['models'] = new Map();

/** The defaults of the engine that a file names, if it names one. */
export function presetOf({ depth, size = DEFAULT_SIZE }: Pick<SceneFile, 'depth' | 'size'>): Preset | undefined {
  if (depth?.engine === undefined) return undefined;
  const engine = ENGINE_NAMES.find((name) => name === depth.engine);
  if (!engine)
    throw new SceneFault(
      ['depth', 'engine'],
      `${show(depth.engine)} is not known. ${offer(depth.engine, ENGINE_NAMES)}`,
    );
  return engineDefaults(engine, depth.strategy?.name, size[0] / size[1]);
}

/** The stated depth settings, over an engine's and the defaults. */
export function resolveDepth(
  entry: SceneFile['depth'] = {},
  preset: Preset | undefined,
  plugins: readonly Strategy[],
): Pick<Scene, 'depth' | 'strategy'> {
  const stated = Object.entries(entry).filter(([key, value]) => key !== 'engine' && value !== undefined);
  const depth: DepthSettings = { ...DEFAULT_DEPTH, ...preset?.depth, ...Object.fromEntries(stated) };
  const strategy = reworded(
    () => findStrategy(depth.strategy, plugins),
    (problem) => new SceneFault(['depth', 'strategy'], problem),
  );
  depth.strategy = { ...preset?.depth.strategy, ...depth.strategy, name: strategy.name };
  return { depth, strategy };
}

/** Every view is resolved here, so that a fault in any of them shows at once, with its line. */
function mainCamera(file: SceneFile, context: CameraContext): Camera {
  const { camera = {} } = file;
  const resolve = (entry: CameraEntry): Camera => resolveCamera(entry, context, (key) => ['camera', key]);
  // A target with no position is there for the other views to share.
  const own = camera.target && !camera.position && (file.cameras || file.path) ? undefined : resolve(camera);
  const [first] = fileCameras(file, context);
  return own ?? resolve(first?.camera ?? camera);
}

/** In a scene file, each says which model it is about. */
function modelWarnings(models: Scene['models'], bare: boolean): string[] {
  return [...models].flatMap(([key, model]) =>
    model.warnings.map((warning) => (bare ? warning : `${key}: ${warning}`)),
  );
}

/** Fills in a checked scene file's defaults and makes its meshes. It reads no files: `models` holds what it names. */
export function buildScene(file: SceneFile, options: BuildOptions = {}): Scene {
  const { models = NO_MODELS, plugins = [], name = 'scene', inputs = [], folder, bare = false } = options;
  return locating(sourceOf(file), () => {
    const warnings = new Set([...(file.warnings ?? []), ...modelWarnings(models, bare)]);
    const warn = (message: string): void => void warnings.add(message);
    const { size = DEFAULT_SIZE, background = DEFAULT_BACKGROUND } = file;
    const preset = presetOf(file);
    const { depth, strategy } = resolveDepth(file.depth, preset, plugins);
    const objects = buildObjects(file.objects, models, file.depth?.engine === 'three');
    if (objects.every(({ mesh }) => mesh.indices.length === 0)) warn('the scene has no triangles to draw.');

    const context: CameraContext = { objects, size, preset: preset?.camera, warn };
    const camera = mainCamera(file, context);
    const ignored = ignoredPairs(file, objects, warn);
    return {
      name,
      file: withFramingPose(file),
      models,
      plugins,
      inputs,
      folder,
      bare,
      size,
      camera,
      depth,
      strategy,
      objects,
      ignored,
      background: bytesOfHex(background),
      warnings: [...warnings].map(scrubbed),
    };
  });
}

/** The scene for an edited copy of `scene.file`. Entries that did not change keep their meshes. */
export function rebuildScene(scene: Scene, file: SceneFile): Scene {
  return buildScene(editOf(scene.file, file), scene);
}
