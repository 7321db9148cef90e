import { directions } from '../formats/scene-file/directions.js';
import type { LoadOptions } from '../formats/scene-file/options.js';
import { withOverrides } from '../formats/scene-file/overrides.js';
import { isPlaced } from '../formats/scene-file/pose.js';
import type { Scene } from '../formats/scene-file/scene.js';
import { type CameraView, cameraViews, DEFAULT_VIEW, viewThrough } from '../formats/scene-file/views.js';
import type { OptionsOf } from '../options/table.js';
import type { VIEW_OPTIONS } from './options.js';

type ViewOptions = OptionsOf<typeof VIEW_OPTIONS>;

/** The views that a check draws: a scene's cameras, or a bare model from all round unless its camera was placed. */
export function viewsOf(scene: Scene, { views }: ViewOptions = {}): CameraView[] {
  const { camera = {} } = scene.file;
  if (!scene.bare || isPlaced(camera)) return cameraViews(scene);
  return directions(views).map(({ name, from }) => ({ name, scene: viewThrough(scene, { ...camera, from }) }));
}

/** The same, unless `load` has a camera. */
export function viewsToDraw(scene: Scene, load: LoadOptions, options: ViewOptions): CameraView[] {
  // `render` takes --position or --camera, never both, so a placed camera is the only view.
  if (typeof load.camera === 'object') return [{ name: DEFAULT_VIEW, scene }];
  const all = viewsOf(scene, options);
  if (load.camera === undefined) return all;
  // The view keeps its own spelling, which is its key in a baseline.
  const spellings = [load.camera, load.camera.toLowerCase()];
  const view =
    all.find(({ name }) => name === spellings[0]) ?? all.find(({ name }) => name.toLowerCase() === spellings[1]);
  return [view ?? { name: load.camera, scene: withOverrides(scene, load) }];
}
