import { remembered } from '../cached.js';
import { ZFightError } from '../errors.js';
import type { SizeLimits } from '../scene/limits.js';
import type { Editor, ModelFiles } from './common/edit.js';
import { firstCopy, numbered } from './common/names.js';
import { pathsOf } from './common/resources.js';
import { type FileReference, type ReadResource, sourceFor } from './common/source.js';
import { EXTENSIONS, foreignFormatOf, formatOf, isModelFile } from './table.js';

/** The format of a file that `fix` is to mend. Any other file is refused. */
export function editableFormatOf(path: string) {
  const format = formatOf(path);
  if (format?.edit) return { ...format, edit: format.edit };
  const problem = isModelFile(path)
    ? `${format?.name} files are read, but not mended. Export it as glTF, and mend that.`
    : `fix mends a model (${EXTENSIONS.editable}). For a scene file, run zfight advise.`;
  throw new ZFightError(foreignFormatOf(path) ?? problem, { file: path });
}

/** A model's own buffers come before the files beside the original. */
export function readerFor({ buffers }: ModelFiles, readResource?: ReadResource): ReadResource {
  return async (path) => buffers.get(path) ?? readResource?.(path);
}

export async function openEditor(
  files: ModelFiles,
  readResource: ReadResource | undefined,
  nameBuffer: (index: number) => string,
): Promise<Editor> {
  const open = await editableFormatOf(files.name).edit();
  return open(sourceFor(files.name, { readResource: readerFor(files, readResource) }), files, nameBuffer);
}

/** Every file that a model names, once. */
export async function referencesOf(
  name: string,
  bytes: Uint8Array,
  readResource?: ReadResource,
  limits?: SizeLimits,
): Promise<FileReference[]> {
  const references = new Map<string, FileReference>();
  const onReference = (own: FileReference): void => void references.set(`${own.folder}\n${own.name}`, own);
  const note = await formatOf(name)?.noteReferences?.();
  await note?.(sourceFor(name, { readResource, onReference, limits }), bytes);
  return [...references.values()];
}

/** Names the buffers that change after `stem`. A new buffer would hide a file that the model names, so none has such a name. */
export function bufferNamer(
  stem: string,
  references: readonly FileReference[],
  isTaken: (name: string) => boolean = () => false,
): (index: number) => string {
  const taken = new Set(references.flatMap(pathsOf));
  const names = new Map<number, string>();
  return (index) =>
    remembered(names, index, () => {
      const nameOf = (copy: number): string => `${numbered(stem, copy)}.bin`;
      const name = nameOf(firstCopy((copy) => !taken.has(nameOf(copy)) && !isTaken(nameOf(copy))));
      taken.add(name);
      return name;
    });
}
