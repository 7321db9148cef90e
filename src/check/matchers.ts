import { ZFightError } from '../errors.js';
import { rebuildScene } from '../formats/scene-file/build-scene.js';
import { withOverrides } from '../formats/scene-file/overrides.js';
import { validate } from '../formats/scene-file/parse-scene.js';
import type { Scene } from '../formats/scene-file/scene.js';
import { formatKeyPath, show } from '../scene/fault.js';
import { isRecord } from '../scene/fields.js';
import { sceneFields } from '../scene/schema.js';
import { printable } from '../words.js';
import { formatSnapshot, parseSnapshot } from './baseline-text.js';
import { budgetsIn } from './budgets.js';
import { checkScene, type SceneCheck, type Tools } from './check-scene.js';
import { entryOptionsOf } from './entry-options.js';
import { type DepthSnapshotOptions, type MatcherOptions, shareOf, type ZFightingOptions } from './options.js';
import { detailLines } from './reporters/text.js';
import { hasFailures, hasFalls } from './result.js';
import type { Rules } from './rules.js';
import { viewsOf } from './views.js';

export interface MatcherResult {
  pass: boolean;
  message: () => string;
}

/** The tools for a scene. Their witness saves evidence only if asked. */
export type ToolsFor = (scene: Scene, withEvidence: boolean) => Omit<Tools, 'updateStep'>;

const globsIn = (ignore: MatcherOptions['ignore']): string[] =>
  [ignore ?? []].flat().filter((item) => typeof item === 'string');

function sceneOf(received: unknown, ignore: MatcherOptions['ignore']): Scene {
  if (!(isRecord(received) && isRecord(received.file) && 'strategy' in received)) {
    const found = received instanceof Promise ? 'a promise. Await it' : `${show(received)}. Make one`;
    throw new ZFightError(
      `expected a zfight scene, found ${found}, as in: await loadScene(path), createScene(json) or fromThree(scene, camera).`,
    );
  }
  // A matcher says what it expects itself. A scene that must fight does not thereby have no z-fighting.
  const { expect: _expect, ...file } = (received as unknown as Scene).file;
  const scene = { ...(received as unknown as Scene), file };
  if (ignore === undefined) return scene;
  const pairs = Array.isArray(ignore) ? ignore.filter((item) => typeof item !== 'string') : ignore;
  const added = validate(sceneFields.ignore, pairs, { whereIs: (path) => formatKeyPath(['ignore', ...path]) });
  return withOverrides(rebuildScene(scene, { ...file, ignore: [...(file.ignore ?? []), ...added] }), {
    ignore: globsIn(ignore),
  });
}

function run(scene: Scene, options: MatcherOptions, rules: Partial<Rules>, tools: ReturnType<ToolsFor>): SceneCheck {
  const recorded = entryOptionsOf({ ...options, ignore: globsIn(options.ignore) });
  const all = { ...rules, frames: options.frames, options: recorded };
  return checkScene(scene, viewsOf(scene, options), all, { ...tools, updateStep: 'vitest -u' });
}

function explain(headline: string, checked: SceneCheck): string {
  const warnings = new Set([
    ...checked.warnings,
    ...checked.mismatches,
    ...checked.omissions.map(({ message }) => message),
  ]);
  const lines = [...detailLines(checked), ...Array.from(warnings, (warning) => `warning: ${warning}`)];
  return [headline, ...lines.map((line) => `  ${printable(line)}`)].join('\n');
}

export function judgeZFighting(
  received: unknown,
  options: ZFightingOptions,
  toolsFor: ToolsFor,
  negated: boolean,
): MatcherResult {
  const budgets = budgetsIn(options);
  const scene = sceneOf(received, options.ignore);
  const checked = run(scene, options, { budgets }, toolsFor(scene, !negated));
  const pass = !hasFailures(checked);
  const headline = pass ? 'expected z-fighting, but it is within its budgets' : 'expected no z-fighting';
  return { pass, message: () => explain(headline, checked) };
}

/** One of a test runner's snapshots. */
export interface SnapshotSlot {
  /** Its text, unless there is none or the runner is about to replace it. */
  stored?: string;
  /** Holds a text against it, or writes it, as the runner decides. */
  match(text: string): boolean;
}

export function judgeSnapshot(
  received: unknown,
  options: DepthSnapshotOptions,
  toolsFor: ToolsFor,
  { stored, match }: SnapshotSlot,
): MatcherResult {
  const scene = sceneOf(received, options.ignore);
  const tolerance = shareOf(options.tolerance);
  if (stored === undefined) {
    const pass = match(
      formatSnapshot(run(scene, options, { baseline: { updating: true } }, toolsFor(scene, false)).entry),
    );
    return {
      pass,
      message: () => 'there is no depth snapshot, and in CI none is written. Run vitest -u, and commit it.',
    };
  }
  const entry = parseSnapshot(stored, 'the stored depth snapshot');
  const checked = run(scene, options, { baseline: { entry, updating: false }, tolerance }, toolsFor(scene, true));
  const holds = !hasFailures(checked) && !hasFalls(checked) && checked.mismatches.length === 0;
  // What is within the tolerance, or in an older format, is given back as it stands.
  match(holds ? stored : formatSnapshot(checked.entry));
  return {
    pass: holds,
    message: () => `${explain('the depth snapshot differs', checked)}\nTo accept these results, run vitest -u.`,
  };
}
