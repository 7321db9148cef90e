// The lines that make a fix in an engine.

import { ENGINES } from '../../depth/engines.js';
import type { Scene } from '../../formats/scene-file/scene.js';
import { groupBy } from '../../lists.js';
import type { EngineName } from '../../scene/engine-names.js';
import type { Change } from '../advice.js';
import { describeObject } from '../unnamed.js';
import { listed, shownOf } from '../words.js';
import { BABYLON } from './babylon.js';
import { BEVY } from './bevy.js';
import { CESIUM } from './cesium.js';
import type { Dialect, Lines, PartEdit, SceneSetting, SettingWriter } from './dialect.js';
import { GODOT } from './godot.js';
import { isRigid, partsOf } from './parts.js';
import { PLAYCANVAS } from './playcanvas.js';
import { THREE } from './three.js';
import { UNITY } from './unity.js';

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

function editsOf(change: Change, scene: Scene): PartEdit[] {
  if (!('objects' in change)) return [];
  const kind = change.kind === 'smaller-offset' ? 'offset' : change.kind;
  return change.objects.map(({ name, ...values }) => ({ ...values, kind, part: partsOf(scene).get(name) }) as PartEdit);
}

function settingOf({ settings }: Dialect, change: SceneSetting, scene: Scene): Lines | string | undefined {
  // No lines give logarithmic depth and another format at once.
  if (change.kind === 'logarithmic' && change.format !== scene.depth.format) return undefined;
  const write = settings[change.kind] as SettingWriter<SceneSetting> | undefined;
  const lines = write?.(change, scene);
  // Far vertices have lost their digits by the time that an engine has them, so the title says what to do.
  return lines && change.kind === 'recentre' && !change.by.some(Boolean) ? [] : lines;
}

/** A glTF node that no line can find is left to `zfight fix`. Anything else can be changed where it is made. */
export function canMake(engine: EngineName, change: Change, scene: Scene): boolean {
  const dialect = DIALECTS[engine];
  if (!('objects' in change)) return settingOf(dialect, change, scene) !== undefined;
  return editsOf(change, scene).every((edit) => {
    const { part, kind } = edit;
    if (part.object.origin?.instance !== undefined || (kind === 'move' && !isRigid(part))) return false;
    return dialect.canEdit(edit) && (!part.node || dialect.canFind(part));
  });
}

/** For changes that the engine can make: the lines, and sentences on what is left to do by hand. */
export function codeOf(
  engine: EngineName,
  changes: readonly Change[],
  scene: Scene,
): { code: Lines; byHand: string[] } {
  const dialect = DIALECTS[engine];
  const edits = changes.flatMap((change) => editsOf(change, scene));
  // A posed mesh's vertices are in another space, and a group shares its vertices with the rest of its mesh.
  const lackOf = ({ part, kind }: PartEdit): string | undefined =>
    !dialect.canFind(part) ? 'find' : part.inEngine && (kind === 'move' || kind === 'grow') ? kind : undefined;
  const byLack = groupBy(edits, lackOf);
  const found = byLack.get(undefined) ?? [];
  const settings = changes.flatMap((change) => ('objects' in change ? [] : [settingOf(dialect, change, scene)]));
  const byHand = settings.filter((setting) => typeof setting === 'string');
  for (const [verb, own] of byLack) {
    if (!verb) continue;
    const objects = [...new Set(own.map(({ part }) => part.object))];
    byHand.push(
      `No line can ${verb} ${listed(objects, ({ name }) => name)} in ${ENGINES[engine].title}. Make the change at the source.`,
      ...shownOf(objects).map((object) => `${object.name} is ${describeObject(object)}.`),
    );
  }
  // Objects come first, as some are found by where they stand.
  const code = [...(found.length > 0 ? dialect.edit(found, scene) : []), ...settings.filter(Array.isArray).flat()];
  return { code, byHand };
}
