// Spots in an artist's words.

import { groupBy } from '../lists.js';
import { objectLabel } from '../render/report/summary.js';
import { counted, measure, thousands } from '../words.js';
import type { Scan } from './scan.js';
import { roughPlace, type Spot } from './spot.js';

const FAULTS_SHOWN = 8;
/** Of lesser faults, so many are told where there is no plain one. */
const LESSER_SHOWN = 3;
const FACES_SHOWN = 4;
const SEEN_WORDS = { outside: 'from outside', inside: 'indoors', underneath: 'only from under the model' };

export function lengthWords(metres: number): string {
  if (metres >= 1) return `${measure(metres)} m`;
  return metres >= 0.1 ? `${measure(100 * metres)} cm` : `${measure(1000 * metres)} mm`;
}

export function areaWords(squareMetres: number): string {
  if (squareMetres >= 0.1) return `${measure(squareMetres)} m²`;
  return squareMetres >= 1e-4 ? `${measure(1e4 * squareMetres)} cm²` : `${measure(1e6 * squareMetres, 2)} mm²`;
}

export function pairWords({ objects, origins }: Pick<Spot, 'objects' | 'origins'>): string {
  // A material with no name of its own, or one that both share, helps nobody to find a face.
  const helps = (material = ''): boolean =>
    origins[0].material !== origins[1].material && !/^material\d+$/.test(material);
  const [first, second] = origins.map(({ path, material }, side) =>
    objectLabel(objects[side], { path, ...(helps(material) && { material }) }),
  );
  return `${first} and ${objects[0] === objects[1] ? 'itself' : second}`;
}

/** Who, how large and where. */
export function describeSpot(spot: Spot): string {
  const { area, unlikeArea, grade, seen } = spot;
  const part = unlikeArea > 0 && unlikeArea < 0.9 * area ? `, of which ${areaWords(unlikeArea)} differs` : '';
  const how = grade === 'plain' ? '' : grade === 'alike' ? ', looking alike' : ', slight';
  return `${pairWords(spot)}: ${areaWords(area)}${part}${how}, seen ${SEEN_WORDS[seen]}, at ${roughPlace(spot).join(', ')}`;
}

export function causeLines({ cause, grid }: Spot): string[] {
  return [
    cause === 'duplicate' && 'One is a duplicate of the other.',
    cause === 'back-to-back' && 'The faces are back to back, and a double-sided material draws both.',
    grid !== undefined &&
      cause !== 'duplicate' &&
      `The mesh is quantised, and its ${lengthWords(grid)} grid can have closed a gap.`,
  ].filter((line) => line !== false);
}

function facesLine({ objects, faces }: Spot, noun: string): string {
  const list = (numbers: number[]): string =>
    numbers.slice(0, FACES_SHOWN).join(', ') +
    (numbers.length > FACES_SHOWN ? ` and ${thousands(numbers.length - FACES_SHOWN)} more` : '');
  const [first, second] = faces.map((numbers) => `${noun}${numbers.length > 1 ? 's' : ''} ${list(numbers)}`);
  return objects[0] === objects[1]
    ? `${first} over ${second}`
    : `${first} of ${objects[0]}; ${second} of ${objects[1]}`;
}

/** The spots of each fault that the text lists and the picture numbers, worst first. */
export function listedFaults<Item>(items: readonly Item[], spotOf: (item: Item) => Spot): Item[][] {
  const graded = (grade: Spot['grade']): Item[] => items.filter((item) => spotOf(item).grade === grade);
  const plain = graded('plain');
  const [worst, most] = plain.length > 0 ? [plain, FAULTS_SHOWN] : [graded('slight'), LESSER_SHOWN];
  return [...groupBy(worst, (item) => spotOf(item).fault).values()].slice(0, most);
}

/** A fault by its worst spot, and how often it comes again. */
export function describeFault(spot: Spot, repeats: number): string {
  return describeSpot(spot) + (repeats > 0 ? `; ${counted(repeats, 'more time')} in copies of the mesh` : '');
}

function restLine(rest: readonly Spot[], buriedArea: number, more: string): string[] {
  const count = (test: (spot: Spot) => boolean, noun: string, tail: string): string | false => {
    const { length } = rest.filter(test);
    return length > 0 && `${counted(length, noun)}${tail}`;
  };
  const parts = [
    count(({ grade }) => grade === 'plain', 'more plain spot', ''),
    count(({ grade, seen }) => grade === 'slight' && seen !== 'underneath', `${more}slight spot`, ''),
    count(({ grade, seen }) => grade === 'slight' && seen === 'underneath', `${more}spot`, ' under the model'),
    count(({ grade }) => grade === 'alike', `${more}spot`, ' where the faces look alike'),
  ].filter(Boolean);
  const sentences = [
    parts.length > 0 && `Not listed: ${parts.join(', ')}. --json has them all.`,
    buriedArea > 0 && `${areaWords(buriedArea)} of overlap is buried, where nobody sees it.`,
  ];
  return sentences.filter((line) => line !== false);
}

/** A verdict, the worst faults, and a count of the rest. `faceNoun` is what the file's face numbers count. */
export function summarizeScan({ spots, triangles, buriedArea }: Scan, faceNoun: (spot: Spot) => string): string[] {
  const plain = spots.filter(({ grade }) => grade === 'plain');
  const listed = listedFaults(spots, (spot) => spot);
  const among = `among ${counted(triangles, 'triangle')}`;
  const verdict =
    plain.length > 0
      ? `${counted(plain.length, 'spot')} of overlap ${plain.length === 1 ? 'is' : 'are'} plain to see, ${among}.`
      : `no overlap ${spots.length > 0 ? 'is plain to see' : 'can be seen'}, ${among}.`;
  const told = new Set(listed.map(([{ fault }]) => fault));
  return [
    verdict,
    ...listed.flatMap((fault) => {
      const number = `  ${fault[0].fault}. `;
      const details = [facesLine(fault[0], faceNoun(fault[0])), ...causeLines(fault[0])];
      return [
        number + describeFault(fault[0], fault.length - 1),
        ...details.map((line) => ' '.repeat(number.length) + line),
      ];
    }),
    ...restLine(
      spots.filter(({ fault }) => !told.has(fault)),
      buriedArea,
      plain.length === 0 && listed.length > 0 ? 'more ' : '',
    ),
  ];
}
