import { readOptions } from '../../options/table.js';
import { CREATE_OPTIONS, type CreateOptions } from './options.js';
import { buildWithOverrides } from './overrides.js';
import { parseScene, validateScene } from './parse-scene.js';
import { withTypedPose } from './pose.js';
import type { Scene } from './scene.js';

/**
 * A scene from the contents of a scene file, as data or as text. It reads no files, so it also runs in a browser.
 *
 * @example
 * const scene = createScene({ objects: [{ shape: 'box' }] }, { format: 'uint16' });
 */
export function createScene(json: unknown, given: CreateOptions = {}): Scene {
  const options = readOptions(CREATE_OPTIONS, given);
  const file =
    typeof json === 'string' || json instanceof Uint8Array
      ? parseScene(json, options.name ?? 'scene')
      : withTypedPose(validateScene(json));
  return buildWithOverrides(file, options, options);
}
