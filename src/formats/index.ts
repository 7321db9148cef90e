import { sumOf } from '../lists.js';
import { LIMITS } from '../scene/limits.js';
import type { Model } from '../scene/model.js';
import { counted } from '../words.js';
import { makeNamesUnique } from './common/names.js';
import { checkLimit, fail, type ImportOptions, type Source, sourceFor, warn } from './common/source.js';
import { EXTENSIONS, foreignFormatOf, formatOf } from './table.js';

const MOST_WARNINGS = 50;

/** How other files begin that turn up under a model's name, and what to do with each. */
const IMPOSTORS: [RegExp, string][] = [
  [/^$/, 'is empty. Export or copy it again.'],
  [/^version https:\/\/git-lfs/, 'is a Git LFS pointer, not the model. Run "git lfs pull".'],
  [/^\s*<(!doctype html|html)/i, 'is a web page, not a model. Download the raw file.'],
  [/^(PK\p{Cc}\p{Cc}|\p{Cc}\x8b\p{Cc})/u, 'is a compressed archive. Unpack it first.'],
];

function checkBytes(source: Source, bytes: Uint8Array): void {
  if (bytes.length > LIMITS.fileBytes) {
    fail(source, undefined, `is over the limit of ${counted(LIMITS.fileBytes, 'byte')}. Export a part of it.`);
  }
  const start = String.fromCharCode(...bytes.subarray(0, 64));
  for (const [pattern, problem] of IMPOSTORS) if (pattern.test(start)) fail(source, undefined, problem);
}

/** Reads a model or a capture from its bytes. `name` gives the format by its extension, and stands in errors. */
export async function importModel(name: string, bytes: Uint8Array, options: ImportOptions = {}): Promise<Model> {
  const source = sourceFor(name, options);
  const format = formatOf(name);
  if (!format)
    fail(source, undefined, foreignFormatOf(name) ?? `is not a model. Expected a name ending in ${EXTENSIONS.model}.`);
  checkBytes(source, bytes);
  if (source.scene !== undefined && !format.hasScenes && !format.isFrame)
    fail(source, undefined, 'only glTF files have scenes to choose from. Leave it out.');
  const read = await format.read();
  const surfaces = await read(source, bytes);
  if ('warnings' in surfaces) return surfaces;
  const parts = surfaces.parts.filter((part) => part.mesh.indices.length > 0);
  const triangles = sumOf(parts, ({ mesh }) => mesh.indices.length / 3);
  checkLimit(source, 'triangles', triangles);
  if (triangles === 0) warn(source, 'The model has no triangles to draw.');
  const cameras = surfaces.cameras ?? [];
  makeNamesUnique(parts);
  makeNamesUnique(cameras);

  // Sorted, since images are decoded alongside the meshes and either may finish first.
  const warnings = [...source.warnings].sort();
  const unlisted = warnings.splice(MOST_WARNINGS).length;
  if (unlisted > 0) warnings.push(`The model has ${counted(unlisted, 'more warning')}.`);
  const omissions = [...source.omissions].map(([message, kind]) => ({ kind, message }));
  const { faceNoun } = format;
  return { parts, cameras, warnings, ...(omissions.length > 0 && { omissions }), ...(faceNoun && { faceNoun }) };
}
