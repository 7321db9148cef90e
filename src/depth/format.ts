import { exponentOf, powerOfTwo } from '../geometry/math.js';
import type { FormatName } from '../scene/format-names.js';

export type DepthBuffer = Uint16Array | Uint32Array | Float32Array;

export interface DepthFormat {
  name: FormatName;
  bits: number;
  isFloat: boolean;
  /** The code of depth 1. A float32 buffer's codes are the depths themselves. */
  maxCode: number;
}

export function depthFormat(name: FormatName): DepthFormat {
  if (name === 'float32') return { name, bits: 32, isFloat: true, maxCode: 1 };
  const bits = Number(name.slice('uint'.length));
  return { name, bits, isFloat: false, maxCode: powerOfTwo(bits) - 1 };
}

/** What the buffer stores for a depth (Direct3D 11.3, 3.2.3.6). */
export function depthCode(format: DepthFormat, depth: number): number {
  const clamped = depth > 0 ? (depth < 1 ? depth : 1) : 0;
  return format.isFloat ? Math.fround(clamped) : Math.floor(clamped * format.maxCode + 0.5);
}

/** The difference in depth between neighbouring codes, at a depth. It is also one unit of polygon offset. */
export function codeSpacing(format: DepthFormat, depth: number): number {
  return format.isFloat ? powerOfTwo(Math.max(exponentOf(depth), -126) - 23) : 1 / format.maxCode;
}
