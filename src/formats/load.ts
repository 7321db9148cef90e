// The one way from a file's name to a scene file and its models. A host says where the bytes come from.

import { ZFightError } from '../errors.js';
import { LIMITS, type SizeLimits } from '../scene/limits.js';
import type { Model } from '../scene/model.js';
import type { ModelEntry, ObjectEntry, SceneFile } from '../scene/schema.js';
import { baseName, type FileReference, type ReadResource } from './common/source.js';
import { decodeText } from './common/text.js';
import { importModel } from './index.js';
import { checkLimits } from './scene-file/objects.js';
import { parseScene } from './scene-file/parse-scene.js';
import { fileOfModel, modelKey, type Scene } from './scene-file/scene.js';
import { errorAt, locating, sourceOf, withSource } from './scene-file/source.js';
import { FILE_KINDS, foreignFormatOf, formatOf, isSceneFile } from './table.js';

export interface Host {
  /** Left out, all that can be drawn. */
  limits?: SizeLimits;
  read(path: string, limit?: number): Promise<Uint8Array>;
  /** A reader of the files that the model at a path names. */
  resourcesOf(path: string): Promise<ReadResource | undefined>;
  /** Is given every file that the model at a path names. */
  onReferences?(path: string, references: FileReference[]): Promise<void>;
  /** The path of a model that a scene file names. Undefined leaves the model out. */
  locate?(entry: ModelEntry, scenePath: string): string | undefined;
  /** What to add to the error of such a model. */
  hintFor?(path: string): Promise<string>;
  /** The last step of a path, where a backslash need not end one. */
  baseName?(path: string): string;
}

/** The host of one model that is already in memory. */
export function memoryHost(bytes: Uint8Array, readResource?: ReadResource): Host {
  return { read: async () => bytes, resourcesOf: async () => readResource };
}

export async function loadModel(path: string, host: Host, { scene }: Partial<ModelEntry> = {}): Promise<Model> {
  const bytes = await host.read(path);
  const readResource = formatOf(path)?.isFrame ? undefined : await host.resourcesOf(path);
  const references: FileReference[] = [];
  const onReference = host.onReferences && ((reference: FileReference): void => void references.push(reference));
  const model = await importModel(path, bytes, { readResource, scene, onReference, limits: host.limits });
  await host.onReferences?.(path, references);
  return model;
}

async function readSceneFile(path: string, host: Host): Promise<SceneFile> {
  const foreign = foreignFormatOf(path);
  if (foreign) throw errorAt({ file: path }, foreign);
  const bytes = await host.read(path, LIMITS.sceneBytes);
  try {
    return parseScene(bytes, path);
  } catch (error) {
    // A scene under another extension is read all the same, but a file of another kind must not get a JSON error.
    const looksLikeJson = /^\s*[{/]/.test(decodeText(bytes.subarray(0, 1024)));
    if (isSceneFile(path) || looksLikeJson || !(error instanceof ZFightError)) throw error;
    throw errorAt({ file: path }, `is not ${FILE_KINDS}. Export it as glTF, or give it the right extension.`);
  }
}

/** Reads a scene file and its models, or a model or a capture on its own. */
export async function loadFile(
  path: string,
  host: Host,
  load: (path: string, host: Host, entry: ModelEntry) => Promise<Model> = loadModel,
): Promise<Pick<Scene, 'file' | 'models' | 'bare'>> {
  if (formatOf(path)) {
    const name = (host.baseName ?? baseName)(path);
    const model = await load(path, host, { model: name });
    const file = withSource(model.sceneFile ?? fileOfModel(name), { file: path, whereIs: () => undefined });
    return { file, models: new Map([[name, model]]), bare: !model.sceneFile };
  }
  const file = await readSceneFile(path, host);
  const models = new Map<string, Model>();
  for (const [index, entry] of file.objects.entries()) {
    if (!('model' in entry) || models.has(modelKey(entry))) continue;
    const modelPath = host.locate?.(entry, path);
    if (modelPath === undefined) continue;
    try {
      models.set(modelKey(entry), await load(modelPath, host, entry));
    } catch (error) {
      if (!(error instanceof ZFightError)) throw error;
      const where = sourceOf(file).whereIs(['objects', index, 'model']);
      throw errorAt({ file: path, where }, error.message + ((await host.hintFor?.(modelPath)) ?? ''));
    }
  }
  // Hidden objects are built but not scanned, so a scene that has some is counted later.
  const isShown = (entry: ObjectEntry): boolean => !entry.hidden && !('parts' in entry);
  if (host.limits && file.objects.every(isShown))
    locating(sourceOf(file), () => checkLimits(file.objects, models, host.limits));
  return { file, models, bare: false };
}
