import type { CameraView } from '../formats/scene-file/views.js';
import { areCoplanar } from '../render/analysis/relations.js';
import { analyseFlicker, type FlickerReport } from '../render/pipeline/flicker.js';
import type { Renderer } from '../render/pipeline/renderer.js';
import { AT_RISK, COPLANAR, FIGHTING, INVERSION, VISIBLE, WRONG } from '../render/raster/flags.js';
import { Surface } from '../render/raster/surface.js';
import { type Frame, surfaceLoader } from '../render/report/frame.js';
import { reportOf } from '../render/report/tally.js';
import { toleranceBetween } from '../scan/contact.js';
import type { Geometry } from '../scan/faces.js';
import { compareView, type Entry, recordedPairs, recordOf, type ViewRecords } from './baseline.js';
import { brokenBudgets } from './budgets.js';
import type { CountedPair, Evidence, Failure, ViewResult } from './result.js';
import type { CheckPlan, Rules } from './rules.js';

/** Makes what a failing view shows for itself, while its frame is valid. */
export type ViewWitness = (view: CameraView, frame: Frame, failures: Failure[], frames: number | undefined) => Evidence;

export interface CheckedViews {
  results: ViewResult[];
  warnings: string[];
  /** The parts of an entry that hold them. */
  parts: Pick<Entry, 'frames' | 'views' | 'apart'>;
}

type ViewOutcome = Pick<ViewResult, 'failures' | 'falls' | 'accepted'>;

/** Holds the pairs that decide a view to the baseline. `recorded` is the part of the entry that has them, if any. */
function againstBaseline(
  name: string,
  pairs: CountedPair[],
  recorded: ViewRecords | undefined,
  plan: CheckPlan,
  rules: Rules,
): ViewOutcome {
  const { baseline, tolerance } = rules;
  const before = recorded ? recordedPairs(recorded, name) : [];
  const withFlicker = !recorded || baseline?.entry?.frames === plan.frames;
  if (baseline?.updating)
    return { failures: [], falls: [], accepted: compareView(pairs, before, withFlicker).failures };
  if (recorded) return compareView(pairs, before, withFlicker, tolerance);
  // A new file that would pass with no baseline must pass with one.
  const isNew = baseline && !baseline.entry && plan.byViews;
  return compareView(isNew ? pairs.filter(({ visible }) => visible > 0) : [], [], true);
}

/** Draws each view, and holds it to its budgets and the baseline. `geometry` is the scan's, if there was one. */
export function checkViews(
  renderer: Renderer,
  views: readonly CameraView[],
  plan: CheckPlan,
  rules: Rules,
  geometry: Geometry | undefined,
  witness: ViewWitness,
): CheckedViews {
  const { byViews, frames } = plan;
  const { entry, updating } = rules.baseline ?? {};
  const parts: CheckedViews['parts'] = byViews ? { frames, views: new Map() } : {};
  if (plan.hasLens && geometry) parts.apart = new Map();
  const warnings = new Set<string>();

  const results = views.map((view): ViewResult => {
    const moving = frames === undefined ? undefined : analyseFlicker(renderer, view.scene, frames);
    let frame: Frame | undefined;
    const still = (): Frame => {
      frame ??= renderer.analyse(view.scene);
      return frame;
    };
    const report: FlickerReport = moving ?? still().report;
    const apart = parts.apart && geometry && withoutOverlaps(still(), geometry);
    for (const warning of report.warnings) warnings.add(warning);
    if (report.pairs.length > 0) parts.views?.set(view.name, report.pairs.map(recordOf));
    if (apart?.report.pairs.length) parts.apart?.set(view.name, apart.report.pairs.map(recordOf));

    const deciding = byViews ? report : apart?.report;
    const recorded = byViews ? entry?.views : entry?.apart;
    const verdict = deciding
      ? againstBaseline(view.name, deciding.pairs, recorded, plan, rules)
      : { failures: [], falls: [] };
    const mustBeClean = !byViews && apart && !recorded && !updating;
    const failures = [
      ...brokenBudgets(report, plan.budgets),
      ...(mustBeClean
        ? brokenBudgets(apart.report, { maxVisible: 0 }).map((own) => ({ ...own, apart: true as const }))
        : []),
      ...verdict.failures,
    ];
    const evidence = failures.length > 0 && witness(view, byViews ? still() : (apart ?? still()), failures, frames);
    return { name: view.name, pixels: report.pixels, causes: report.causes, ...verdict, failures, ...evidence };
  });
  return { results, warnings: [...warnings], parts };
}

const VERDICT = AT_RISK | VISIBLE | FIGHTING | WRONG | COPLANAR | INVERSION;

/** The frame with only its visible fights between faces that are apart. Those that overlap are the scan's to judge. */
function withoutOverlaps(frame: Frame, geometry: Geometry): Frame {
  const { intended: intendedIds, contenders, stride, plan } = frame;
  const load = surfaceLoader(frame);
  const [intended, contender] = [new Surface(), new Surface()];
  const isOverlap = (pixel: number): boolean => {
    load(intended, intendedIds[pixel]);
    load(contender, contenders[pixel]);
    const tolerance = toleranceBetween(geometry, intendedIds[pixel] - 1, contenders[pixel] - 1);
    return areCoplanar(plan.view, intended, contender, pixel % stride, Math.floor(pixel / stride), tolerance);
  };
  const flags = frame.flags.map((own, pixel) => (own & VISIBLE && !isOverlap(pixel) ? own : own & ~VERDICT));
  const buffers = { ...frame, flags };
  return { ...buffers, report: reportOf(buffers) };
}
