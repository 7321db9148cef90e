import { groupBy } from '../../lists.js';
import { SceneFault, show } from '../../scene/fault.js';
import type { SceneFile } from '../../scene/schema.js';
import type { SceneObject } from '../../scene/stage.js';
import { nearestWord } from '../../scene/suggest.js';
import { counted } from '../../words.js';
import { editOf } from './source.js';

const MOST_PAIRS = 4_000_000;

/** Whether a name fits a pattern that is split at its stars. Taking each piece at its first place never backtracks. */
function fits(name: string, pieces: string[]): boolean {
  if (pieces.length === 1) return name === pieces[0];
  if (!name.startsWith(pieces[0])) return false;
  let at = pieces[0].length;
  for (const piece of pieces.slice(1, -1)) {
    at = name.indexOf(piece, at);
    if (at < 0) return false;
    at += piece.length;
  }
  return name.slice(at).endsWith(pieces[pieces.length - 1]);
}

/** A test of whether an object is named by a pattern: by its name, its node or a node above that, or its model's name. */
export function namedBy(pattern: string, file: SceneFile): (object: SceneObject) => boolean {
  const pieces = pattern.normalize().split('*');
  return ({ name, path = '', source }) =>
    [name, path, ...path.split('/'), file.objects[source.entry].name].some(
      (text) => text && fits(text.normalize(), pieces),
    );
}

/** The warning for a pattern of `--ignore` or its kin that names nothing. */
export function unmatchedWarning(flag: string, pattern: string): string {
  return `${flag} ${show(pattern)} matches no object.`;
}

/** A scene file in which some objects are hidden. */
export function withHidden(file: SceneFile, objects: readonly SceneObject[]): SceneFile {
  const byEntry = groupBy(objects, ({ source }) => source.entry);
  const entries = file.objects.map((entry, index) => {
    const own = byEntry.get(index);
    if (!own) return entry;
    if (!('model' in entry)) return { ...entry, hidden: true };
    return {
      ...entry,
      parts: { ...entry.parts, ...Object.fromEntries(own.map(({ source }) => [source.part, { hidden: true }])) },
    };
  });
  return editOf(file, { ...file, objects: entries });
}

/** The pairs of objects that `ignore` names, each once with the lower index first. */
export function ignoredPairs(
  file: SceneFile,
  objects: readonly SceneObject[],
  warn: (message: string) => void,
): [number, number][] {
  if (!file.ignore) return [];
  // A model's own name stands for all of its parts.
  const names = objects.map(({ name, source }) =>
    [name, (source.part !== undefined && file.objects[source.entry].name) || name].map((text) => text.normalize()),
  );
  const matches = (pattern: string): number[] => {
    const pieces = pattern.normalize().split('*');
    const found = names.flatMap((own, index) => (own.some((name) => fits(name, pieces)) ? [index] : []));
    if (found.length === 0) {
      const nearest = nearestWord(pattern, names.flat());
      warn(
        `ignore: ${show(pattern)} matches no object.${nearest === undefined ? '' : ` Did you mean ${show(nearest)}?`}`,
      );
    }
    return found;
  };
  const keys = new Set<number>();
  file.ignore.forEach((patterns, index) => {
    const [first, second] = patterns.map(matches);
    if (keys.size + first.length * second.length > MOST_PAIRS) {
      throw new SceneFault(
        ['ignore', index],
        `the patterns match over ${counted(MOST_PAIRS, 'pair')} of objects. Make them narrower.`,
      );
    }
    for (const a of first) for (const b of second) keys.add(Math.min(a, b) * objects.length + Math.max(a, b));
  });
  return Array.from(Float64Array.from(keys).sort(), (key) => [Math.floor(key / objects.length), key % objects.length]);
}
