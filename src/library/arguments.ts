// The library's checks of its own arguments, for callers without a type checker.

import { ZFightError } from '../errors.js';
import type { Scene } from '../formats/scene-file/scene.js';

export { checkOptions } from '../formats/scene-file/check-options.js';

export const SPEED_KEYS = ['kernel', 'threads'];

export function asScene(scene: Scene): Scene {
  if (typeof scene === 'object' && typeof scene?.strategy?.passes === 'function') return scene;
  if (scene instanceof Promise) throw new ZFightError('expected a scene, found a promise. Put await before loadScene.');
  throw new ZFightError(
    "expected a scene. Use await loadScene(path) for a file, or createScene(data) for a file's data.",
  );
}
