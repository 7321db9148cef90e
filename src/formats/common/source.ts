import { ZFightError } from '../../errors.js';
import { LIMITS, overLimit, type SizeLimits } from '../../scene/limits.js';
import type { ModelCamera, ModelPart } from '../../scene/model.js';
import type { OmissionKind } from '../../scene/omission.js';
import { scrubbed } from '../../words.js';

/**
 * Reads a file that a model names, given with `/` and from the model's folder. It returns undefined where
 * there is none. The path may lead anywhere, so it must throw a ZFightError for one that may not be read.
 */
export type ReadResource = (relativePath: string) => Promise<Uint8Array | undefined>;

/** A file as a model names it. `folder` is that of the naming file, from the model's. */
export interface FileReference {
  name: string;
  folder: string;
  /** It holds a part of the model itself, which an editor may have to read. */
  isBuffer?: boolean;
}

export interface ImportOptions {
  /** Is told of every file that the model names, whether or not it is needed to draw it. */
  onReference?(reference: FileReference): void;
  readResource?: ReadResource;
  /** Left out, all that can be drawn. */
  limits?: SizeLimits;
  /** Which of a glTF file's scenes to read, by index or name. Left out, the file's own choice. */
  scene?: number | string;
}

/** A model file while it is being read. */
export interface Source extends ImportOptions {
  /** As the user gave it, for errors. Warnings leave it out. */
  file: string;
  warnings: Set<string>;
  /** By their messages. */
  omissions: Map<string, OmissionKind>;
  /** In the textures decoded so far. */
  texels: number;
}

/** What a format's reader returns. Names may still repeat, and meshes be empty. */
export interface Surfaces {
  parts: ModelPart[];
  cameras?: ModelCamera[];
}

export const SKIPPED_LINES = 'Points and lines are skipped: only triangles are drawn.';

export function sourceFor(file: string, options: ImportOptions = {}): Source {
  return { ...options, file, warnings: new Set(), omissions: new Map(), texels: 0 };
}

export function fail(source: Source, where: string | undefined, problem: string): never {
  throw new ZFightError(scrubbed(problem), { file: source.file, where: where && scrubbed(where) });
}

export function warn(source: Source, warning: string): void {
  source.warnings.add(scrubbed(warning));
}

/** Warns of something that is left out. */
export function omit(source: Source, kind: OmissionKind, warning: string): void {
  warn(source, warning);
  source.omissions.set(scrubbed(warning), kind);
}

/** Text from a file, fit to stand in a message. */
export function quote(text: string): string {
  return `"${text.length > 80 ? `${text.slice(0, 77)}...` : text}"`;
}

/** Refuses a model with too many of something. */
export function checkLimit(source: Source, what: 'triangles' | 'vertices' | 'objects', count: number): void {
  const limits = { ...LIMITS, ...source.limits };
  if (count <= limits[what]) return;
  fail(
    source,
    undefined,
    `has ${overLimit(what, count, limits[what], limits[what] < LIMITS[what] ? limits.of : '')}. Export a part of it.`,
  );
}

/** The last step of a path. */
export function baseName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
}

/** A file's name without folder or extension. */
export function stemOf(path: string): string {
  return baseName(path).replace(/\.[^.]*$/, '');
}

export const extensionOf = (path: string): string => baseName(path).slice(stemOf(path).length);
