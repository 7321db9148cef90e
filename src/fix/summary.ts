import { groupBy, sumOf } from '../lists.js';
import { areaWords, lengthWords } from '../scan/summary.js';
import { shellCommand } from '../shell.js';
import { counted, pairOfNames, someOf, thousands } from '../words.js';
import { LIFT_REASONS } from './choose.js';
import type { FixReport, LeftSpot, LiftedSpot, MendedSpot } from './report.js';

const SHOWN = 5;

function leftWords({ reason, alternatives, ignore = '' }: LeftSpot): string {
  if (reason === 'unsafe') return 'every mend that was tried changed the picture. Part them by hand';
  if (reason === 'stubborn') return 'they still overlap after every round. Part them by hand';
  return `${alternatives?.join(' and ')} seem to be alternatives, which are never shown together. To leave one out: ${shellCommand(['--ignore', ignore])}`;
}

function liftWords({ lift, holdsTo, reason }: LiftedSpot): string {
  return `by ${lengthWords(lift)}, which holds from up to ${lengthWords(holdsTo)} away, as ${LIFT_REASONS[reason]}`;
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

/** A verdict, and then what was cut, lifted and left. `wanted` is the kind of spot that was to be mended. */
export function summarizeFix({ cut, lifted, left, triangles, viewsCompared }: FixReport, wanted: string): string[] {
  const mended = cut.length + lifted.length;
  if (mended + left.length === 0) return [`it has no ${wanted}, and is written as it was.`];
  const outcome =
    left.length === 0
      ? `no ${wanted} is left`
      : `${counted(left.length, wanted)} ${left.length === 1 ? 'is' : 'are'} left`;
  return [
    `mended ${counted(mended, 'spot')}, and ${outcome}.`,
    ...section('Cut the second out from under the first:', cut),
    ...section('Lifted the first off the second. Distances are for 24 bits and near 0.1:', lifted, liftWords),
    ...section('Left:', left, leftWords),
    ...(mended > 0
      ? [
          `The result was scanned again, and has no hole in ${counted(viewsCompared, 'view')}. It has ${counted(triangles.after, 'triangle')}, and had ${thousands(triangles.before)}.`,
        ]
      : []),
  ];
}
