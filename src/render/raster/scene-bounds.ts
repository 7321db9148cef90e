import type { SceneBounds } from '../../depth/strategy.js';
import { FLOAT32_EPSILON } from '../../geometry/math.js';
import type { Stage } from '../../scene/stage.js';
import { clipTriangle, newPolygon } from './clip.js';
import type { ClipVolume } from './job.js';
import { tableOf } from './objects.js';
import { type Placement, placeAll } from './placement.js';
import { outcodeOf } from './transform.js';
import type { View } from './view.js';

const polygon = newPolygon();

function widenByObject(bounds: SceneBounds, { state, localToEye: m }: Placement, view: View, volume: ClipVolume): void {
  const { positions, indices } = state.mesh;
  for (let first = 0; first < indices.length; first += 3) {
    let outsideAll = -1;
    let outsideAny = 0;
    for (let corner = 0; corner < 3; corner++) {
      const x = positions[3 * indices[first + corner]];
      const y = positions[3 * indices[first + corner] + 1];
      const z = positions[3 * indices[first + corner] + 2];
      polygon[4 * corner] = view.zoomX * (m[0] * x + m[4] * y + m[8] * z + m[12]);
      polygon[4 * corner + 1] = view.zoomY * (m[1] * x + m[5] * y + m[9] * z + m[13]);
      polygon[4 * corner + 3] = -(m[2] * x + m[6] * y + m[10] * z + m[14]);
      const outcode = outcodeOf(volume, polygon, 4 * corner);
      outsideAll &= outcode;
      outsideAny |= outcode;
    }
    if (outsideAll !== 0) continue;
    const corners = outsideAny === 0 ? 3 : clipTriangle(volume, polygon);
    for (let corner = 0; corner < corners; corner++) {
      bounds.nearest = Math.min(bounds.nearest, polygon[4 * corner + 3]);
      bounds.farthest = Math.max(bounds.farthest, polygon[4 * corner + 3]);
    }
  }
}

/** The distances spanned by the geometry inside the view's side planes and beyond the camera's near plane. */
export function sceneBounds(
  stage: Stage,
  view: View,
  placements: Iterable<Placement> = placeAll(tableOf(stage.objects), view, stage.depth.transform),
): SceneBounds | undefined {
  const { near } = stage.camera;
  const volume = { orthographic: view.orthographic, near, far: Infinity, openFar: false, guardX: 1, guardY: 1 };
  const bounds = { nearest: Infinity, farthest: -Infinity, distanceError: 0, depthError: 0 };
  let size = 0;
  for (const placement of placements) {
    if (!placement.inView || placement.farthest < near) continue;
    size = Math.max(size, placement.coordinateSize);
    const within = placement.nearest >= bounds.nearest && placement.farthest <= bounds.farthest;
    if (!within) widenByObject(bounds, placement, view, volume);
  }
  if (bounds.nearest > bounds.farthest) return undefined;
  if (stage.depth.arithmetic === 'float32') {
    // A row of a matrix times a vertex rounds seven times, by half a unit of the largest term at most.
    bounds.distanceError = 4 * FLOAT32_EPSILON * size;
    if (!view.orthographic) bounds.depthError = bounds.distanceError / bounds.farthest;
  }
  return bounds;
}
