import type { ClipVolume } from './job.js';
import * as PAST from './outcodes.js';

/** Each of six planes adds a vertex to a convex polygon; the rest is room for rounding to bend it. */
const MAX_VERTICES = 16;

/** Room for a polygon of clip-space vertices, four numbers each. */
export function newPolygon(): Float64Array {
  return new Float64Array(4 * MAX_VERTICES);
}

const spare = newPolygon();

/** How far inside a plane a vertex is. */
function clearance(volume: ClipVolume, plane: number, polygon: Float64Array, at: number): number {
  const distance = polygon[at + 3];
  if (plane === PAST.NEAR) return distance - volume.near;
  if (plane === PAST.FAR) return volume.far - distance;
  const w = volume.orthographic ? 1 : distance;
  if (plane === PAST.LEFT) return volume.guardX * w + polygon[at];
  if (plane === PAST.RIGHT) return volume.guardX * w - polygon[at];
  return plane === PAST.BOTTOM ? volume.guardY * w + polygon[at + 1] : volume.guardY * w - polygon[at + 1];
}

function clipToPlane(volume: ClipVolume, plane: number, polygon: Float64Array, count: number): number {
  let kept = 0;
  for (let corner = 0; corner < count && kept < MAX_VERTICES - 1; corner++) {
    const a = 4 * corner;
    const b = 4 * ((corner + 1) % count);
    const clearA = clearance(volume, plane, polygon, a);
    const clearB = clearance(volume, plane, polygon, b);
    if (clearA >= 0) {
      for (let part = 0; part < 4; part++) spare[4 * kept + part] = polygon[a + part];
      kept++;
    }
    if (!((clearA > 0 && clearB < 0) || (clearA < 0 && clearB > 0))) continue;
    // This form is the same whichever way the edge runs and whichever side is kept, so
    // neighbouring triangles, and neighbouring passes, get the same point.
    const weightA = Math.abs(clearB);
    const weightB = Math.abs(clearA);
    for (let part = 0; part < 4; part++) {
      spare[4 * kept + part] = (weightA * polygon[a + part] + weightB * polygon[b + part]) / (weightA + weightB);
    }
    if (plane === PAST.NEAR) spare[4 * kept + 3] = volume.near;
    if (plane === PAST.FAR) spare[4 * kept + 3] = volume.far;
    kept++;
  }
  for (let at = 0; at < 4 * kept; at++) polygon[at] = spare[at];
  return kept;
}

/** Clips the triangle at the start of `polygon` in place (Sutherland-Hodgman), and returns its new vertex count. */
export function clipTriangle(volume: ClipVolume, polygon: Float64Array): number {
  for (let at = 0; at < 12; at++) if (!Number.isFinite(polygon[at])) return 0;
  let count = 3;
  for (let plane = PAST.NEAR; plane <= PAST.TOP && count >= 3; plane <<= 1) {
    count = clipToPlane(volume, plane, polygon, count);
  }
  return count >= 3 ? count : 0;
}
