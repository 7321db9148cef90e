import type { Vec3 } from '../geometry/vector.js';

/** The sRGB bytes of "#rgb" or "#rrggbb". */
export function bytesOfHex(hex: string): Vec3 {
  const value = Number.parseInt(hex.length === 4 ? hex.slice(1).replace(/./g, '$&$&') : hex.slice(1), 16);
  return [value >> 16, (value >> 8) & 0xff, value & 0xff];
}
