// A bounding-volume hierarchy, split by the surface area heuristic over bins (Wald, 2007).

import { sharedArray } from '../shared-array.js';
import { type Box, boxesMeet } from './polygon.js';
import type { Vec3 } from './vector.js';

export interface Bvh {
  /** Six numbers for each item, as in a `Box`. */
  itemBoxes: Float64Array;
  /** The same for each node. Node 0 is the root. */
  boxes: Float64Array;
  /** For a leaf, its first place in `items` and its count. For any other node, its first child and 0. */
  links: Uint32Array;
  parents: Uint32Array;
  items: Uint32Array;
}

const LEAF_ITEMS = 4;
const BINS = 12;
/** From this depth on, nodes are halved by count, so no tree is deeper than `MOST_DEPTH`. */
const UNBALANCED_DEPTH = 64;
export const MOST_DEPTH = UNBALANCED_DEPTH + 32;

function clear(boxes: Float64Array, at: number): void {
  for (let axis = 0; axis < 3; axis++) {
    boxes[at + axis] = Infinity;
    boxes[at + 3 + axis] = -Infinity;
  }
}

function widen(boxes: Float64Array, at: number, others: Float64Array, from: number): void {
  for (let axis = 0; axis < 3; axis++) {
    if (others[from + axis] < boxes[at + axis]) boxes[at + axis] = others[from + axis];
    if (others[from + 3 + axis] > boxes[at + 3 + axis]) boxes[at + 3 + axis] = others[from + 3 + axis];
  }
}

function halfArea(box: Float64Array): number {
  const x = box[3] - box[0];
  const y = box[4] - box[1];
  const z = box[5] - box[2];
  return x * y + y * z + z * x;
}

const centres = new Float64Array(6);
const binBoxes = new Float64Array(6 * BINS);
const binCounts = new Uint32Array(BINS);
const costs = new Float64Array(BINS);
const swept = new Float64Array(6);

/** The first bin of the second child, where the two children cost least to search. */
function cheapestSplit(): number {
  clear(swept, 0);
  for (let bin = BINS - 1, count = 0; bin > 0; bin--) {
    widen(swept, 0, binBoxes, 6 * bin);
    count += binCounts[bin];
    costs[bin] = count * halfArea(swept);
  }
  clear(swept, 0);
  let best = 1;
  for (let bin = 1, count = 0; bin < BINS; bin++) {
    widen(swept, 0, binBoxes, 6 * (bin - 1));
    count += binCounts[bin - 1];
    costs[bin] += count * halfArea(swept);
    if (costs[bin] < costs[best]) best = bin;
  }
  return best;
}

/** Sorts a range of items into two children, along the axis where their centres spread most. Returns the second's start. */
function partition(itemBoxes: Float64Array, items: Uint32Array, start: number, end: number): number {
  clear(centres, 0);
  for (let at = start; at < end; at++) {
    for (let axis = 0, box = 6 * items[at]; axis < 3; axis++) {
      const twice = itemBoxes[box + axis] + itemBoxes[box + 3 + axis];
      if (twice < centres[axis]) centres[axis] = twice;
      if (twice > centres[3 + axis]) centres[3 + axis] = twice;
    }
  }
  let axis = 0;
  for (let other = 1; other < 3; other++) {
    if (centres[3 + other] - centres[other] > centres[3 + axis] - centres[axis]) axis = other;
  }
  const least = centres[axis];
  const scale = (0.999 * BINS) / (centres[3 + axis] - least);
  if (!Number.isFinite(scale)) return (start + end) >> 1;

  binCounts.fill(0);
  for (let bin = 0; bin < BINS; bin++) clear(binBoxes, 6 * bin);
  for (let at = start; at < end; at++) {
    const box = 6 * items[at];
    const bin = ((itemBoxes[box + axis] + itemBoxes[box + 3 + axis] - least) * scale) | 0;
    binCounts[bin]++;
    widen(binBoxes, 6 * bin, itemBoxes, box);
  }
  const split = cheapestSplit();
  let middle = start;
  for (let at = start; at < end; at++) {
    const item = items[at];
    if ((itemBoxes[6 * item + axis] + itemBoxes[6 * item + 3 + axis] - least) * scale >= split) continue;
    items[at] = items[middle];
    items[middle++] = item;
  }
  return middle;
}

/** A tree of those items whose boxes are not empty. With `shared`, other threads can read it. */
export function buildBvh(itemBoxes: Float64Array, shared = false): Bvh {
  const all = sharedArray(Uint32Array, itemBoxes.length / 6, shared);
  let count = 0;
  for (let item = 0; item < all.length; item++) if (itemBoxes[6 * item] <= itemBoxes[6 * item + 3]) all[count++] = item;
  const items = all.subarray(0, count);
  const links = sharedArray(Uint32Array, 4 * count + 2, shared);
  let nodes = 1;
  const divide = (node: number, start: number, end: number, depth: number): void => {
    const isLeaf = end - start <= LEAF_ITEMS;
    links[2 * node] = isLeaf ? start : nodes;
    links[2 * node + 1] = isLeaf ? end - start : 0;
    if (isLeaf) return;
    const middle = depth < UNBALANCED_DEPTH ? partition(itemBoxes, items, start, end) : (start + end) >> 1;
    const child = nodes;
    nodes += 2;
    divide(child, start, middle, depth + 1);
    divide(child + 1, middle, end, depth + 1);
  };
  divide(0, 0, count, 0);

  // Children come after their parents.
  const boxes = sharedArray(Float64Array, 6 * nodes, shared);
  const parents = sharedArray(Uint32Array, nodes, shared);
  for (let node = nodes - 1; node >= 0; node--) {
    const [first, held] = [links[2 * node], links[2 * node + 1]];
    clear(boxes, 6 * node);
    for (let at = first; at < first + held; at++) widen(boxes, 6 * node, itemBoxes, 6 * items[at]);
    for (let child = first; held === 0 && count > 0 && child < first + 2; child++) {
      widen(boxes, 6 * node, boxes, 6 * child);
      parents[child] = node;
    }
  }
  return { itemBoxes, boxes, links, parents, items };
}

/** Children stand in pairs, from node 1 on. */
export const siblingOf = (node: number): number => ((node - 1) ^ 1) + 1;

function holds(boxes: Float64Array, node: number, [x, y, z]: Vec3): boolean {
  const at = 6 * node;
  return (
    x >= boxes[at] &&
    y >= boxes[at + 1] &&
    z >= boxes[at + 2] &&
    x <= boxes[at + 3] &&
    y <= boxes[at + 4] &&
    z <= boxes[at + 5]
  );
}

/** A node whose box holds a point and whose children's do not, or the root. It is found soonest from a node close by. */
export function nodeAbout({ boxes, links, parents, items }: Bvh, point: Vec3, from: number): number {
  let node = from;
  while (node > 0 && !holds(boxes, node, point)) node = parents[node];
  while (items.length > 0 && links[2 * node + 1] === 0) {
    const first = links[2 * node];
    if (holds(boxes, first, point)) node = first;
    else if (holds(boxes, first + 1, point)) node = first + 1;
    else break;
  }
  return node;
}

const stack = new Uint32Array(MOST_DEPTH + 1);

/**
 * Whether `test` holds for an item whose box meets `box`. It stops at the first, and `test` must start no search.
 * `enters` may narrow it by each node's box, which starts at a place in a list.
 */
export function someItem(
  { itemBoxes, boxes, links, items }: Bvh,
  box: Box,
  test: (item: number) => boolean,
  enters?: (boxes: Float64Array, at: number) => boolean,
): boolean {
  stack[0] = 0;
  for (let height = items.length > 0 ? 1 : 0; height > 0; ) {
    const node = stack[--height];
    if (!boxesMeet(box, boxes, 6 * node) || (enters && !enters(boxes, 6 * node))) continue;
    const first = links[2 * node];
    const count = links[2 * node + 1];
    if (count === 0) {
      stack[height++] = first + 1;
      stack[height++] = first;
    }
    for (let at = first; at < first + count; at++) {
      if (boxesMeet(box, itemBoxes, 6 * items[at]) && test(items[at])) return true;
    }
  }
  return false;
}

/** Visits each item whose box meets `box`. */
export function eachItem(
  bvh: Bvh,
  box: Box,
  visit: (item: number) => void,
  enters?: Parameters<typeof someItem>[3],
): void {
  someItem(
    bvh,
    box,
    (item) => {
      visit(item);
      return false;
    },
    enters,
  );
}

export function itemBox({ itemBoxes: boxes }: Bvh, item: number): Box {
  const at = 6 * item;
  return [boxes[at], boxes[at + 1], boxes[at + 2], boxes[at + 3], boxes[at + 4], boxes[at + 5]];
}

/** A tree of a list of things, by their boxes. */
export function bvhOf<Thing>(things: ArrayLike<Thing>, boxOf: (thing: Thing) => Box): Bvh {
  const flat = new Float64Array(6 * things.length);
  for (let at = 0; at < things.length; at++) flat.set(boxOf(things[at]), 6 * at);
  return buildBvh(flat);
}
