import type { Drawable } from '../depth/strategy.js';
import { ZFightError } from '../errors.js';
import { groupBy, sumOf } from '../lists.js';
import type { Scene } from '../load/scene.js';
import { cameraViews } from '../load/views.js';
import type { Renderer } from '../pipeline/renderer.js';
import type { Frame } from '../report/frame.js';
import { clamp } from '../scene/math.js';
import type { AdviceOptions, Change } from './advice.js';
import { applyChange } from './apply.js';
import { type Cut, cutsOf } from './clipping.js';
import { blankFinding, type Finding, findingsOf } from './findings.js';
import { countAltered, countBlank, countVanished, type IntendedPicture, intendedPicture } from './intended.js';
import { distantVerdict, fromFarther } from './margin.js';
import { leastOf, mostOf } from './numbers.js';
import { titleOf } from './titles.js';
import { NO_HARM, type Outcome, type Trial } from './trial.js';
import { type Weave, weaveOf } from './weave.js';

/** A picture that a changed view is held against. */
interface Reference {
  picture: IntendedPicture;
  clipped: number;
}

/** These undo rounding that had shifted the original's outlines, by any number of pixels. */
const UNROUNDING: readonly Change['kind'][] = ['recentre', 'camera-relative'];
/** Intended pictures are kept up to this many pixels in all. The rest are drawn again when needed. */
const KEPT_PIXELS = 64 * 1024 * 1024;
/** How many of the worst pairs are tested for weaving, each in how many views. */
const WEAVES = { pairs: 4, views: 3 };

/** How often the search may draw each view: as often as `WORK_ALLOWED` pays for, within these bounds. */
const ROUNDS = { least: 4, most: 48 };
/** With fewer rounds, the first value that passes is kept, and its margin is drawn in the worst few views only. */
const TIGHT = { rounds: 12, views: 2 };
const WORK_ALLOWED = 3e9;

/** About nanoseconds, but from counts and never from a clock, so that advice is the same on every machine. */
function workOf({ flags, owners, plan, report }: Frame): number {
  return 5 * flags.length + 50 * owners.length + 3000 * plan.table.count + 10_000 * report.pairs.length;
}

/** Draws changed scenes, holds each view against the original's, and keeps to a budget of drawings. */
export class Prover {
  readonly original: Trial;
  readonly warnings = new Set<string>();
  /** What the planes cut from each of the original's views. */
  readonly cuts: Cut[][] = [];
  /** True once something was left undrawn for want of budget. */
  ranOut = false;
  drawings = 0;
  readonly budget: number;
  /** The part of the budget that is open now. */
  limit: number;
  private readonly renderer: Renderer;
  private readonly onProgress: AdviceOptions['onProgress'];
  private readonly trials = new Map<string, Trial | undefined>();
  private readonly references: Reference[] = [];
  private readonly float64References: Reference[] = [];
  private readonly vanished: number[] = [];
  private readonly weaves = new Map<string, Weave>();
  /** Views in the order to draw them: the last to fail a change is likeliest to fail the next. */
  private order: number[];

  constructor(renderer: Renderer, scene: Scene, { onProgress }: AdviceOptions = {}) {
    this.renderer = renderer;
    this.onProgress = onProgress;
    const views = cameraViews(scene);
    let work = 0;
    const outcomes = views.map((view, index): Outcome => {
      onProgress?.({ title: `Draw the scene as it is, in view ${view.name}`, share: 0 });
      const frame = this.analyse(view.scene);
      work += workOf(frame);
      for (const warning of frame.report.warnings) this.warnings.add(warning);
      if (index * frame.ids.length < KEPT_PIXELS) this.references.push(this.referenceOf(frame));
      this.cuts.push(cutsOf(frame));
      this.vanished.push(countVanished(frame));
      return { pixels: frame.report.pixels, findings: findingsOf(frame, view.name), blank: 0, harm: NO_HARM };
    });
    this.original = { changes: [], scene, views, outcomes, distant: new Map() };
    this.budget = views.length * clamp(Math.floor(WORK_ALLOWED / work), ROUNDS.least, ROUNDS.most);
    this.limit = this.budget;
    this.order = views.map((_, index) => index).sort((a, b) => outcomes[b].pixels.atRisk - outcomes[a].pixels.atRisk);
    this.findWeaves(outcomes.flatMap(({ findings }) => findings));
  }

  /** A trial with one more change, not yet drawn. Nothing if the scene cannot take the change. */
  extend(parent: Trial, change: Change): Trial | undefined {
    const changes = [...parent.changes, change];
    const key = JSON.stringify(changes);
    if (!this.trials.has(key)) {
      const trial = unlessRefused((): Trial => {
        const scene = applyChange(parent.scene, change);
        return { changes, scene, views: cameraViews(scene), outcomes: [], parted: parent.parted, distant: new Map() };
      });
      this.trials.set(key, trial);
    }
    return this.trials.get(key);
  }

  get isTight(): boolean {
    return this.budget < TIGHT.rounds * this.order.length;
  }

  /** Whether the budget allows another drawing. */
  mayDraw(): boolean {
    this.ranOut ||= this.drawings >= this.limit;
    return this.drawings < this.limit;
  }

  /** Draws views until one `fails`, or all are drawn. False if the budget or the strategy stopped it. */
  draw(trial: Trial, fails: (outcome: Outcome) => boolean = () => false): boolean {
    for (const index of this.order) {
      if (!trial.outcomes[index] && !this.mayDraw()) return false;
      trial.outcomes[index] ??= unlessRefused(() => this.drawChanged(trial, index));
      const outcome = trial.outcomes[index];
      if (!outcome) return false;
      if (!fails(outcome)) continue;
      this.order = [index, ...this.order.filter((other) => other !== index)];
      break;
    }
    return true;
  }

  /** Draws the pairs that a trial has parted from `times` as far. Undefined where that cannot be done. */
  drawFarther(trial: Trial, times: number): ReturnType<typeof distantVerdict> | undefined {
    const { parted, views, distant } = trial;
    if (!parted || distant.has(times)) return distant.get(times);
    const byView = groupBy(parted.fights, ({ view }) => view);
    let verdict: ReturnType<typeof distantVerdict> | undefined;
    const fought = this.order.map((index) => views[index]).filter(({ name }) => byView.has(name));
    for (const { name, scene } of fought.slice(0, this.isTight ? TIGHT.views : undefined)) {
      const fights = byView.get(name) ?? [];
      if (scene.camera.height !== undefined || verdict === 'fails') continue;
      if (this.drawings >= this.limit) return undefined;
      const frame = unlessRefused(() => this.analyse(fromFarther(scene, fights, times)));
      const own = frame && distantVerdict(frame, fights, parted.change);
      if (own !== 'unseen' || !verdict) verdict = own ?? verdict;
    }
    distant.set(times, verdict);
    return verdict;
  }

  private analyse(scene: Drawable): Frame {
    this.drawings++;
    return this.renderer.analyse(scene);
  }

  private findWeaves(findings: Finding[]): void {
    const suspects = findings.filter(
      ({ kind, tilted, front, back }) =>
        tilted && front !== back && ['coplanar', 'duplicate', 'precision'].includes(kind),
    );
    const atRiskIn = (own: Finding[]): number => sumOf(own, ({ atRisk }) => atRisk);
    const pairs = [...groupBy(suspects, ({ key }) => key)].sort(([, a], [, b]) => atRiskIn(b) - atRiskIn(a));
    for (const [key, own] of pairs.slice(0, WEAVES.pairs)) {
      const views = this.original.views.filter(({ name }) => own.some(({ view }) => view === name));
      const scenes = views.slice(0, WEAVES.views).map(({ scene }) => scene);
      const weave = unlessRefused(() => weaveOf(this.renderer, scenes, [own[0].front, own[0].back]));
      if (weave) this.weaves.set(key, weave);
    }
    this.markWeaves(findings);
  }

  private markWeaves(findings: Finding[]): void {
    for (const finding of findings) {
      const weave = this.weaves.get(finding.key);
      if (weave) Object.assign(finding, { kind: 'weave', weave });
    }
  }

  private referenceOf(frame: Frame): Reference {
    return { picture: intendedPicture(frame, this.references[0]?.picture), clipped: frame.report.pixels.clipped };
  }

  /** A pivot moves the eye, so what it should show is the original's objects from there. */
  private referencesAt(index: number, changes: readonly Change[]): Reference[] {
    const pivot = changes.find(({ kind }) => kind === 'pivot');
    const { scene } = ((pivot && this.extend(this.original, pivot)) ?? this.original).views[index];
    const isKept = !pivot && index < this.references.length;
    const clipped = this.original.outcomes[index]?.pixels.clipped ?? 0;
    const own = isKept ? this.references[index] : { ...this.referenceOf(this.analyse(scene)), clipped };
    if (!changes.some(({ kind }) => UNROUNDING.includes(kind))) return [own];

    const known = isKept ? this.float64References[index] : undefined;
    const unrounded =
      known ?? this.referenceOf(this.analyse({ ...scene, depth: { ...scene.depth, arithmetic: 'float64' } }));
    if (isKept) this.float64References[index] = unrounded;
    return [own, unrounded];
  }

  /** A pivot's larger near plane is measured from an eye that has moved back by as much. */
  private cutsDeeper({ changes, views }: Trial, index: number): boolean {
    const { near } = views[index].scene.camera;
    return (
      !changes.some(({ kind }) => kind === 'pivot') &&
      this.cuts[index].some(({ plane, at }) => plane === 'near' && near > at)
    );
  }

  private drawChanged(trial: Trial, index: number): Outcome {
    const { name, scene } = trial.views[index];
    this.onProgress?.({ title: titleOf(trial.changes), share: Math.min(this.drawings / this.budget, 1) });
    const references = this.referencesAt(index, trial.changes);
    const frame = this.analyse(scene);
    const { pixels } = frame.report;
    const allVanished = countVanished(frame);
    const vanished = Math.max(allVanished - this.vanished[index], 0);
    const harm = {
      clipped: Math.max(pixels.clipped - mostOf(references, ({ clipped }) => clipped), 0),
      deepened: this.cutsDeeper(trial, index) ? pixels.clipped : 0,
      vanished,
      lost: pixels.atRisk === 0 ? vanished : 0,
      altered: leastOf(references, ({ picture }) => countAltered(picture, frame, [...this.weaves.values()])),
    };
    const findings = findingsOf(frame, name);
    this.markWeaves(findings);
    const fights = this.original.outcomes[index]?.findings ?? [];
    const blank = allVanished > 0 && fights.length > 0 ? countBlank(references[0].picture, frame) : 0;
    if (blank > 0) findings.push(blankFinding(fights, blank));
    return { pixels, findings, blank, harm };
  }
}

export function unlessRefused<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof ZFightError) return undefined;
    throw error;
  }
}
