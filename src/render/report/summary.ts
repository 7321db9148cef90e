import type { DepthSettings } from '../../scene/stage.js';
import { counted, measure, thousands } from '../../words.js';
import type { CountName, ObjectOrigin, Pair, Report } from './report.js';

/** So many are numbered, in the text and in the marked picture. */
export const PAIRS_SHOWN = 5;

/** A name, with the end of its node path and its material where they add to it. `--json` has the whole path. */
export function objectLabel(name: string, { path = '', material = '' }: ObjectOrigin = {}): string {
  const nodes = path.split('/').slice(-2);
  const details = [
    ...(nodes.every((node) => name.includes(node)) ? [] : [nodes.join('/')]),
    ...(name.includes(material) ? [] : [`material ${material}`]),
  ];
  return details.length === 0 ? name : `${name} (${details.join(', ')})`;
}

export const countLabel = (name: CountName): string => (name === 'atRisk' ? 'at risk' : name);

export function pairAmount({ fighting, atRisk }: Pair): string {
  return fighting > 0 ? `${thousands(fighting)} fighting` : `${thousands(atRisk)} at risk`;
}

/** One line on a pair: who, how many pixels, why and where. */
export function describePair(pair: Pair): string {
  const front = objectLabel(pair.front, pair.frontOrigin);
  const back = pair.front === pair.back ? 'itself' : objectLabel(pair.back, pair.backOrigin);
  const apart = pair.cause === 'coplanar' ? '' : `, ${measure(pair.gap)} apart`;
  return `${front} and ${back}: ${pairAmount(pair)}, ${pair.cause}${apart} at distance ${measure(pair.distance)}, pixel ${pair.at.join(' ')}`;
}

export function describeSetup({ size, planes, triangles }: Report, { format, strategy }: DepthSettings): string {
  const far = planes.far === 'infinity' ? planes.far : measure(planes.far, 4);
  return `${size.join('x')}, ${counted(triangles, 'triangle')}, ${format} ${strategy.name}, near ${measure(planes.near, 4)}, far ${far}`;
}

function verdictOf({ pixels, causes }: Report): string {
  const covered = counted(pixels.covered, 'covered pixel');
  if (pixels.covered === 0) return 'Nothing is in view.';
  if (pixels.atRisk === 0) return `No z-fighting: none of ${covered} fights or is at risk.`;
  if (pixels.fighting === 0) return `None of ${covered} fights here, but ${thousands(pixels.atRisk)} could on a GPU.`;
  const why = Object.entries(causes).filter(([, count]) => count > 0);
  return `${thousands(pixels.fighting)} of ${covered} fight: ${why.map(([cause, count]) => `${thousands(count)} ${cause}`).join(', ')}.`;
}

/** A report in a few lines: the verdict, the other counts and the worst pairs. */
export function summarize(report: Report): string[] {
  const { pixels, pairs } = report;
  const others = (['wrong', 'atRisk', 'visible', 'seam', 'clipped'] as const).map(
    (name) => `${countLabel(name)} ${thousands(pixels[name])}`,
  );
  const hidden = pairs.length - PAIRS_SHOWN;
  return [
    verdictOf(report),
    `  ${others.join(', ')}`,
    ...pairs.slice(0, PAIRS_SHOWN).map((pair, index) => `  ${index + 1}. ${describePair(pair)}`),
    ...(hidden > 0 ? [`  and ${counted(hidden, 'more pair')}, which --json lists`] : []),
  ];
}
