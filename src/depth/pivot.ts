import { tanDegrees } from '../geometry/math.js';

/** From the centre of the near plane to its corner, for a near plane at distance 1. */
function halfDiagonal(fov: number, aspect: number): number {
  return tanDegrees(fov / 2) * Math.sqrt(1 + aspect * aspect);
}

/** The largest near plane that fits in a collision sphere when it passes through the centre. The eye is that far back. */
export function pivotNear(radius: number, fov: number, aspect: number): number {
  return radius / halfDiagonal(fov, aspect);
}

/** The largest near plane that fits in a collision sphere with the eye at its centre. */
export function eyeCentredNear(radius: number, fov: number, aspect: number): number {
  const diagonal = halfDiagonal(fov, aspect);
  return radius / Math.sqrt(1 + diagonal * diagonal);
}
