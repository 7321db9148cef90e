import { ZFightError } from '../../errors.js';
import { powerOfTwo } from '../../geometry/math.js';
import { codeSpacing } from '../format.js';
import type { Pass, SceneBounds, Span, StrategyContext } from '../strategy.js';
import { defineStrategy } from './define.js';

/** More than the arithmetic can move a depth, or a distance as a share of itself, in one projection. */
const ROUNDING = { float32: 8 * powerOfTwo(-24), float64: powerOfTwo(-44) };
/** The two margins together take at most half of the buffer. */
const LARGEST_MARGIN = 0.25;
/** A span thinner than this share of its distance is flat: a wall seen face-on. */
const FLAT = 1e-6;
const FLAT_PADDING = 1e-3;

/** The span, given some thickness if it has none, since the planes cannot coincide. */
export function thickened({ nearest, farthest }: Span): Span {
  const size = Math.max(Math.abs(nearest), Math.abs(farthest)) || 1;
  if (farthest - nearest > size * FLAT) return { nearest, farthest };
  return { nearest: nearest - size * FLAT_PADDING, farthest: farthest + size * FLAT_PADDING };
}

function marginOf({ format, arithmetic }: StrategyContext, bounds: SceneBounds, clicks: number): number {
  // A float buffer's codes are widest apart just under 1.
  const margin = clicks * codeSpacing(format, 0.5);
  if (margin > LARGEST_MARGIN) {
    throw new ZFightError(`${clicks} clicks at each end would take over half of a ${format.name} buffer; use fewer`);
  }
  return Math.max(margin, Math.min(ROUNDING[arithmetic] + bounds.depthError, LARGEST_MARGIN));
}

/** The scene's `distanceError` is its largest object's. Each object's span allows for its own, which may be far less. */
function nearestAfterRounding({ objects, near }: StrategyContext, limit: number): number {
  const least = objects.reduce((low, span) => (span.farthest < near ? low : Math.min(low, span.nearest)), Infinity);
  return least < Infinity ? Math.max(least, limit) : limit;
}

/** Planes that put the nearest geometry at depth `margin` and the farthest at 1 - `margin`, or farther in. */
function fittedPass(context: StrategyContext, bounds: SceneBounds, margin: number): Pass {
  const { nearest, farthest } = thickened(bounds);
  const rounding = ROUNDING[context.arithmetic];
  const rounded = nearestAfterRounding(context, nearest - bounds.distanceError);
  // What rounding pushes before the camera's own near plane is clipped under any strategy.
  const safeNear = Math.max(Math.min(rounded, nearest - Math.abs(nearest) * rounding), context.near);
  const safeFar = farthest + Math.max(bounds.distanceError, Math.abs(farthest) * rounding);

  if (context.orthographic) {
    const near = Math.min(nearest - (margin * (farthest - nearest)) / (1 - 2 * margin), safeNear);
    return { near, far: Math.max(near + (farthest - near) / (1 - margin), safeFar) };
  }
  const exactNear = (nearest * farthest * (2 * margin - 1)) / (margin * (nearest + farthest) - farthest);
  const near = Math.min(exactNear, safeNear);
  // Depth is linear in 1 / distance, where a far plane passes through infinity as a mere change of sign.
  const inverseFar = (1 / farthest - margin / near) / (1 - margin);
  return { near, far: 1 / Math.min(inverseFar, 1 / safeFar) };
}

/** Planes fitted to what is in view, a few codes ("clicks") clear of it (Steve Hollasch, 1996). */
export const autoBounds = defineStrategy({
  name: 'auto-bounds',
  defaults: { clicks: 1.5 },
  check: ({ clicks }) => (clicks > 0 ? undefined : `"clicks" must be above 0, but is ${clicks}`),
  passes(context, { clicks }) {
    const bounds = context.bounds();
    if (!bounds) return [{ near: context.near, far: context.far }];
    return [fittedPass(context, bounds, marginOf(context, bounds, clicks))];
  },
});
