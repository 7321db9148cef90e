import { ZFightError } from '../errors.js';
import { isPlaced } from '../formats/scene-file/pose.js';
import type { Scene } from '../formats/scene-file/scene.js';
import type { CameraView } from '../formats/scene-file/views.js';
import type { Renderer } from '../render/pipeline/renderer.js';
import type { FindOptions } from '../scan/find.js';
import { type DetailedScan, scanScene } from '../scan/scan.js';
import type { Spot } from '../scan/spot.js';
import type { Omission } from '../scene/omission.js';
import { counted, measure } from '../words.js';
import type { Entry } from './baseline.js';
import { checkSpots, type SpotWitness } from './check-spots.js';
import { type CheckedViews, checkViews, type ViewWitness } from './check-views.js';
import { checkSameOptions, optionsFor } from './entry-options.js';
import { modelOmissions, viewOmissions } from './left-out.js';
import { type Checked, hasFailures, type ViewResult } from './result.js';
import { type CheckPlan, planOf, type Rules } from './rules.js';

/** A larger model is more likely to be in centimetres or millimetres. */
const LIKELY_METRES = 500;
const NOT_DRAWN: CheckedViews = { results: [], warnings: [], parts: {} };

import { upgradeNote } from './upgrade-note.js';

export interface Tools {
  renderer: Renderer;
  find: FindOptions;
  witness: { view: ViewWitness; spot: SpotWitness };
  /** What takes today's results into the baseline or snapshot. */
  updateStep: string;
  /** The command that mends the model, where it has a file. */
  fix?: string;
}

export interface SceneCheck extends Checked {
  spots?: Spot[];
  warnings: string[];
  /** Where the run and its baseline do not measure the same, so that a regression could go unseen. */
  mismatches: string[];
  omissions: Omission[];
  notes: string[];
  /** What a baseline would hold after this run. */
  entry: Entry;
}

/** The parts of the baseline's entry that this run is held to. */
function partsHeld({ byViews, hasLens }: CheckPlan, { baseline }: Rules): Entry {
  const { spots, views, apart } = (!baseline?.updating && baseline?.entry) || {};
  return byViews ? { views } : { spots, apart: hasLens ? apart : undefined };
}

function mismatchesOf(
  drawn: readonly ViewResult[],
  plan: CheckPlan,
  { entry, updating }: Partial<NonNullable<Rules['baseline']>> = {},
): string[] {
  const recorded = updating ? undefined : plan.byViews ? entry?.views : entry?.apart;
  if (!recorded) return [];
  const names = new Set(plan.byViews || plan.hasLens ? drawn.map(({ name }) => name.normalize()) : []);
  const missed = [...recorded.keys()].filter((name) => !names.has(name.normalize()));
  const over = (count?: number): string => (count === undefined ? 'does not count it' : `counts ${count} frames`);
  return [
    missed.length > 0 &&
      `the baseline has ${counted(missed.length, 'view')} that this run did not draw, such as ${missed[0]}.`,
    plan.byViews &&
      entry?.frames !== plan.frames &&
      `flicker is not compared: the baseline ${over(entry?.frames)}, and this run ${over(plan.frames)}. Use the same --frames.`,
  ].filter((warning) => warning !== false);
}

function unitNote({ findings: { faces } }: DetailedScan): string[] {
  const across = Math.max(...[0, 1, 2].map((axis) => faces.bounds[3 + axis] - faces.bounds[axis]));
  if (across <= LIKELY_METRES) return [];
  return [
    `It is ${measure(across)} units across, and was read as metres. If it is not in metres, add --unit cm or --unit mm.`,
  ];
}

/** Scans one scene and draws its views, as far as its rules need, and holds it to them. */
export function checkScene(scene: Scene, views: readonly CameraView[], rules: Rules, tools: Tools): SceneCheck {
  const plan = planOf(scene, rules);
  const held = partsHeld(plan, rules);
  const recordedOptions = rules.baseline?.entry?.options;
  if (recordedOptions && (held.spots || held.views)) {
    const remedy = `Use the same options, or accept these with ${tools.updateStep}.`;
    checkSameOptions(held, recordedOptions, optionsFor(held, scene, rules.options), remedy);
  }

  const scan = plan.scans ? scanScene(scene, tools.find) : undefined;
  const spots = scan && checkSpots(scan, plan, rules, tools.witness.spot, tools.fix);
  const drawn = plan.draws
    ? checkViews(tools.renderer, views, plan, rules, scan?.findings.faces, tools.witness.view)
    : NOT_DRAWN;
  const checked: Checked = { views: drawn.results, scan: spots?.result };
  const viewsDecide = plan.byViews || plan.hasLens;
  const isEmpty = viewsDecide
    ? drawn.results.every(({ pixels }) => pixels.covered === 0)
    : scan?.findings.faces.bvh.items.length === 0;
  if (isEmpty && !hasFailures(checked) && !('maxCovered' in plan.budgets)) {
    throw new ZFightError(
      viewsDecide
        ? 'nothing is in view, so there is nothing to check. Look at the camera and its planes.'
        : 'it has no triangle with an area, so there is nothing to check. Export its faces, or --exclude it.',
    );
  }

  const parts: Entry = { ...drawn.parts, ...(scene.bare && spots && { spots: spots.areas }) };
  const aimed = !scene.bare || rules.oneView === true || isPlaced(scene.file.camera);
  return {
    ...checked,
    spots: scan?.report.spots,
    warnings: [...scene.warnings, ...(viewsDecide ? drawn.warnings : [])],
    mismatches: mismatchesOf(drawn.results, plan, rules.baseline),
    omissions: [...modelOmissions(scene), ...(viewsDecide ? viewOmissions(drawn.results, plan.budgets, aimed) : [])],
    notes: [
      ...(scan && hasFailures(checked) && tools.find.unit === undefined ? unitNote(scan) : []),
      ...(held.views && !recordedOptions ? upgradeNote(scene, drawn.results, tools.updateStep) : []),
    ],
    entry: { options: optionsFor(parts, scene, rules.options), ...parts },
  };
}
