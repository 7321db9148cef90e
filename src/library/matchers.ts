import { dirname, resolve } from 'node:path';
import { formatSnapshot, parseSnapshot } from '../check/baseline-text.js';
import { type Budgets, validateBudgets } from '../check/budgets.js';
import { checkScene, type SceneCheck, type Tools } from '../check/check-scene.js';
import { MOST_PICTURES } from '../check/check-spots.js';
import { entryOptionsOf } from '../check/entry-options.js';
import { markedPicture, spotPicture } from '../check/picture.js';
import { detailLines } from '../check/reporters/text.js';
import { type Evidence, hasFailures, hasFalls } from '../check/result.js';
import type { Rules } from '../check/rules.js';
import { type ViewOptions, viewsOf } from '../check/views.js';
import { ZFightError } from '../errors.js';
import { rebuildScene } from '../formats/scene-file/build-scene.js';
import { withOverrides } from '../formats/scene-file/overrides.js';
import { validateScene } from '../formats/scene-file/parse-scene.js';
import { formatSceneFile, rebaseModelPaths } from '../formats/scene-file/save-scene.js';
import type { Scene } from '../formats/scene-file/scene.js';
import { viewThrough } from '../formats/scene-file/views.js';
import { evidenceStem, fixCommand, renderCommand, spotStem } from '../node/evidence.js';
import { writeOutput } from '../node/output.js';
import { encodePng } from '../node/png.js';
import { sharedRenderer } from '../node/renderers.js';
import { OVERLAP_KEYS, type OverlapOptions } from '../scan/scale.js';
import { show } from '../scene/fault.js';
import { isRecord } from '../scene/fields.js';
import type { Image } from '../scene/model.js';
import { printable } from '../words.js';
import { checkOptions } from './arguments.js';
import { findOptionsFor } from './scan.js';

interface MatcherOptions extends ViewOptions, OverlapOptions {
  /** Counts `flicker` over this many frames of each view. */
  frames?: number;
  /** Pairs of names whose fights are accepted, and names of objects to leave out. `*` matches any text. */
  ignore?: readonly (string | readonly [string, string])[];
  /** 1 by default, as test runners already keep every core busy. */
  threads?: number;
}

export interface DepthSnapshotOptions extends MatcherOptions {
  /** By how much an area or a count may differ. Left out, it is 10% for areas, and counts are exact. */
  tolerance?: `${number}%`;
}

/** With no budget, a model may have no plain spot, and a scene no visible pixel. */
export type ZFightingOptions = MatcherOptions & Budgets;

/** What a matcher needs to know of the test that calls it. */
export interface TestPlace {
  label: string;
  /** Differs for each assertion, so that their pictures do not collide. */
  identity: string;
}

export interface MatcherResult {
  pass: boolean;
  message: () => string;
}

const OUT = 'out';
const OPTION_KEYS = ['views', 'frames', 'ignore', 'threads', ...OVERLAP_KEYS];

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
  const added = validateScene({ objects: [], ignore: pairs }).ignore ?? [];
  return withOverrides(rebuildScene(scene, { ...file, ignore: [...(file.ignore ?? []), ...added] }), {
    ignore: globsIn(ignore),
  });
}

/** A scene may exist only in the test, or have been changed there, so the failing view is saved as a scene file. */
function save(stem: string, image: Image, scene: Scene, frames?: number): Evidence {
  try {
    const picture = `${stem}.png`;
    writeOutput(picture, encodePng(image), scene.inputs);
    // Models that were never files cannot be named by one.
    if (scene.models.size > 0 && scene.folder === undefined) return { picture };
    const file = scene.folder ? rebaseModelPaths(scene.file, scene.folder, resolve(dirname(stem))) : scene.file;
    writeOutput(`${stem}.json`, formatSceneFile(file), scene.inputs);
    return { picture, command: renderCommand(`${stem}.json`, [], frames) };
  } catch (error) {
    // A folder that cannot be written must not hide which pair failed.
    if (error instanceof ZFightError) return {};
    throw error;
  }
}

/** Without a `place`, it leaves no evidence. */
function run(scene: Scene, options: MatcherOptions, rules: Partial<Rules>, place?: TestPlace): SceneCheck {
  const { views, frames, unit, gap, fromBelow, threads = 1 } = options;
  const renderer = sharedRenderer({ threads });
  const witness: Tools['witness'] = {
    view: (view, frame, failures, counted) =>
      place
        ? save(
            evidenceStem(OUT, place.identity, view.name, place.label),
            markedPicture(frame, failures),
            view.scene,
            counted,
          )
        : {},
    spot: (scan, found, rank) =>
      place && rank < MOST_PICTURES
        ? save(
            spotStem(OUT, place.identity, rank, place.label),
            spotPicture(renderer, scene, scan, found),
            viewThrough(scene, found.spot.camera),
          )
        : {},
  };
  const find = findOptionsFor(scene, { unit, gap, fromBelow, threads });
  const recorded = entryOptionsOf({ views, frames, unit, gap, fromBelow, ignore: globsIn(options.ignore) });
  const tools = { renderer, find, witness, updateStep: 'vitest -u', fix: fixCommand(scene, options) };
  return checkScene(scene, viewsOf(scene, options), { ...rules, frames, options: recorded }, tools);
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

export function noZFighting(
  received: unknown,
  options: ZFightingOptions,
  place: TestPlace,
  negated: boolean,
): MatcherResult {
  const budgets = validateBudgets(
    Object.fromEntries(Object.entries(options).filter(([key]) => !OPTION_KEYS.includes(key))),
  );
  const checked = run(sceneOf(received, options.ignore), options, { budgets }, negated ? undefined : place);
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

function shareOf(percentage: string | undefined): number | undefined {
  if (percentage === undefined) return undefined;
  if (/^\d+(\.\d+)?%$/.test(percentage)) return Number.parseFloat(percentage) / 100;
  throw new ZFightError(`tolerance must be a percentage, such as "25%", not ${show(percentage)}.`);
}

export function depthSnapshot(
  received: unknown,
  options: DepthSnapshotOptions,
  place: TestPlace,
  { stored, match }: SnapshotSlot,
): MatcherResult {
  checkOptions(options, [...OPTION_KEYS, 'tolerance']);
  const scene = sceneOf(received, options.ignore);
  const tolerance = shareOf(options.tolerance);
  if (stored === undefined) {
    const pass = match(formatSnapshot(run(scene, options, { baseline: { updating: true } }).entry));
    return {
      pass,
      message: () => 'there is no depth snapshot, and in CI none is written. Run vitest -u, and commit it.',
    };
  }
  const entry = parseSnapshot(stored, 'the stored depth snapshot');
  const checked = run(scene, options, { baseline: { entry, updating: false }, tolerance }, place);
  const holds = !hasFailures(checked) && !hasFalls(checked) && checked.mismatches.length === 0;
  // What is within the tolerance, or in an older format, is given back as it stands.
  match(holds ? stored : formatSnapshot(checked.entry));
  return {
    pass: holds,
    message: () => `${explain('the depth snapshot differs', checked)}\nTo accept these results, run vitest -u.`,
  };
}
