import { markedView } from '../picture/marked.js';
import type { Frame } from '../render/report/frame.js';
import type { Image } from '../scene/model.js';
import type { CountedPair, Failure } from './result.js';

const MOST_RINGS = 10;

const isSame = (a: CountedPair, b: CountedPair): boolean => a.front === b.front && a.back === b.back;

/** The pairs of a view's failures, each once. A pair's place here is its number in the text and in the picture. */
export function failingPairs(failures: readonly Failure[]): CountedPair[] {
  const pairs = failures.flatMap((failure) => ('pair' in failure ? [failure.pair] : failure.pairs));
  return pairs.filter((pair, index) => pairs.findIndex((other) => isSame(pair, other)) === index);
}

export const numberOfPair = (pairs: readonly CountedPair[], pair: CountedPair): number =>
  1 + pairs.findIndex((other) => isSame(pair, other));

/** The `marked` view with rings on the failing pairs alone, since a new fight among old ones is easy to miss. */
export function markedPicture(frame: Frame, failures: readonly Failure[]): Image {
  return markedView(frame, failingPairs(failures).slice(0, MOST_RINGS));
}
