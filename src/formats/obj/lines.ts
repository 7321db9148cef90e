// Where an OBJ's statements lie in its text. Lines are counted from 0 here.

import { NumberList } from '../common/number-list.js';
import type { Source } from '../common/source.js';
import { statementsOf, wordsOf } from '../common/statements.js';
import { openText, type TextFile } from '../common/text-file.js';

export const VERTEX_KEYWORDS = ['v', 'vt', 'vn'];
const REFERRING = new Set(['f', 'fo', 'l', 'p', 'curv', 'surf']);
const BYTE_ORDER_MARK = /^(\xef\xbb\xbf|\ufeff)?/;

export interface ObjLines extends TextFile {
  /** Where each line starts, and then where the text ends. */
  starts: Uint32Array;
  /** For each of `VERTEX_KEYWORDS`, the lines of its statements. */
  vertices: Uint32Array[];
  /** The lines of the statements that name vertices. */
  referring: Uint32Array;
  /** The lines of the `s` statements, and the group that each begins. */
  smoothing: { lines: number[]; groups: string[] };
}

/** How many numbers of a rising list are less than a value. */
export function countBelow(sorted: ArrayLike<number>, value: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function linesOf(source: Source, bytes: Uint8Array): ObjLines {
  const file = openText(bytes);
  const [starts, referring, ...vertices] = Array.from({ length: 5 }, () => new NumberList(Uint32Array));
  starts.push(BYTE_ORDER_MARK.exec(file.text)?.[0].length ?? 0);
  for (const lineEnd = /\r\r?\n|\r|\n/g; lineEnd.test(file.text); ) starts.push(lineEnd.lastIndex);
  starts.push(file.text.length);
  const smoothing: ObjLines['smoothing'] = { lines: [], groups: [] };
  for (const statement of statementsOf(source, bytes)) {
    const [keyword, line] = [statement.keyword, statement.line - 1];
    if (REFERRING.has(keyword)) referring.push(line);
    else if (VERTEX_KEYWORDS.includes(keyword)) vertices[VERTEX_KEYWORDS.indexOf(keyword)].push(line);
    else if (keyword === 's') {
      smoothing.lines.push(line);
      smoothing.groups.push(wordsOf(statement)[0] ?? 'off');
    }
  }
  const lists = { starts: starts.toArray(), referring: referring.toArray() };
  return { ...file, ...lists, vertices: vertices.map((own) => own.toArray()), smoothing };
}

/** Where the statement that begins on a line ends. A backslash carries it on, past any lines of comment. */
export function endOf({ text, starts }: ObjLines, line: number): number {
  const goesOn = (at: number): boolean => {
    const own = text.slice(starts[at], starts[at + 1]).trim();
    return own.endsWith('\\') || (at > line && own.startsWith('#'));
  };
  let last = line;
  while (last + 2 < starts.length && goesOn(last)) last++;
  return starts[last + 1];
}

/** The words of the statement that begins on a line, after its keyword. */
export function wordsAt(lines: ObjLines, line: number): string[] {
  const text = lines.text.slice(lines.starts[line], endOf(lines, line));
  return (
    text
      .replace(/#.*/g, '')
      .match(/[!-[\]-~]+/g)
      ?.slice(1) ?? []
  );
}
