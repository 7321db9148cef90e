import { createHash } from 'node:crypto';
import { basename, dirname, join, resolve } from 'node:path';
import { FIX_OPTIONS } from '../fix/options.js';
import { READING_FLAGS, type SceneOverrides } from '../formats/scene-file/options.js';
import { formatSceneFile, rebaseModelPaths } from '../formats/scene-file/save-scene.js';
import type { Scene } from '../formats/scene-file/scene.js';
import { formatOf } from '../formats/table.js';
import { flagWords, pick } from '../options/table.js';
import { OVERLAP_OPTIONS, type OverlapOptions } from '../scan/options.js';
import type { ModelEntry, SceneFile } from '../scene/schema.js';
import { commandOn } from '../shell.js';
import { portablePath } from './paths.js';

const LONGEST_SLUG = 40;

function slugOf(text: string): string {
  return text
    .replace(/[^\w-]+/g, '-')
    .slice(0, LONGEST_SLUG)
    .replace(/^-+|-+$/g, '');
}

/** A name that any file system takes, and that differs for each `identity` even where letter case does not count. */
function uniqueName(label: string, identity: string): string {
  const hash = createHash('sha256').update(identity.normalize()).digest('hex').slice(0, 10);
  return [slugOf(label), hash].filter(Boolean).join('-');
}

/** Where the files of a file's failing fault go, beside those of its views. No view's name has a dot. */
export function spotStem(out: string, subject: string, rank: number, label?: string): string {
  return `${evidenceStem(out, subject, 'spot', label)}.${rank + 1}`;
}

/** Where a view's files go, without their extension. `subject` is a file's path, or a test's with its name. */
export function evidenceStem(out: string, subject: string, view: string, label = basename(subject)): string {
  // Windows keeps the names of some devices for itself.
  const isPlain = view === slugOf(view).toLowerCase() && !/^(con|prn|aux|nul|com\d|lpt\d|)$/.test(view);
  return `${out}/check/${uniqueName(label, subject)}/${isPlain ? view : uniqueName(view, view)}`;
}

/** The model file that a scene was loaded from, and how it was told to read it. Undefined for any other scene. */
export function modelFileOf({
  bare,
  folder,
  file,
}: Scene): ({ path: string } & Pick<SceneOverrides, 'up' | 'ignore'>) | undefined {
  const [entry] = file.objects;
  if (!bare || folder === undefined || !('model' in entry)) return undefined;
  return { path: join(folder, entry.model), up: entry.up, ignore: Object.keys(entry.parts ?? {}) };
}

/** The command that mends a model's plain spots. A scene file has none, nor has a format that is only read. */
export function fixCommand(scene: Scene, options: OverlapOptions & { root?: string }): string | undefined {
  const { path, ...reading } = modelFileOf(scene) ?? {};
  if (!path || !formatOf(path)?.edit) return undefined;
  const stated = { ...reading, root: options.root, ...pick(OVERLAP_OPTIONS, options) };
  return commandOn('fix', portablePath(path), flagWords(FIX_OPTIONS, stated));
}

/** The same for one of a scene file's models. */
export function entryFixCommand({ folder = '' }: Scene, { model, up }: ModelEntry, root?: string): string {
  return commandOn('fix', portablePath(join(folder, model)), flagWords(READING_FLAGS, { up, root }));
}

/** A scene's file, or a changed copy of it, as it must read at a path to find its models. */
export function sceneTextAt(path: string, scene: Scene, file: SceneFile = scene.file): string {
  const folder = dirname(resolve(path));
  return formatSceneFile(rebaseModelPaths(file, scene.folder ?? folder, folder));
}
