// How a pass turned distances into depths.

import { exp } from '../geometry/math.js';
import type { DepthSettings } from '../scene/stage.js';
import { clipDepthAt, distanceAt, type PageLens } from './lens.js';
import type { RecordedDraw } from './protocol.js';

export interface Mapping {
  strategy: DepthSettings['strategy'];
  near: number;
  far: number;
  /** The distance of a value in the depth buffer. */
  distanceOf(depth: number): number;
}

/** log2 of the far plane plus 1, which each engine's logarithmic depth has in a uniform. */
function octavesOf({ numbers }: RecordedDraw): number | undefined {
  const half = numbers.logDepthBufFC ?? numbers.logarithmicDepthConstant;
  const octaves = half ? 2 / half[0] : 1 / numbers.czm_oneOverLog2FarDepthFromNearPlusOne?.[0];
  return octaves > 0 && octaves < 127 ? octaves : undefined;
}

export const isLogarithmic = (draw: RecordedDraw): boolean => draw.setsDepth && octavesOf(draw) !== undefined;

export function mappingOf(draws: readonly RecordedDraw[], lens: PageLens, direction: number): Mapping {
  const [{ zeroToOne, depthRange }] = draws;
  const low = zeroToOne ? 0 : -1;
  const ends = direction > 0 ? [low, 1] : [1, low];
  // A float32 matrix holds the far plane only roughly, so the engine's own word is taken where it gives that matrix.
  const stated = draws.find(({ planes }) => planes)?.planes;
  const [near, far] = ends.map((depth, end) =>
    stated && Math.abs(clipDepthAt(lens, stated[end]) - depth) < 1e-6 ? stated[end] : distanceAt(lens, depth),
  );
  const logarithmic = draws.filter(isLogarithmic);
  // In an orthographic view, the engines' shaders write the depth that they would have had anyway.
  if (lens.orthographic || 2 * logarithmic.length < draws.length) {
    const share = (depth: number): number => (depth - depthRange[0]) / (depthRange[1] - depthRange[0]);
    const distanceOf = (depth: number): number => distanceAt(lens, low + (1 - low) * share(depth));
    return { strategy: { name: direction > 0 ? 'standard' : 'reversed' }, near, far, distanceOf };
  }
  const [first] = logarithmic;
  const fromNear = 'czm_oneOverLog2FarDepthFromNearPlusOne' in first.numbers;
  const ownNear = first.numbers.czm_currentFrustum?.[0] ?? near;
  const distanceOf = (depth: number): number =>
    exp(Math.LN2 * depth * (octavesOf(first) as number)) - 1 + (fromNear ? ownNear : 0);
  return {
    strategy: { name: 'logarithmic', ...(fromNear && { fromNear }) },
    near: ownNear,
    far: distanceOf(1),
    distanceOf,
  };
}
