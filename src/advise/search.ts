// Works through the treatments. The first line of search takes the first remedy that works in each. Every other remedy
// that works starts a line of its own, which again takes the first: so each remedy is offered, but not each combination.

import type { Change } from './advice.js';
import { atRiskOf, type Finding } from './findings.js';
import type { Prover } from './prover.js';
import type { Remedy } from './remedies/remedy.js';
import { FIRST_THOUGHTS, TREATMENTS } from './treatments.js';
import { isHarmful, type Trial } from './trial.js';
import { type Outcome, type RemedyGoal, tune } from './tune.js';

interface Results {
  /** Least invasive first. */
  fixes: Trial[];
  /** Without a fix: where the first line ended, unless that is hardly better than the original. */
  closest?: Trial;
  /** The strongest value of each remedy that failed. */
  failures: Trial[];
}

/** A change that is no full fix must leave less than this share of the pixels at risk. */
const WORTHWHILE = 0.9;
/** And a more invasive one, less than this share of what a gentler one leaves. */
const WORTH_MORE = 0.5;
/** Of the budget. The rest is for drawing what will not help. */
const SEARCH_SHARE = 0.9;

/** By its findings, which also hold what an offset would do on other drivers. */
const atRiskIn = ({ findings }: Trial): number => atRiskOf(findings);

const isCovered = (finding: Finding, by: typeof TREATMENTS): boolean => by.some(({ covers }) => covers(finding));

const strongestFailure = ({ passed, failed }: Outcome): Trial[] => (passed ? [] : failed.slice(-1));

function goalOf(
  { engine, intent }: Prover,
  parent: Trial,
  covers: RemedyGoal['covers'],
  forbids: RemedyGoal['forbids'],
): RemedyGoal {
  const { scene, views, findings } = parent;
  return { scene, views, findings: findings.filter(covers), engine, intent, parent, covers, forbids };
}

/** The harmless trial that leaves least, of some that grow more invasive. */
function bestOf(prover: Prover, present: Trial, trials: Trial[]): Trial {
  let best = present;
  for (const trial of trials) {
    if (!prover.draw(trial, isHarmful) || isHarmful(trial)) continue;
    const share = best === present ? WORTHWHILE : WORTH_MORE;
    if (atRiskIn(trial) < share * atRiskIn(best)) best = trial;
  }
  return best;
}

/** Reversed depth is a different remedy in each format. */
const remedyOf = (change: Change): string => (change.kind === 'reversed' ? `reversed ${change.format}` : change.kind);

/** Those that failed alone or on top of changes that are offered, but none whose remedy is offered itself. */
function worthTelling(prover: Prover, failures: Trial[], offered: Trial[]): Trial[] {
  const used = offered.flatMap(({ changes }) => changes);
  const told = new Set<string>();
  return failures.filter((trial) => {
    const [last, ...earlier] = trial.changes.toReversed();
    const key = JSON.stringify(last);
    const isNews = !told.has(key) && !used.some((change) => remedyOf(change) === remedyOf(last));
    // In a heavy scene that has a fix, a failure is not worth drawing in its other views.
    const isCostly = prover.isTight && offered.length > 0 && trial.drawn.size < trial.views.length;
    if (!isNews || isCostly || !earlier.every((change) => used.includes(change))) return false;
    told.add(key);
    return prover.draw(trial);
  });
}

/** Where a line of search stands. */
interface Line {
  trial: Trial;
  /** The first treatment that is still to come. */
  next: number;
  /** The pairs that the treatments before it could not clear. No other fight of theirs may return. */
  tolerated: ReadonlySet<string>;
  isFirst: boolean;
}

class Search {
  /** Where each line ended. */
  readonly ends: Trial[] = [];
  readonly failures: Trial[] = [];

  constructor(
    private readonly prover: Prover,
    private readonly isForOverlaps: boolean,
  ) {}

  follow(line: Line): void {
    const { trial, next, tolerated } = line;
    const at = TREATMENTS.findIndex(({ covers }, index) => index >= next && trial.findings.some(covers));
    if (at < 0) {
      this.ends.push(trial);
      return;
    }
    const { covers, remedies } = TREATMENTS[at];
    const isReopened = (finding: Finding): boolean =>
      !tolerated.has(finding.key) && isCovered(finding, TREATMENTS.slice(0, at));
    const goal = goalOf(this.prover, trial, covers, (finding) => covers(finding) || isReopened(finding));
    const outcomes = this.branch({ ...line, next: at + 1 }, goal, remedies);
    if (!line.isFirst) return;
    this.failures.push(...outcomes.flatMap(strongestFailure));
    if (outcomes.some(({ passed }) => passed)) return;
    const tried = outcomes.flatMap(({ failed }) => failed);
    const best = bestOf(this.prover, trial, tried);
    const left = best.findings.filter(goal.forbids).map(({ key }) => key);
    this.follow({ trial: best, next: at + 1, tolerated: new Set([...tolerated, ...left]), isFirst: true });
  }

  tryFirstThoughts(): void {
    for (const { covers, remedies } of FIRST_THOUGHTS) {
      const goal = goalOf(this.prover, this.prover.original, covers, () => true);
      const outcomes = goal.findings.length > 0 ? remedies.map((remedy) => tune(this.prover, goal, remedy)) : [];
      this.ends.push(...outcomes.flatMap(({ passed }) => passed ?? []));
      this.failures.push(...outcomes.flatMap(strongestFailure));
    }
  }

  /** Tunes a treatment's remedies in turn, and goes on from each that works. */
  private branch(line: Line, goal: RemedyGoal, remedies: readonly Remedy[]): Outcome[] {
    const { prover } = this;
    const isLast = goal.findings.length === line.trial.findings.length;
    // The later treatments keep half of what is left of the budget.
    const share = isLast ? prover.budget : (prover.drawings + prover.budget) / 2;
    const wantsOne = !line.isFirst || (this.isForOverlaps && !isLast);
    const outcomes: Outcome[] = [];
    for (const remedy of remedies) {
      const hasPassed = outcomes.some(({ passed }) => passed);
      if (hasPassed && (wantsOne || this.isHopeless)) break;
      if (!hasPassed && prover.drawings >= share) {
        prover.ranOut = true;
        break;
      }
      const outcome = tune(prover, goal, remedy);
      outcomes.push(outcome);
      if (outcome.passed) this.follow({ ...line, trial: outcome.passed, isFirst: line.isFirst && !hasPassed });
    }
    return outcomes;
  }

  /** No line can end a fight that no treatment covers. */
  private get isHopeless(): boolean {
    return this.ends[0].findings.some((left) => !isCovered(left, TREATMENTS));
  }
}

/** Where the faults are mostly overlaps, one depth setting is enough for the rest, and none is drawn only to fail. */
export function searchRemedies(prover: Prover, isForOverlaps = false): Results {
  const { original, budget } = prover;
  const search = new Search(prover, isForOverlaps);
  prover.budget = Math.ceil(SEARCH_SHARE * budget);
  search.follow({ trial: original, next: 0, tolerated: new Set(), isFirst: true });
  prover.budget = budget;
  if (!isForOverlaps) search.tryFirstThoughts();

  const { ends, failures } = search;
  const fixes = [...new Set(ends)].filter((end) => end !== original && atRiskIn(end) === 0);
  const isBetter = atRiskIn(ends[0]) < WORTHWHILE * atRiskIn(original) && ends[0].harm.vanished === 0;
  const closest = fixes.length === 0 && isBetter ? ends[0] : undefined;
  const endsOnObjects = ({ changes }: Trial): boolean => 'objects' in changes[changes.length - 1];
  return {
    fixes: fixes.sort((a, b) => a.changes.length - b.changes.length),
    closest,
    failures: worthTelling(
      prover,
      isForOverlaps ? failures.filter(endsOnObjects) : failures,
      closest ? [closest] : fixes,
    ),
  };
}
