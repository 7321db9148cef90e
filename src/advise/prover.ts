import { cached, remembered } from '../cached.js';
import type { Drawable } from '../depth/strategy.js';
import { unlessRefused } from '../errors.js';
import type { Scene } from '../formats/scene-file/scene.js';
import { clamp } from '../geometry/math.js';
import type { Renderer } from '../render/pipeline/renderer.js';
import type { Frame } from '../render/report/frame.js';
import { ENGINE_NAMES, type EngineName } from '../scene/engine-names.js';
import type { Change } from './advice.js';
import { effectOf, titleOf } from './changes.js';
import { cutsOf, type PlaneCut } from './clipping.js';
import { canMake } from './code/index.js';
import { blankFinding, type Finding, findingsOf, weavesAmong, withWeaves } from './findings.js';
import { countAltered, countBlank, countVanished, type IntendedPicture, intendedPicture } from './intended.js';
import { Intent } from './intent.js';
import { leastOf } from './numbers.js';
import type { AdviceOptions } from './options.js';
import { addTo, type Trial, trialOf } from './trial.js';
import type { Weave } from './weave.js';

/** Intended pictures are kept up to this many pixels in all. The rest are drawn again when needed. */
const KEPT_PIXELS = 64 * 1024 * 1024;
/** How often each view may be drawn: as often as `WORK_ALLOWED` pays for, within these bounds. */
const ROUNDS = { least: 4, tight: 12, most: 48 };
const WORK_ALLOWED = 3e9;

/** About nanoseconds, but from counts and never from a clock, so that advice is the same on every machine. */
function workOf({ flags, owners, plan, report }: Frame): number {
  return 5 * flags.length + 50 * owners.length + 3000 * plan.table.count + 10_000 * report.pairs.length;
}

const inFloat64 = cached((view: Drawable): Drawable => ({ ...view, depth: { ...view.depth, arithmetic: 'float64' } }));

/** Draws changed scenes, holds each view against the original's, and keeps to a budget of drawings. */
export class Prover {
  readonly original: Trial;
  readonly intent: Intent;
  readonly engine: EngineName | undefined;
  /** What each view was like before any change. */
  readonly baselines: { report: Frame['report']; cuts: PlaneCut[]; vanished: number; findings: Finding[] }[];
  /** Views in the order to draw them: the last to fail a change is likeliest to fail the next. */
  order: number[];
  drawings = 0;
  budget: number;
  /** True once something was left undrawn for want of budget. */
  ranOut = false;
  private readonly onProgress: AdviceOptions['onProgress'];
  private readonly trials = new Map<string, Trial | undefined>();
  private readonly pictures = new Map<Drawable, IntendedPicture>();
  private readonly weaves: Map<string, Weave>;

  constructor(
    private readonly renderer: Renderer,
    scene: Scene,
    { onProgress }: AdviceOptions = {},
  ) {
    this.onProgress = onProgress;
    this.engine = ENGINE_NAMES.find((name) => name === scene.file.depth?.engine);
    this.intent = new Intent(scene.objects);
    this.original = trialOf(scene, []);
    const { views, pixels, drawn } = this.original;
    let work = 0;
    this.baselines = views.map(({ name, scene: view }, index) => {
      onProgress?.({ title: `Draw the scene as it is, in view ${name}`, share: 0 });
      const frame = this.analyse(view);
      work += workOf(frame);
      this.pictureOf(view, frame);
      addTo(pixels, frame.report.pixels);
      drawn.add(index);
      const { report } = frame;
      return {
        report,
        cuts: cutsOf(frame),
        vanished: countVanished(frame),
        findings: findingsOf(frame, name, this.intent),
      };
    });
    const findings = this.baselines.flatMap((baseline) => baseline.findings);
    this.weaves = unlessRefused(() => weavesAmong(renderer, views, findings)) ?? new Map();
    this.original.findings = withWeaves(findings, this.weaves);
    this.budget = views.length * clamp(Math.floor(WORK_ALLOWED / work), ROUNDS.least, ROUNDS.most);
    const atRiskIn = (index: number): number => this.baselines[index].report.pixels.atRisk;
    this.order = [...drawn].sort((a, b) => atRiskIn(b) - atRiskIn(a));
  }

  /** So few drawings are allowed that the first value to pass is kept. */
  get isTight(): boolean {
    return this.budget < ROUNDS.tight * this.order.length;
  }

  mayDraw(): boolean {
    this.ranOut ||= this.drawings >= this.budget;
    return this.drawings < this.budget;
  }

  /** A trial with one more change, not yet drawn. Nothing if the scene or its engine cannot take the change. */
  extend(parent: Trial, change: Change, fights: readonly Finding[] = []): Trial | undefined {
    const changes = [...parent.changes, change];
    if (changes.filter((own) => effectOf(own).isStrategy).length > 1) return undefined;
    if (this.engine && !canMake(this.engine, change, parent.scene)) return undefined;
    return remembered(this.trials, JSON.stringify(changes), () => {
      const { apply, needsMargin } = effectOf(change);
      const parted = needsMargin ? { change, fights } : parent.parted;
      return unlessRefused(() => trialOf(apply(parent.scene), changes, parted));
    });
  }

  /** Draws views until the trial `fails`, or all are drawn. False if the budget or the strategy stopped it. */
  draw(trial: Trial, fails: (trial: Trial) => boolean = () => false): boolean {
    for (const index of this.order.filter((own) => !trial.drawn.has(own))) {
      if (fails(trial)) break;
      if (!this.mayDraw() || !unlessRefused(() => this.drawView(trial, index))) return false;
      if (fails(trial)) this.order = [index, ...this.order.filter((other) => other !== index)];
    }
    return true;
  }

  analyse(view: Drawable): Frame {
    this.drawings++;
    return this.renderer.analyse(view);
  }

  private pictureOf(view: Drawable, frame?: Frame): IntendedPicture {
    const [sibling] = this.pictures.values();
    const picture = this.pictures.get(view) ?? intendedPicture(frame ?? this.analyse(view), sibling, this.intent);
    if (this.pictures.size * picture.marks.length < KEPT_PIXELS) this.pictures.set(view, picture);
    return picture;
  }

  private drawView(trial: Trial, index: number): Trial {
    this.onProgress?.({ title: titleOf(trial.changes), share: Math.min(this.drawings / this.budget, 1) });
    const { name, scene } = trial.views[index];
    const baseline = this.baselines[index];
    // A pivot moves the eye back by as much as its near plane grows, so it should show the original's objects from there.
    const pivot = trial.changes.find(({ kind }) => kind === 'pivot');
    const before = ((pivot && this.extend(this.original, pivot)) ?? this.original).views[index].scene;
    const intended = this.pictureOf(before);
    const unrounded = trial.changes.some((own) => effectOf(own).unrounds) ? [this.pictureOf(inFloat64(before))] : [];

    const frame = this.analyse(scene);
    const { clipped, atRisk } = frame.report.pixels;
    const wasClipped = Math.max(baseline.report.pixels.clipped, ...unrounded.map((picture) => picture.clipped));
    const cutsDeeper = !pivot && baseline.cuts.some(({ plane, at }) => plane === 'near' && scene.camera.near > at);
    const allVanished = countVanished(frame);
    const vanished = Math.max(allVanished - baseline.vanished, 0);
    const blank = allVanished > 0 && baseline.findings.length > 0 ? countBlank(intended, frame) : 0;
    addTo(trial.pixels, frame.report.pixels);
    addTo(trial.harm, {
      clipped: Math.max(clipped - wasClipped, 0),
      deepened: cutsDeeper ? clipped : 0,
      vanished,
      lost: atRisk === 0 ? vanished : 0,
      blank,
      altered: leastOf([intended, ...unrounded], (picture) => countAltered(picture, frame, [...this.weaves.values()])),
    });
    const findings = withWeaves(findingsOf(frame, name, this.intent), this.weaves);
    trial.findings = trial.findings.concat(findings, blank > 0 ? blankFinding(baseline.findings, blank) : []);
    trial.drawn.add(index);
    return trial;
  }
}
