import type { Vec3 } from '../scene/model.js';
import { addScaled } from '../scene/vector.js';
import { type Faces, normalOf } from './faces.js';
import type { Exposed } from './measure.js';
import { clearanceOf, type Sight } from './sight.js';

/** From this many lengths away, a lens of 60 degrees shows all of a spot and some of what is around it. */
const LENGTHS = 1.25;
/** From this many widths away, a thin one still fills about a thirtieth of the picture. */
const WIDTHS = 9;
/** An eye in a tight place goes this share of the way to the next face. */
const ROOM_SHARE = 0.8;

/** Where to stand to see an overlap: in open space, and as square on to it as there is room for. */
export function viewpointOf(
  faces: Faces,
  sight: Sight,
  { at, piece, side, area, unlikeArea, length, seen }: Exposed,
): Vec3 {
  const { rays } = sight;
  const normal = normalOf(faces, piece.over, side);
  const shown = unlikeArea || area;
  const wanted = Math.min(LENGTHS * length, (WIDTHS * area) / length, 4 * Math.sqrt(shown));
  const origin = addScaled(at, normal, clearanceOf(faces, piece));
  rays.startAt(origin);
  let best = { direction: normal, distance: 0 };
  for (const direction of sight.fanAbout(normal).directions) {
    // Where a ray escapes, all that it passes is culled, and an eye may stand anywhere on it.
    const room = seen !== 'inside' && !rays.isBlocked(direction) ? Infinity : ROOM_SHARE * rays.nearest(direction);
    if (room > 1.5 * best.distance || room >= wanted) best = { direction, distance: Math.min(room, wanted) };
    if (room >= wanted) break;
  }
  return addScaled(origin, best.direction, best.distance);
}
