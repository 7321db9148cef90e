import { ZFightError } from '../errors.js';
import { nearestWord } from './suggest.js';

/** The way from the top of a scene file to one value, such as `['objects', 2, 'indices']`. */
export type KeyPath = readonly (string | number)[];

/** A fault at a key of a scene. Whoever knows where the scene came from adds the file and the line. */
export class SceneFault extends ZFightError {
  constructor(
    readonly path: KeyPath,
    problem: string,
    /** The other key, where two are at odds. */
    readonly against?: KeyPath,
  ) {
    super(problem, { where: formatKeyPath(path) });
  }
}

export function formatKeyPath(path: KeyPath): string {
  const steps = path.map((key) =>
    typeof key === 'string' && /^[a-z_$][\w$]*$/i.test(key) ? `.${key}` : `[${show(key)}]`,
  );
  return steps.join('').replace(/^\./, '');
}

/** A value from a file, short enough to stand in a message. */
export function show(value: unknown): string {
  if (Array.isArray(value)) return value.length === 0 ? 'an empty list' : `a list of ${value.length}`;
  if (typeof value === 'string') return JSON.stringify(value.length > 60 ? `${value.slice(0, 57)}...` : value);
  if (value === undefined) return 'nothing';
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

const MOST_LISTED = 24;

/** The remedy for a word that is not known: the nearest one, or else the choices. */
export function offer(word: string, known: readonly string[]): string {
  const nearest = nearestWord(word, known);
  if (nearest !== undefined) return `Did you mean ${show(nearest)}?`;
  const rest = known.length > MOST_LISTED ? `, or ${known.length - MOST_LISTED} more` : '';
  return `Use one of: ${known.slice(0, MOST_LISTED).join(', ')}${rest}.`;
}
