// A flat patch of many triangles is searched by a few that fill its outline. Two fans cross in a number of pieces that
// grows as the square of their triangles, and their outlines do not.

import { type Edge, filled, type Ring, ringsOf, signedArea, straightened } from '../geometry/outline.js';
import { weightsIn } from '../geometry/polygon.js';
import { cornerOf, cross, distanceBetween, dot, subtract, unit, type Vec3 } from '../geometry/vector.js';
import { largestOf, sumOf } from '../lists.js';
import { meshBox, storageRounding } from '../scene/extent.js';
import type { Mesh } from '../scene/model.js';

/** A patch that is flat to within rounding, and over which every attribute runs on evenly. */
export interface Facet {
  triangles: Uint32Array;
  /** Three vertices for each of the triangles that stand in for them, the largest first. */
  standIns: number[];
}

/** How a mesh's triangles hang together. */
export interface Joined {
  /** For each vertex, the first in its place. */
  welded: Uint32Array;
  /** For each edge, by the corner that it starts at: 1 if its patch goes on beyond it. */
  isInner: Uint8Array;
  normals: Float64Array;
  /** For each triangle, the first of its patch. */
  firsts: Uint32Array;
}

/** Smaller patches cost little as they are. Filling an outline takes time for each hole and corner together. */
const WORTHWHILE = { triangles: 64, holes: 32 };
/** Well under a texel of a texture 4,096 wide, and a step of a colour. */
const EVEN = 2e-5;

const perimeterOf = ([a, b, c]: Ring): number => distanceBetween(a, b) + distanceBetween(b, c) + distanceBetween(c, a);

/** Whether all vertices of some triangles are where the plane and the attributes of three of them would have it. */
function runsEvenly(mesh: Mesh, triangles: Uint32Array, seed: number[], slack: number): boolean {
  const { positions, indices, uvs, uvSets = {}, colors, normals } = mesh;
  const attributes = [uvs, colors, normals, ...Object.values(uvSets)].filter((values) => values !== undefined);
  const [a, b, c] = seed.map((vertex) => cornerOf(positions, 3 * vertex));
  const normal = unit(cross(subtract(b, a), subtract(c, a)));
  const corners = [...a, ...b, ...c];
  const fits = (vertex: number): boolean => {
    const point = cornerOf(positions, 3 * vertex);
    if (Math.abs(dot(subtract(point, a), normal)) > slack) return false;
    const weights = attributes.length > 0 ? weightsIn(corners, 0, point) : [];
    return attributes.every((values) => {
      const size = (3 * values.length) / positions.length;
      for (let part = 0; part < size; part++) {
        const expected = weights.reduce((sum, weight, at) => sum + weight * values[size * seed[at] + part], 0);
        if (Math.abs(values[size * vertex + part] - expected) > EVEN) return false;
      }
      return true;
    });
  };
  return triangles.every((own) => fits(indices[3 * own]) && fits(indices[3 * own + 1]) && fits(indices[3 * own + 2]));
}

function facetOf(mesh: Mesh, { welded, isInner }: Joined, triangles: Uint32Array): Facet | undefined {
  const { positions, indices } = mesh;
  const { centre, half } = meshBox(mesh);
  const slack = storageRounding(Math.max(...centre.map((middle, axis) => Math.abs(middle) + half[axis])));
  const points = new Map<number, Vec3>();
  const vertices = new Map<Vec3, number>();
  const pointOf = (vertex: number): Vec3 => {
    const point = points.get(welded[vertex]) ?? cornerOf(positions, 3 * vertex);
    points.set(welded[vertex], point);
    vertices.set(point, vertex);
    return point;
  };
  const edges: Edge[] = [];
  let perimeters = 0;
  for (const triangle of triangles) {
    const own = [indices[3 * triangle], indices[3 * triangle + 1], indices[3 * triangle + 2]];
    perimeters += perimeterOf(own.map((vertex) => cornerOf(positions, 3 * vertex)));
    for (let at = 0; at < 3; at++)
      if (!isInner[3 * triangle + at]) edges.push([pointOf(own[at]), pointOf(own[(at + 1) % 3])]);
  }
  if (edges.length === 0) return undefined;

  // Three corners far apart give the plane, as the triangles themselves may be too thin to.
  const border = [...vertices.keys()];
  const a = largestOf(border, (point) => distanceBetween(point, border[0]));
  const b = largestOf(border, (point) => distanceBetween(point, a));
  const normalWith = (point: Vec3): Vec3 => cross(subtract(b, a), subtract(point, a));
  const c = largestOf(border, (point) => dot(normalWith(point), normalWith(point)));
  const numbersOf = (ring: Ring): number[] => ring.map((point) => vertices.get(point) as number);
  if (!runsEvenly(mesh, triangles, numbersOf([a, b, c]), slack)) return undefined;

  const isTurned = sumOf(edges, (edge) => signedArea([a, ...edge], normalWith(c))) < 0;
  const normal = unit(isTurned ? subtract([0, 0, 0], normalWith(c)) : normalWith(c));
  const rings = ringsOf(edges, normal).map((ring) => straightened(ring, slack / 4));
  const standIns = rings.length <= WORTHWHILE.holes ? filled(rings, normal, slack) : undefined;
  if (!standIns?.length || sumOf(standIns, perimeterOf) > perimeters / 2) return undefined;
  const areas = new Map(standIns.map((own) => [own, signedArea(own, normal)]));
  standIns.sort((first, second) => (areas.get(second) ?? 0) - (areas.get(first) ?? 0));
  return { triangles, standIns: standIns.flatMap(numbersOf) };
}

/** A mesh's facets, by their first triangles. */
export function facetsOf(mesh: Mesh, joined: Joined): Map<number, Facet> {
  const { firsts } = joined;
  const counts = new Uint32Array(firsts.length);
  for (const first of firsts) counts[first]++;
  const members = new Map<number, Uint32Array>();
  firsts.forEach((first, triangle) => {
    if (first === triangle && counts[first] >= WORTHWHILE.triangles) members.set(first, new Uint32Array(counts[first]));
    const own = members.get(first);
    if (own) own[own.length - counts[first]--] = triangle;
  });
  const facets = new Map<number, Facet>();
  for (const [first, triangles] of members) {
    const facet = facetOf(mesh, joined, triangles);
    if (facet) facets.set(first, facet);
  }
  return facets;
}
