import { cached } from '../cached.js';
import { tanDegrees } from '../geometry/math.js';
import { addScaled, cross, dot, scaled, unit, usableUp, type Vec3 } from '../geometry/vector.js';
import type { Mesh } from './model.js';
import type { Camera, SceneObject, Stage } from './stage.js';

/** From the right, the front and above. No two parts are equal, so the edges of a box do not line up. */
export const THREE_QUARTER: Vec3 = [0.6, 0.45, 0.8];

/** The share of the picture's width or height that the scene spans. */
const FILL = 0.92;
/** The least gap before the eye, as a share of the view's depth. With the planes' margins, far / near stays under 18. */
const CLEARANCE = 0.1;

/** Room before and behind the scene, so that rounding clips none of it. */
const MARGIN = { near: 0.8, far: 1.2 };
/** Vertical, in degrees. */
export const DEFAULT_FOV = 60;

export type Lens = Partial<Pick<Camera, 'fov' | 'height' | 'up'>>;

/** The least and the most of some measure over all vertices. */
type Extent = [least: number, most: number];

/** The vertices that triangles use, without the repeats of a welded mesh. `positions` may hold others too. */
const drawnVertices = cached(({ positions, indices }: Mesh): Uint32Array => {
  const total = positions.length / 3;
  if (indices.length <= total) return indices;
  const used = new Uint8Array(total);
  for (let corner = 0; corner < indices.length; corner++) used[indices[corner]] = 1;
  const vertices = new Uint32Array(total);
  let count = 0;
  for (let vertex = 0; vertex < total; vertex++) if (used[vertex]) vertices[count++] = vertex;
  return vertices.subarray(0, count);
});

/** How far the drawn vertices reach along each of some directions. */
function extentsAlong(objects: readonly SceneObject[], directions: Vec3[]): Extent[] {
  return directions.map(([x, y, z]) => {
    let least = Infinity;
    let most = -Infinity;
    for (const { mesh, matrix: m } of objects) {
      const { positions } = mesh;
      const vertices = drawnVertices(mesh);
      const a = x * m[0] + y * m[1] + z * m[2];
      const b = x * m[4] + y * m[5] + z * m[6];
      const c = x * m[8] + y * m[9] + z * m[10];
      const d = x * m[12] + y * m[13] + z * m[14];
      for (let next = 0; next < vertices.length; next++) {
        const at = 3 * vertices[next];
        const along = a * positions[at] + b * positions[at + 1] + c * positions[at + 2] + d;
        if (along < least) least = along;
        if (along > most) most = along;
      }
    }
    return least <= most ? [least, most] : [0, 0];
  });
}

/** Two digits move a value by 5% at most, well within the margins that the planes are given. */
const rounded = (value: number): number => Number(value.toPrecision(2));

/** A camera on the side `from` that shows every triangle as large as fits, with its planes close around them. */
export function frameCamera(
  stage: Pick<Stage, 'objects' | 'size'>,
  from: Vec3 = THREE_QUARTER,
  lens: Lens = {},
): Camera {
  const { fov = DEFAULT_FOV, height } = lens;
  const forward = scaled(unit(from), -1);
  const up = usableUp(forward, lens.up ?? [0, 1, 0]);
  const right = unit(cross(forward, up));
  const top = cross(right, forward);
  const slopeY = height === undefined ? FILL * tanDegrees(fov / 2) : 0;
  const slopeX = (slopeY * stage.size[0]) / stage.size[1];

  // Push each side plane of the view against the scene. Opposite planes then meet where the eye may stand.
  const normals = [
    addScaled(right, forward, slopeX),
    addScaled(right, forward, -slopeX),
    addScaled(top, forward, slopeY),
    addScaled(top, forward, -slopeY),
  ];
  const [[nearest, farthest], [left], [, rightmost], [bottom], [, topmost]] = extentsAlong(stage.objects, [
    forward,
    ...normals,
  ]);
  const touching =
    height === undefined
      ? Math.min((left - rightmost) / (2 * slopeX), (bottom - topmost) / (2 * slopeY))
      : nearest - Math.max(rightmost - left, topmost - bottom);
  // The eye keeps clear of a pointed scene, and of one that is a single point.
  const reach = farthest - Math.min(touching, nearest);
  const scale = Math.max(Math.abs(left), Math.abs(bottom), Math.abs(nearest));
  const eye = Math.min(touching, nearest - (reach > 1e-12 * scale ? CLEARANCE * reach : Math.max(1, 1e-6 * scale)));

  const centre = addScaled(scaled(right, (left + rightmost) / 2), top, (bottom + topmost) / 2);
  const position = addScaled(centre, forward, eye);
  const target = addScaled(centre, forward, (nearest + farthest) / 2);
  const distance = (along: number): number => along - dot(position, forward);
  const planes = { near: rounded(MARGIN.near * distance(nearest)), far: rounded(MARGIN.far * distance(farthest)) };
  return { position, target, up, fov, ...(height === undefined ? {} : { height }), ...planes, fade: 0 };
}
