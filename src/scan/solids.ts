// Which meshes enclose space. A ray from outside a closed one leaves it as often as it enters, and so can pass it by.

import { type Bvh, buildBvh, eachItem, itemBox } from '../geometry/bvh.js';
import { DisjointSets } from '../geometry/disjoint-sets.js';
import { length3 } from '../geometry/math.js';
import { boxOf, diagonalOf } from '../geometry/polygon.js';
import { cornerOf, cross, lengthOf, subtract, type Vec3 } from '../geometry/vector.js';
import { hashOfVertex, weld } from '../geometry/weld.js';
import type { Mesh } from '../scene/model.js';
import { type Faces, triangleNumber } from './faces.js';

/** Whether each edge has another that runs against it. Such a pair adds nothing to this sum of hashes. */
function isClosed({ positions, indices }: Mesh): boolean {
  let sum = 0;
  for (let at = 0; at < indices.length; at += 3) {
    let from = hashOfVertex(positions, indices[at + 2]);
    for (let corner = 0; corner < 3; corner++) {
      const to = hashOfVertex(positions, indices[at + corner]);
      sum = (sum + Math.imul(from, to ^ (to >>> 13)) - Math.imul(to, from ^ (from >>> 13))) | 0;
      from = to;
    }
  }
  return sum === 0;
}

/** The share of its area that a sheet shows from its best side. A roof at 45 degrees has 0.71, and a cube with no bottom 0.2. */
const LEAST_FLATNESS = 0.6;

/** For each triangle, 1 if the connected surface that it is part of faces mostly one way, and so encloses nothing. */
function sheetsIn({ positions, indices }: Mesh): Uint8Array {
  const welded = weld(positions);
  const sets = new DisjointSets(welded.length);
  for (let at = 0; at < indices.length; at++) sets.join(welded[indices[at]], welded[indices[at - (at % 3)]]);
  const surfaceOf = (triangle: number): number => sets.find(welded[indices[3 * triangle]]);
  // For each surface: its area as a vector, and as a number.
  const sums = new Float64Array(4 * welded.length);
  for (let at = 0; at < indices.length; at += 3) {
    const a = cornerOf(positions, 3 * indices[at]);
    const edgeTo = (corner: number): Vec3 => subtract(cornerOf(positions, 3 * indices[at + corner]), a);
    const area = cross(edgeTo(1), edgeTo(2));
    const own = 4 * surfaceOf(at / 3);
    for (let axis = 0; axis < 3; axis++) sums[own + axis] += area[axis];
    sums[own + 3] += lengthOf(area);
  }
  return new Uint8Array(indices.length / 3).map((_, triangle) => {
    const own = 4 * surfaceOf(triangle);
    return Number(length3(sums[own], sums[own + 1], sums[own + 2]) >= LEAST_FLATNESS * sums[own + 3]);
  });
}

export class Solids {
  /** For each object, 1 if it is closed, and has no mask to make holes in it. */
  readonly closed: Uint8Array;
  /** For each node of the faces' tree, 1 if all of its faces are of closed objects. */
  readonly closedNodes: Uint8Array;
  private readonly bounds: Bvh;
  private readonly faces: Faces;
  private readonly sheets = new Map<Mesh, Uint8Array>();

  constructor(faces: Faces) {
    const { objects, owners, corners, firstFaces, bvh } = faces;
    this.faces = faces;
    const known = new Map<Mesh, boolean>();
    const boxes = new Float64Array(6 * objects.length);
    this.closed = Uint8Array.from(objects, ({ mesh, material }, owner) => {
      if (!known.has(mesh)) known.set(mesh, isClosed(mesh));
      const closed = known.get(mesh) && material.alphaMode !== 'mask';
      boxes.set(boxOf(closed ? corners.subarray(9 * firstFaces[owner], 9 * firstFaces[owner + 1]) : []), 6 * owner);
      return Number(closed);
    });
    this.bounds = buildBvh(boxes);
    this.closedNodes = new Uint8Array(bvh.boxes.length / 6);
    for (let node = this.closedNodes.length - 1; node >= 0; node--) {
      const [first, count] = [bvh.links[2 * node], bvh.links[2 * node + 1]];
      let all = count > 0 ? 1 : this.closedNodes[first] & this.closedNodes[first + 1];
      for (let at = first; at < first + count; at++) all &= this.closed[owners[bvh.items[at]]];
      this.closedNodes[node] = all;
    }
  }

  /** Whether a face is of a roof, a carpet or a terrain, behind which one is in no solid. */
  isOfSheet(face: number): boolean {
    const { mesh } = this.faces.objects[this.faces.owners[face]];
    const sheets = this.sheets.get(mesh) ?? sheetsIn(mesh);
    this.sheets.set(mesh, sheets);
    return sheets[triangleNumber(this.faces, face)] === 1;
  }

  /** The closed objects whose bounds hold a point, and a distance from it beyond which they have no face. */
  around([x, y, z]: Vec3): { owners: number[]; reach: number } {
    const found = { owners: [] as number[], reach: 0 };
    eachItem(this.bounds, [x, y, z, x, y, z], (owner) => {
      found.owners.push(owner);
      found.reach = Math.max(found.reach, diagonalOf(itemBox(this.bounds, owner)));
    });
    return found;
  }
}
