import { basename, dirname, extname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Strategy } from '../depth/strategy.js';
import { loadFile } from '../formats/load.js';
import { buildWithOverrides, OVERRIDE_KEYS, type SceneOverrides } from '../formats/scene-file/overrides.js';
import type { Scene } from '../formats/scene-file/scene.js';
import { diskHost } from '../node/model-files.js';
import { refusePage } from '../node/page-address.js';
import { checkOptions } from './arguments.js';

export interface LoadOptions extends SceneOverrides {
  /** A further folder under which models may read their buffers, materials and images. */
  root?: string;
  /** Strategies that the scene may name, beside the built-in ones. */
  plugins?: readonly Strategy[];
}

export const LOAD_KEYS = [...OVERRIDE_KEYS, 'root', 'plugins'];

/**
 * Reads a scene file and its models, or a model or a capture on its own. Options win over what the file states.
 *
 * @example
 * const scene = await loadScene('house.glb', { near: 0.5, size: [640, 360] });
 */
export async function loadScene(location: string | URL, options: LoadOptions = {}): Promise<Scene> {
  checkOptions(options, LOAD_KEYS);
  refusePage(String(location));
  const path = location instanceof URL ? fileURLToPath(location) : location;
  const inputs = new Set<string>();
  const { file, models, bare } = await loadFile(path, diskHost(options.root, inputs));
  const { plugins } = options;
  return buildWithOverrides(file, options, {
    name: basename(path, extname(path)),
    models,
    plugins,
    inputs: [...inputs],
    folder: resolve(dirname(path)),
    bare,
  });
}
