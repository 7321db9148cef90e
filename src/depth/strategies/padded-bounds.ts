import { toDigits } from '../../words.js';
import type { Pass, Span } from '../strategy.js';
import { thickened } from './auto-bounds.js';
import { defineStrategy } from './define.js';

/** Each plane moved out by a share of the span, even where that takes near behind the eye. */
export function paddedPlanes(span: Span, padding: number): Pass {
  const { nearest, farthest } = thickened(span);
  const pad = (farthest - nearest) * padding;
  return { near: nearest - pad, far: farthest + pad };
}

/** The obvious way to fit the planes. In a deep scene its padding alone eats most of the buffer. */
export const paddedBounds = defineStrategy({
  name: 'padded-bounds',
  defaults: { padding: 0.001 },
  check: ({ padding }) => (padding >= 0 ? undefined : `"padding" must be at least 0, but is ${padding}`),
  passes(context, { padding }) {
    const bounds = context.bounds();
    if (!bounds) return [{ near: context.near, far: context.far }];
    const { near, far } = paddedPlanes(bounds, padding);
    if (near > 0 || context.orthographic) return [{ near, far }];
    context.warn(
      `Padding puts the near plane at ${toDigits(near, 4)}, behind the eye, so the camera's own ` +
        `${context.near} is used. "auto-bounds" has no such limit.`,
    );
    return [{ near: context.near, far }];
  },
});
