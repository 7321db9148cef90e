// A mesh's planar patches: the sets of triangles that join edge to edge in one plane.

import { DisjointSets } from '../geometry/disjoint-sets.js';
import { weld } from '../geometry/weld.js';
import type { Mesh } from '../scene/model.js';
import { cosineOf, PARALLEL_COSINE } from './contact.js';
import type { Faces } from './faces.js';

/** A hub of a fan, or an edge of many layers, is searched no further than this for an edge's twin. */
const MOST_TRIES = 4096;

/**
 * Each edge is joined to the earliest free one that runs against it in the same plane.
 * So two copies of a surface stay two patches, though their vertices weld.
 */
function joinEdges(faces: Faces, first: number, { positions, indices }: Mesh): DisjointSets {
  const welded = weld(positions);
  const sets = new DisjointSets(indices.length / 3);
  const endOf = (edge: number): number => welded[indices[edge % 3 === 2 ? edge - 2 : edge + 1]];
  // The edges that start at each vertex, as a chain in the order of their triangles.
  const earliest = new Int32Array(welded.length).fill(-1);
  const next = new Int32Array(indices.length);
  for (let edge = indices.length - 1; edge >= 0; edge--) {
    next[edge] = earliest[welded[indices[edge]]];
    earliest[welded[indices[edge]]] = edge;
  }
  const taken = new Uint8Array(indices.length);
  for (let edge = 0; edge < indices.length; edge++) {
    const triangle = Math.floor(edge / 3);
    let twin = earliest[endOf(edge)];
    for (let tries = 0; !taken[edge] && twin >= 0 && tries < MOST_TRIES; tries++, twin = next[twin]) {
      if (taken[twin] || endOf(twin) !== welded[indices[edge]]) continue;
      if (cosineOf(faces, first + triangle, first + Math.floor(twin / 3)) < PARALLEL_COSINE) continue;
      sets.join(triangle, Math.floor(twin / 3));
      taken[edge] = taken[twin] = 1;
    }
  }
  return sets;
}

/** Returns a function that gives the first face of a face's patch. Objects that share a mesh share the work. */
export function patchFinder(faces: Faces): (face: number) => number {
  const known = new Map<Mesh, DisjointSets>();
  return (face) => {
    const { mesh } = faces.objects[faces.owners[face]];
    const first = faces.firstFaces[faces.owners[face]];
    const sets = known.get(mesh) ?? joinEdges(faces, first, mesh);
    known.set(mesh, sets);
    return first + sets.find(face - first);
  };
}
