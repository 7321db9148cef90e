import { joinedBytes } from '../../lists.js';
import { charactersOf } from './bytes.js';
import { sniffEncoding } from './text.js';

/** A text file with a character for each of its code units, so that whatever is not edited comes back as the same bytes. */
export interface TextFile {
  text: string;
  lineEnd: string;
  /** Any other characters than the file's own must be ASCII. */
  encode(text: string): Uint8Array;
}

export function openText(bytes: Uint8Array): TextFile {
  const encoding = sniffEncoding(bytes);
  const width = encoding === 'utf-8' ? 1 : 2;
  const low = encoding === 'utf-16be' ? 1 : 0;
  const units =
    width === 1
      ? bytes
      : new Uint16Array(bytes.length >> 1).map((_, at) => bytes[2 * at + low] | (bytes[2 * at + 1 - low] << 8));
  const text = charactersOf(units);
  return {
    text,
    lineEnd: /\r\r?\n|\r|\n/.exec(text)?.[0] ?? '\n',
    encode(edited) {
      const encoded = new Uint8Array(width * edited.length);
      for (let at = 0; at < edited.length; at++) {
        encoded[width * at + low] = edited.charCodeAt(at);
        if (width === 2) encoded[2 * at + 1 - low] = edited.charCodeAt(at) >> 8;
      }
      return encoded;
    },
  };
}

/** Text that takes the place of a stretch of a file's. */
export type Splice = [from: number, to: number, text: string];

/** So many characters are encoded at a time, so that no second string as long as the file is made. */
const BATCH = 1 << 16;

/** The file with some splices made, which come in order. */
export function spliced({ text, encode }: TextFile, splices: Iterable<Splice>): Uint8Array {
  const pieces: Uint8Array[] = [];
  let [batch, reached] = ['', 0];
  for (const [from, to, own] of splices) {
    batch += text.slice(reached, from) + own;
    reached = to;
    if (batch.length < BATCH) continue;
    pieces.push(encode(batch));
    batch = '';
  }
  return joinedBytes([...pieces, encode(batch + text.slice(reached))]);
}
