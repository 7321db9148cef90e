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
