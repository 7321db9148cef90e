import { type Place, ZFightError } from '../../errors.js';
import { formatKeyPath, type KeyPath, SceneFault } from '../../scene/fault.js';
import type { SceneFile } from '../../scene/schema.js';
import { scrubbed } from '../../words.js';

/** Where a scene came from. */
export interface SceneSource {
  file?: string;
  /** The line, the key or the flag that gave a value. If a flag gave the one that it is `against`, that flag. */
  whereIs(path: KeyPath, against?: KeyPath): string | undefined;
}

// Kept beside the files, so that a SceneFile stays plain JSON.
const sources = new WeakMap<SceneFile, SceneSource>();

/** For data with no text, where only the key can be named. */
export function keySource(file?: string): SceneSource {
  return { file, whereIs: (path) => formatKeyPath(path) || undefined };
}

export function withSource(file: SceneFile, source: SceneSource): SceneFile {
  sources.set(file, source);
  return file;
}

export function sourceOf(file: SceneFile): SceneSource {
  return sources.get(file) ?? keySource();
}

/** Gives an edited copy the name of its original. The lines no longer fit it, so faults name keys. */
export function editOf(original: SceneFile, edited: SceneFile): SceneFile {
  return sources.has(edited) ? edited : withSource(edited, keySource(sourceOf(original).file));
}

/** An error that is safe to print, whatever the file holds. */
export function errorAt({ file, where }: Place, problem: string): ZFightError {
  return new ZFightError(scrubbed(problem), { file: file && scrubbed(file), where: where && scrubbed(where) });
}

/** Runs some work, and gives its faults their place in the source. */
export function locating<Result>(source: SceneSource, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof SceneFault)) throw error;
    throw errorAt({ file: source.file, where: source.whereIs(error.path, error.against) }, error.problem);
  }
}
