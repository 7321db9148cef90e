import { ZFightError } from '../errors.js';
import type { Editor, ModelFiles } from './common/edit.js';
import { type ReadResource, sourceFor } from './common/source.js';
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
