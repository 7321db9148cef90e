import { printParseErrorCode, visit } from 'jsonc-parser';
import { type KeyPath, show } from '../../scene/fault.js';
import { LIMITS } from '../../scene/limits.js';
import { errorAt } from './source.js';

const OPTIONS = { allowTrailingComma: true };

/** Both count from 1, and the column counts characters, as editors do. */
function lineAndColumn(text: string, offset: number): string {
  let line = 1;
  let column = 1;
  for (let at = 0; at < offset; at++) {
    const unit = text.charCodeAt(at);
    const isSecondHalf = unit >= 0xdc00 && unit <= 0xdfff;
    if (unit === 10) [line, column] = [line + 1, 1];
    else if (!isSecondHalf) column++;
  }
  return `line ${line}, column ${column}`;
}

const SYNTAX: Record<string, string> = {
  InvalidNumberFormat: 'this is not a number. Write it as 0.5, -2 or 1e-3.',
  UnexpectedEndOfNumber: 'this number is cut short. Write it as 0.5, -2 or 1e-3.',
  PropertyNameExpected: 'expected a key in double quotes. Add one, or remove the comma before.',
  ValueExpected: 'expected a value. Add one, or remove a spare comma.',
  ColonExpected: 'expected a colon after the key. Add it.',
  CommaExpected: 'expected a comma, or a closing bracket, before this. Add it.',
  CloseBraceExpected: 'expected a closing }. Add it.',
  CloseBracketExpected: 'expected a closing ]. Add it.',
  EndOfFileExpected: 'the scene has ended before this. Remove the rest, or a bracket that closes too soon.',
  UnexpectedEndOfComment: 'this comment never ends. Close it with */.',
  UnexpectedEndOfString: 'this text has no closing quote on its line. Add one.',
  InvalidCharacter: 'this text holds a tab or another control character. Remove it.',
};

function syntaxProblem(code: string, before: string, token: string, after: string): string {
  const decimal = /(-?\d+),$/.exec(before);
  const fraction = /^\d+/.exec(after);
  if (decimal && fraction && code === 'PropertyNameExpected') {
    return `${decimal[0]}${fraction[0]} has a decimal comma or a thousands separator. Write 0.5 for a half and 1000 for a thousand.`;
  }
  if (code === 'InvalidEscapeCharacter' || code === 'InvalidUnicode') {
    return 'a single backslash starts an escape in JSON. Write / between folders, or double each backslash.';
  }
  if (token === '' && code !== 'UnexpectedEndOfComment')
    return 'the file ends too soon. Is it cut short, or is a closing bracket missing?';
  if (/^\d/.test(token) && /(^|[^\d.])0$/.test(before))
    return 'a number has a leading 0. Remove it or, if a decimal comma stands before it, write a point as in 0.05.';
  if (code !== 'InvalidSymbol') return SYNTAX[code] ?? 'this is not JSON. Check the quotes, commas and brackets.';
  if (token.startsWith('```')) return 'found a Markdown code fence. Remove the lines that start with ```.';
  if (/^-?(NaN|Infinity)$/i.test(token))
    return `JSON has no ${token}. Give a number, or for a far plane "infinity" in quotes.`;
  if (/^['‘’“”„«»`]/.test(token)) return `found the quote ${token[0]}. Use straight double quotes: ".`;
  if (/^[\s\p{Cf}]/u.test(token)) {
    return `found the invisible character U+${token.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}. Replace it with a plain space.`;
  }
  if (/^[-+.\u2212]/.test(token)) return SYNTAX.InvalidNumberFormat;
  if (token.startsWith(';')) return 'found a semicolon. Put commas between values, and a point in a decimal number.';
  return `found ${show(token)}, which is not JSON. Put keys and text in double quotes, and start a comment with //.`;
}

/** The value of JSON text that may have comments and trailing commas. A key given twice is an error. */
export function parseJson(text: string, file: string): unknown {
  const fail = (offset: number, problem: string): never => {
    throw errorAt({ file, where: lineAndColumn(text, offset) }, problem);
  };
  const top: unknown[] = [];
  const open: (unknown[] | Record<string, unknown>)[] = [top];
  let key = '';
  // A list's numbers wait here. Pushed one by one, a million triangles would leave 100 MB of outgrown copies.
  let waiting = new Float64Array(64);
  let count = 0;
  const flush = (): void => {
    if (count === 0) return;
    const list = open[open.length - 1] as unknown[];
    const first = list.length;
    list.length += count;
    for (let at = 0; at < count; at++) list[first + at] = waiting[at];
    count = 0;
  };
  const add = (value: unknown): void => {
    const parent = open[open.length - 1];
    if (typeof value === 'number' && parent !== top && Array.isArray(parent)) {
      if (count === waiting.length) {
        const larger = new Float64Array(4 * count);
        larger.set(waiting);
        waiting = larger;
      }
      waiting[count++] = value;
      return;
    }
    flush();

    if (Array.isArray(parent)) parent.push(value);
    else parent[key] = value;
  };
  const begin = (container: unknown[] | Record<string, unknown>, offset: number): void => {
    if (open.length > LIMITS.nesting)
      fail(offset, `brackets nest over ${LIMITS.nesting} deep. A scene needs fewer than 10 levels.`);
    add(container);
    open.push(container);
  };
  visit(
    text,
    {
      // With no prototype, "__proto__" is a key like any other.
      onObjectBegin: (offset) => begin(Object.create(null), offset),
      onArrayBegin: (offset) => begin([], offset),
      onObjectEnd: () => open.pop(),
      onArrayEnd: () => {
        flush();
        open.pop();
      },
      onLiteralValue: add,
      onObjectProperty: (name, offset) => {
        if (name in open[open.length - 1]) fail(offset, `the key ${show(name)} is given twice. Remove one.`);
        key = name;
      },
      onError: (code, offset, length) => {
        const [before, after] = [text.slice(Math.max(offset - 40, 0), offset), text.slice(offset, offset + 40)];
        fail(offset, syntaxProblem(printParseErrorCode(code), before, text.slice(offset, offset + length), after));
      },
    },
    OPTIONS,
  );
  return top[0];
}

/**
 * The line and column of a value's key in valid text or, if the text leaves it out, of what would hold it.
 * It builds no tree, which for a large mesh would take many times the memory of the text.
 */
export function locateInJson(text: string, path: KeyPath): string {
  let best = { steps: -1, offset: 0 };
  const consider = (offset: number, here: KeyPath): void => {
    const steps = stepsShared(here, path);
    if (steps > best.steps) best = { steps, offset };
  };
  const onValue = (offset: number, pathHere: () => KeyPath): boolean => {
    const here = pathHere();
    consider(offset, here);
    return stepsShared(here, path) >= 0;
  };
  visit(
    text,
    {
      onObjectBegin: (offset, _length, _line, _column, pathHere) => onValue(offset, pathHere),
      onArrayBegin: (offset, _length, _line, _column, pathHere) => onValue(offset, pathHere),
      // The parser resumes after a skipped value only if it has these two.
      onObjectEnd: () => {},
      onArrayEnd: () => {},
      onLiteralValue: (_value, offset, _length, _line, _column, pathHere) => onValue(offset, pathHere),
      onObjectProperty: (key, offset, _length, _line, _column, pathHere) => consider(offset, [...pathHere(), key]),
    },
    OPTIONS,
  );
  return lineAndColumn(text, best.offset);
}

/** The length of `here` if `path` starts with it, or else -1. */
function stepsShared(here: KeyPath, path: KeyPath): number {
  return here.every((key, step) => key === path[step]) ? here.length : -1;
}
