// The library's checks of its own arguments, for callers without a type checker.

import { ADVISE_FLAGS, ADVISE_OPTIONS, COMPARE_FLAGS } from '../advise/options.js';
import { CAPTURE_OPTIONS } from '../capture/options.js';
import { CHECK_OPTIONS, PRINT_FLAGS } from '../check/options.js';
import { FIT_OPTIONS, NEAR_OPTIONS, PIVOT_OPTIONS, TABLE_FLAGS } from '../depth/options.js';
import { ZFightError } from '../errors.js';
import { FIX_FLAGS } from '../fix/options.js';
import { CREATE_OPTIONS } from '../formats/scene-file/options.js';
import type { Scene } from '../formats/scene-file/scene.js';
import { RENDERER_OPTIONS } from '../formats/three/renderer.js';
import { type OptionsOf, readOptions, type Table } from '../options/table.js';
import { PLOT_OPTIONS } from '../picture/options.js';
import { SCAN_FLAGS } from '../scan/options.js';
import { sceneFields } from '../scene/schema.js';

const EVERY_OPTION = [
  ...[CREATE_OPTIONS, RENDERER_OPTIONS, SCAN_FLAGS, FIX_FLAGS, CHECK_OPTIONS, PRINT_FLAGS, CAPTURE_OPTIONS],
  ...[ADVISE_OPTIONS, ADVISE_FLAGS, COMPARE_FLAGS, TABLE_FLAGS, FIT_OPTIONS, NEAR_OPTIONS, PIVOT_OPTIONS, PLOT_OPTIONS],
].flatMap(Object.keys);
/** A program may spread a scene's settings, or one formula's result, into the options of another. */
const SPREAD = [
  sceneFields.depth.keys,
  sceneFields.camera.keys,
  'codes',
  'exactFar',
  'padded',
  'eyeCentredNear',
  'gain',
];

/** Reads the options of a function that drops those of the others, so that one object can serve several. */
export function readOwnOptions<T extends Table>(table: T, options: OptionsOf<T>): OptionsOf<T> {
  return readOptions(table, options, { ignored: [...EVERY_OPTION, ...SPREAD.flat()] });
}

export const SETTINGS_REMEDY = { remedy: " A scene's settings go to withOverrides." };

export function asScene(scene: Scene): Scene {
  if (typeof scene === 'object' && typeof scene?.strategy?.passes === 'function') return scene;
  if (scene instanceof Promise) throw new ZFightError('expected a scene, found a promise. Put await before loadScene.');
  throw new ZFightError(
    "expected a scene. Use await loadScene(path) for a file, or createScene(data) for a file's data.",
  );
}
