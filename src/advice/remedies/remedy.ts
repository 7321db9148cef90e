import type { EngineName } from '../../depth/engines.js';
import type { Scene } from '../../load/scene.js';
import type { CameraView } from '../../load/views.js';
import type { PixelCounts } from '../../report/report.js';
import type { Change } from '../advice.js';
import type { Finding } from '../findings.js';

/** A scene, and the fights in it that a remedy is to end. */
export interface Situation {
  scene: Scene;
  views: readonly CameraView[];
  /** Of each view. */
  outcomes: readonly ({ pixels: PixelCounts } | undefined)[];
  findings: readonly Finding[];
  engine?: EngineName;
}

/** One remedy at each of its values, gentlest first. */
export interface Candidates {
  changes: Change[];
  /** The index to bisect from. Without one, they are tried in turn. */
  guess?: number;
  /** The values under the guess are reckoned to leave too little margin, so they are a last resort. */
  isGuessLeast?: boolean;
}

/** Gives no changes where it does not apply. */
export type Remedy = (situation: Situation) => Candidates;

export const NONE: Candidates = { changes: [] };

/** Over rising values, from the first that reaches the predicted one. */
export function candidatesOf(
  values: readonly number[],
  predicted: number,
  changeOf: (value: number) => Change,
): Candidates {
  const reaching = values.findIndex((value) => value >= predicted);
  return { changes: values.map(changeOf), guess: reaching < 0 ? values.length - 1 : reaching };
}
