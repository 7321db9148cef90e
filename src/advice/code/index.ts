// The lines that make a fix in an engine.

import type { EngineName } from '../../depth/engines.js';
import type { Scene } from '../../load/scene.js';
import type { Change } from '../advice.js';
import { BABYLON } from './babylon.js';
import { CESIUM } from './cesium.js';
import type { Dialect, Edit, Lines, SceneChange } from './dialect.js';
import { BEVY, GODOT, UNITY } from './native.js';
import { type Part, partsOf } from './parts.js';
import { PLAYCANVAS } from './playcanvas.js';
import { THREE } from './three.js';

const DIALECTS: Record<EngineName, Dialect> = {
  three: THREE,
  babylon: BABYLON,
  playcanvas: PLAYCANVAS,
  cesium: CESIUM,
  godot: GODOT,
  'godot-compatibility': GODOT,
  unity: UNITY,
  bevy: BEVY,
};

/** By the time that an engine has them, float32 has already lost their digits. */
const FAR_VERTICES =
  "In your exporter or loader, subtract a nearby point from each mesh's vertices, in float64, and add it to the mesh's position.";

function editsOf(change: Exclude<Change, SceneChange>, scene: Scene): [Part, Edit][] {
  const parts = partsOf(scene);
  const kind = change.kind === 'smaller-offset' ? 'offset' : change.kind;
  return change.objects.map(({ name, ...values }) => [parts.get(name) as Part, { ...values, kind } as Edit]);
}

function settingOf({ settings, comment }: Dialect, change: SceneChange, scene: Scene): Lines | undefined {
  // No lines give logarithmic depth and another format at once.
  if (change.kind === 'logarithmic' && change.format !== scene.depth.format) return undefined;
  const write = settings[change.kind] as ((change: SceneChange, scene: Scene) => Lines | undefined) | undefined;
  const lines = write?.(change, scene);
  if (!lines || change.kind !== 'recentre') return lines;
  return [
    ...(change.meshes.length > 0 ? [`${comment} ${FAR_VERTICES}`] : []),
    ...(change.by.some(Boolean) ? lines : []),
  ];
}

export function canMake(engine: EngineName, change: Change, scene: Scene): boolean {
  const dialect = DIALECTS[engine];
  if (!('objects' in change)) return settingOf(dialect, change, scene) !== undefined;
  return editsOf(change, scene).every(([part, edit]) => dialect.canEdit(part, edit));
}

/** For changes that the engine can make. Objects come first, as some are found by where they stand. */
export function codeOf(engine: EngineName, changes: readonly Change[], scene: Scene): Lines {
  const dialect = DIALECTS[engine];
  const edits = new Map<Part, Edit[]>();
  for (const [part, edit] of changes.flatMap((change) => ('objects' in change ? editsOf(change, scene) : []))) {
    edits.set(part, [...(edits.get(part) ?? []), edit]);
  }
  const settings = changes.flatMap((change) => ('objects' in change ? [] : (settingOf(dialect, change, scene) ?? [])));
  return [...(edits.size > 0 ? dialect.edit(edits, scene) : []), ...settings];
}
