// The search for one remedy's gentlest value.

import { cached } from '../cached.js';
import type { Change } from './advice.js';
import { effectOf } from './changes.js';
import type { Finding } from './findings.js';
import { drawFarther } from './margin.js';
import { FARTHER } from './measures.js';
import type { Prover } from './prover.js';
import type { Remedy, Series, Situation } from './remedies/remedy.js';
import { isHarmful, type Trial } from './trial.js';

/** A situation in a trial whose views are all drawn. */
export interface RemedyGoal extends Situation {
  parent: Trial;
  /** The fights that the remedy is for, and those that must be gone. */
  covers(finding: Finding): boolean;
  forbids(finding: Finding): boolean;
}

type Strength = 'too weak' | 'enough' | 'too strong';

/** How often a change to objects may take in pairs that came to light as it was tried: a pixel names only its closest contender. */
const MOST_RETRIES = 3;

const showingThrough = cached(
  (findings: readonly Finding[]) =>
    new Set(findings.filter(({ kind }) => kind === 'offset-shows-through').map(({ key }) => key)),
);

function strengthOf(trial: Trial, { parent, forbids }: RemedyGoal): Strength {
  const isNew = (key: string): boolean => !showingThrough(parent.findings).has(key);
  if (isHarmful(trial) || [...showingThrough(trial.findings)].some(isNew)) return 'too strong';
  return trial.findings.some(forbids) ? 'too weak' : 'enough';
}

/** A trial's fights of pairs, or on sides of them, that the goal does not know. They are restated in its own objects. */
function revealedBy({ findings }: Trial, goal: RemedyGoal): Finding[] {
  const sideOf = ({ key, normal }: Finding): string => key + normal.map((share) => Math.round(Math.abs(share)));
  const known = new Set(goal.findings.map(sideOf));
  const byName = new Map(goal.scene.objects.map((object) => [object.name, object]));
  return findings
    .filter((finding) => goal.covers(finding) && !known.has(sideOf(finding)))
    .map(({ front, back, ...rest }) => ({
      ...rest,
      front: byName.get(front.name) ?? front,
      back: byName.get(back.name) ?? back,
    }));
}

/** Visits values until the lowest that is not too weak is known: in widening strides from the guess, then by halves. */
function bisect({ length, guess }: Series, test: (index: number) => Strength | undefined): void {
  let [weak, strong] = [-1, length];
  for (let index = guess, stride = 1; strong - weak > 1; stride *= 3) {
    const strength = test(index);
    if (strength === undefined) return;
    if (strength === 'too weak') weak = index;
    else strong = index;
    if (strong === length) index = Math.min(weak + stride, length - 1);
    else if (weak === -1) index = Math.max(strong - stride, 0);
    else index = (weak + strong) >> 1;
  }
}

/** What came of a remedy. */
export interface Outcome {
  passed?: Trial;
  /** Gentlest first. Some of their views may be undrawn. */
  failed: Trial[];
}

/** A change, drawn until one view fails it. Nothing if it cannot be made or drawn. */
function attempt(prover: Prover, goal: RemedyGoal, change: Change): Trial | undefined {
  const trial = prover.mayDraw() && prover.extend(goal.parent, change, goal.findings);
  return trial && prover.draw(trial, () => strengthOf(trial, goal) !== 'enough') ? trial : undefined;
}

/** The bisection of one series. Each test answers with a strength, or with nothing to end it. */
class Tuning {
  passed?: Trial;
  withoutMargin?: Trial;
  /** By their places in the series. */
  readonly failed: Trial[] = [];
  revealed: Finding[] = [];

  constructor(
    private readonly prover: Prover,
    private readonly goal: RemedyGoal,
    private readonly series: Series,
    private readonly mayRetry: boolean,
  ) {
    bisect(series, (index) => this.test(index));
  }

  private test(index: number): Strength | undefined {
    const { prover, series } = this;
    const isLastResort = series.isGuessLeast === true && index < series.guess;
    if (this.passed && (isLastResort || prover.isTight)) return undefined;
    if (isLastResort && prover.isTight) {
      prover.ranOut = true;
      return undefined;
    }
    const change = series.at(index);
    const trial = attempt(prover, this.goal, change);
    if (!trial) return undefined;
    const strength = strengthOf(trial, this.goal);
    if (strength === 'enough') return this.keep(trial, change, isLastResort);
    this.failed[index] = trial;
    return strength === 'too weak' && this.reveals(trial, change) ? undefined : strength;
  }

  private reveals(trial: Trial, change: Change): boolean {
    if (this.mayRetry && !this.passed && 'objects' in change) this.revealed = revealedBy(trial, this.goal);
    return this.revealed.length > 0;
  }

  private keep(trial: Trial, change: Change, isLastResort: boolean): Strength {
    const lacksMargin = (): boolean => isLastResort || drawFarther(this.prover, trial, FARTHER) === 'fails';
    if (effectOf(change).needsMargin && lacksMargin()) {
      // The one nearest to the guess is kept. Values only rise from here.
      if (!this.withoutMargin || isLastResort) this.withoutMargin = trial;
      return 'too weak';
    }
    this.passed = trial;
    return 'enough';
  }
}

/** Finds the gentlest value that meets the goal in every view, with margin if any has it. */
export function tune(prover: Prover, goal: RemedyGoal, remedy: Remedy, retries = MOST_RETRIES): Outcome {
  const failed: Trial[] = [];
  for (const option of prover.mayDraw() ? remedy(goal) : []) {
    const series = 'kind' in option ? { length: 1, guess: 0, at: () => option } : option;
    const own = new Tuning(prover, goal, series, retries > 0);
    failed.push(...own.failed.filter(Boolean));
    const passed = own.passed ?? own.withoutMargin;
    if (own.revealed.length > 0) {
      const wider = tune(prover, { ...goal, findings: goal.findings.concat(own.revealed) }, remedy, retries - 1);
      return { passed: wider.passed ?? passed, failed: [...failed, ...wider.failed] };
    }
    if (passed) return { passed, failed };
  }
  return { failed };
}
