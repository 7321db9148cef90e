// Bytes 0x80 to 0x9F of Windows-1252. Node 20's TextDecoder reads them as Latin-1 control codes instead.
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const SNIFFED_BYTES = 1024;

type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be';

/** Without a byte-order mark, UTF-16 shows by the zero half of each ASCII character. */
export function sniffEncoding(bytes: Uint8Array): Encoding {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const pairs = Math.min(bytes.length, SNIFFED_BYTES) >> 1;
  let lead = 0;
  for (let pair = 0; pair < pairs; pair++) lead += Number(bytes[2 * pair + 1] === 0) - Number(bytes[2 * pair] === 0);
  if (Math.abs(lead) <= pairs / 16) return 'utf-8';
  return lead > 0 ? 'utf-16le' : 'utf-16be';
}

function countReplacements(bytes: Uint8Array): number {
  let count = 0;
  for (let at = bytes.indexOf(0xef); at >= 0; at = bytes.indexOf(0xef, at + 1))
    if (bytes[at + 1] === 0xbf && bytes[at + 2] === 0xbd) count++;
  return count;
}

/** Text, and how it was got from bytes that are not all Unicode: with U+FFFD for each fault, or as Windows-1252. */
export interface Decoded {
  text: string;
  repair?: 'replaced' | 'guessed';
}

/** UTF-8, unless its faults outnumber its accents: one stray byte must not garble every name in a file. */
function decodeBytewise(bytes: Uint8Array): Decoded {
  const text = new TextDecoder().decode(bytes);
  if (!text.includes('\ufffd')) return { text };
  // The file's own replacement characters are no faults.
  let faults = -countReplacements(bytes);
  let accents = -faults;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === 0xfffd) faults++;
    else if (code > 127) accents++;
  }
  if (faults === 0) return { text };
  if (faults <= accents || (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf)) {
    return { text, repair: 'replaced' };
  }
  const guess = new TextDecoder('windows-1252')
    .decode(bytes)
    .replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252[char.charCodeAt(0) - 0x80]);
  return { text: guess, repair: 'guessed' };
}

export function decode(bytes: Uint8Array, encoding = sniffEncoding(bytes)): Decoded {
  const { text, repair }: Decoded =
    encoding === 'utf-8' ? decodeBytewise(bytes) : { text: new TextDecoder(encoding).decode(bytes) };
  // A CRLF file that went through a second text-mode write ends its lines in CR CR LF.
  return { text: text.includes('\r') ? text.replace(/\r\r?\n|\r/g, '\n') : text, repair };
}

/** The text of a file in UTF-8, UTF-16 or Windows-1252, with no byte-order mark and `\n` for every line end. */
export function decodeText(bytes: Uint8Array): string {
  return decode(bytes).text;
}

const PIECE_BYTES = 1 << 22;

/** The same text in pieces that end where lines do, since a file may be longer than the longest string. */
export function* decodeTextInPieces(bytes: Uint8Array): Generator<Decoded> {
  const encoding = sniffEncoding(bytes);
  const width = encoding === 'utf-8' ? 1 : 2;
  const low = encoding === 'utf-16be' ? 1 : 0;
  const unitAt = (at: number): number => (width === 1 ? bytes[at] : bytes[at + low] | (bytes[at + 1 - low] << 8));
  const endsLine = (at: number): boolean =>
    unitAt(at) === 10 || (unitAt(at) === 13 && unitAt(at + width) !== 10 && unitAt(at + width) !== 13);
  for (let start = 0; start < bytes.length; ) {
    const longest = Math.min(start + 16 * PIECE_BYTES, bytes.length);
    let end = start + PIECE_BYTES;
    while (end < longest && !endsLine(end - width)) end += width;
    // A line longer still is broken between two words.
    while (end < Math.min(longest + PIECE_BYTES, bytes.length) && unitAt(end - width) > 32) end += width;
    yield decode(bytes.subarray(start, end), encoding);
    start = end;
  }
}
