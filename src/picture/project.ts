import { transformed } from '../geometry/transform.js';
import { addScaled, subtract, type Vec3 } from '../geometry/vector.js';
import type { View } from '../render/raster/view.js';
import type { ScreenPoint } from './ring.js';

/** Whole numbers are the pixels' centres. */
function toScreen(view: View, [x, y, z]: Vec3): ScreenPoint {
  const distance = view.orthographic ? 1 : -z;
  return [(x / distance - view.rayX) / view.rayStepX, (y / distance - view.rayY) / view.rayStepY];
}

/** The pixel on which a point of the world falls, unless that is out of the picture. */
export function pixelOf(view: View, point: Vec3): ScreenPoint | undefined {
  const eye = transformed(view.worldToEye, point);
  const [x, y] = toScreen(view, eye).map(Math.round);
  return eye[2] < 0 && x >= 0 && x < view.width && y >= 0 && y < view.height ? [x, y] : undefined;
}

/** A polygon of the world on screen, without the part that is before the near plane. */
export function screenOutlineOf(view: View, polygon: readonly Vec3[], near: number): ScreenPoint[] {
  const corners = polygon.map((point) => transformed(view.worldToEye, point));
  const kept = corners.flatMap((from, index) => {
    const to = corners[(index + 1) % corners.length];
    const [fromDepth, toDepth] = [-from[2] - near, -to[2] - near];
    const crossing = addScaled(from, subtract(to, from), fromDepth / (fromDepth - toDepth));
    return [...(fromDepth >= 0 ? [from] : []), ...(fromDepth >= 0 !== toDepth >= 0 ? [crossing] : [])];
  });
  return kept.map((point) => toScreen(view, point));
}
