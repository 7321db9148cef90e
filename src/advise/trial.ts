import type { Scene } from '../formats/scene-file/scene.js';
import { type CameraView, cameraViews } from '../formats/scene-file/views.js';
import { COUNT_NAMES, type PixelCounts } from '../render/report/report.js';
import type { Change } from './advice.js';
import type { Finding } from './findings.js';

/** Pixels that a change made worse than they were in the original. */
interface Harm {
  clipped: number;
  /** Those clipped in views whose near plane already cut an object, and now cuts deeper. Their count may not rise. */
  deepened: number;
  /** Covered, but left showing the background. While a view still fights, a later change may bring them back. */
  vanished: number;
  /** Those of them in views that no longer fight. */
  lost: number;
  /** Those that were at risk, and now show the background in place of a surface. They have a finding too. */
  blank: number;
  /** Meant to show another surface than before. */
  altered: number;
}

export type DistantOutcome = 'fails' | 'holds' | 'unseen' | undefined;

/** A scene with some changes made, and the sum of what has been drawn of it so far. */
export interface Trial {
  changes: Change[];
  scene: Scene;
  views: CameraView[];
  drawn: Set<number>;
  pixels: PixelCounts;
  findings: Finding[];
  harm: Harm;
  /** The last offset, move or growth, and the fights that it was to end. */
  parted?: { change: Change; fights: readonly Finding[] };
  /** What came of those, by how many times as far they were drawn from. */
  distant: Map<number, DistantOutcome>;
}

export function trialOf(scene: Scene, changes: Change[], parted?: Trial['parted']): Trial {
  const pixels = Object.fromEntries(COUNT_NAMES.map((name) => [name, 0])) as Record<keyof PixelCounts, number>;
  const harm = { clipped: 0, deepened: 0, vanished: 0, lost: 0, blank: 0, altered: 0 };
  const views = cameraViews(scene);
  return { changes, scene, views, drawn: new Set(), pixels, findings: [], harm, parted, distant: new Map() };
}

export function addTo<Name extends string>(sums: Record<Name, number>, counts: Record<Name, number>): void {
  for (const name in sums) sums[name] += counts[name];
}

export const isHarmful = ({ harm }: Trial): boolean => harm.clipped + harm.deepened + harm.lost + harm.altered > 0;

/** Whether a change leaves nothing visible, or next to no fighting. A frame that is only clean by luck does not count. */
export function isNearlyFixed(before: PixelCounts, after: PixelCounts): boolean {
  const isCalm = after.fighting <= before.fighting / 20 && after.atRisk <= before.atRisk / 10;
  return isCalm || (before.visible > 0 && after.visible === 0);
}
