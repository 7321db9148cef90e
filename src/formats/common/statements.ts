import { checkCodePage } from './code-page.js';
import { fail, quote, type Source } from './source.js';
import { decodeTextInPieces } from './text.js';

/** One line of an OBJ, MTL or text STL file. */
export interface Statement {
  line: number;
  /** In lower case. */
  keyword: string;
  rest: string;
}

function statementOf(line: number, text: string): Statement {
  const gap = text.search(/\s/);
  if (gap < 0) return { line, keyword: text.toLowerCase(), rest: '' };
  return { line, keyword: text.slice(0, gap).toLowerCase(), rest: text.slice(gap + 1).trimStart() };
}

/** A file's statements, without blank and comment lines. A line that ends in a backslash goes on in the next. */
export function* statementsOf(source: Source, bytes: Uint8Array): Generator<Statement> {
  let line = 0;
  let firstLine = 0;
  let carried = '';
  for (const { text: piece, repair } of decodeTextInPieces(bytes)) {
    for (let start = 0; start < piece.length; ) {
      const found = piece.indexOf('\n', start);
      const end = found < 0 ? piece.length : found;
      const text = piece.slice(start, end).trim();
      start = end + 1;
      line++;
      if (!carried) firstLine = line;
      if (text.startsWith('#')) continue;
      if (repair) checkCodePage(source, textOf(statementOf(line, text)), repair);
      // In Shift JIS, GBK and Big5, a backslash can be the second byte of a character.
      if (text.endsWith('\\') && !(repair && text.charCodeAt(text.length - 2) > 127)) {
        carried += `${text.slice(0, -1)} `;
        continue;
      }
      const whole = carried ? (carried + text).trim() : text;
      carried = '';
      if (whole) yield statementOf(firstLine, whole);
    }
  }
  if (carried.trim()) yield statementOf(firstLine, carried.trim());
}

/** The words of a statement, up to a comment. Microsoft's C library prints `1.#INF`, which begins none. */
export function wordsOf({ rest }: Statement): string[] {
  const comment = rest.includes('#') ? rest.search(/#(?!IN[DF]|[QS]NAN)/) : -1;
  const text = comment < 0 ? rest : rest.slice(0, comment).trimEnd();
  return text ? text.split(/\s+/) : [];
}

/** The name or path that fills a statement. It may hold spaces, and a `#`, as in "Material #25". */
export function textOf({ rest }: Statement): string {
  const comment = rest.search(/(^|\s)#\s/);
  return (comment < 0 ? rest : rest.slice(0, comment).trimEnd()).replace(/^"([^"]*)"$/, '$1');
}

/** A word as a number. The spellings of infinity and not-a-number give NaN. */
export function numberOf(source: Source, line: number, word: string): number {
  const value = Number(word);
  if (!Number.isNaN(value)) return value;
  if (/^[+-]?(nan|inf|1\.#)/i.test(word)) return Number.NaN;
  const retyped = Number(word.replace(/^"(.+)"$/, '$1').replaceAll('\u2212', '-'));
  if (!Number.isNaN(retyped)) return retyped;
  const problem = /^"?[+-]?\d*,\d+(e[+-]?\d+)?"?$/i.test(word)
    ? `${quote(word)} has a decimal comma or a thousands separator. Export with a decimal point, as in 1.5.`
    : `expected a number, found ${quote(word)}. Write numbers as in -1.5 or 2e-3, with spaces between them.`;
  return fail(source, `line ${line}`, problem);
}
