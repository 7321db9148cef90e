import { log } from '../geometry/math.js';

/**
 * Depth as a function of the distance along the view axis, rising from 0 to 1.
 * The two kinds given as data run in the SIMD kernel and on threads. A function runs in the TypeScript kernel.
 */
export type Curve =
  /** scale * log(gain * distance + shift) */
  | { kind: 'log'; gain: number; shift: number; scale: number }
  /** gain * distance + shift */
  | { kind: 'linear'; gain: number; shift: number }
  | ((distance: number) => number);

/** Shaders hold the logarithm's argument above this, since a vertex may be behind the eye. */
const LEAST_LOG_ARGUMENT = 1e-6;

export function curveDepth(curve: Curve, distance: number): number {
  if (typeof curve === 'function') return curve(distance);
  const argument = curve.gain * distance + curve.shift;
  return curve.kind === 'linear' ? argument : curve.scale * log(Math.max(argument, LEAST_LOG_ARGUMENT));
}
