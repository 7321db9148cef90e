import { clamp, pow } from '../geometry/math.js';
import type { Vec3 } from '../geometry/vector.js';

/** An sRGB value from 0 to 1, as linear light. */
export function srgbToLinear(value: number): number {
  return value <= 0.04045 ? value / 12.92 : pow((value + 0.055) / 1.055, 2.4);
}

/** Linear light, as an sRGB value from 0 to 1. */
export function linearToSrgb(value: number): number {
  return value <= 0.0031308 ? value * 12.92 : 1.055 * pow(value, 1 / 2.4) - 0.055;
}

/** Linear light for each sRGB byte. */
export const LINEAR_OF_BYTE: Float64Array = Float64Array.from({ length: 256 }, (_, byte) => srgbToLinear(byte / 255));

// Indexed by the square root of linear light, which spreads the dark bytes out enough for every one to round-trip.
const TABLE_STEPS = 2047;
const BYTE_OF_ROOT = new Uint8Array(TABLE_STEPS + 1);
for (let byte = 1; byte < 256; byte++) {
  BYTE_OF_ROOT.fill(byte, Math.ceil(TABLE_STEPS * Math.sqrt(srgbToLinear((byte - 0.5) / 255))));
}

/** The sRGB byte for linear light. */
export function byteOfLinear(value: number): number {
  return BYTE_OF_ROOT[(Math.sqrt(clamp(value, 0, 1)) * TABLE_STEPS + 0.5) | 0];
}

/** The sRGB bytes of "#rgb" or "#rrggbb". */
export function bytesOfHex(hex: string): Vec3 {
  const value = Number.parseInt(hex.length === 4 ? hex.slice(1).replace(/./g, '$&$&') : hex.slice(1), 16);
  return [value >> 16, (value >> 8) & 0xff, value & 0xff];
}

export const linearOfHex = (hex: string): Vec3 => bytesOfHex(hex).map((byte) => LINEAR_OF_BYTE[byte]) as Vec3;

export const hexOfBytes = (bytes: readonly number[]): string =>
  `#${bytes.map((byte) => byte.toString(16).padStart(2, '0')).join('')}`;
