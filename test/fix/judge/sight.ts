// What an eye sees along a ray, and where an eye can be.

import { attributesAt, type Face, type Hit, type Part, type Ray, type Surface } from './surface.js';
import { CENTRE } from './trial.js';
import { along, anyDirection, dot, mix, seeded, subtract, type Vector } from './vectors.js';

export interface Sight {
  /** The see-through faces that are clearly in front. */
  veils: Hit[];
  /** The first opaque face. */
  stop?: Hit;
  /** That face, and all that are too close to it for the file to say which is in front. */
  tied: Hit[];
}

export const facesEye = ({ face }: Hit, { direction }: Ray) => dot(face.normal, direction) < 0;

/** How far a point is behind the plane that a ray met. */
export const depthBehind = (hit: Hit, ray: Ray, point: Vector) =>
  dot(subtract(point, hit.point), hit.face.normal) * (facesEye(hit, ray) ? -1 : 1);

/** With `culling`, the back of a face is drawn only if its material says so. Without, every back is. */
export function sightOf(
  surface: Surface,
  ray: Ray,
  culling: boolean,
  tie: (face: Face) => number,
  widestTie: number,
): Sight {
  const covers = new Map<Hit, number>();
  const hits = surface.hits(ray, (hit) => {
    const { paint } = hit.face.part;
    covers.set(hit, culling && !paint.doubleSided && !facesEye(hit, ray) ? 0 : paint.coverAt(attributesAt(hit)));
    return covers.get(hit) < 1 ? Infinity : hit.distance + widestTie / Math.abs(dot(hit.face.normal, ray.direction));
  });
  const drawn = hits.filter((hit) => covers.get(hit) > 0);
  const stop = drawn.find((hit) => covers.get(hit) >= 1);
  if (!stop) return { veils: drawn, tied: [] };
  const tied = drawn.filter(
    (hit) => Math.abs(depthBehind(stop, ray, hit.point)) <= Math.max(tie(stop.face), tie(hit.face)),
  );
  return { veils: drawn.filter((hit) => hit.distance < stop.distance && !tied.includes(hit)), stop, tied };
}

const backings = new WeakMap<Face, Map<Part, boolean>>();

/** Whether a part lies back to back with a face at each of its corners. */
function isBacked(surface: Surface, face: Face, part: Part, tolerance: number): boolean {
  const known = backings.get(face) ?? backings.set(face, new Map()).get(face);
  if (!known.has(part)) {
    const points = face.corners.map((corner) => along(corner, subtract(mix(face.corners, CENTRE), corner), 0.01));
    const isBack = (hit: Hit) => hit.face.part === part && areOpposed(hit.face, face);
    known.set(
      part,
      points.every((point) => surface.within(point, tolerance).some(isBack)),
    );
  }
  return known.get(part);
}

const areOpposed = (a: Face, b: Face) => dot(a.normal, b.normal) < -0.999;

/** Whether two faces are the two sides of one sheet: back to back, and neither reaches beyond the other's part. */
export const areSides = (surface: Surface, a: Face, b: Face, tolerance: number) =>
  areOpposed(a, b) && isBacked(surface, a, b.part, tolerance) && isBacked(surface, b, a.part, tolerance);

const ROOM_DEPTH = 0.5;
const random = seeded(1);
const AROUND = Array.from({ length: 48 }, () => anyDirection(random));

/** Whether a point is outside the model or in a room, and not in a solid or a crevice. */
export function isOpenSpace(surface: Surface, origin: Vector): boolean {
  let [escapes, balanced, deep] = [0, 0, 0];
  for (const ray of AROUND.map((direction) => ({ origin, direction }))) {
    const hits = surface.hits(ray);
    if (hits.length === 0) escapes++;
    if (2 * hits.filter((hit) => facesEye(hit, ray)).length >= hits.length) balanced++;
    if (hits.length > 0 && hits[0].distance >= ROOM_DEPTH && facesEye(hits[0], ray)) deep++;
  }
  return escapes > 0 || (balanced > AROUND.length / 2 && deep >= AROUND.length / 4);
}
