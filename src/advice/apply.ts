import { groupBy } from '../lists.js';
import { rebuildScene } from '../load/build-scene.js';
import { withOverrides } from '../load/overrides.js';
import type { Scene } from '../load/scene.js';
import type { Vec3 } from '../scene/model.js';
import type { ObjectEntry, PartEntry, SceneFile } from '../scene/schema.js';
import type { SceneObject } from '../scene/stage.js';
import { placementMatrix, transformed } from '../scene/transform.js';
import { addScaled } from '../scene/vector.js';
import { tidy } from '../words.js';
import type { Change } from './advice.js';
import { mapCameras, withHeldCameras, withLeastNear } from './cameras.js';

/** a + b without the noise of binary fractions, so that 6300.4 - 6300 is written 0.4. */
function sum(a: Vec3, b: Vec3): Vec3 {
  return addScaled(a, b, 1).map((value, axis) => {
    const short = Number(value.toPrecision(10));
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

function editObjects<Target extends { name: string }>(
  scene: Scene,
  file: SceneFile,
  targets: readonly Target[],
  settingsOf: (target: Target, object: SceneObject) => PartEntry,
): Scene {
  const byName = new Map(targets.map((target) => [target.name, target]));
  const edits = scene.objects.flatMap((object) => {
    const target = byName.get(object.name);
    return target ? [{ ...object.source, settings: settingsOf(target, object) }] : [];
  });
  const objects = [...file.objects];
  for (const [index, own] of groupBy(edits, ({ entry }) => entry)) objects[index] = editedEntry(objects[index], own);
  return rebuildScene(scene, { ...file, objects });
}

/** The scene with a change made to its file. */
export function applyChange(scene: Scene, change: Change): Scene {
  const { file } = scene;
  switch (change.kind) {
    case 'near':
      return withLeastNear(scene, change.near);
    case 'far':
      return withOverrides(scene, { far: change.far });
    case 'planes':
      return withOverrides(scene, { near: change.near, far: change.far });
    case 'pivot':
      return rebuildScene(
        scene,
        mapCameras(file, ({ near: _near, ...own }) => ({ ...own, pivot: 'near-plane' })),
      );
    case 'format':
      return withOverrides(scene, { format: change.format });
    case 'reversed': {
      const clipRange = scene.depth.clipRange === '0..1' ? undefined : '0..1';
      return withOverrides(scene, { strategy: 'reversed', format: change.format, clipRange });
    }
    case 'logarithmic':
      return withOverrides(scene, { strategy: 'logarithmic', format: change.format });
    case 'partitioned':
      return withOverrides(scene, { strategy: { name: 'partitioned', ratio: change.ratio } });
    case 'auto-bounds':
      return withOverrides(scene, { strategy: 'auto-bounds' });
    case 'per-pixel':
      return withOverrides(scene, { strategy: { ...scene.depth.strategy, name: change.strategy } });
    case 'camera-relative':
      return withOverrides(scene, { transform: 'separate' });
    case 'recentre': {
      const names = new Set(change.meshes);
      const far = new Set(scene.objects.filter(({ name }) => names.has(name)).map(({ source }) => source.entry));
      const by = change.by.some(Boolean) ? change.by : undefined;
      const objects = file.objects
        .map((entry, index) => (far.has(index) ? recentredEntry(entry) : entry))
        .map((entry) => (by ? movedEntry(entry, by) : entry));
      return rebuildScene(scene, { ...withHeldCameras(scene, by), objects });
    }
    case 'offset':
    case 'smaller-offset':
      return editObjects(scene, file, change.objects, ({ factor, units }, { polygonOffset: { clamp } }) => ({
        polygonOffset: { factor, units, ...(change.kind === 'smaller-offset' && clamp !== 0 && { clamp }) },
      }));
    case 'move':
      return editObjects(scene, withHeldCameras(scene), change.objects, ({ by }) => ({ move: by }));
    case 'grow':
      return editObjects(scene, withHeldCameras(scene), change.objects, ({ by }) => ({ grow: by }));
    case 'cull':
      return editObjects(scene, file, change.objects, () => ({ cull: 'back' }));
    case 'remove':
      return editObjects(scene, withHeldCameras(scene), change.objects, () => ({ hidden: true }));
  }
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
