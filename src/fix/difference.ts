// Which faces two models do not have in common. It goes by the two files alone, and not by what was meant to change.

import { cached } from '../cached.js';
import { hashOfVertex } from '../geometry/weld.js';
import { type Faces, objectOf, triangleNumber } from '../scan/faces.js';
import { digest } from '../scene/digest.js';
import type { Material } from '../scene/model.js';

/** In a unit. A face whose values only round otherwise is looked at needlessly, which does no harm. */
const ATTRIBUTE_STEPS = 1000;
/** No round change of one part makes up for one of another. */
const PART_WEIGHTS = [1, Math.SQRT2, Math.E, Math.PI];

/** A set of hashes, in a quarter of the memory that a `Set` takes. */
class Hashes {
  private readonly slots: Int32Array;

  constructor(count: number) {
    this.slots = new Int32Array(1 << (32 - Math.clz32(1.5 * count)));
  }

  private slotOf(hash: number): number {
    const { slots } = this;
    let slot = hash & (slots.length - 1);
    while (slots[slot] !== 0 && slots[slot] !== (hash || 1)) slot = (slot + 1) & (slots.length - 1);
    return slot;
  }

  add(hash: number): void {
    this.slots[this.slotOf(hash)] = hash || 1;
  }

  has(hash: number): boolean {
    return this.slots[this.slotOf(hash)] !== 0;
  }
}

function mixed(first: number, second: number): number {
  const hash = Math.imul(first ^ Math.imul(second ^ (second >>> 15), 0x735a2d97), 0x21f0aaad);
  return hash ^ (hash >>> 15);
}

/** The same for a material in two readings of a file. */
export const paintOf = cached(({ name, color, alphaMode, finish }: Material): number =>
  Number.parseInt(digest([new TextEncoder().encode(`${name} ${color} ${alphaMode} ${finish}`)]).slice(0, 8), 16),
);

/** Of the edge from one of a face's corners to the next, or back. */
function hashOfEdge({ corners }: Faces, face: number, edge: number, isBack = false): number {
  const [from, to] = [hashOfVertex(corners, 3 * face + edge), hashOfVertex(corners, 3 * face + ((edge + 1) % 3))];
  return isBack ? mixed(to, from) : mixed(from, to);
}

/** A number that changes with a face's texture coordinates, colours and normals. */
function sumOfAttributes(faces: Faces, face: number): number {
  const { indices, positions, uvs, colors, normals } = objectOf(faces, face).mesh;
  const first = 3 * triangleNumber(faces, face);
  let sum = 0;
  for (const values of [uvs, colors, normals]) {
    const size = (3 * (values?.length ?? 0)) / positions.length;
    for (let at = 0; values && at < 3 * size; at++)
      sum += PART_WEIGHTS[at % size] * values[size * indices[first + Math.floor(at / size)] + (at % size)];
  }
  return Math.round(ATTRIBUTE_STEPS * sum);
}

function hashesOf(faces: Faces): Int32Array {
  return new Int32Array(faces.triangles).map((_, face) =>
    mixed(
      hashOfEdge(faces, face, 0) + hashOfEdge(faces, face, 1) + hashOfEdge(faces, face, 2),
      paintOf(objectOf(faces, face).material) + sumOfAttributes(faces, face),
    ),
  );
}

export interface Difference {
  gone: number[];
  added: number[];
  /** Whether the second model has an edge of a face, from a corner to the next or back. */
  hasEdge(faces: Faces, face: number, edge: number, isBack?: boolean): boolean;
}

export function differenceOf(before: Faces, after: Faces): Difference {
  const hashes = [before, after].map(hashesOf);
  const [gone, added] = [before, after].map(({ sides }, at) => {
    const others = new Hashes(hashes[1 - at].length);
    for (const hash of hashes[1 - at]) others.add(hash);
    const own: number[] = [];
    hashes[at].forEach((hash, face) => {
      if (sides[face] !== 0 && !others.has(hash)) own.push(face);
    });
    return own;
  });
  const edges = new Hashes(3 * after.triangles);
  for (let face = 0; face < after.triangles; face++)
    for (let edge = 0; edge < 3; edge++) edges.add(hashOfEdge(after, face, edge));
  return { gone, added, hasEdge: (...edge) => edges.has(hashOfEdge(...edge)) };
}
