// Which meshes enclose space. A ray from outside a closed one leaves it as often as it enters, and so can pass it by.

import { type Bvh, buildBvh, eachItem, itemBox } from '../geometry/bvh.js';
import { boxOf, diagonalOf } from '../geometry/polygon.js';
import type { Vec3 } from '../geometry/vector.js';
import { hashOfVertex } from '../geometry/weld.js';
import type { Mesh } from '../scene/model.js';
import type { Faces } from './faces.js';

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

export class Solids {
  /** For each object, 1 if it is closed, and has no mask to make holes in it. */
  readonly closed: Uint8Array;
  /** For each node of the faces' tree, 1 if all of its faces are of closed objects. */
  readonly closedNodes: Uint8Array;
  private readonly bounds: Bvh;

  constructor(faces: Faces) {
    const { objects, owners, corners, firstFaces, bvh } = faces;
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
