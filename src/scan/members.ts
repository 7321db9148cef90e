// From the faces that stand in for a facet back to the triangles of the file.

import { type Bvh, bvhOf, eachItem, someItem } from '../geometry/bvh.js';
import { type Box, boxOf, isBoxUnder, type Polygon, wallsOf, within } from '../geometry/polygon.js';
import { groupBy } from '../lists.js';
import { type Faces, isStandIn, normalOf, objectOf, triangleNumber, triangleOf } from './faces.js';
import { patchesOf } from './patches.js';

interface Members {
  faces: Uint32Array;
  tree: Bvh;
}

const known = new WeakMap<Faces, Map<number, Members>>();

/** The file's faces in the facet that a face stands in for. */
export function membersOf(faces: Faces, standIn: number): Uint32Array {
  const first = faces.firstFaces[faces.owners[standIn]];
  const facet = patchesOf(objectOf(faces, standIn).mesh).facets.get(triangleNumber(faces, standIn));
  return (facet?.triangles ?? new Uint32Array()).map((triangle) => first + triangle);
}

function eachMember(faces: Faces, standIn: number, box: Box, visit: (face: number) => void): void {
  const facets = known.get(faces) ?? new Map<number, Members>();
  known.set(faces, facets);
  let members = facets.get(faces.patches[standIn]);
  if (!members) {
    const own = membersOf(faces, standIn);
    members = { faces: own, tree: bvhOf(own, (face) => boxOf(triangleOf(faces, face))) };
    facets.set(faces.patches[standIn], members);
  }
  const { faces: own, tree } = members;
  eachItem(tree, box, (at) => visit(own[at]));
}

/** The file's faces whose boxes meet a box. */
export function fileFacesIn(faces: Faces, box: Box): number[] {
  const found: number[] = [];
  const facets = new Map<number, number>();
  eachItem(faces.bvh, box, (face) =>
    isStandIn(faces, face) ? facets.set(faces.patches[face], face) : found.push(face),
  );
  for (const standIn of facets.values()) eachMember(faces, standIn, box, (face) => found.push(face));
  return found;
}

/** The file's faces that some polygons lie on. Each comes with the face that it is within `reach` of. */
export function fileFacesUnder(
  faces: Faces,
  parts: readonly { face: number; polygon: Polygon }[],
  reach: number,
): number[] {
  const found = new Set(parts.flatMap(({ face }) => (isStandIn(faces, face) ? [] : face)));
  const onFacets = parts.filter(({ face }) => isStandIn(faces, face));
  for (const own of groupBy(onFacets, ({ face }) => faces.patches[face]).values()) {
    const [{ face: standIn }] = own;
    const rounding = faces.roundings[faces.owners[standIn]];
    const tree = bvhOf(own, ({ polygon }) => boxOf(polygon, reach));
    const near: number[] = [];
    eachMember(faces, standIn, [...tree.boxes.subarray(0, 6)] as Box, (face) => near.push(face));
    for (const face of near) {
      const triangle = triangleOf(faces, face);
      const walls = wallsOf(triangle, normalOf(faces, face));
      const isNear = (boxes: Float64Array, at: number): boolean => !walls.some((wall) => isBoxUnder(wall, boxes, at));
      const overlaps = (at: number): boolean => within(own[at].polygon, walls, rounding).length > 0;
      if (someItem(tree, boxOf(triangle), overlaps, isNear)) found.add(face);
    }
  }
  return [...found];
}
