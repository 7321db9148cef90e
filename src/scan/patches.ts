// A mesh's planar patches: the sets of triangles that join edge to edge in one plane.

import { DisjointSets } from '../geometry/disjoint-sets.js';
import { cosDegrees, length3 } from '../geometry/math.js';
import { setNormal } from '../geometry/polygon.js';
import { weld } from '../geometry/weld.js';
import type { Mesh } from '../scene/model.js';
import { type Facet, facetsOf, type Joined } from './facets.js';

export const PARALLEL_COSINE = cosDegrees(1);

export interface MeshPatches {
  /** For each triangle, the first of its patch. */
  firsts: Uint32Array;
  /** For each triangle, 1 if the connected surface that it is part of faces mostly one way, and so encloses nothing. */
  isOfSheet: Uint8Array;
  /** By their first triangles. */
  facets: ReadonlyMap<number, Facet>;
}

/** The share of its area that a sheet shows from its best side. A roof at 45 degrees has 0.71, and a cube with no bottom 0.2. */
const LEAST_FLATNESS = 0.6;
/** An edge of many layers is searched no further than this for its twin. */
const MOST_TRIES = 64;

/** For each triangle: its unit normal, and its area. */
function shapesOf({ positions, indices }: Mesh): { normals: Float64Array; areas: Float64Array } {
  const [normals, areas] = [new Float64Array(indices.length), new Float64Array(indices.length / 3)];
  for (let at = 0; at < indices.length; at += 3)
    areas[at / 3] = setNormal(positions, 3 * indices[at], 3 * indices[at + 1], 3 * indices[at + 2], normals, at);
  return { normals, areas };
}

/**
 * Each edge is joined to the earliest free one that runs against it in the same plane.
 * So two copies of a surface stay two patches, though their vertices weld.
 */
function joinEdges({ indices }: Mesh, welded: Uint32Array, normals: Float64Array): Joined {
  const sets = new DisjointSets(indices.length / 3);
  const endOf = (edge: number): number => welded[indices[edge % 3 === 2 ? edge - 2 : edge + 1]];
  const slotOf = (from: number, to: number): number =>
    (Math.imul(from ^ Math.imul(to, 0x9e3779b1), 0x21f0aaad) >>> 1) % indices.length;
  // A hash table of the edges, with each chain in the order of its triangles.
  const earliest = new Int32Array(indices.length).fill(-1);
  const next = new Int32Array(indices.length);
  for (let edge = indices.length - 1; edge >= 0; edge--) {
    const slot = slotOf(welded[indices[edge]], endOf(edge));
    next[edge] = earliest[slot];
    earliest[slot] = edge;
  }
  const isInner = new Uint8Array(indices.length);
  for (let edge = 0; edge < indices.length; edge++) {
    if (isInner[edge]) continue;
    const [from, to, own] = [welded[indices[edge]], endOf(edge), edge - (edge % 3)];
    const slot = slotOf(to, from);
    while (earliest[slot] >= 0 && isInner[earliest[slot]]) earliest[slot] = next[earliest[slot]];
    for (let twin = earliest[slot], tries = 0; twin >= 0 && tries < MOST_TRIES; twin = next[twin], tries++) {
      if (isInner[twin] || endOf(twin) !== from || welded[indices[twin]] !== to) continue;
      const other = twin - (twin % 3);
      let cosine = 0;
      for (let axis = 0; axis < 3; axis++) cosine += normals[own + axis] * normals[other + axis];
      if (cosine < PARALLEL_COSINE) continue;
      sets.join(own / 3, other / 3);
      isInner[edge] = isInner[twin] = 1;
      break;
    }
  }
  return { welded, isInner, normals, firsts: new Uint32Array(indices.length / 3).map((_, at) => sets.find(at)) };
}

function sheetsIn({ indices }: Mesh, { welded, normals }: Joined, areas: Float64Array): Uint8Array {
  const sets = new DisjointSets(welded.length);
  for (let at = 0; at < indices.length; at++) sets.join(welded[indices[at]], welded[indices[at - (at % 3)]]);
  const surfaceOf = (triangle: number): number => 4 * sets.find(welded[indices[3 * triangle]]);
  // For each surface: its area as a vector, and as a number.
  const sums = new Float64Array(4 * welded.length);
  areas.forEach((area, triangle) => {
    const own = surfaceOf(triangle);
    for (let axis = 0; axis < 3; axis++) sums[own + axis] += area * normals[3 * triangle + axis];
    sums[own + 3] += area;
  });
  return new Uint8Array(areas.length).map((_, triangle) => {
    const own = surfaceOf(triangle);
    return Number(length3(sums[own], sums[own + 1], sums[own + 2]) >= LEAST_FLATNESS * sums[own + 3]);
  });
}

const known = new WeakMap<Mesh, MeshPatches>();

export function patchesOf(mesh: Mesh): MeshPatches {
  let patches = known.get(mesh);
  if (patches) return patches;
  const { normals, areas } = shapesOf(mesh);
  const joined = joinEdges(mesh, weld(mesh.positions), normals);
  patches = { firsts: joined.firsts, isOfSheet: sheetsIn(mesh, joined, areas), facets: facetsOf(mesh, joined) };
  known.set(mesh, patches);
  return patches;
}
