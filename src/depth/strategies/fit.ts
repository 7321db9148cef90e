import { ZFightError } from '../../errors.js';
import type { StrategyContext } from '../strategy.js';

const FAR_MARGIN = 0.01;

/** The context with its planes drawn in to the bounding spheres in view, as CesiumJS does each frame. */
export function withFittedPlanes(context: StrategyContext): StrategyContext {
  const span = context.spheres?.();
  if (!span) return context;
  const near = Math.max(span.nearest, context.near);
  const far = Math.min(span.farthest + FAR_MARGIN * Math.abs(span.farthest), context.far);
  return Math.fround(near) < Math.fround(far) ? { ...context, near, far } : context;
}

/**
 * The far plane, for a strategy that cannot reach infinity. A power of ten well behind every object stands in for an
 * infinite one, so that it seldom changes as the camera moves.
 */
export function finiteFar({ near, far, objects, warn }: StrategyContext): number {
  if (far < Infinity) return far;
  if (objects.length === 0) throw new ZFightError('it needs a finite far plane; set "far" to a distance');
  const reach = 2 * objects.reduce((most, object) => Math.max(most, object.farthest), near);
  let standIn = 1;
  while (standIn < reach) standIn *= 10;
  warn(`This strategy needs a finite far plane, so ${standIn} stands in for infinity. Set "far" to choose another.`);
  return standIn;
}
