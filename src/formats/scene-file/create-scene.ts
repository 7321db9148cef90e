import type { BuildOptions } from './build-scene.js';
import { checkOptions } from './check-options.js';
import { buildWithOverrides, KNOWN_OPTIONS, type SceneOverrides } from './overrides.js';
import { parseScene, validateScene } from './parse-scene.js';
import { withTypedPose } from './pose.js';
import type { Scene } from './scene.js';

export type CreateOptions = SceneOverrides & Pick<BuildOptions, 'name' | 'plugins' | 'models'>;

/**
 * A scene from the contents of a scene file, as data or as text. It reads no files, so it also runs in a browser.
 *
 * @example
 * const scene = createScene({ objects: [{ shape: 'box' }] }, { format: 'uint16' });
 */
export function createScene(json: unknown, options: CreateOptions = {}): Scene {
  checkOptions(options, [...KNOWN_OPTIONS, 'name', 'models']);
  const file =
    typeof json === 'string' || json instanceof Uint8Array
      ? parseScene(json, options.name ?? 'scene')
      : withTypedPose(validateScene(json));
  return buildWithOverrides(file, options, options);
}
