// Numbers and names as they appear in sentences.

/** 1234567 as "1,234,567", in every locale. */
export function thousands(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** A length or other measure, to three digits unless told. */
export function measure(value: number, digits = 3): string {
  if (!Number.isFinite(value)) return value < 0 ? '-infinity' : 'infinity';
  const rounded = toDigits(value, digits);
  return Number.isInteger(rounded) && Math.abs(rounded) < 1e15 ? thousands(rounded) : String(rounded);
}

/** "1 pixel", "2,000 pixels". */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${thousands(count)} ${count === 1 ? noun : plural}`;
}

export const pairOfNames = ([first, second]: readonly string[]): string =>
  `${first} and ${first === second ? 'itself' : second}`;

/** The first few lines, and a count of the rest. */
export function someOf(lines: readonly string[], most: number, noun: string): string[] {
  return [
    ...lines.slice(0, most),
    ...(lines.length > most ? [`and ${counted(lines.length - most, `more ${noun}`)}`] : []),
  ];
}

/** From red round the colour circle, in steps of 30 degrees. */
const HUES = 'red orange yellow green green green cyan blue blue purple magenta pink'.split(' ');

/** The everyday word for a colour of sRGB bytes. */
export function colorName([red, green, blue]: readonly number[]): string {
  const [most, least] = [Math.max(red, green, blue), Math.min(red, green, blue)];
  const chroma = most - least;
  if (chroma < 0.15 * most + 8) return most < 50 ? 'black' : most > 215 ? 'white' : 'grey';
  const sixths =
    most === red
      ? (green - blue) / chroma + 6
      : most === green
        ? (blue - red) / chroma + 2
        : (red - green) / chroma + 4;
  const hue = HUES[Math.round(2 * sixths) % 12];
  return hue === 'orange' && most < 170 ? 'brown' : hue;
}

/** Control and direction characters, which would let a file write on a terminal. */
const UNSAFE = /[\p{Cc}\p{Zl}\p{Zp}\u202a-\u202e\u2066-\u2069]/gu;

/** A name from a file, with each of them replaced. */
export function scrubbed(text: string): string {
  return text.replace(UNSAFE, '\ufffd');
}

/** Any text, with each of them as an escape. A line of JSON still parses to the same value. */
export function printable(text: string): string {
  return text.replace(UNSAFE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** A number rounded to so many significant digits. */
export const toDigits = (value: number, digits: number): number => Number(value.toPrecision(digits));

/** Nine digits are more than float32 holds, and keep float64 noise out of reports. */
export const tidy = (value: number): number => toDigits(value, 9);
