// Every length that decides what is an overlap, and how bad.

import { UNITS } from '../options/kinds.js';
import { OVERLAP_OPTIONS, type OverlapOptions } from './options.js';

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

export function scaleOf(diagonal: number, { unit = OVERLAP_OPTIONS.unit.default, gap }: OverlapOptions): Scale {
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
