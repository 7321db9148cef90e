import { expect, test } from 'vitest';
import { decodeText, decodeTextInPieces } from '../../src/formats/common/text.js';

const TEXT = 'o Küche 厨房 🙂\nv 1 2 3\n';
const little = (text) => Buffer.from(text, 'utf16le');
const ENCODINGS = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with a mark': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16 LE': little,
  'UTF-16 LE with a mark': (text) => little(`\ufeff${text}`),
  'UTF-16 BE': (text) => little(text).swap16(),
  'UTF-16 BE with a mark': (text) => little(`\ufeff${text}`).swap16(),
};

test.each(Object.keys(ENCODINGS))('%s gives the same text under any line end', (name) => {
  for (const end of ['\n', '\r\n', '\r', '\r\r\n']) {
    expect(decodeText(ENCODINGS[name](TEXT.replaceAll('\n', end)))).toBe(TEXT);
  }
});

test('bytes that are not UTF-8 are Windows-1252, with its own signs from 0x80 to 0x9F', () => {
  const bytes = Uint8Array.of(0x80, 0x85, 0x8c, 0x93, 0x94, 0x96, 0x99, 0x9f, 0xe9);
  expect(decodeText(bytes)).toBe('\u20ac\u2026\u0152\u201c\u201d\u2013\u2122\u0178\u00e9');
});

test.each(['UTF-8', 'UTF-16 LE', 'UTF-16 BE with a mark'])('a long %s file comes in pieces of whole lines', (name) => {
  const text = TEXT.repeat(200_000);
  const pieces = [...decodeTextInPieces(ENCODINGS[name](text.replaceAll('\n', '\r\n')))].map((piece) => piece.text);
  expect(pieces.length).toBeGreaterThan(1);
  expect(pieces.every((piece) => piece.endsWith('\n'))).toBe(true);
  expect(pieces.join('') === text).toBe(true);
});

test('a stray byte in UTF-8 spoils only itself', () => {
  expect(decodeText(Buffer.concat([Buffer.from('Küche '), Buffer.of(0xa9)]))).toBe('Küche \ufffd');
});
