import { FLOAT32_EPSILON, length3 } from '../../geometry/math.js';
import { someNeighbour } from '../../scene/neighbours.js';
import { largestOf } from '../raster/placement.js';
import { Surface } from '../raster/surface.js';
import type { View } from '../raster/view.js';
import { areParallel } from './relations.js';

/** In pixels. Far from the origin, rounding alone is wide enough to excuse an overlap that anyone can see. */
const WIDEST_MEETING = 1 / 16;

/** Whether all corners of a triangle lie at least so far along a direction from a corner of another. */
function reaches(
  { eye }: Surface,
  other: Surface,
  corner: number,
  x: number,
  y: number,
  z: number,
  least: number,
): boolean {
  const base = x * other.eye[corner] + y * other.eye[corner + 1] + z * other.eye[corner + 2] + least;
  for (let at = 0; at < 9; at += 3) if (x * eye[at] + y * eye[at + 1] + z * eye[at + 2] < base) return false;
  return true;
}

/** Whether `b` lies beyond one of the edges of `a`, or over it by no more than `width`. */
function isBeyondEdge(a: Surface, b: Surface, width: number): boolean {
  const { eye, normalX, normalY, normalZ } = a;
  for (let from = 0; from < 9; from += 3) {
    const to = from < 6 ? from + 3 : 0;
    const alongX = eye[to] - eye[from];
    const alongY = eye[to + 1] - eye[from + 1];
    const alongZ = eye[to + 2] - eye[from + 2];
    const x = alongY * normalZ - alongZ * normalY;
    const y = alongZ * normalX - alongX * normalZ;
    const z = alongX * normalY - alongY * normalX;
    const out = a.isFront ? 1 : -1;
    if (reaches(b, a, from, out * x, out * y, out * z, -width * length3(x, y, z))) return true;
  }
  return false;
}

function touchesPlane(a: Surface, { eye }: Surface, width: number): boolean {
  for (let at = 0; at < 9; at += 3) {
    const height =
      a.normalX * (eye[at] - a.eye[0]) + a.normalY * (eye[at + 1] - a.eye[1]) + a.normalZ * (eye[at + 2] - a.eye[2]);
    if (Math.abs(height) <= width) return true;
  }
  return false;
}

const areApart = (a: Surface, b: Surface, width: number): boolean =>
  isBeyondEdge(a, b, width) || isBeyondEdge(b, a, width);

const neighbour = new Surface();

/** Whether the next triangle of one face's mesh overlaps the other. Two overlapping sheets can have an edge in common. */
function goesOnOver(view: View, a: Surface, b: Surface, width: number): boolean {
  return someNeighbour(a.draw.placement.state.mesh, a.local, (triangle) => {
    if (a.draw.index === b.draw.index && triangle === b.local) return false;
    neighbour.setUp(view, a.draw, triangle);
    return neighbour.isFront === a.isFront && areParallel(neighbour, b) && !areApart(neighbour, b, width);
  });
}

/** How far float32 could have moved a face in its file: in its mesh, and by its node's position. */
function roundingOf({ draw: { placement } }: Surface): number {
  const m = placement.localToWorld;
  return placement.coplanarTolerance + FLOAT32_EPSILON * largestOf(m[12], m[13], m[14]);
}

/** Whether two faces in one plane only meet, as at a T-junction. Snapping can still let both cover a pixel. */
export function onlyMeet(view: View, a: Surface, b: Surface): boolean {
  if (!areParallel(a, b)) return false;
  const pixel = view.rayStepX * (view.orthographic ? 1 : Math.min(a.farthest, b.farthest));
  const width = Math.min(roundingOf(a) + roundingOf(b), WIDEST_MEETING * pixel);
  if (!touchesPlane(a, b, width) && !touchesPlane(b, a, width)) return false;
  return areApart(a, b, width) && !goesOnOver(view, a, b, width) && !goesOnOver(view, b, a, width);
}
