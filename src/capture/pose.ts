// Finds where the camera stood in the page's world, so that places and advice are in the page's own coordinates.

import { addScaled, cross, dot, lengthOf, scaled, unit, type Vec3 } from '../geometry/vector.js';
import { type PageLens, rowOf, squareTo } from './lens.js';
import type { RecordedDraw } from './protocol.js';

interface PagePose {
  position: Vec3;
  forward: Vec3;
  up: Vec3;
  /** The page's world is left-handed, and z is negated here. */
  isMirrored: boolean;
}

const VIEW = /(^|\.)(czm_|u_?|matrix_|camera)?view(_?mat(rix)?)?$/i;
const VIEW_PROJECTION = /(^|\.)(czm_|u_?|matrix_)?view_?proj(ection)?(_?mat(rix)?)?$/i;

/** `ahead` is the row that gives the distance, and `shifts` are the translations of the three rows. */
function poseOf([right, up, ahead]: Vec3[], shifts: number[]): PagePose | undefined {
  const volume = dot(right, cross(up, ahead));
  // A view that scales the world has no camera in the units that were captured.
  if (!volume || Math.abs(lengthOf(ahead) - 1) > 1e-3) return undefined;
  const columns = [cross(up, ahead), cross(ahead, right), cross(right, up)];
  const position = columns.reduce((sum, column, at) => addScaled(sum, column, -shifts[at] / volume), [0, 0, 0]);
  const isMirrored = volume > 0;
  const turned = ([x, y, z]: Vec3): Vec3 => [x + 0, y + 0, (isMirrored ? -z : z) + 0];
  return {
    position: turned(position),
    forward: turned(unit(ahead)),
    up: turned(unit(squareTo(up, ahead))),
    isMirrored,
  };
}

export function findPose(draws: readonly RecordedDraw[], lens: PageLens, direction: number): PagePose | undefined {
  const named = (pattern: RegExp): number[] | undefined =>
    draws.flatMap(({ matrices }) => Object.entries(matrices).filter(([name]) => pattern.test(name)))[0]?.[1];
  const view = draws.find((draw) => draw.view)?.view ?? named(VIEW);
  const both = named(VIEW_PROJECTION);
  const { projection } = lens;
  if (view && (projection || !both)) {
    const sign = !projection ? -1 : Math.sign(lens.orthographic ? direction * projection[10] : projection[11]);
    const ahead = scaled(rowOf(view, 2), sign);
    return poseOf([rowOf(view, 0), rowOf(view, 1), ahead], [view[12], view[13], sign * view[14]]);
  }
  if (!both) return undefined;
  const ahead = lens.orthographic ? scaled(rowOf(both, 2), 1 / lens.slope) : rowOf(both, 3);
  const shift = lens.orthographic ? (both[14] - lens.offset) / lens.slope : both[15];
  return poseOf([rowOf(both, 0), rowOf(both, 1), ahead], [both[12], both[13], shift]);
}
