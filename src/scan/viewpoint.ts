import { addScaled, cornerOf, lengthOf, subtract, type Vec3 } from '../geometry/vector.js';
import { type Faces, normalOf } from './faces.js';
import type { Exposed } from './measure.js';
import { clearanceOf, type Sight } from './sight.js';

/** From this many lengths away, a lens of 60 degrees shows all of a spot and some of what is around it. */
const LENGTHS = 1.25;
/** From this many widths away, a thin one still fills about a thirtieth of the picture. */
const WIDTHS = 9;
/** An eye in a tight place goes this share of the way to the next face. */
const ROOM_SHARE = 0.8;
/** Points this share of the eye's distance from the middle of a spot must be in sight too. */
const PROBE_SPREAD = 0.2;
/** A probe stays within its piece, by going no more than this share of the way to a corner. */
const PROBE_REACH = 0.7;
/** A more slanting view is taken only where it has this many times the room. */
const WORTH_A_SLANT = 1.5;
/** From this many sides of a square as large, a scattered one still fills a twentieth of the picture. */
const SIDES = 4;
const MOST_HALVINGS = 7;

/** Where to stand to see an overlap: in open space, and as square on to it as there is room for. */
export function viewpointOf(
  faces: Faces,
  sight: Sight,
  { at, piece, side, area, unlikeArea, length, seen }: Exposed,
): Vec3 {
  const { rays } = sight;
  const normal = normalOf(faces, piece.over, side);
  const shown = unlikeArea || area;
  const wanted = Math.min(LENGTHS * length, (WIDTHS * area) / length, SIDES * Math.sqrt(shown));
  const origin = addScaled(at, normal, clearanceOf(faces, piece));
  rays.startAt(origin);
  let best = { direction: normal, distance: 0 };
  for (const direction of sight.fanAbout(normal).directions) {
    const clear = ROOM_SHARE * rays.nearest(direction, 0, -1, 2 * wanted);
    // Where a ray escapes, all that it passes is culled, and an eye may stand anywhere on it.
    const room = clear < wanted && seen !== 'inside' && !rays.isBlocked(direction) ? Infinity : clear;
    if (room > WORTH_A_SLANT * best.distance || room >= wanted) best = { direction, distance: Math.min(room, wanted) };
    if (room >= wanted) break;
  }
  // The ray may have gone through a crack. Come nearer until the eye is before what hides the rest.
  let { distance } = best;
  const towardsCorners = [0, 3, 6].map((corner) => subtract(cornerOf(piece.polygon, corner), at));
  const isHidden = (toCorner: Vec3): boolean => {
    const probe = addScaled(origin, toCorner, Math.min(PROBE_REACH, (PROBE_SPREAD * distance) / lengthOf(toCorner)));
    return !sight.sees(addScaled(origin, best.direction, distance), probe);
  };
  const isPeeping = (): boolean => {
    const [first, second] = [isHidden(towardsCorners[0]), isHidden(towardsCorners[1])];
    return first === second ? first : isHidden(towardsCorners[2]);
  };
  for (let halvings = 0; halvings < MOST_HALVINGS && isPeeping(); halvings++) distance /= 2;
  return addScaled(origin, best.direction, distance);
}
