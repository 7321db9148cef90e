import { type Bvh, bvhOf, someItem } from '../geometry/bvh.js';
import { boxOf, heightOver, type Polygon, planeThrough, wallsOf } from '../geometry/polygon.js';
import { addScaled, cornerOf, cross, subtract, unit, type Vec3 } from '../geometry/vector.js';
import { toleranceBetween } from '../scan/contact.js';
import { type Faces, normalOf, triangleOf } from '../scan/faces.js';
import type { Findings } from '../scan/find.js';
import type { Allowance } from './proof.js';
import type { Round } from './round.js';

/** A ray beside a seam may go on by so many tolerances, which leaves room for a slanting view. */
const SEAM_DEPTH = 20;
const AXES: Vec3[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** The space within `reach` of a polygon that lies in a face. */
interface Zone {
  face: number;
  polygon: Polygon;
  reach: number;
}

/** Returns a test of whether a place is in any zone. Few proofs need one, so the zones are found at the first. */
function zoneTest(faces: Faces, find: () => Zone[]): (place: Vec3) => boolean {
  let known: { zones: Zone[]; tree: Bvh } | undefined;
  return (place) => {
    if (!known) {
      const zones = find();
      known = { zones, tree: bvhOf(zones.map(({ polygon, reach }) => boxOf(polygon, reach))) };
    }
    const { zones, tree } = known;
    const point = subtract(place, faces.origin);
    return someItem(tree, boxOf(point), (at) => {
      const { face, polygon, reach } = zones[at];
      const normal = normalOf(faces, face);
      const height = heightOver(planeThrough(cornerOf(polygon, 0), normal), point);
      return Math.abs(height) <= reach && wallsOf(polygon, normal).every((wall) => heightOver(wall, point) >= -reach);
    });
  };
}

/** Two nodes are placed, and two Draco meshes rounded, each by itself. So where they meet, as in any model, a ray can slip through. */
function seamTest(before: Findings, after: Findings, gap: number): Allowance['isSeam'] {
  const width = after.faces.tolerances.reduce((a, b) => Math.min(a, b));
  return (start, ray) => {
    const direction = unit(ray);
    const isClosedAt = (across: Vec3, offset: number): boolean => {
      const [was, is] = [before, after].map(({ faces, sight: { rays } }) => {
        rays.startAt(addScaled(subtract(start, faces.origin), across, offset));
        return rays.nearest(direction);
      });
      return is <= was + SEAM_DEPTH * gap;
    };
    return AXES.map((axis) => unit(cross(axis, direction))).some(
      (across) => across.every(Number.isFinite) && isClosedAt(across, width) && isClosedAt(across, -width),
    );
  };
}

/** What some rounds were meant to change. Each comes with the faces that it was planned on. */
export function allowanceOf(
  rounds: readonly { faces: Faces; round: Round }[],
  before: Findings,
  after: Findings,
): Allowance {
  const [lifted, cut] = [true, false].map((wantsLifts) =>
    rounds.map(({ faces, round: { steps, moved } }) =>
      zoneTest(faces, () => {
        const pieces = steps
          .filter(({ lift }) => (lift !== undefined) === wantsLifts)
          .flatMap(({ found, lift }) =>
            found.overlap.pieces.map(({ over, under, polygon }) => ({
              face: over,
              polygon,
              reach: 2 * (lift?.height ?? toleranceBetween(faces, over, under)),
            })),
          );
        const stretched = Array.from(wantsLifts ? moved : [], ([face, step]) => ({
          face,
          polygon: triangleOf(faces, face),
          reach: 2 * step,
        }));
        return [...pieces, ...stretched];
      }),
    ),
  );
  const gap = rounds[0].faces.tolerances.reduce((a, b) => Math.max(a, b), 0);
  return {
    gap,
    isSeam: seamTest(before, after, gap),
    wasLifted: (place) => lifted.some((holds) => holds(place)),
    wasCut: (place) => cut.some((holds) => holds(place)),
  };
}
