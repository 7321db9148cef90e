import { constants } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { ZFightError } from '../errors.js';
import { parseScene } from '../load/parse-scene.js';
import { modelKey, type Scene } from '../load/scene.js';
import { planFrame } from '../raster/plan.js';
import type { Model } from '../scene/model.js';
import type { SceneFile } from '../scene/schema.js';
import { fileOfModel, type Origin } from '../viewer/origin.js';
import { pack } from '../viewer/parcel.js';
import type { LoadOptions } from './load-scene.js';
import { readInput } from './model-files.js';
import { portablePath } from './paths.js';
import { builtFile } from './thread-pool.js';

/** A page is passed around, so it must not tell where its files lay. */
function withoutAbsolutePaths(
  file: SceneFile,
  loaded: Scene['models'],
  folder: string,
): Pick<Origin, 'file' | 'models'> {
  const models = new Map<string, Model>();
  const objects = file.objects.map((entry) => {
    if (!('model' in entry)) return entry;
    const moved = isAbsolute(entry.model) ? { ...entry, model: portablePath(entry.model, folder) } : entry;
    models.set(modelKey(moved), loaded.get(modelKey(entry)) as Model);
    return moved;
  });
  const $schema = /^(file:|[a-z]:[\\/]|[\\/])/i.test(file.$schema ?? '') ? undefined : file.$schema;
  return { file: { ...file, $schema, objects }, models };
}

async function originOf(path: string, scene: Scene, options: LoadOptions): Promise<Origin> {
  const { root, plugins: _plugins, ...overrides } = options;
  const folder = resolve(dirname(path));
  // Copied commands run from the working folder or, for a file named in full outside that, from the file's own.
  const fromHere = relative('.', path);
  const isOutside = isAbsolute(fromHere) || fromHere.split(sep)[0] === '..';
  const base = isAbsolute(path) && isOutside ? folder : '.';
  const file = scene.bare ? fileOfModel(path) : parseScene(await readInput(path), path);
  return {
    path: portablePath(path, base),
    ...withoutAbsolutePaths(file, scene.models, folder),
    bare: scene.bare,
    overrides,
    root: root === undefined ? undefined : portablePath(root, base),
  };
}

/** The interactive page for a scene that `loadScene(path, options)` gave. */
export async function viewerPage(path: string, scene: Scene, options: LoadOptions): Promise<string> {
  if (scene.plugins.includes(scene.strategy)) {
    const problem = `the page runs no plugin code, so it cannot show the strategy "${scene.strategy.name}".`;
    throw new ZFightError(`${problem} Pass a built-in --strategy, or use zfight render.`, { file: path });
  }
  // Only for its checks: a scene that cannot be drawn fails here, and not in the reader's browser.
  planFrame(scene);
  const template = readFileSync(builtFile('viewer.html'), 'utf8');
  const parcel = Buffer.from(pack(await originOf(path, scene, options)));
  if (template.length + 1.34 * parcel.length > constants.MAX_STRING_LENGTH) {
    throw new ZFightError('is too large for one page. Export a part of it, or use zfight render.', { file: path });
  }
  return template.replace('<!--scene-->', `<script id="scene" type="text/plain">${parcel.toString('base64')}</script>`);
}
