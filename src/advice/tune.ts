// The search for one remedy's gentlest value.

import type { Change } from './advice.js';
import { canMake } from './code/index.js';
import type { Finding } from './findings.js';
import { MARGIN, needsMargin } from './margin.js';
import type { Prover } from './prover.js';
import type { Candidates, Remedy, Situation } from './remedies/remedy.js';
import { isHarmful, type Outcome, outcomeOf, type Trial } from './trial.js';

export interface Goal {
  /** The fights that the remedy is for. */
  covers(finding: Finding): boolean;
  /** The fights that must be gone. */
  forbids(finding: Finding): boolean;
}

export interface Tuned {
  /** The gentlest value that met the goal in every view, and with margin if any did. */
  passed?: Trial;
  /** Those that did not, gentlest first. Their other views may be undrawn. */
  failed: Trial[];
}

type Verdict = 'too weak' | 'passed' | 'too strong';

/** How often a change to objects may take in pairs that came to light as it was tried: a pixel names only its closest contender. */
const MOST_RETRIES = 3;
/** A scene has one strategy, so a second of these would undo the first. */
const STRATEGY_KINDS: readonly Change['kind'][] = [
  'reversed',
  'logarithmic',
  'partitioned',
  'auto-bounds',
  'per-pixel',
];

/** The values that the engine has and that go with the changes already made. */
function usable(remedy: Remedy, situation: Situation, parent: Trial): Candidates {
  const { changes, guess, isGuessLeast } = remedy(situation);
  const { engine, scene } = situation;
  const hasStrategy = parent.changes.some(({ kind }) => STRATEGY_KINDS.includes(kind));
  const kept = changes.filter(
    (change) => !(hasStrategy && STRATEGY_KINDS.includes(change.kind)) && (!engine || canMake(engine, change, scene)),
  );
  return { changes: kept, guess: guess === undefined ? undefined : Math.min(guess, kept.length - 1), isGuessLeast };
}

/** Visits values until the lowest that is not too weak is known: in widening strides from the guess, then by halves. */
function bisect({ changes: { length }, guess }: Candidates, test: (index: number) => Verdict | undefined): void {
  let low = -1;
  let high = length;
  for (let index = guess ?? 0, stride = 1; high - low > 1; stride *= 3) {
    const verdict = test(index);
    if (verdict === undefined) return;
    if (verdict === 'too weak' || (guess === undefined && verdict === 'too strong')) low = index;
    else high = index;
    if (guess === undefined) index++;
    else if (high === length) index = Math.min(low + stride, high - 1);
    else index = low === -1 ? Math.max(high - stride, 0) : (low + high) >> 1;
  }
}

/** Searches one remedy for its gentlest value that meets a goal, on top of a trial whose views are all drawn. */
export function tune(prover: Prover, parent: Trial, remedy: Remedy, goal: Goal, engine: Situation['engine']): Tuned {
  const before = outcomeOf(parent).findings;
  const known = new Set(before.filter(({ kind }) => kind === 'offset-shows-through').map(({ key }) => key));
  const isNewFault = ({ key, kind }: Finding): boolean => kind === 'offset-shows-through' && !known.has(key);
  const verdictOf = (outcome: Outcome): Verdict => {
    if (isHarmful(outcome) || outcome.findings.some(isNewFault)) return 'too strong';
    return outcome.findings.some(goal.forbids) ? 'too weak' : 'passed';
  };
  const candidatesFor = (findings: Finding[]): Candidates => usable(remedy, { ...parent, findings, engine }, parent);

  const search = (fights: Finding[], candidates: Candidates, retries: number): Tuned => {
    const { changes, guess = 0, isGuessLeast } = candidates;
    const failed: Trial[] = [];
    const withoutMargin: { trial: Trial; fromGuess: number }[] = [];
    let passed: Trial | undefined;
    let retried: Tuned | undefined;
    bisect(candidates, (index) => {
      const change = changes[index];
      if (passed && prover.isTight) return undefined;
      const isUnderLeast = isGuessLeast && index < guess;
      if (isUnderLeast && (passed || withoutMargin.some(({ fromGuess }) => fromGuess === 0))) return 'too weak';
      const trial = prover.mayDraw() ? prover.extend(parent, change) : undefined;
      if (!trial) return undefined;
      if (needsMargin(change)) trial.parted = { change, fights };
      if (!prover.draw(trial, (outcome) => verdictOf(outcome) !== 'passed')) return undefined;
      const outcome = outcomeOf(trial);
      const verdict = verdictOf(outcome);
      if (verdict === 'passed') {
        const lacksMargin = needsMargin(change) && (isUnderLeast || prover.drawFarther(trial, MARGIN) === 'fails');
        if (lacksMargin) withoutMargin.push({ trial, fromGuess: Math.abs(index - guess) });
        else passed = trial;
        return lacksMargin ? 'too weak' : verdict;
      }
      failed[index] = trial;
      if (verdict !== 'too weak' || passed || retries === 0 || !('objects' in change)) return verdict;

      const more = [...fights, ...outcome.findings.filter(goal.covers)];
      const next = candidatesFor(more);
      if (next.changes.length === 0 || JSON.stringify(next.changes.at(-1)) === JSON.stringify(changes.at(-1)))
        return verdict;
      retried = search(more, next, retries - 1);
      return undefined;
    });
    const own = failed.filter(Boolean);
    passed ??= retried?.passed ?? withoutMargin.sort((a, b) => a.fromGuess - b.fromGuess)[0]?.trial;
    return { passed, failed: [...own, ...(retried?.failed ?? [])] };
  };
  const fights = before.filter(goal.covers);
  return prover.mayDraw() ? search(fights, candidatesFor(fights), MOST_RETRIES) : { failed: [] };
}
