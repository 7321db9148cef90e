import { createScanner, type ParseError, parse } from 'jsonc-parser';
import { attempt } from '../errors.js';
import { nearestWord } from '../scene/suggest.js';

/** Keys of a scene file that other kinds of JSON have too. */
const COMMON_KEYS = ['$schema', 'version', 'description', 'size', 'background', 'path', 'ignore'];
const TELLING_KEYS = ['camera', 'cameras', 'depth', 'expect'];

/** The outermost keys, up to "objects". Tokens are enough, so text that is damaged still has its keys. */
function topKeys(text: string): string[] {
  const scanner = createScanner(text, true);
  const keys: string[] = [];
  let depth = 0;
  let previous = '';
  for (scanner.scan(); scanner.getTokenOffset() < text.length && keys.at(-1) !== 'objects'; scanner.scan()) {
    const first = text[scanner.getTokenOffset()];
    if (first === '{' || first === '[') depth++;
    else if (first === '}' || first === ']') depth--;
    else if (first === ':' && depth <= 1) keys.push(previous.replace(/['‘’“”]/g, ''));
    previous = scanner.getTokenValue();
  }
  return keys;
}

function isWellFormed(text: string): boolean {
  const errors: ParseError[] = [];
  // The parser throws at text that is nested too deep to follow.
  const value = attempt(() => parse(text, errors, { allowTrailingComma: true }));
  return value !== undefined && errors.length === 0;
}

/**
 * Whether JSON text is something else than a scene: a package.json, a baseline, a report. In doubt it is a scene,
 * so that a damaged one is an error, and does not drop out of the check.
 */
export function isPlainlyNotAScene(text: string): boolean {
  const keys = topKeys(text);
  if (keys.includes('objects')) return false;
  const foreign = keys.filter((key) => !COMMON_KEYS.includes(key) && !TELLING_KEYS.includes(key));
  const tells = (key: string): boolean =>
    TELLING_KEYS.includes(key) || (key.length <= 'objects'.length + 1 && nearestWord(key, ['objects']) !== undefined);
  if (keys.some(tells)) return foreign.length > 1;
  return foreign.length > 0 ? /^\s*[{[/]/.test(text) : isWellFormed(text);
}

/** Whether JSON that is passed over has marks of a scene all the same, so that the user should hear of it. */
export function resemblesAScene(text: string): boolean {
  return (
    topKeys(text).some((key) => TELLING_KEYS.includes(key)) ||
    /"shape"\s*:\s*"(plane|box|sphere|cylinder|terrain)"/.test(text)
  );
}
