// A winner may lie a little before or behind the face that is cut out from under it. A skirt closes that slit.

import { bvhOf, someItem } from '../geometry/bvh.js';
import { edgesOf } from '../geometry/outline.js';
import { boxOf, heightOver, holds, pointsOf, wallsOf } from '../geometry/polygon.js';
import {
  addScaled,
  between,
  cross,
  distanceBetween,
  dot,
  scaled,
  subtract,
  unit,
  type Vec3,
} from '../geometry/vector.js';
import { roundingBetween, slabOf } from '../scan/contact.js';
import type { Covered } from '../scan/cover.js';
import { BACK, FRONT, normalOf, planeOf } from '../scan/faces.js';
import { fileFacesIn } from '../scan/members.js';
import { isSurelyOpaque } from '../scan/see-through.js';
import { type Claimed, gapBetween } from './claims.js';
import { type Shard, type ShardCorner, skirtOf } from './shard.js';
import { bodyOf, type Site } from './site.js';

type Hole = Covered & { face: number; slack: number };

/** The shares of an edge's length at which the next hole is looked for. At its very ends, others meet too. */
const PROBES = [0.02, 0.5, 0.98];

/** How far along its face's normal a hole's cover lies from a point. */
function gapAt({ faces }: Site, { face, cover }: Hole, point: Vec3): number {
  return -heightOver(planeOf(faces, cover), point) / dot(normalOf(faces, face), normalOf(faces, cover));
}

/** Whether the side of the winner or of the loser stands there already, facing as a skirt would. */
function isWalled(site: Site, { face, cover, slack }: Hole, point: Vec3, facing: Vec3): boolean {
  const { faces } = site;
  return fileFacesIn(faces, boxOf(point, slack)).some((other) => {
    const cosine = dot(normalOf(faces, other), facing);
    return (
      [face, cover].some(
        (own) =>
          faces.owners[own] === faces.owners[other] ||
          (bodyOf(site, own) === bodyOf(site, other) && isSurelyOpaque(faces.objects[faces.owners[other]].material)),
      ) &&
      Math.abs(cosine) > Math.SQRT1_2 &&
      (faces.sides[other] & (cosine > 0 ? FRONT : BACK)) !== 0 &&
      holds(slabOf(faces, other, 2 * slack), point, slack)
    );
  });
}

function skirtAlong(site: Site, hole: Hole, from: Vec3, to: Vec3): Shard[] {
  const normal = normalOf(site.faces, hole.face);
  const gaps = [from, to].map((point) => gapAt(site, hole, point));
  if (gaps.every((gap) => Math.abs(gap) <= hole.slack)) return [];
  if (Math.min(...gaps) < -hole.slack && Math.max(...gaps) > hole.slack) {
    const crossing = between(from, to, gaps[0] / (gaps[0] - gaps[1]));
    return [...skirtAlong(site, hole, from, crossing), ...skirtAlong(site, hole, crossing, to)];
  }
  const rise = gaps[0] + gaps[1];
  const facing = unit(cross(subtract(to, from), scaled(normal, rise)));
  const middle = addScaled(between(from, to, 0.5), normal, rise / 4);
  if (isWalled(site, hole, middle, facing)) return [];
  const ends: ShardCorner[] = [{ at: from }, { at: to }];
  const moved = ends.map((end, at) =>
    Math.abs(gaps[at]) <= hole.slack ? end : { at: addScaled(end.at, normal, gaps[at]), from: end.at },
  );
  return skirtOf({ faces: [hole.face], slack: hole.slack, bodies: [], pins: [] }, ends, moved);
}

/** The skirts around the holes in one patch. There is none where the next hole's cover runs on at the same height. */
export function ledgesOf(site: Site, claimed: readonly Claimed[]): Shard[] {
  const { faces } = site;
  const holes = claimed.flatMap(({ face, cut }) =>
    cut.map((own): Hole => ({ ...own, face, slack: roundingBetween(faces, face, own.cover) })),
  );
  const apart = holes.filter(({ polygon, cover, slack }) => gapBetween(polygon, planeOf(faces, cover)) > slack);
  const tree = bvhOf(apart, ({ polygon, slack }) => boxOf(polygon, 4 * slack));
  return apart.flatMap((hole) =>
    edgesOf(pointsOf(hole.polygon)).flatMap(([from, to]) => {
      const { face, slack } = hole;
      const outwards = unit(cross(subtract(to, from), normalOf(faces, face)));
      const runsOnAt = (share: number): boolean => {
        const point = addScaled(between(from, to, share), outwards, slack);
        return someItem(tree, boxOf(point), (at) => {
          const next = apart[at];
          const isLevel = next !== hole && Math.abs(gapAt(site, next, point) - gapAt(site, hole, point)) <= 2 * slack;
          return isLevel && holds(wallsOf(next.polygon, normalOf(faces, next.face)), point, slack);
        });
      };
      const isOpen = distanceBetween(from, to) > slack && !PROBES.every(runsOnAt);
      return isOpen ? skirtAlong(site, hole, from, to) : [];
    }),
  );
}
