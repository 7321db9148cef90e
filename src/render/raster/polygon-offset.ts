// Both kernels import this file, so it holds only what TypeScript and AssemblyScript read alike.

/**
 * The depth that polygon offset adds, where `unit` is one code and `slope` the steepest change of depth over a pixel.
 * By Direct3D's rule, a `limit` other than 0 clamps it on its own side of zero.
 */
export function offsetDepth(factor: number, units: number, limit: number, slope: number, unit: number): number {
  const offset = units * unit + factor * slope;
  return limit > 0 ? Math.min(offset, limit) : limit < 0 ? Math.max(offset, limit) : offset;
}
