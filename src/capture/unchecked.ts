// The draws that could not be checked, and why.

import type { Capture } from '../formats/capture/format.js';
import { cleanName } from '../formats/common/names.js';
import { groupBy } from '../lists.js';
import { counted, someOf } from '../words.js';
import type { DrawFacts } from './protocol.js';

const REASONS = {
  lines: 'points and lines are not checked',
  feedback: 'the program has transform feedback of its own',
  size: 'the frame is too large to record whole',
  failed: 'WebGL refused to draw it again',
  ownDepth: 'the shader writes gl_FragDepth in a way that zfight does not know',
  otherDepth: 'the shader lacks the logarithmic depth of the rest of the pass',
  test: 'the depth test is not that of the rest of the pass',
  bias: 'the vertex shader sets a depth that the projection cannot give',
  lens: 'no projection was found for the pass',
  views: 'the frame has too many views',
};

export interface Unchecked {
  draw: DrawFacts;
  reason: keyof typeof REASONS;
}

const NAMES_SHOWN = 8;

export function omissionsOf(unchecked: readonly Unchecked[]): Capture['omissions'] {
  return [...groupBy(unchecked, ({ reason }) => reason)].map(([reason, own]) => {
    const names = own.map(({ draw }) => [`draw ${draw.number}`, cleanName(draw.name)].filter(Boolean).join(' '));
    const list = someOf(names, NAMES_SHOWN, 'draw').join(', ');
    return {
      kind: reason === 'lines' ? 'lines' : 'triangles',
      message: `${counted(own.length, 'draw')} not checked, as ${REASONS[reason]}: ${list}.`,
    };
  });
}
