// A page holds its models as their own files. They are far smaller than their meshes, and Mend needs them.

import { ZFightError } from '../errors.js';
import { sourceFor } from '../formats/common/source.js';
import { readNamedFiles } from '../formats/gltf/edit/index.js';
import { type ImportOptions, importModel, isGltfFile } from '../formats/index.js';
import type { Model } from '../scene/model.js';
import type { ModelSource } from './origin.js';

const IMAGE_FILE = /\.(png|jpe?g|webp|avif|ktx2?|dds|basis|bmp|gif|tga|tiff?)$/i;

/** Reads a model, and keeps all that it takes to read it again and to mend it. */
export async function recordModel(
  name: string,
  bytes: Uint8Array,
  { readResource, scene }: ImportOptions,
): Promise<{ model: Model; source: ModelSource }> {
  const resources: ModelSource['resources'] = new Map();
  const record = async (path: string): Promise<Uint8Array | undefined> => {
    try {
      const content = await readResource?.(path);
      if (content) resources.set(path, content);
      return content;
    } catch (error) {
      if (error instanceof ZFightError) resources.set(path, error.problem);
      throw error;
    }
  };
  const model = await importModel(name, bytes, { readResource: record, scene });
  // Drawing may skip a buffer, such as an animation's, that the mender writes out again. It never reads an image.
  const readBuffer = async (path: string): Promise<undefined> => {
    if (!resources.has(path) && !IMAGE_FILE.test(path)) await record(path).catch(() => undefined);
  };
  if (isGltfFile(name)) await readNamedFiles(sourceFor(name, { readResource: readBuffer }), bytes);
  // Sorted, since files are read side by side and the same input must give the same page.
  const sorted = new Map([...resources].sort(([a], [b]) => (a < b ? -1 : 1)));
  return { model, source: { name, bytes, scene, resources: sorted } };
}

export function readerOf({ resources }: ModelSource): Required<ImportOptions>['readResource'] {
  return async (path) => {
    const content = resources.get(path);
    if (typeof content === 'string') throw new ZFightError(content);
    return content;
  };
}

export async function importSources(sources: ReadonlyMap<string, ModelSource>): Promise<Map<string, Model>> {
  const models = new Map<string, Model>();
  for (const [key, source] of sources)
    models.set(
      key,
      await importModel(source.name, source.bytes, { readResource: readerOf(source), scene: source.scene }),
    );
  return models;
}
