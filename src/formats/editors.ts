import type { Editor, ModelFiles } from './common/edit.js';
import { type ImportOptions, sourceFor } from './common/source.js';
import { gltfEditor, withFilesUnder } from './gltf/edit/index.js';
import { isGltfFile } from './index.js';
import { objEditor, withLibrariesUnder } from './obj/edit.js';
import { stlEditor } from './stl/edit.js';

/** Opens a model for edits, in its own format. A glTF buffer that changes is written to the path that `nameBuffer` gives. */
export async function openEditor(
  files: ModelFiles,
  options: ImportOptions,
  nameBuffer: (index: number) => string,
): Promise<Editor> {
  const source = sourceFor(files.name, options);
  if (isGltfFile(files.name)) return gltfEditor(files, source, nameBuffer);
  return /\.obj$/i.test(files.name) ? objEditor(files, source) : stlEditor(files);
}

/** A model's own file, with `prefix` before each path that it names. */
export async function relocated(files: ModelFiles, prefix: string): Promise<Uint8Array> {
  return isGltfFile(files.name)
    ? withFilesUnder(sourceFor(files.name, {}), files, prefix)
    : withLibrariesUnder(files.bytes, prefix);
}
