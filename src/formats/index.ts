import { LIMITS } from '../scene/limits.js';
import type { Model } from '../scene/model.js';
import { counted } from '../words.js';
import { makeNamesUnique } from './common/names.js';
import { checkLimit, fail, type ImportOptions, type Source, type Surfaces, sourceFor, warn } from './common/source.js';

export type { ImportOptions };

export const MODEL_EXTENSIONS: readonly string[] = ['.glb', '.gltf', '.obj', '.stl', '.vrm'];

const MOST_WARNINGS = 50;

/** How other files begin that turn up under a model's name, and what to do with each. */
const IMPOSTORS: [RegExp, string][] = [
  [/^$/, 'is empty. Export or copy it again.'],
  [/^version https:\/\/git-lfs/, 'is a Git LFS pointer, not the model. Run "git lfs pull".'],
  [/^\s*<(!doctype html|html)/i, 'is a web page, not a model. Download the raw file.'],
  [/^(PK\p{Cc}\p{Cc}|\p{Cc}\x8b\p{Cc})/u, 'is a compressed archive. Unpack it first.'],
];

const extensionOf = (name: string): string | undefined =>
  MODEL_EXTENSIONS.find((extension) => name.toLowerCase().endsWith(extension));

/** Whether a file's extension, in any letter case, is a model's. */
export function isModelFile(name: string): boolean {
  return extensionOf(name) !== undefined;
}

export const isCaptureFile = (name: string): boolean => /\.zcap$/i.test(name);

/** A VRM avatar is a GLB. */
export const isGltfFile = (name: string): boolean => /\.(glb|gltf|vrm)$/i.test(name);

function checkBytes(source: Source, bytes: Uint8Array): void {
  if (bytes.length > LIMITS.fileBytes) {
    fail(source, undefined, `is over the limit of ${counted(LIMITS.fileBytes, 'byte')}. Export a part of it.`);
  }
  const start = String.fromCharCode(...bytes.subarray(0, 64));
  for (const [pattern, problem] of IMPOSTORS) if (pattern.test(start)) fail(source, undefined, problem);
}

async function readSurfaces(source: Source, bytes: Uint8Array): Promise<Surfaces> {
  const extension = extensionOf(source.file);
  if (!extension) fail(source, undefined, `is not a model. Expected a name ending in ${MODEL_EXTENSIONS.join(', ')}.`);
  checkBytes(source, bytes);
  if (isGltfFile(source.file)) return (await import('./gltf/index.js')).readGltf(source, bytes);
  if (source.scene !== undefined) fail(source, undefined, 'only glTF files have scenes to choose from. Leave it out.');
  if (extension === '.obj') return (await import('./obj/index.js')).readObj(source, bytes);
  return (await import('./stl/index.js')).readStl(source, bytes);
}

/**
 * Reads a glTF, GLB, OBJ or STL file, or a capture. `name` gives the format by its extension, and stands in errors.
 *
 * @example
 * const model = await importModel(file.name, new Uint8Array(await file.arrayBuffer()));
 */
export async function importModel(name: string, bytes: Uint8Array, options: ImportOptions = {}): Promise<Model> {
  const source = sourceFor(name, options);
  if (isCaptureFile(name)) {
    checkBytes(source, bytes);
    return (await import('./capture/index.js')).readCapture(name, bytes);
  }
  const surfaces = await readSurfaces(source, bytes);
  const parts = surfaces.parts.filter((part) => part.mesh.indices.length > 0);
  const triangles = parts.reduce((sum, part) => sum + part.mesh.indices.length / 3, 0);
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
  return { parts, cameras, warnings, ...(omissions.length > 0 && { omissions }) };
}

/** Whether a file's extension, in any letter case, is a scene file's. */
export function isSceneFile(name: string): boolean {
  return /\.jsonc?$/i.test(name);
}

/** What zfight opens, for a message. */
export const FILE_KINDS = `a scene (.json, .jsonc) or a model (${MODEL_EXTENSIONS.join(', ')})`;
