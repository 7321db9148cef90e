import { ZFightError } from '../../errors.js';
import { baseName } from '../../formats/common/source.js';
import { FILE_KINDS, isCaptureFile, isModelFile, isSceneFile } from '../../formats/index.js';
import { parseScene } from '../../formats/scene-file/parse-scene.js';
import { modelKey } from '../../formats/scene-file/scene.js';
import { errorAt, sourceOf } from '../../formats/scene-file/source.js';
import { LIMITS } from '../../scene/limits.js';
import type { Model } from '../../scene/model.js';
import type { SceneFile } from '../../scene/schema.js';
import { counted } from '../../words.js';
import { fileOfModel, type ModelSource, type Origin } from '../origin.js';
import { recordModel } from '../sources.js';

async function bytesOf(file: File): Promise<Uint8Array> {
  if (file.size > LIMITS.fileBytes) {
    throw errorAt({ file: file.name }, `is over the limit of ${counted(LIMITS.fileBytes, 'byte')}. Split it.`);
  }
  try {
    return new Uint8Array(await file.arrayBuffer());
  } catch {
    throw errorAt({ file: file.name }, 'cannot be read. If it is a folder, drop the files in it.');
  }
}

/** The file that the others serve: the scene file, or else the model. */
function leadOf(files: readonly File[]): File {
  const scenes = files.filter(({ name }) => isSceneFile(name));
  const leads = scenes.length > 0 ? scenes : files.filter(({ name }) => isModelFile(name) || isCaptureFile(name));
  if (leads.length === 1) return leads[0];
  if (leads.length > 1) {
    const names = leads.map(({ name }) => name).join(', ');
    throw errorAt({ file: names }, 'only one can be shown. Drop one, or a scene file with the models that it names.');
  }
  throw errorAt(
    { file: files[0].name },
    `is not ${FILE_KINDS}. Drop it together with its model, or export it as glTF.`,
  );
}

/**
 * Reads files that were dropped together. They have no folders, so each is found by its name alone.
 * A model that is not among them is left out of the result if its key is in `loaded`.
 */
export async function readDropped(files: readonly File[], loaded: readonly string[]): Promise<Origin> {
  const fold = (path: string): string => baseName(path).normalize().toLowerCase();
  const find = (path: string): File | undefined =>
    files.find(({ name }) => name === baseName(path)) ?? files.find(({ name }) => fold(name) === fold(path));
  const readResource = async (path: string): Promise<Uint8Array> => {
    const resource = find(path);
    if (!resource) throw new ZFightError('is missing. Drop it together with the model.');
    return bytesOf(resource);
  };

  const lead = leadOf(files);
  if (isCaptureFile(lead.name)) {
    const { model, source } = await recordModel(lead.name, await bytesOf(lead), {});
    const [models, sources] = [new Map([[lead.name, model]]), new Map([[lead.name, source]])];
    return { path: lead.name, file: model.sceneFile as SceneFile, models, sources, bare: false, overrides: {} };
  }
  const bare = isModelFile(lead.name);
  const file = bare ? fileOfModel(lead.name) : parseScene(await bytesOf(lead), lead.name);
  const models = new Map<string, Model>();
  const sources = new Map<string, ModelSource>();
  for (const [index, entry] of file.objects.entries()) {
    if (!('model' in entry) || models.has(modelKey(entry))) continue;
    const model = find(entry.model);
    if (model) {
      const options = { readResource, scene: entry.scene };
      const read = await recordModel(model.name, await bytesOf(model), options);
      models.set(modelKey(entry), read.model);
      sources.set(modelKey(entry), read.source);
    } else if (!loaded.includes(modelKey(entry))) {
      const where = sourceOf(file).whereIs(['objects', index, 'model']);
      throw errorAt({ file: lead.name, where }, `"${entry.model}" is missing. Drop it together with the scene file.`);
    }
  }
  return { path: lead.name, file, models, sources, bare, overrides: {} };
}
