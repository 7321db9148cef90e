// A page holds its models as their own files. They are far smaller than their meshes, and Mend needs them.

import { ZFightError } from '../errors.js';
import { findResource } from '../formats/common/resources.js';
import { type ReadResource, sourceFor } from '../formats/common/source.js';
import { referencesOf } from '../formats/editors.js';
import { type Host, loadFile, loadModel, memoryHost } from '../formats/load.js';
import { modelKey } from '../formats/scene-file/scene.js';
import { byText } from '../lists.js';
import type { Model } from '../scene/model.js';
import type { ModelEntry } from '../scene/schema.js';
import type { ModelSource, Origin } from './origin.js';

/** Loads a file, and keeps all that it takes to read its models again and to mend them. */
export async function recordFile(path: string, host: Host): Promise<Omit<Origin, 'path' | 'overrides'>> {
  const sources = new Map<string, ModelSource>();
  const recordModel = async (modelPath: string, _: Host, entry: ModelEntry): Promise<Model> => {
    const bytes = await host.read(modelPath);
    const readResource = await host.resourcesOf(modelPath);
    const resources: ModelSource['resources'] = new Map();
    const record: ReadResource = async (name) => {
      try {
        const content = await readResource?.(name);
        if (content) resources.set(name, content);
        return content;
      } catch (error) {
        if (error instanceof ZFightError) resources.set(name, error.problem);
        throw error;
      }
    };
    const model = await loadModel(modelPath, memoryHost(bytes, record), entry);
    // Drawing may skip a buffer, such as an animation's, that the mender writes out again. It needs no other file.
    const source = sourceFor(modelPath, {
      readResource: async (name) => (resources.has(name) ? readerOf({ resources })(name) : record(name)),
    });
    for (const { name, isBuffer } of await referencesOf(modelPath, bytes))
      if (isBuffer) await findResource(source, name);
    // Sorted, since files are read side by side and the same input must give the same page.
    const sorted = new Map([...resources].sort(([a], [b]) => byText(a, b)));
    sources.set(modelKey(entry), { name: entry.model, bytes, scene: entry.scene, resources: sorted });
    return model;
  };
  return { ...(await loadFile(path, host, recordModel)), sources };
}

export function readerOf({ resources }: Pick<ModelSource, 'resources'>): ReadResource {
  return async (path) => {
    const content = resources.get(path);
    if (typeof content === 'string') throw new ZFightError(content);
    return content;
  };
}

export async function importSources(sources: Origin['sources']): Promise<Map<string, Model>> {
  const models = new Map<string, Model>();
  for (const [key, source] of sources)
    models.set(key, await loadModel(source.name, memoryHost(source.bytes, readerOf(source)), source));
  return models;
}
