// The page's terms, each shown under the table that uses it.

import type { ProbedFragment } from '../../render/pipeline/probe.js';
import type { Cause } from '../../render/report/report.js';
import { type Child, element } from '../dom.js';

export const CAUSES: Record<Cause, string> = {
  coplanar: 'the two faces lie in one plane',
  tie: 'they are apart, but the buffer stores the same depth for both',
  inversion: 'rounding puts the farther one in front',
};

export const VERDICTS: Record<ProbedFragment['verdict'], string> = {
  intended: 'the surface that should show',
  rival: 'this buffer cannot tell it from the one that should show',
  contender: 'so near the one that should show that some GPU could mix them up',
  clear: 'safely apart from the one that should show',
  seam: 'it crosses or joins the one that should show, which is no fault',
  ignored: 'the scene says to ignore this pair',
  untested: 'it is drawn without a depth test',
  overdrawn: 'a later pass draws over it',
};

export const COLUMNS = {
  code: 'the number that the depth buffer stores for it',
  steps: 'how far it truly lies behind the one that should show, in the least differences that the buffer can store',
};

/** Each of the words once, with its meaning. */
export function glossary<Word extends string>(meanings: Record<Word, string>, words: readonly Word[]): Child[] {
  return [...new Set(words)].map((word) => element('span', {}, element('b', {}, word), `: ${meanings[word]}. `));
}
