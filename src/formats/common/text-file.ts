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

/** Each with its own line end, where the importers count one. */
export const linesOf = (text: string): string[] => text.match(/[^\r\n]*(?:\r\r?\n|\r|\n)|[^\r\n]+/g) ?? [];

/** Thirteen digits drop the noise of float64, and keep a micrometre at map coordinates. */
export const numberText = (value: number): string => String(Number(value.toPrecision(13)) + 0);
