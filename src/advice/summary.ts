import { ENGINES } from '../depth/engines.js';
import { describeSpot } from '../overlap/summary.js';
import type { PixelCounts } from '../report/report.js';
import { counted, thousands } from '../words.js';
import type { Advice, Diagnosis, Fix, Overlaps } from './advice.js';

const CAUSES_SHOWN = 5;

const amountOf = ({ fighting, atRisk }: Pick<PixelCounts, 'fighting' | 'atRisk'>): string =>
  `${thousands(fighting)} fighting, ${thousands(atRisk)} at risk`;

/** The worst few, and the worst of each other kind. */
function causeLines(causes: readonly Diagnosis[], { views }: Advice): string[] {
  const shown = causes.filter(
    ({ kind }, index) => index < CAUSES_SHOWN || causes.findIndex((other) => other.kind === kind) === index,
  );
  const hidden = causes.length - shown.length;
  return [
    ...shown.flatMap((cause) => [
      `  - ${cause.sentence}`,
      `    ${cause.kind}: ${amountOf(cause)}; pixel ${cause.at.join(' ')}${views.length > 1 ? ` of view ${cause.view}` : ''}`,
    ]),
    ...(hidden > 0 ? [`  and ${counted(hidden, 'more pair')}, which --json lists`] : []),
  ];
}

const fixLines = (label: string, { title, code }: Fix): string[] => [
  `  ${label} ${title}`,
  ...code.map((line) => `       ${line}`),
];

function remedyLines(advice: Advice): string[] {
  const { fixes, closest, remains, engine } = advice;
  const within = engine ? ` in ${ENGINES[engine].title}` : '';
  if (fixes.length > 0) {
    return [
      `Fixes${within}, least invasive first. Each was drawn: 0 fighting, 0 at risk, no more clipped, nothing new showing.`,
      ...fixes.flatMap((fix, index) => fixLines(`${index + 1}.`, fix)),
    ];
  }
  if (!closest)
    return [`No fix was found${within}: nothing that was tried helps much without harm, so all of the above remains.`];
  return [
    `No full fix was found${within}. This comes closest, and leaves ${amountOf(closest.pixels)}:`,
    ...fixLines('-', closest),
    '',
    'What remains:',
    ...causeLines(remains, advice),
  ];
}

function viewLines(advice: Advice): string[] {
  const { pixels, views, causes, noHelp, lookAlikes } = advice;
  const covered = `${counted(pixels.covered, 'covered pixel')}${views.length > 1 ? ` in ${views.length} views` : ''}`;
  const clipping = advice.clipping ? [advice.clipping.sentence] : [];
  if (pixels.covered === 0)
    return ['Nothing is in view, so there is nothing to judge. Check the camera and its planes.', ...clipping];
  if (pixels.atRisk === 0) {
    return [
      `No z-fighting: none of ${covered} fights or is at risk.`,
      ...clipping,
      '',
      'If you still see stripes or flicker, match the camera and --engine to yours, then look for these:',
      ...lookAlikes.map(({ name, sentence }) => `  - ${name}: ${sentence}`),
    ];
  }
  return [
    `${amountOf(pixels)}, of ${covered}.`,
    ...clipping,
    '',
    'Why:',
    ...causeLines(causes, advice),
    '',
    ...remedyLines(advice),
    ...(noHelp.length > 0
      ? ['', 'Will not fix it:', ...noHelp.map(({ title, reason }) => `  - ${title}: ${reason}.`)]
      : []),
    ...(advice.complete ? [] : ['', 'The search stopped at its budget, so there may be other fixes.']),
  ];
}

function overlapLines({ count, spots, command }: Overlaps): string[] {
  return [
    `${counted(count, 'spot')} of overlap ${count === 1 ? 'is' : 'are'} plain to see, and no depth setting cures that.`,
    ...spots.map((spot) => `  ${spot.fault}. ${describeSpot(spot)}`),
    `To mend the model: ${command}`,
    '',
  ];
}

/** Advice as the command prints it. */
export function summarizeAdvice(advice: Advice): string[] {
  const [verdict, ...rest] = viewLines(advice);
  return advice.overlaps ? [...overlapLines(advice.overlaps), `In its views: ${verdict}`, ...rest] : [verdict, ...rest];
}
