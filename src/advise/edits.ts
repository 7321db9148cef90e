// Changes to a scene's objects, made in its file so that they can be saved.

import { rebuildScene } from '../formats/scene-file/build-scene.js';
import type { Scene } from '../formats/scene-file/scene.js';
import { placementMatrix, transformed } from '../geometry/transform.js';
import { add, type Vec3 } from '../geometry/vector.js';
import { groupBy } from '../lists.js';
import type { ObjectEntry, PartEntry, SceneFile } from '../scene/schema.js';
import type { SceneObject } from '../scene/stage.js';
import { tidy, toDigits } from '../words.js';
import { withHeldCameras } from './cameras.js';

/** a + b without the noise of binary fractions, so that 6300.4 - 6300 is written 0.4. */
function sum(a: Vec3, b: Vec3): Vec3 {
  return add(a, b).map((value, axis) => {
    const short = toDigits(value, 10);
    return Math.abs(short - value) <= 1e-15 * (Math.abs(a[axis]) + Math.abs(b[axis])) ? short : value;
  }) as Vec3;
}

function movedEntry<Entry extends ObjectEntry>(entry: Entry, by: Vec3): Entry {
  const { matrix, position = [0, 0, 0] } = entry;
  if (!matrix) return { ...entry, position: sum(position, by) };
  return { ...entry, matrix: matrix.toSpliced(12, 3, ...sum(matrix.slice(12, 15) as Vec3, by)) };
}

/** An entry with its vertices restated about a point among them. It stays where it is. */
function recentredEntry(entry: ObjectEntry): ObjectEntry {
  if ('model' in entry) return { ...entry, recentre: true };
  if (!('positions' in entry)) return entry;
  const first = entry.positions.slice(0, 3) as Vec3;
  const positions = entry.positions.map((value, at) => value - first[at % 3]);
  return movedEntry({ ...entry, positions }, transformed(placementMatrix(entry), first, 0));
}

/** Settings laid over those that a file states. Moves and growths add up. */
function merged(stated: PartEntry, { move, grow, ...settings }: PartEntry): PartEntry {
  return {
    ...stated,
    ...settings,
    ...(move && { move: sum(stated.move ?? [0, 0, 0], move) }),
    ...(grow && { grow: tidy((stated.grow ?? 0) + grow) }),
  };
}

function editedEntry(entry: ObjectEntry, edits: { part?: string; settings: PartEntry }[]): ObjectEntry {
  if (!('model' in entry)) {
    const { move, ...settings } = edits[0].settings;
    return merged(move ? movedEntry(entry, move) : entry, settings) as ObjectEntry;
  }
  const parts = new Map(Object.entries(entry.parts ?? {}));
  // The file may name a part with its model's prefix, or in another Unicode form.
  const keys = new Map([...parts.keys()].map((key) => [key.normalize(), key]));
  for (const { part = '', settings } of edits) {
    const key = keys.get(part.normalize()) ?? keys.get(`${entry.name}/${part}`.normalize()) ?? part;
    parts.set(key, merged({ ...(settings.grow && { grow: entry.grow }), ...parts.get(key) }, settings));
  }
  return { ...entry, parts: Object.fromEntries(parts) };
}

/** Returns a function that gives a scene with settings laid over some of its objects. */
export function editObjects<Target extends { name: string }>(
  targets: readonly Target[],
  settingsOf: (target: Target, object: SceneObject) => PartEntry,
): (scene: Scene) => Scene {
  return (scene) => {
    const byName = new Map(targets.map((target) => [target.name, target]));
    const edits = scene.objects.flatMap((object) => {
      const target = byName.get(object.name);
      return target ? [{ ...object.source, settings: settingsOf(target, object) }] : [];
    });
    const objects = [...scene.file.objects];
    for (const [index, own] of groupBy(edits, ({ entry }) => entry)) objects[index] = editedEntry(objects[index], own);
    const changesBounds = edits.some(({ settings: { move, grow, hidden } }) => move || grow || hidden);
    return rebuildScene(scene, { ...(changesBounds ? withHeldCameras(scene) : scene.file), objects });
  };
}

/** The scene with the vertices of some meshes restated about themselves, and everything moved. */
export function recentred(scene: Scene, by: Vec3, meshes: readonly string[]): Scene {
  const names = new Set(meshes);
  const far = new Set(scene.objects.filter(({ name }) => names.has(name)).map(({ source }) => source.entry));
  const shift = by.some(Boolean) ? by : undefined;
  const objects = scene.file.objects
    .map((entry, index) => (far.has(index) ? recentredEntry(entry) : entry))
    .map((entry) => (shift ? movedEntry(entry, shift) : entry));
  return rebuildScene(scene, { ...withHeldCameras(scene, shift), objects });
}

/** A fixed scene's file, fit to keep. Budgets that demand a fight would now fail, so they go. */
export function fileToKeep({ expect = {}, description, ...file }: SceneFile, title: string): SceneFile {
  const kept = Object.entries(expect).filter(([key]) => key.startsWith('max') || key === 'minCovered');
  const note = `Changed by zfight advise: ${title}.`;
  return {
    ...file,
    description: description ? `${note} Before that: ${description}` : note,
    ...(kept.length > 0 && { expect: Object.fromEntries(kept) }),
  };
}
