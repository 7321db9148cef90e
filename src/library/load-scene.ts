import { readdir, realpath } from 'node:fs/promises';
import { basename, dirname, extname, isAbsolute, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Strategy } from '../depth/strategy.js';
import { ZFightError } from '../errors.js';
import { foreignFormatOf } from '../formats/common/foreign.js';
import { decodeText } from '../formats/common/text.js';
import { FILE_KINDS, isCaptureFile, isModelFile, isSceneFile } from '../formats/index.js';
import { buildWithOverrides, OVERRIDE_KEYS, type SceneOverrides } from '../formats/scene-file/overrides.js';
import { parseScene } from '../formats/scene-file/parse-scene.js';
import { modelKey, type Scene } from '../formats/scene-file/scene.js';
import { errorAt, sourceOf, withSource } from '../formats/scene-file/source.js';
import { loadModelFile, readInput } from '../node/model-files.js';
import { refusePage } from '../node/page-address.js';
import { LIMITS } from '../scene/limits.js';
import type { Model } from '../scene/model.js';
import type { SceneFile } from '../scene/schema.js';
import { nearestWord } from '../scene/suggest.js';
import { checkOptions } from './arguments.js';

export interface LoadOptions extends SceneOverrides {
  /** A further folder under which models may read their buffers, materials and images. */
  root?: string;
  /** Strategies that the scene may name, beside the built-in ones. */
  plugins?: readonly Strategy[];
}

export const LOAD_KEYS = [...OVERRIDE_KEYS, 'root', 'plugins'];

async function readSceneFile(path: string, inputs: Set<string>): Promise<SceneFile> {
  const foreign = foreignFormatOf(path);
  if (foreign) throw errorAt({ file: path }, foreign);
  const bytes = await readInput(path, LIMITS.sceneBytes);
  inputs.add(await realpath(path));
  try {
    return parseScene(bytes, path);
  } catch (error) {
    // A scene under another extension is read all the same, but a file of another kind must not get a JSON error.
    const looksLikeJson = /^\s*[{/]/.test(decodeText(bytes.subarray(0, 1024)));
    if (isSceneFile(path) || looksLikeJson || !(error instanceof ZFightError)) throw error;
    throw errorAt({ file: path }, `is not ${FILE_KINDS}. Export it as glTF, or give it the right extension.`);
  }
}

/** A path typed on Windows or macOS may differ from the file's name in letter case alone. */
async function hintForMissing(path: string): Promise<string> {
  const names = await readdir(dirname(path)).catch((): string[] => []);
  const nearest = nearestWord(basename(path), names.filter(isModelFile).sort());
  return nearest === undefined || names.includes(basename(path)) ? '' : ` Did you mean "${nearest}"?`;
}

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

  const bare = isModelFile(path);
  const inputs = new Set<string>();
  const onRead = (input: string): void => void inputs.add(input);
  const capture = isCaptureFile(path) ? await loadModelFile(path, { onRead }) : undefined;
  const implied = bare ? { version: 1 as const, objects: [{ model: basename(path) }] } : capture?.sceneFile;
  const file = implied
    ? withSource(implied, { file: path, whereIs: () => undefined })
    : await readSceneFile(path, inputs);

  const models = new Map<string, Model>(capture && [[basename(path), capture]]);
  for (const [index, entry] of file.objects.entries()) {
    if (!('model' in entry) || models.has(modelKey(entry))) continue;
    const modelPath = bare ? path : isAbsolute(entry.model) ? entry.model : join(dirname(path), entry.model);
    try {
      models.set(modelKey(entry), await loadModelFile(modelPath, { root: options.root, scene: entry.scene, onRead }));
    } catch (error) {
      if (bare || !(error instanceof ZFightError)) throw error;
      const where = sourceOf(file).whereIs(['objects', index, 'model']);
      throw errorAt({ file: path, where }, error.message + (await hintForMissing(modelPath)));
    }
  }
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
