// What a pass did to each spot.

import { bvhOf, someItem } from '../geometry/bvh.js';
import { boxOf, heightOver, pointsOf } from '../geometry/polygon.js';
import { subtract } from '../geometry/vector.js';
import { objectOf, planeOf } from '../scan/faces.js';
import { fileFacesIn } from '../scan/members.js';
import type { Piece } from '../scan/piece.js';
import { type FoundSpot, roundSize } from '../scan/spot.js';
import { boundsOf } from '../scan/survey.js';
import { isSunkAt } from './depths.js';
import type { Opened } from './open.js';
import type { MendPass } from './pass.js';
import { briefOf, type FixReport, type Refusal } from './report.js';
import { apartFrom, bodyOf } from './site.js';

/** The spots of the first model that were mended, but for those that the last still has. */
export function mendedIn(
  { site, before, plan }: MendPass,
  last: Opened,
  reachOf: (metres: number) => number,
): Pick<FixReport, 'cut' | 'lifted' | 'dependent'> {
  const { faces, pileOf, room } = site;
  const { patches, scale } = faces;
  const [left, targets] = [last.scan.found, new Set(last.targets)];
  const remaining = bvhOf(left, ({ spot }) => boxOf(subtract(spot.at, faces.origin)));
  const remains = ({ spot, overlap }: FoundSpot): boolean =>
    left.length > 0 &&
    someItem(
      remaining,
      boundsOf(overlap.pieces, room),
      (at) =>
        spot.objects.every((name) => left[at].spot.objects.includes(name)) &&
        (targets.has(left[at]) || left[at].spot.area > spot.area / 2),
    );
  const mended: Pick<FixReport, 'cut' | 'lifted'> = { cut: [], lifted: [] };
  const dependent = new Map<string, [string, string]>();
  const depend = (...owners: number[]): void => {
    const [first, second] = owners.map((owner) => faces.objects[owner].name);
    dependent.set(`${first}\n${second}`, [first, second]);
  };

  const isApart = ({ under, polygon }: Piece): boolean =>
    plan.edits.has(objectOf(faces, under)) &&
    pointsOf(polygon).every((point) => Math.abs(heightOver(planeOf(faces, under), point)) >= apartFrom(site));

  for (const found of before.scan.found) {
    const pieces = found.overlap.pieces.filter(
      ({ over, under }) => pileOf(over) >= 0 && pileOf(over) === pileOf(under),
    );
    const sunk = pieces.flatMap(({ over, under, polygon }) =>
      [under, over]
        .flatMap((face) =>
          (plan.sunk.get(patches[face]) ?? []).filter(({ isRaised = false }) => isRaised === (face === over)),
        )
        .flatMap((sinking) => {
          const part = isSunkAt(site, sinking, polygon);
          return part ? { ...sinking, reason: part.reason } : [];
        }),
    );
    const cut = pieces.find(({ under }) => plan.cut.has(patches[under]));
    if (remains(found)) continue;
    if (cut && sunk.length === 0 && bodyOf(site, cut.over) !== bodyOf(site, cut.under))
      depend(faces.owners[cut.over], faces.owners[cut.under]);
    if (sunk.length > 0) {
      const { reason, level, step } = sunk.reduce((a, b) => (b.step < a.step ? b : a));
      const lift = roundSize(level * step * scale.metres);
      // Layers fight with their neighbours first.
      mended.lifted.push({ ...briefOf(found.spot), reason, lift, holdsTo: reachOf(step * scale.metres) });
    } else if (cut) mended.cut.push(briefOf(found.spot));
    else if (pieces.length > 0 && pieces.every(isApart)) {
      const lift = roundSize(apartFrom(site) * scale.metres);
      mended.lifted.push({ ...briefOf(found.spot), reason: 'grid', lift, holdsTo: reachOf(lift) });
    }
  }
  for (const owners of plan.dependent.values()) depend(...owners);
  return { ...mended, dependent: [...dependent.values()] };
}

/** Why a pass did not mend a spot of its result, if it knew. */
export function refusalIn(
  { site: { faces, room }, plan }: MendPass,
  { spot, exposed }: FoundSpot,
): Refusal | undefined {
  const near = fileFacesIn(faces, boxOf(subtract(spot.at, faces.origin), Math.max(room, 1e-6 * exposed.length)));
  const own = near.filter((face) => spot.objects.includes(faces.objects[faces.owners[face]].name));
  const refused = own.map((face) => plan.refused.get(faces.patches[face])).find(Boolean);
  return refused ?? (own.some((face) => faces.tolerances[faces.owners[face]] > room) ? { reason: 'limit' } : undefined);
}
