import { basename, dirname, extname, resolve } from 'node:path';
import { ZFightError } from '../errors.js';
import { loadFile } from '../formats/load.js';
import { LOAD_OPTIONS, type LoadOptions, type SceneFlags } from '../formats/scene-file/options.js';
import { buildWithOverrides } from '../formats/scene-file/overrides.js';
import type { Scene } from '../formats/scene-file/scene.js';
import { pick } from '../options/table.js';
import type { SizeLimits } from '../scene/limits.js';
import { diskHost } from './model-files.js';
import { refusePage } from './page-address.js';
import { loadPlugins } from './plugins.js';

export async function readScene(path: string, options: LoadOptions, limits?: SizeLimits): Promise<Scene> {
  refusePage(path);
  const inputs = new Set<string>();
  const { file, models, bare } = await loadFile(path, diskHost(options.root, inputs, limits));
  const [name, folder] = [basename(path, extname(path)), resolve(dirname(path))];
  return buildWithOverrides(file, options, {
    name,
    models,
    plugins: options.plugins,
    inputs: [...inputs],
    folder,
    bare,
  });
}

/** A command's flags as the loader's options, with the plugins loaded. */
export async function loadOptionsOf(flags: SceneFlags): Promise<LoadOptions> {
  const { camera, position, target, plugin = [] } = flags;
  const pose = (position || target) && { ...(position && { position }), ...(target && { target }) };
  if (pose && camera !== undefined) throw new ZFightError('give --camera, or --position and --target, but not both.');
  return { ...pick(LOAD_OPTIONS, flags), camera: pose ?? camera, plugins: await loadPlugins(plugin) };
}
