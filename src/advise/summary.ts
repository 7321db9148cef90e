// Advice as the command prints it, in three parts, each as soon as it is known.

import { ENGINES } from '../depth/engines.js';
import { groupBy } from '../lists.js';
import type { PixelCounts } from '../render/report/report.js';
import { describeSpot } from '../scan/summary.js';
import { counted, thousands } from '../words.js';
import type { Advice, Causes, Cure, Diagnosis, Overlaps } from './advice.js';
import { isNearlyFixed } from './trial.js';
import { listed, metres } from './words.js';

const CAUSES_SHOWN = 5;
/** Longer code is of no use on a terminal, and a part of it would not run. */
const MOST_CODE_LINES = 80;

const amountOf = ({ fighting, atRisk, visible }: Pick<PixelCounts, 'fighting' | 'atRisk' | 'visible'>): string =>
  `${thousands(fighting)} fighting, ${thousands(atRisk)} at risk, ${thousands(visible)} visible`;

type ProbeOf = (cause: Diagnosis) => string;

/** The worst few, and the worst of each other kind. */
function causeLines(causes: readonly Diagnosis[], probeOf?: ProbeOf): string[] {
  const worstOfKinds = Array.from(groupBy(causes, ({ kind }) => kind).values(), ([worst]) => worst);
  const shown = causes.filter((cause, index) => index < CAUSES_SHOWN || worstOfKinds.includes(cause));
  const hidden = causes.length - shown.length;
  return [
    ...shown.flatMap((cause) => [
      `  - ${cause.sentence}`,
      `    ${cause.kind}: ${amountOf(cause)}`,
      ...(probeOf ? [`    ${probeOf(cause)}`] : []),
    ]),
    ...(hidden > 0 ? [`  and ${counted(hidden, 'more pair')}, which --json lists`] : []),
  ];
}

function marginNote({ times, distance }: NonNullable<Cure['holds']>): string {
  const reach = `${metres(distance)} from the camera`;
  return times === 1
    ? `It has no margin: it holds only up to ${reach}.`
    : `It holds from ${times} times as far, ${reach}.`;
}

function cureLines(label: string, { title, code, pixels, holds, caveat }: Cure): string[] {
  const notes = [pixels.atRisk > 0 && `It leaves ${amountOf(pixels)}.`, holds && marginNote(holds), caveat];
  const isLong = code.length > MOST_CODE_LINES;
  const lines = isLong
    ? [`Its ${thousands(code.length)} lines of code are in --json.`]
    : code.map((line) => `  ${line}`);
  return [`  ${label} ${title}`, ...[...notes.filter(Boolean), ...lines].map((line) => `     ${line}`)];
}

function nearCureLines(before: PixelCounts, cure: Cure): string[] {
  const { fighting, visible } = cure.pixels;
  const what =
    before.visible > 0 && visible === 0 ? 'all visible' : fighting === 0 && before.fighting > 0 ? 'all' : 'nearly all';
  const change = `from ${thousands(before.fighting)} pixels to ${thousands(fighting)}, and those at risk from ${thousands(before.atRisk)} to ${thousands(cure.pixels.atRisk)}`;
  return ['', `This ends ${what} fighting. It takes the fighting ${change}:`, ...cureLines('-', cure)];
}

function unfixedLines({ pixels, closest, remains, mend, nearFixes }: Advice, within: string): string[] {
  const mending = mend.length > 0 ? ['', 'Mend the model instead:', ...mend.map((command) => `  ${command}`)] : [];
  if (!closest) {
    const none = `No fix was found${within}: no remedy applies, or none helps much without harm, so all of the above remains.`;
    return [...(nearFixes.length > 0 ? [] : ['', none]), ...mending];
  }
  const lead = isNearlyFixed(pixels, closest.pixels)
    ? nearCureLines(pixels, closest)
    : ['', `No full fix was found${within}. This comes closest:`, ...cureLines('-', closest)];
  return [...lead, '', 'What remains:', ...causeLines(remains), ...mending];
}

export function overlapLines({ count, isSample, spots, command }: Overlaps): string[] {
  return [
    `${counted(count, 'spot')} of overlap${isSample ? ', in one small part of the model alone,' : ''} ${count === 1 ? 'is' : 'are'} plain to see, and no depth setting cures that.`,
    ...spots.map((spot) => `  ${isSample ? '-' : `${spot.fault}.`} ${describeSpot(spot)}`),
    `To mend the model: ${command}`,
    '',
  ];
}

export function causesLines({ pixels, views, causes, clipping, unusedCameras }: Causes, probeOf?: ProbeOf): string[] {
  const covered = `${counted(pixels.covered, 'covered pixel')}${views.length > 1 ? ` in ${views.length} views` : ''}`;
  const unused = `The model has ${unusedCameras.length > 1 ? 'cameras' : 'a camera'} of its own, ${listed(unusedCameras)}, which no view uses. Pick one with --camera.`;
  const notes = [...(clipping ? [clipping.sentence] : []), ...(unusedCameras.length > 0 ? [unused] : [])];
  if (pixels.covered === 0)
    return ['Nothing is in view, so there is nothing to judge. Check the camera and its planes.', ...notes];
  if (pixels.atRisk === 0) return [`No z-fighting: none of ${covered} fights or is at risk.`, ...notes];
  return [`${amountOf(pixels)}, of ${covered}.`, ...notes, '', 'Why:', ...causeLines(causes, probeOf)];
}

export function remedyLines(advice: Advice): string[] {
  const { pixels, fixes, nearFixes, noHelp, lookAlikes, engine } = advice;
  const within = engine ? ` in ${ENGINES[engine].title}` : '';
  const section = (heading: string, lines: string[]): string[] => (lines.length > 0 ? ['', heading, ...lines] : []);
  const lookAlikeLines = (areFound: boolean): string[] =>
    lookAlikes.filter(({ found }) => found === areFound).map(({ name, sentence }) => `  - ${name}: ${sentence}`);
  // Culling or hiding goes to the cause, so it leads. A depth setting that nearly works is no match for one that does.
  const leads = ({ changes }: Cure): boolean =>
    fixes.length === 0
      ? !advice.closest || !isNearlyFixed(pixels, advice.closest.pixels)
      : changes.every(({ kind }) => kind === 'cull' || kind === 'remove');
  return [
    ...nearFixes.filter(leads).flatMap((cure) => nearCureLines(pixels, cure)),
    ...section(
      `Fixes${within}, least invasive first. Each was drawn: 0 fighting, 0 at risk, no more clipped, nothing new showing.`,
      fixes.flatMap((cure, index) => cureLines(`${index + 1}.`, cure)),
    ),
    ...(pixels.atRisk > 0 && fixes.length === 0 ? unfixedLines(advice, within) : []),
    ...section(
      'These come close too:',
      nearFixes.filter((cure) => !leads(cure)).flatMap((cure) => cureLines('-', cure)),
    ),
    ...section(
      'Will not fix it:',
      noHelp.map(({ title, reason }) => `  - ${title}: ${reason}.`),
    ),
    ...section('The scene holds what can look like z-fighting:', lookAlikeLines(true)),
    ...section(
      'If you still see stripes or flicker, match the camera and --engine to yours, then look for these:',
      lookAlikeLines(false),
    ),
    ...(advice.complete ? [] : ['', 'The search stopped at its budget, so there may be other fixes.']),
  ];
}
