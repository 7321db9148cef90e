import type { EngineName } from '../depth/engines.js';
import type { Finding } from './findings.js';
import type { Prover } from './prover.js';
import type { Remedy } from './remedies/remedy.js';
import { FIRST_THOUGHTS, TREATMENTS } from './treatments.js';
import { isHarmful, outcomeOf, type Trial } from './trial.js';
import { type Goal, type Tuned, tune } from './tune.js';

/** Where a line of search stands. */
interface Position {
  trial: Trial;
  treatment: number;
  /** The pairs that earlier treatments could not clear. */
  tolerated: ReadonlySet<string>;
  /** The sum of its changes' places in their treatments' lists. */
  invasiveness: number;
}

export interface SearchOptions {
  engine?: EngineName;
  /** The faults are mostly overlaps, so one depth setting is enough for the rest, and none is drawn only to fail. */
  isForOverlaps?: boolean;
}

export interface Results {
  /** Least invasive first. */
  fixes: Trial[];
  /** Where the first line of search ended, or the original if that is hardly better. */
  closest: Trial;
  /** For each remedy that failed, the values that were tried. */
  failures: Trial[][];
}

/** A change that is no full fix must leave less than this share of the pixels at risk. */
const WORTHWHILE = 0.9;

/** Of the budget. The rest is for drawing what will not help. */
const SEARCH_SHARE = 0.9;

/** By its findings, which also hold what an offset would do on other drivers. */
const atRiskIn = (trial: Trial): number => outcomeOf(trial).findings.reduce((sum, { atRisk }) => sum + atRisk, 0);

function goalOf({ treatment, tolerated }: Position): Goal {
  const { covers } = TREATMENTS[treatment];
  const isReopened = (finding: Finding): boolean =>
    !tolerated.has(finding.key) && TREATMENTS.slice(0, treatment).some((earlier) => earlier.covers(finding));
  return { covers, forbids: (finding) => covers(finding) || isReopened(finding) };
}

/**
 * Works through the treatments. The first line takes the first remedy that works at each. Every other remedy that works
 * starts a line of its own, which again takes the first: so each remedy is offered, but not each combination.
 */
class Search {
  readonly ends: Position[] = [];
  readonly failures: Trial[][] = [];
  private readonly prover: Prover;
  private readonly engine: EngineName | undefined;
  private readonly isForOverlaps: boolean;

  constructor(prover: Prover, { engine, isForOverlaps = false }: SearchOptions) {
    this.prover = prover;
    this.engine = engine;
    this.isForOverlaps = isForOverlaps;
  }

  follow(from: Position, isFirstLine: boolean): void {
    const { findings } = outcomeOf(from.trial);
    const treatment = TREATMENTS.findIndex(({ covers }, index) => index >= from.treatment && findings.some(covers));
    if (treatment < 0) return void this.ends.push(from);
    const goal = goalOf({ ...from, treatment });
    const failed: Trial[][] = [];
    const { prover } = this;
    // The later treatments keep half of what is left of the budget.
    const isLast = findings.every(goal.covers);
    const share = isLast ? prover.limit : (prover.drawings + prover.limit) / 2;
    let hasPassed = false;
    for (const [place, remedy] of TREATMENTS[treatment].remedies.entries()) {
      if (!hasPassed && prover.drawings >= share) {
        prover.ranOut = true;
        break;
      }
      const { passed, failed: tried } = this.tune(from.trial, remedy, goal);
      if (!passed) {
        failed.push(tried);
        continue;
      }
      this.follow(
        { ...from, trial: passed, treatment: treatment + 1, invasiveness: from.invasiveness + place },
        isFirstLine && !hasPassed,
      );
      hasPassed = true;
      if (!isFirstLine || this.isHopeless() || (this.isForOverlaps && !isLast)) break;
    }
    if (isFirstLine) this.failures.push(...failed);
    if (hasPassed || !isFirstLine) return;

    const trial = this.bestOf(from.trial, failed.flat());
    const left = outcomeOf(trial).findings.filter(goal.forbids);
    const tolerated = new Set([...from.tolerated, ...left.map(({ key }) => key)]);
    this.follow({ trial, treatment: treatment + 1, tolerated, invasiveness: from.invasiveness }, true);
  }

  tryFirstThoughts(): void {
    const { original } = this.prover;
    const { findings } = outcomeOf(original);
    for (const { covers, remedies } of FIRST_THOUGHTS.filter((treatment) => findings.some(treatment.covers))) {
      for (const remedy of remedies) {
        const { passed, failed } = this.tune(original, remedy, { covers, forbids: () => true });
        if (passed)
          this.ends.push({ trial: passed, treatment: TREATMENTS.length, tolerated: new Set(), invasiveness: Infinity });
        else this.failures.push(failed);
      }
    }
  }

  private tune(parent: Trial, remedies: Remedy | Remedy[], goal: Goal): Tuned {
    const failures: Trial[] = [];
    for (const remedy of [remedies].flat()) {
      const { passed, failed } = tune(this.prover, parent, remedy, goal, this.engine);
      failures.push(...failed);
      if (passed) return { passed, failed: failures };
    }
    return { failed: failures };
  }

  /** Whether the first line left a fight that no treatment covers, so that no other line can end it either. */
  private isHopeless(): boolean {
    return outcomeOf(this.ends[0].trial).findings.some((finding) => !TREATMENTS.some(({ covers }) => covers(finding)));
  }

  /** The harmless trial that leaves least. A more invasive one must leave under half as much to be worth it. */
  private bestOf(present: Trial, trials: Trial[]): Trial {
    let best = present;
    for (const trial of trials) {
      if (!this.prover.draw(trial, isHarmful) || isHarmful(outcomeOf(trial))) continue;
      if (atRiskIn(trial) < (best === present ? WORTHWHILE : 0.5) * atRiskIn(best)) best = trial;
    }
    return best;
  }
}

export function searchRemedies(prover: Prover, options: SearchOptions = {}): Results {
  const search = new Search(prover, options);
  prover.limit = Math.ceil(SEARCH_SHARE * prover.budget);
  search.follow({ trial: prover.original, treatment: 0, tolerated: new Set(), invasiveness: 0 }, true);
  prover.limit = prover.budget;
  if (!options.isForOverlaps) search.tryFirstThoughts();
  const end = search.ends[0].trial;
  const isBetter = atRiskIn(end) < WORTHWHILE * atRiskIn(prover.original) && outcomeOf(end).harm.vanished === 0;
  const fixes = search.ends
    .filter(({ trial }) => atRiskIn(trial) === 0)
    .sort((a, b) => a.trial.changes.length - b.trial.changes.length || Math.sign(a.invasiveness - b.invasiveness) || 0);
  return {
    fixes: [...new Set(fixes.map(({ trial }) => trial))],
    closest: isBetter ? end : prover.original,
    failures: search.failures,
  };
}
