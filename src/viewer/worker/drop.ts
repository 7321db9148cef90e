import { ZFightError } from '../../errors.js';
import { baseName } from '../../formats/common/source.js';
import type { Host } from '../../formats/load.js';
import { modelKey } from '../../formats/scene-file/scene.js';
import { errorAt } from '../../formats/scene-file/source.js';
import { FILE_KINDS, foreignFormatOf, formatOf, isSceneFile } from '../../formats/table.js';
import { LIMITS } from '../../scene/limits.js';
import { counted } from '../../words.js';
import type { Origin } from '../origin.js';
import { recordFile } from '../sources.js';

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
  const leads = scenes.length > 0 ? scenes : files.filter(({ name }) => formatOf(name));
  if (leads.length === 1) return leads[0];
  if (leads.length > 1) {
    const names = leads.map(({ name }) => name).join(', ');
    throw errorAt({ file: names }, 'only one can be shown. Drop one, or a scene file with the models that it names.');
  }
  const [{ name }] = files;
  const problem = `is not ${FILE_KINDS}. Drop it together with its model, or export it as glTF.`;
  throw errorAt({ file: name }, foreignFormatOf(name) ?? problem);
}

/**
 * Reads files that were dropped together. They have no folders, so each is found by its name alone.
 * A model that is not among them is left out of the result if its key is in `loaded`.
 */
export async function readDropped(files: readonly File[], loaded: readonly string[]): Promise<Origin> {
  const fold = (path: string): string => baseName(path).normalize().toLowerCase();
  const find = (path: string): File | undefined =>
    files.find(({ name }) => name === baseName(path)) ?? files.find(({ name }) => fold(name) === fold(path));
  const read = async (path: string, problem: string): Promise<Uint8Array> => {
    const file = find(path);
    if (!file) throw new ZFightError(problem);
    return bytesOf(file);
  };
  const host: Host = {
    read: (path) => read(path, `"${path}" is missing. Drop it together with the scene file.`),
    resourcesOf: async () => (path) => read(path, 'is missing. Drop it together with the model.'),
    locate: (entry) => find(entry.model)?.name ?? (loaded.includes(modelKey(entry)) ? undefined : entry.model),
  };
  const path = leadOf(files).name;
  return { path, ...(await recordFile(path, host)), overrides: {} };
}
