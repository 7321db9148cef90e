import { constants } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { basename, dirname, isAbsolute, posix, relative, resolve, sep } from 'node:path';
import { ZFightError } from '../errors.js';
import { isCaptureFile } from '../formats/index.js';
import { parseScene } from '../formats/scene-file/parse-scene.js';
import { modelKey, type Scene } from '../formats/scene-file/scene.js';
import type { LoadOptions } from '../library/load-scene.js';
import { planFrame } from '../render/raster/plan.js';
import type { SceneFile } from '../scene/schema.js';
import { type Embedded, fileOfModel, type ModelSource } from '../viewer/origin.js';
import { pack } from '../viewer/parcel.js';
import { recordModel } from '../viewer/sources.js';
import { openModelFile, readInput } from './model-files.js';
import { portablePath } from './paths.js';
import { builtFile } from './thread-pool.js';

/** The scene file and its models' files. A page is passed around, so it must not tell where they lay. */
async function contentOf(
  path: string,
  { bare, models }: Scene,
  root?: string,
): Promise<Pick<Embedded, 'file' | 'sources'>> {
  const captured = isCaptureFile(path) ? models.get(basename(path))?.sceneFile : undefined;
  const file = bare ? fileOfModel(path) : (captured ?? parseScene(await readInput(path), path));
  const folder = resolve(dirname(path));
  const sources = new Map<string, ModelSource>();
  const objects: SceneFile['objects'] = [];
  for (const entry of file.objects) {
    const moved =
      'model' in entry && isAbsolute(entry.model) ? { ...entry, model: portablePath(entry.model, folder) } : entry;
    objects.push(moved);
    if (!('model' in moved) || sources.has(modelKey(moved))) continue;
    const { bytes, readResource } = await openModelFile(resolve(folder, moved.model), { root });
    const { source } = await recordModel(moved.model, bytes, { readResource, scene: moved.scene });
    sources.set(modelKey(moved), source);
  }
  const $schema = /^(file:|[a-z]:[\\/]|[\\/])/i.test(file.$schema ?? '') ? undefined : file.$schema;
  return { file: { ...file, $schema, objects }, sources };
}

/** The files that a page holds whole, from the folder of the first, with the bytes of each. */
function filesIn({ sources }: Embedded): [string, number][] {
  const files = [...sources.values()].flatMap(({ name, bytes, resources }): [string, number][] => [
    [name, bytes.length],
    ...[...resources].flatMap(([path, content]): [string, number][] =>
      typeof content === 'string' ? [] : [[posix.join(posix.dirname(name), path), content.length]],
    ),
  ]);
  return [...new Map(files)];
}

async function originOf(path: string, scene: Scene, options: LoadOptions): Promise<Embedded> {
  const { root, plugins: _plugins, ...overrides } = options;
  const folder = resolve(dirname(path));
  // Copied commands run from the working folder or, for a file named in full outside that, from the file's own.
  const fromHere = relative('.', path);
  const isOutside = isAbsolute(fromHere) || fromHere.split(sep)[0] === '..';
  const base = isAbsolute(path) && isOutside ? folder : '.';
  return {
    path: portablePath(path, base),
    ...(await contentOf(path, scene, root)),
    bare: scene.bare,
    overrides,
    root: root === undefined ? undefined : portablePath(root, base),
  };
}

/** The interactive page for a scene that `loadScene(path, options)` gave, and the models' files that are in it. */
export async function viewerPage(
  path: string,
  scene: Scene,
  options: LoadOptions,
): Promise<{ html: string; files: [string, number][] }> {
  if (scene.plugins.includes(scene.strategy)) {
    const problem = `the page runs no plugin code, so it cannot show the strategy "${scene.strategy.name}".`;
    throw new ZFightError(`${problem} Pass a built-in --strategy, or use zfight render.`, { file: path });
  }
  // Only for its checks: a scene that cannot be drawn fails here, and not in the reader's browser.
  planFrame(scene);
  const template = readFileSync(builtFile('viewer.html'), 'utf8');
  const origin = await originOf(path, scene, options);
  const parcel = Buffer.from(pack(origin));
  if (template.length + 1.34 * parcel.length > constants.MAX_STRING_LENGTH) {
    throw new ZFightError('is too large for one page. Export a part of it, or use zfight render.', { file: path });
  }
  const element = `<script id="scene" type="text/plain">${parcel.toString('base64')}</script>`;
  return { html: template.replace('<!--scene-->', element), files: filesIn(origin) };
}
