// Every length that decides what is an overlap, and how bad.

import { ZFightError } from '../errors.js';
import { offer, show } from '../scene/fault.js';

/** Metres in each unit. */
export const UNITS = { m: 1, dm: 0.1, cm: 0.01, mm: 0.001, km: 1000, in: 0.0254, ft: 0.3048, yd: 0.9144 };
export type Unit = keyof typeof UNITS;

export interface OverlapOptions {
  /** What one unit of the model's coordinates is. `m` by default. */
  unit?: Unit;
  /** In metres: faces this near each other overlap. Left out, it follows from the model's size and precision. */
  gap?: number;
  /** Counts what can only be seen from under the model as `outside`. */
  fromBelow?: boolean;
}

export const OVERLAP_KEYS = ['unit', 'gap', 'fromBelow'] as const;

/** In metres. Nobody looks at a whole level at once. */
const LARGEST_SIZE = 10;
/** A gap under the first share of the size fights in a view of the whole. A grid may have opened one of the second. */
const TOLERANCE = { ofSize: 1e-5, ofGrid: 0.25 };
/** In metres. Nobody stands in a shallower space. */
const ROOM_DEPTH = 0.5;

/** A model's measures, in its own units. */
export interface Scale {
  /** Metres in one unit. */
  metres: number;
  diagonal: number;
  /** The diagonal, up to `LARGEST_SIZE`. */
  size: number;
  /** The `gap` option. */
  gap?: number;
  roomDepth: number;
  /** The least area and width of an unlike part that is plain to see. */
  plainArea: number;
  plainWidth: number;
}

export function checkOverlapOptions({ unit, gap, fromBelow }: OverlapOptions): void {
  if (unit !== undefined && !Object.hasOwn(UNITS, unit)) {
    throw new ZFightError(`unknown unit ${show(unit)}. ${offer(String(unit), Object.keys(UNITS))}`);
  }
  if (gap !== undefined && !(Number.isFinite(gap) && gap >= 0)) {
    throw new ZFightError(`gap must be a length in metres, from 0 up, not ${show(gap)}.`);
  }
  if (fromBelow !== undefined && typeof fromBelow !== 'boolean') {
    throw new ZFightError(`fromBelow must be true or false, not ${show(fromBelow)}.`);
  }
}

export function scaleOf(diagonal: number, { unit = 'm', gap }: OverlapOptions): Scale {
  const metres = UNITS[unit];
  const size = Math.min(diagonal, LARGEST_SIZE / metres);
  return {
    metres,
    diagonal,
    size,
    gap: gap === undefined ? undefined : gap / metres,
    roomDepth: ROOM_DEPTH / metres,
    plainArea: (size / 100) * (size / 100),
    plainWidth: size / 1000,
  };
}

/** How near two faces must be to overlap, from the float32 rounding and the quantisation grid of a mesh. */
export function toleranceOf({ size, gap }: Scale, rounding: number, grid: number): number {
  return Math.max(rounding, gap ?? Math.max(TOLERANCE.ofSize * size, TOLERANCE.ofGrid * grid));
}
