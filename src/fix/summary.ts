import { groupBy, sumOf } from '../lists.js';
import type { AlternativeKind } from '../scan/alternatives.js';
import { areaWords, lengthWords } from '../scan/summary.js';
import { shellCommand } from '../shell.js';
import { counted, pairOfNames, someOf, thousands } from '../words.js';
import {
  type FixReport,
  type LeftSpot,
  type LiftedSpot,
  type MendedSpot,
  SINK_REASONS,
  type SinkReason,
} from './report.js';

const SHOWN = 5;
const DEPENDENT = 'These are separate parts. If your application moves or hides them, add --keep-parts:';

const LEFT_WORDS = {
  limit: 'parting them would move a surface too far. Raise --max-move',
  'no-room': 'a cut would show, and another face lies too close behind for a dent. Part them by hand',
  unsafe: 'every mend that was tried failed the check. Part them by hand',
  stubborn: 'they still overlap after every pass. Part them by hand',
};

const ALTERNATIVE_WORDS: Record<AlternativeKind, (names: string[]) => string> = {
  collision: ([, name]) => `${name} is named as a collision mesh, which is not drawn. To leave it out`,
  helper: ([, name]) => `${name} is named as a helper, which is not drawn. To leave it out`,
  'level-of-detail': (names) =>
    `${names.join(' and ')} are levels of detail, which are never shown together. To leave one out`,
  'swap-in': (names) =>
    `${names.join(' and ')} seem to be alternatives, which are never shown together. To leave one out`,
};

function leftWords({ reason, why = 'swap-in', alternatives = ['', ''], ignore = '', extension }: LeftSpot): string {
  if (reason === 'extension') return `the data of ${extension} would not survive a change. Part them by hand`;
  if (reason !== 'alternatives') return LEFT_WORDS[reason];
  return `${ALTERNATIVE_WORDS[why](alternatives)}: ${shellCommand(['--ignore', ignore])}`;
}

function sinkWords({ lift, holdsTo, reason }: LiftedSpot): string {
  return `by ${lengthWords(lift)}, which holds from up to ${lengthWords(holdsTo)} away, as ${SINK_REASONS[reason as SinkReason]}`;
}

/** A line for each pair of objects that fared alike. */
function section<Item extends MendedSpot>(
  title: string,
  spots: readonly Item[],
  why?: (spot: Item) => string,
): string[] {
  const groups = groupBy(spots, (spot) => JSON.stringify([spot.objects, why?.(spot)]));
  const lines = Array.from(groups.values(), (own) => {
    const size = `${areaWords(sumOf(own, ({ area }) => area))}${own.length > 1 ? ` in ${counted(own.length, 'spot')}` : ''}`;
    return `${pairOfNames(own[0].objects)}: ${size}${why ? `, ${why(own[0])}` : ''}`;
  });
  return lines.length > 0 ? [title, ...someOf(lines, SHOWN, 'pair').map((line) => `  ${line}`)] : [];
}

/** A verdict, and then what was cut, sunk and left. `wanted` is the kind of spot that was to be mended. */
export function summarizeFix({ cut, lifted, left, moved, dependent, triangles }: FixReport, wanted: string): string[] {
  const mended = cut.length + lifted.length;
  if (mended + left.length === 0) return [`it has no ${wanted}, and is written as it was.`];
  const openings = dependent.map(([first, second]) => `${second} is open behind ${first}`);
  const outcome =
    left.length === 0
      ? `no ${wanted} is left`
      : `${counted(left.length, wanted)} ${left.length === 1 ? 'is' : 'are'} left`;
  return [
    `mended ${counted(mended, 'spot')}, and ${outcome}.`,
    ...section('Cut the second out from under the first:', cut),
    ...section('Parted the two, with the first in front. Distances are for 24 bits and near 0.1:', lifted, sinkWords),
    ...section('Left:', left, leftWords),
    ...(openings.length > 0 ? [DEPENDENT, ...someOf(openings, SHOWN, 'pair').map((line) => `  ${line}`)] : []),
    ...(moved > 0
      ? [
          `No surface moved by more than ${lengthWords(moved)}. The result was read back, and checked around every change.`,
          `It has ${counted(triangles.after, 'triangle')}, and had ${thousands(triangles.before)}.`,
        ]
      : []),
  ];
}
