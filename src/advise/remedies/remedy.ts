import type { Scene } from '../../formats/scene-file/scene.js';
import type { CameraView } from '../../formats/scene-file/views.js';
import type { EngineName } from '../../scene/engine-names.js';
import type { Change } from '../advice.js';
import type { Finding } from '../findings.js';
import type { Intent } from '../intent.js';

/** A scene, and the fights in it that a remedy is to end. */
export interface Situation {
  scene: Scene;
  views: readonly CameraView[];
  findings: readonly Finding[];
  intent: Intent;
  engine?: EngineName;
}

/** One change at each of its values, gentlest first, to be bisected from a guess. */
export interface Series {
  length: number;
  guess: number;
  at(index: number): Change;
  /** The values under the guess are reckoned to leave too little margin, so they are a last resort. */
  isGuessLeast?: boolean;
}

/** What to try, in turn, until one works. Nothing where the remedy does not apply. */
export type Remedy = (situation: Situation) => (Change | Series)[];

/** Over rising values. Its guess is the first that reaches the needed one, or else the last. */
export function seriesOf(values: readonly number[], needed: number, changeOf: (value: number) => Change): Series {
  const guess = values.findIndex((value, index) => value >= needed || index === values.length - 1);
  return { length: values.length, guess, at: (index) => changeOf(values[index]) };
}
