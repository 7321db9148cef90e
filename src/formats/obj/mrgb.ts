// ZBrush keeps vertex colours in comments: `#MRGB`, and then eight hex digits of mask, red, green and blue for each
// vertex. A block of such lines belongs to the vertices just before it, which is how Blender reads it.

import { groupBy, sumOf } from '../../lists.js';
import type { Splice } from '../common/text-file.js';
import { countBelow, endOf, type ObjLines } from './lines.js';

const DIGITS = 8;
/** ZBrush writes, and reads, no longer rows. */
const MOST_IN_A_ROW = 64;
const UNPAINTED = 'ffffffff';

/** For each vertex, where its digits start in the text, or 0. Undefined for a file without them. */
export function mrgbPlacesOf({ text, starts, vertices: [vertices] }: ObjLines): Uint32Array | undefined {
  const rows = Array.from(text.matchAll(/^([ \t]*#MRGB[ \t]+)([\da-f]+)/gim), ({ index, 1: start, 2: digits }) => ({
    at: index + start.length,
    count: Math.floor(digits.length / DIGITS),
  }));
  if (rows.length === 0) return undefined;
  const places = new Uint32Array(vertices.length);
  for (const [end, block] of groupBy(rows, ({ at }) => countBelow(vertices, countBelow(starts, at) - 1))) {
    let vertex = Math.max(end - sumOf(block, ({ count }) => count), 0);
    for (const { at, count } of block) for (let own = 0; own < count; own++) places[vertex++] = at + DIGITS * own;
  }
  return places;
}

/** The mask, red, green and blue at one of those places, as bytes. */
export function mrgbAt({ text }: ObjLines, place: number): number[] {
  const digits = place ? text.slice(place, place + DIGITS) : UNPAINTED;
  return [0, 2, 4, 6].map((at) => Number.parseInt(digits.slice(at, at + 2), 16));
}

/** Adds the colours of new vertices that follow the first `count` old ones. They join the block of the last of those. */
export function mrgbSplice(
  lines: ObjLines,
  places: Uint32Array,
  count: number,
  colors: number[][],
): Splice | undefined {
  const { text, lineEnd } = lines;
  const digits = colors.map((bytes) => bytes.map((byte) => byte.toString(16).padStart(2, '0')).join(''));
  const rows = Array.from(
    groupBy(digits, (_, at) => Math.floor(at / MOST_IN_A_ROW)).values(),
    (row) => `#MRGB ${row.join('')}`,
  ).join(lineEnd);
  if (places[count - 1]) {
    const end = places[count - 1] + DIGITS;
    return [end, end, lineEnd + rows + (/[\da-f]/i.test(text.charAt(end)) ? `${lineEnd}#MRGB ` : '')];
  }
  if (count === 0 || digits.every((own) => own === UNPAINTED)) return undefined;
  const end = endOf(lines, lines.vertices[0][count - 1]);
  return [end, end, rows + lineEnd];
}
