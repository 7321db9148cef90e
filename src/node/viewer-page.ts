import { constants } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { dirname, isAbsolute, posix, relative, resolve, sep } from 'node:path';
import { ZFightError } from '../errors.js';
import type { LoadOptions } from '../formats/scene-file/options.js';
import { modelKey, type Scene } from '../formats/scene-file/scene.js';
import { planFrame } from '../render/raster/plan.js';
import type { Embedded, ModelSource } from '../viewer/origin.js';
import { pack } from '../viewer/parcel.js';
import { recordFile } from '../viewer/sources.js';
import { diskHost } from './model-files.js';
import { portablePath } from './paths.js';
import { builtFile } from './thread-pool.js';

/** Four characters for three bytes, rounded up. */
const BASE64_GROWTH = 1.34;

/** The scene file and its models' files. A page is passed around, so it must not tell where they lay. */
async function contentOf(path: string, root?: string): Promise<Pick<Embedded, 'file' | 'sources'>> {
  const { file, sources: recorded } = await recordFile(path, diskHost(root));
  const sources = new Map<string, ModelSource>();
  const objects = file.objects.map((entry) => {
    if (!('model' in entry)) return entry;
    const moved = isAbsolute(entry.model) ? { ...entry, model: portablePath(entry.model, dirname(path)) } : entry;
    sources.set(modelKey(moved), { ...(recorded.get(modelKey(entry)) as ModelSource), name: moved.model });
    return moved;
  });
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
    ...(await contentOf(path, root)),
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
  if (template.length + BASE64_GROWTH * parcel.length > constants.MAX_STRING_LENGTH) {
    throw new ZFightError('is too large for one page. Export a part of it, or use zfight render.', { file: path });
  }
  const element = `<script id="scene" type="text/plain">${parcel.toString('base64')}</script>`;
  return { html: template.replace('<!--scene-->', element), files: filesIn(origin) };
}
