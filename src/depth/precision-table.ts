import { ZFightError } from '../errors.js';
import type { TableOptions } from './options.js';
import { checkedFormat, formulaContext, requireAbove } from './precision.js';
import { type DepthLayout, distanceAtShare, OPEN_RANGE, type Step, stepAt, stepCurve } from './step.js';
import { findStrategy, planPasses } from './strategies/index.js';

export interface PrecisionTable {
  /** The distance before which half of the depth range lies: in an integer buffer, half of the codes. */
  median: number;
  /** The distance before which 90% of it lies. */
  ninety: number;
  steps: Step[];
  warnings: string[];
}

function farOf({ far }: TableOptions): number {
  return far === 'infinity' ? Infinity : far;
}

function layoutOf(options: TableOptions, warnings: Set<string>): DepthLayout {
  const { near, strategy: stated = 'standard', clipRange, orthographic = false, plugins } = options;
  const far = farOf(options);
  const format = checkedFormat(options.format);
  requireAbove('near', near, orthographic ? -Infinity : 0);
  if (orthographic || far !== Infinity) requireAbove('far', far, near, `near (${near})`);
  const choice = typeof stated === 'string' ? { name: stated } : stated;
  const strategy = findStrategy(choice, plugins);
  const warn = (message: string): void => void warnings.add(message);
  const context = formulaContext({ near, far, format, orthographic, arithmetic: 'float32', warn });
  let passes = planPasses(strategy, choice, context);
  if (passes.some((pass) => pass.ranges)) {
    // Ranges belong to objects, so stand one on each plane.
    const objects = [near, Math.min(far, Number.MAX_VALUE / 2)].map((at) => ({ name: '', nearest: at, farthest: at }));
    passes = planPasses(strategy, choice, { ...context, objects });
  }
  return { passes, format, orthographic, clipRange };
}

function defaultDistances(near: number, far: number): number[] {
  const first = near > 0 ? near : far / OPEN_RANGE;
  const last = far < Infinity ? far : near * OPEN_RANGE;
  const powersOfTen = Array.from({ length: 61 }, (_, index) => Number(`1e${index - 30}`));
  const between = powersOfTen.filter((distance) => distance > first && distance <= last && distance < far);
  return far < Infinity ? [near, ...between, far] : [near, ...between];
}

export function precisionTable(options: TableOptions): PrecisionTable {
  const warnings = new Set<string>();
  const layout = layoutOf(options, warnings);
  const steps = (options.at ?? defaultDistances(options.near, farOf(options))).map((distance) => {
    const step = Number.isFinite(distance) ? stepAt(layout, distance) : undefined;
    if (step !== undefined) return { distance, step };
    throw new ZFightError(`distance ${distance} is clipped; ask for one from ${options.near} to ${options.far}`);
  });
  return { median: distanceAtShare(layout, 0.5), ninety: distanceAtShare(layout, 0.9), steps, warnings: [...warnings] };
}

export function precisionCurve(options: TableOptions): Step[] {
  const layout = layoutOf(options, new Set());
  const { near, at = [] } = options;
  const far = farOf(options);
  if (far <= 0) throw new ZFightError(`a log-log plot needs a far plane above 0, but it is ${far}`);
  const last = far < Infinity ? far : Math.max(near * OPEN_RANGE, ...at);
  return stepCurve(layout, near > 0 ? near : far / OPEN_RANGE, last);
}
