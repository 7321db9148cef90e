// The `v`, `vt` and `vn` lines that an edit adds.

import { remembered } from '../../cached.js';
import { clamp } from '../../geometry/math.js';
import type { Vec3 } from '../../geometry/vector.js';
import { groupBy, sumOf } from '../../lists.js';
import { linearToSrgb, srgbToLinear } from '../../scene/color.js';
import type { Splice } from '../common/text-file.js';
import { countBelow, endOf, type ObjLines, VERTEX_KEYWORDS, wordsAt } from './lines.js';
import { mrgbAt, mrgbSplice } from './mrgb.js';

/** An OBJ's text, and how it states colours. */
export interface ObjText {
  lines: ObjLines;
  /** The value that stands for a full channel on a `v` line. */
  full: number;
  mrgb?: Uint32Array;
}

/** Thirteen digits drop the noise of float64, and keep a micrometre at map coordinates. */
const numberText = (value: number, digits = 13): string => String(Number(value.toPrecision(digits)) + 0);

const mixed = (values: number[], weights: Vec3): number => sumOf([0, 1, 2], (at) => weights[at] * values[at]);

/** Readers blend colours as linear light. */
function mixedColor(values: number[], weights: Vec3, full: number): number {
  const light = values.map((value) => srgbToLinear(value / full));
  const value = full * linearToSrgb(clamp(mixed(light, weights), 0, Math.max(...light, 1)));
  return full === 1 ? value : Math.round(value);
}

/**
 * The lines of one kind. Faces name vertices by counting lines, and most readers need a vertex before its face. So a
 * new one follows the last old one before the first face that needs it, and later ones get higher numbers.
 */
export class AddedLines {
  private readonly text: ObjText;
  private readonly kind: number;
  private readonly known = new Map<string, number>();
  private readonly added: { statement: string; face: number; color: number[] }[] = [];
  /** For each, how many old ones come before it. */
  private readonly counts: number[] = [];

  /** `kind` is a place in `VERTEX_KEYWORDS`. */
  constructor(text: ObjText, kind: number) {
    [this.text, this.kind] = [text, kind];
  }

  /** Whether any comes before an old one. */
  get shiftsOld(): boolean {
    return this.counts[0] < this.text.lines.vertices[this.kind].length;
  }

  /** How many old ones come before a line. */
  countBefore(line: number): number {
    return countBelow(this.text.lines.vertices[this.kind], line);
  }

  /** The number of an old one, after the edit. */
  renumbered(number: number): number {
    return number + countBelow(this.counts, number);
  }

  /** Whatever follows the coordinates, such as a colour or a third texture coordinate, blended from three lines. */
  private restOf(coordinates: number, numbers: number[], weights: Vec3): string[] {
    const { lines, full } = this.text;
    const rests = numbers.map((number) => wordsAt(lines, lines.vertices[this.kind][number - 1]).slice(coordinates));
    const nearest = rests[weights.indexOf(Math.max(...weights))];
    return nearest.map((word, at) => {
      const values = rests.map((rest) => Number(rest[at] ?? word));
      if (weights.includes(1) || values.every((value) => value === values[0]) || values.some(Number.isNaN)) return word;
      const isColor = this.kind === 0 && nearest.length >= 3 && at < 3;
      return numberText(isColor ? mixedColor(values, weights, full) : mixed(values, weights), 7);
    });
  }

  private mrgbOf(numbers: number[], weights: Vec3): number[] {
    const { lines, mrgb } = this.text;
    if (!mrgb || this.kind > 0) return [];
    const colors = numbers.map((number) => mrgbAt(lines, mrgb[number - 1]));
    const [mask, ...channels] = [0, 1, 2, 3].map((at) => colors.map((color) => color[at]));
    return [clamp(Math.round(mixed(mask, weights)), 0, 255), ...channels.map((own) => mixedColor(own, weights, 255))];
  }

  /** The number of a line with these coordinates, which lies between three old ones. Faces must ask in their order. */
  numberOf(face: number, coordinates: number[], numbers: number[], weights: Vec3): number {
    const rest = this.restOf(coordinates.length, numbers, weights);
    const statement = [VERTEX_KEYWORDS[this.kind], ...coordinates.map((value) => numberText(value)), ...rest].join(' ');
    const color = this.mrgbOf(numbers, weights);
    return remembered(this.known, `${statement} ${color}`, () => {
      const count = this.countBefore(face);
      this.counts.push(count);
      return count + this.added.push({ statement, face, color });
    });
  }

  splices(): Splice[] {
    const { lines, mrgb } = this.text;
    return [...groupBy(this.added, (_, at) => this.counts[at])].flatMap(([count, own]): Splice[] => {
      const at = count > 0 ? endOf(lines, lines.vertices[this.kind][count - 1]) : lines.starts[own[0].face];
      const added: Splice = [at, at, own.map(({ statement }) => statement + lines.lineEnd).join('')];
      const colors =
        mrgb &&
        this.kind === 0 &&
        mrgbSplice(
          lines,
          mrgb,
          count,
          own.map(({ color }) => color),
        );
      return colors ? [added, colors] : [added];
    });
  }
}
