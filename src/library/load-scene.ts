import { explaining } from '../errors.js';
import { LOAD_OPTIONS, type LoadOptions } from '../formats/scene-file/options.js';
import type { Scene } from '../formats/scene-file/scene.js';
import { readScene } from '../node/load-scene.js';
import { refusePage } from '../node/page-address.js';
import { pathOf } from '../node/paths.js';
import { readOptions } from '../options/table.js';

/**
 * Reads a scene file and its models, or a model or a capture on its own. Options win over what the file states.
 *
 * @example
 * const scene = await loadScene('house.glb', { near: 0.5, size: [640, 360] });
 */
export async function loadScene(location: string | URL, options: LoadOptions = {}): Promise<Scene> {
  if (location instanceof URL) refusePage(location.href);
  return explaining(() => readScene(pathOf(location), readOptions(LOAD_OPTIONS, options)));
}
