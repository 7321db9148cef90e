// Rules 2 to 4 of `order.ts` for whole objects, worked out only around those that are asked about.

import { remembered } from '../cached.js';
import { groupBy, largestOf } from '../lists.js';
import { pairKey } from '../scene/stage.js';
import { FaceSet } from './face-set.js';
import { type Faces, isOfSheet, triangleOf } from './faces.js';
import { compareUnweighed, type Lying, lyingsOf, patchesAmong, rugsAmong, winnerOf } from './order.js';

/**
 * Returns a function of two objects' places. It gives the one that should show over their largest overlap, or nothing
 * where only the file's order decides.
 */
export function winnerFinder(faces: Faces): (a: number, b: number) => number | undefined {
  const { owners, bvh } = faces;
  const patches = patchesAmong(faces, bvh.items);
  const all = new FaceSet(faces, bvh.items);
  const compare = compareUnweighed(patches);
  const members = groupBy(Array.from(bvh.items), (face) => owners[face]);
  const facesOf = (owner: number): number[] => members.get(owner) ?? [];

  /** An object's pairs by the other object, and its sides of those that it lies on as a rug, by both patches. */
  const weighed = new Map<number, { pairs: Map<number, [Lying, Lying][]>; rugs: Set<string> }>();
  const keyOf = ({ patch, other }: Lying): string => `${patch} ${other}`;
  const weigh = (owner: number) =>
    remembered(weighed, owner, () => {
      const pairs = lyingsOf(patches, Uint32Array.from(facesOf(owner)), all);
      const rugs = new Set(Array.from(rugsAmong(patches, pairs), keyOf));
      return { pairs: groupBy(pairs, ([{ other }]) => owners[other]), rugs };
    });
  const isRug = (own: Lying): boolean => isOfSheet(faces, own.patch) && weigh(owners[own.patch]).rugs.has(keyOf(own));

  const largestPatches = new Map<number, number>();
  const largestPatchOf = (owner: number): number =>
    remembered(
      largestPatches,
      owner,
      () => faces.patches[largestOf(facesOf(owner), (face) => patches.areas[faces.patches[face]])],
    );

  function decide(lesser: number, greater: number): number | undefined {
    if (facesOf(lesser).length === 0) return undefined;
    const pairs = weigh(lesser).pairs.get(greater);
    if (pairs) {
      const winner = winnerOf(
        patches,
        largestOf(pairs, ([{ area }]) => area),
        isRug,
      );
      return winner && owners[winner.patch];
    }
    // Two that touch and were not weighed are of a kind. The rest lie deep in a pile, or farther apart than a scan looks.
    const touches = (face: number): boolean =>
      all.some(face, triangleOf(faces, face), (other) => owners[other] === greater);
    const isDeep = facesOf(lesser).some((face) => patches.deep.has(faces.patches[face]));
    if (!isDeep && facesOf(lesser).some(touches)) return undefined;
    const order = compare(largestPatchOf(lesser), largestPatchOf(greater));
    return order === 0 ? undefined : order < 0 ? lesser : greater;
  }

  const known = new Map<number, number | undefined>();
  return (a, b) =>
    remembered(known, pairKey(a, b), () =>
      (facesOf(a).length - facesOf(b).length || a - b) < 0 ? decide(a, b) : decide(b, a),
    );
}
