import type { Drawable } from '../depth/strategy.js';
import { ZFightError } from '../errors.js';
import type { Scene } from '../load/scene.js';
import { type CameraView, cameraViews } from '../load/views.js';
import type { Renderer } from '../pipeline/renderer.js';
import type { Frame } from '../report/frame.js';
import { COUNT_NAMES, type PixelCounts } from '../report/report.js';
import type { AdviceOptions, Change } from './advice.js';
import { applyChange } from './apply.js';
import { type Cut, cutsOf } from './clipping.js';
import { blankFinding, type Finding, findingsOf } from './findings.js';
import { countAltered, countBlank, type Intent, intentOf } from './intent.js';
import { Ledger, tallyOf } from './ledger.js';
import { leastOf, mostOf } from './remedy.js';
import { titleOf } from './titles.js';

/** Pixels that a change made worse than they were in the original. */
export interface Harm {
  clipped: number;
  /** Those clipped in views whose near plane already cut an object, and now cuts deeper. Their count may not rise. */
  deepened: number;
  /** Covered, but left showing the background. While a view still fights, a later change may bring them back. */
  vanished: number;
  /** Those of them in views that no longer fight. */
  lost: number;
  /** Meant to show another surface than before. */
  altered: number;
}

/** What one view, or several together, came to. */
export interface Outcome {
  pixels: PixelCounts;
  findings: Finding[];
  /** Pixels that were at risk, and now show the background in place of a surface. They have a finding too. */
  blank: number;
  harm: Harm;
}

/** A scene with some changes made, and the views of it that have been drawn so far. */
export interface Trial {
  changes: Change[];
  scene: Scene;
  views: CameraView[];
  outcomes: (Outcome | undefined)[];
  /** A scout found it to fight far more than the original, so it was not drawn in full. */
  isRuinous?: boolean;
}

/** A picture that a changed view is held against. */
interface Reference {
  intent: Intent;
  clipped: number;
}

/** These undo rounding that had shifted the original's outlines, by any number of pixels. */
const UNROUNDING: readonly Change['kind'][] = ['recentre', 'camera-relative'];

/** Intended pictures are kept up to this many pixels in all. The rest are drawn again when needed. */
const KEPT_PIXELS = 64 * 1024 * 1024;

export const isHarmful = ({ harm }: Outcome): boolean => harm.clipped + harm.deepened + harm.lost + harm.altered > 0;

function addUp<Key extends string>(keys: readonly Key[], records: Record<Key, number>[]): Record<Key, number> {
  const total = (key: Key): number => records.reduce((sum, record) => sum + record[key], 0);
  return Object.fromEntries(keys.map((key) => [key, total(key)])) as Record<Key, number>;
}

/** The sum over the views that have been drawn. */
export function outcomeOf(trial: Trial): Outcome {
  const drawn = trial.outcomes.filter((outcome) => outcome !== undefined);
  return {
    pixels: addUp(
      COUNT_NAMES,
      drawn.map(({ pixels }) => pixels),
    ),
    findings: drawn.flatMap(({ findings }) => findings),
    ...addUp(['blank'], drawn),
    harm: addUp(
      ['clipped', 'deepened', 'vanished', 'lost', 'altered'],
      drawn.map(({ harm }) => harm),
    ),
  };
}

/** Draws changed scenes, holds each view against the original's, and keeps account of the work. */
export class Prover {
  readonly original: Trial;
  readonly warnings = new Set<string>();
  /** What the planes cut from each of the original's views. */
  readonly cuts: Cut[][] = [];
  /** True once something was left undrawn for want of budget. */
  ranOut = false;
  /** The most work allowed, in analyses of all the original's views. */
  limit: number;
  private readonly renderer: Renderer;
  private readonly report: (title: string, analyses: number) => void;
  private readonly trials = new Map<string, Trial | undefined>();
  private readonly intents: Intent[] = [];
  private readonly exactReferences: Reference[] = [];
  private readonly baselines: (PixelCounts & { vanished: number })[] = [];
  /** Views in the order to draw them: the last to fail a change is likeliest to fail the next. */
  private order: number[];
  private readonly ledger = new Ledger();

  constructor(renderer: Renderer, scene: Scene, limit: number, { onProgress }: AdviceOptions) {
    this.renderer = renderer;
    this.limit = limit;
    this.report = (title, analyses) => onProgress?.({ title, share: Math.min(analyses / limit, 1) });
    const views = cameraViews(scene);
    const outcomes = views.map((view, index) => {
      this.report('Draw the scene as it is', index / views.length);
      return this.drawOriginal(view, index);
    });
    this.original = { changes: [], scene, views, outcomes };

    this.order = views.map((_, index) => index).sort((a, b) => outcomes[b].pixels.atRisk - outcomes[a].pixels.atRisk);
  }

  /** A trial with one more change, not yet drawn. Nothing if the scene cannot take the change. */
  extend(parent: Trial, change: Change): Trial | undefined {
    const changes = [...parent.changes, change];
    const key = JSON.stringify(changes);
    if (!this.trials.has(key)) {
      const trial = unlessRefused((): Trial => {
        const scene = applyChange(parent.scene, change);
        return { changes, scene, views: cameraViews(scene), outcomes: [] };
      });
      this.trials.set(key, trial);
    }
    return this.trials.get(key);
  }

  /** Draws views until one `fails`, or all are drawn. False if the budget, a scout or the strategy stopped it. */
  draw(trial: Trial, fails: (outcome: Outcome) => boolean = () => false): boolean {
    for (const index of this.order) {
      if (trial.isRuinous) return false;
      if (!trial.outcomes[index] && this.ledger.analyses >= this.limit) {
        this.ranOut = true;
        return false;
      }
      trial.outcomes[index] ??= unlessRefused(() => this.drawChanged(trial, index));
      const outcome = trial.outcomes[index];
      if (!outcome) return false;
      if (!fails(outcome)) continue;
      this.order = [index, ...this.order.filter((other) => other !== index)];
      break;
    }
    return true;
  }

  private analyse(scene: Drawable, isOriginal = false): { frame: Frame; vanished: number } {
    const frame = this.renderer.analyse(scene);
    const { judged, vanished } = tallyOf(frame);
    this.ledger.charge(frame, judged, isOriginal);
    return { frame, vanished };
  }

  private drawOriginal({ name, scene }: CameraView, index: number): Outcome {
    const { frame, vanished } = this.analyse(scene, true);
    const { pixels, warnings } = frame.report;
    for (const warning of warnings) this.warnings.add(warning);
    if (index * frame.ids.length < KEPT_PIXELS) this.intents.push(intentOf(frame, this.intents[0]));
    this.cuts.push(cutsOf(frame));
    this.baselines.push({ ...pixels, vanished });
    return {
      pixels,
      findings: findingsOf(frame, name),
      blank: 0,
      harm: { clipped: 0, deepened: 0, vanished: 0, lost: 0, altered: 0 },
    };
  }

  /** A pivot moves the eye, so what it should show is the original's objects from there. */
  private referencesAt(index: number, changes: readonly Change[]): Reference[] {
    const pivot = changes.find(({ kind }) => kind === 'pivot');
    const { scene } = ((pivot && this.extend(this.original, pivot)) ?? this.original).views[index];
    const isKept = !pivot && index < this.intents.length;
    const intent = isKept ? this.intents[index] : this.referenceOf(scene).intent;
    const own = { intent, clipped: this.baselines[index].clipped };
    if (!changes.some(({ kind }) => UNROUNDING.includes(kind))) return [own];

    const known = isKept ? this.exactReferences[index] : undefined;
    const exact = known ?? this.referenceOf({ ...scene, depth: { ...scene.depth, arithmetic: 'float64' } });
    if (isKept) this.exactReferences[index] = exact;
    return [own, exact];
  }

  private referenceOf(scene: Drawable): Reference {
    const { frame } = this.analyse(scene);
    return { intent: intentOf(frame, this.intents[0]), clipped: frame.report.pixels.clipped };
  }

  private passesScout(trial: Trial, scene: Drawable, index: number): boolean {
    trial.isRuinous = this.ledger.isRuinous(this.renderer, scene, this.baselines[index].covered);
    return !trial.isRuinous;
  }

  /** A pivot's larger near plane is measured from an eye that has moved back by as much. */
  private cutsDeeper({ changes, views }: Trial, index: number): boolean {
    const { near } = views[index].scene.camera;
    return (
      !changes.some(({ kind }) => kind === 'pivot') &&
      this.cuts[index].some(({ plane, at }) => plane === 'near' && near > at)
    );
  }

  private drawChanged(trial: Trial, index: number): Outcome | undefined {
    const { name, scene } = trial.views[index];
    this.report(titleOf(trial.changes), this.ledger.analyses);
    if (!this.passesScout(trial, scene, index)) return undefined;
    const references = this.referencesAt(index, trial.changes);
    const { frame, vanished: allVanished } = this.analyse(scene);
    const { pixels } = frame.report;
    const vanished = Math.max(allVanished - this.baselines[index].vanished, 0);
    const harm = {
      clipped: Math.max(pixels.clipped - mostOf(references, ({ clipped }) => clipped), 0),
      deepened: this.cutsDeeper(trial, index) ? pixels.clipped : 0,
      vanished,
      lost: pixels.atRisk === 0 ? vanished : 0,
      altered: leastOf(references, ({ intent }) => countAltered(intent, frame)),
    };
    const findings = findingsOf(frame, name);
    const fights = this.original.outcomes[index]?.findings ?? [];
    const blank = allVanished > 0 && fights.length > 0 ? countBlank(references[0].intent, frame) : 0;
    if (blank > 0) findings.push(blankFinding(fights, blank));
    return { pixels, findings, blank, harm };
  }
}

function unlessRefused<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof ZFightError) return undefined;
    throw error;
  }
}
