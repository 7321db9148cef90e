import { sumOf } from '../../lists.js';

/** Deflate cannot shrink data by more. */
export const BEST_DEFLATE_RATIO = 1032;
/** Far fewer than an engine takes as the arguments of one call. */
const UNITS_A_CALL = 8192;

export const bytesOf = (view: ArrayBufferView): Uint8Array =>
  new Uint8Array(view.buffer, view.byteOffset, view.byteLength);

export const dataViewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export function joined(parts: readonly ArrayBufferView[]): Uint8Array {
  const bytes = new Uint8Array(sumOf(parts, (part) => part.byteLength));
  let at = 0;
  for (const part of parts) {
    bytes.set(bytesOf(part), at);
    at += part.byteLength;
  }
  return bytes;
}

/** A text with one character for each code unit. */
export function charactersOf(units: Uint8Array | Uint16Array): string {
  let text = '';
  for (let at = 0; at < units.length; at += UNITS_A_CALL)
    text += Reflect.apply(String.fromCharCode, undefined, units.subarray(at, at + UNITS_A_CALL));
  return text;
}

/** One byte for each character. */
export function bytesOfCharacters(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}
