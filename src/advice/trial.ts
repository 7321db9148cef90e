import type { Scene } from '../load/scene.js';
import type { CameraView } from '../load/views.js';
import { COUNT_NAMES, type PixelCounts } from '../report/report.js';
import type { Change } from './advice.js';
import type { Finding } from './findings.js';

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
  /** The last offset, move or growth, and the fights that it was to end. */
  parted?: { change: Change; fights: readonly Finding[] };
  /** What came of them, by how many times as far they were drawn from. */
  distant: Map<number, 'fails' | 'holds' | 'unseen' | undefined>;
}

export const NO_HARM: Harm = { clipped: 0, deepened: 0, vanished: 0, lost: 0, altered: 0 };

/** Whether a change leaves nothing visible, or next to no fighting. A frame that is only clean by luck does not count. */
export function isNearlyFixed(before: PixelCounts, after: PixelCounts): boolean {
  const isCalm = after.fighting <= before.fighting / 20 && after.atRisk <= before.atRisk / 10;
  return isCalm || (before.visible > 0 && after.visible === 0);
}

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
