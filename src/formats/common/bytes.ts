/** Deflate cannot shrink data by more. */
export const BEST_DEFLATE_RATIO = 1032;
/** Far fewer than an engine takes as the arguments of one call. */
const UNITS_A_CALL = 8192;

export const bytesOf = (view: ArrayBufferView): Uint8Array =>
  new Uint8Array(view.buffer, view.byteOffset, view.byteLength);

export const dataViewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** A text with one character for each code unit. */
export function charactersOf(units: Uint8Array | Uint16Array): string {
  let text = '';
  for (let at = 0; at < units.length; at += UNITS_A_CALL)
    text += Reflect.apply(String.fromCharCode, undefined, units.subarray(at, at + UNITS_A_CALL));
  return text;
}
