import { length3 } from '../geometry/math.js';
import { type Matrix, stretchOf, transformed } from '../geometry/transform.js';
import { lengthOf } from '../geometry/vector.js';
import { meshBox } from '../scene/extent.js';
import type { Stage } from '../scene/stage.js';
import type { Span } from './strategy.js';

/** From the world to eye space, and from eye x and y to clip x and y. */
export interface EyeTransform {
  worldToEye: Matrix;
  zoomX: number;
  zoomY: number;
  orthographic: boolean;
}

/** The distances spanned by the bounding spheres that reach inside the view's side planes and beyond its near plane. */
export function sphereSpan(
  { objects, camera }: Stage,
  { worldToEye, zoomX, zoomY, orthographic }: EyeTransform,
): Span | undefined {
  const beyondSide = (across: number, zoom: number, distance: number): number =>
    orthographic ? Math.abs(across) - 1 / zoom : (zoom * Math.abs(across) - distance) / length3(zoom, 1, 0);
  const span = { nearest: Infinity, farthest: -Infinity };
  for (const { mesh, matrix } of objects) {
    if (mesh.indices.length === 0) continue;
    const { centre, half } = meshBox(mesh);
    const radius = stretchOf(matrix) * lengthOf(half);
    const [x, y, z] = transformed(worldToEye, transformed(matrix, centre));
    if (Math.max(beyondSide(x, zoomX, -z), beyondSide(y, zoomY, -z), camera.near + z) > radius) continue;
    span.nearest = Math.min(span.nearest, -z - radius);
    span.farthest = Math.max(span.farthest, -z + radius);
  }
  return span.nearest <= span.farthest ? span : undefined;
}
