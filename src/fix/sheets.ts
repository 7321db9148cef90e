// Faces that are cut as one polygon. Cut one by one, each diagonal would leave a vertex, and a box would double its triangles.

import { continues } from '../formats/common/attributes.js';
import { type Stored, verticesOf } from '../formats/common/edit.js';
import { areaOf, heightOver, planeThrough } from '../geometry/polygon.js';
import { cornerOf } from '../geometry/vector.js';
import { groupBy } from '../lists.js';
import { normalOf, triangleNumber, triangleOf } from '../scan/faces.js';
import type { Findings } from '../scan/find.js';
import type { Piece } from '../scan/pieces.js';
import { cornerInMesh, weightsIn } from './shard.js';

/** Faces of one plane, over which every attribute runs on as in the first, and the pieces to cut from them. */
export interface Sheet {
  faces: number[];
  pieces: Piece[];
}

/** A face is tried against so many of its patch's sheets. */
const MOST_TRIES = 8;

/** `standsAlone` names faces that must not be joined to others. */
export function sheetsOf(
  { faces, patchOf }: Findings,
  pieces: readonly Piece[],
  storedOf: (face: number) => Stored,
  standsAlone: (face: number) => boolean,
): Sheet[] {
  function fits(seed: number, face: number): boolean {
    if (standsAlone(seed) || standsAlone(face)) return false;
    const stored = storedOf(seed);
    const plane = planeThrough(cornerOf(faces.corners, 9 * seed), normalOf(faces, seed));
    const [seedVertices, vertices] = [seed, face].map((own) => verticesOf(stored, triangleNumber(faces, own)));
    return [3 * face, 3 * face + 1, 3 * face + 2].every((corner) => {
      const point = cornerOf(faces.corners, 3 * corner);
      return (
        Math.abs(heightOver(plane, point)) <= faces.roundings[faces.owners[face]] &&
        continues(stored.attributes, seedVertices, weightsIn(faces, seed, point), vertices[cornerInMesh(faces, corner)])
      );
    });
  }

  const byFace = groupBy(pieces, ({ under }) => under);
  return [...groupBy([...byFace.keys()], patchOf).values()].flatMap((patch) => {
    // The largest comes first, as it carries its attributes farthest. Rounding must not pick among equals.
    const sizes = new Map(patch.map((face) => [face, areaOf(triangleOf(faces, face)).toPrecision(4)]));
    const sheets: number[][] = [];
    for (const face of patch.sort((a, b) => Number(sizes.get(b)) - Number(sizes.get(a)) || a - b)) {
      const sheet = sheets.slice(0, MOST_TRIES).find(([seed]) => fits(seed, face));
      if (sheet) sheet.push(face);
      else sheets.push([face]);
    }
    return sheets.map((own) => ({ faces: own, pieces: own.flatMap((face) => byFace.get(face) ?? []) }));
  });
}
