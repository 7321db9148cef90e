import type { Vector } from './vectors.js';

/** Is given a triangle's number, and says how far the search must still reach. */
type Visit = (index: number) => number;

/** A bounding-volume tree with one triangle in each leaf. */
export class BoxTree {
  /** Each node's low and high corner. The root is first. */
  readonly boxes: Float64Array;
  /** A branch's first child, which the second follows; or a leaf's triangle, with its bits inverted. */
  private readonly links: Int32Array;

  constructor(triangles: Vector[][]) {
    this.boxes = new Float64Array(12 * triangles.length);
    this.links = new Int32Array(2 * triangles.length);
    const own = new Float64Array(6 * triangles.length);
    triangles.forEach(([a, b, c], index) => {
      for (let axis = 0; axis < 3; axis++) {
        own[6 * index + axis] = Math.min(a[axis], b[axis], c[axis]);
        own[6 * index + axis + 3] = Math.max(a[axis], b[axis], c[axis]);
      }
    });
    const order = Int32Array.from(triangles.keys());
    const pending = triangles.length > 0 ? [[0, 0, triangles.length]] : [];
    for (let free = 1; pending.length > 0; ) {
      const [node, start, end] = pending.pop();
      const middle = this.split(node, order.subarray(start, end), own) + start;
      this.links[node] = end - start === 1 ? ~order[start] : free;
      if (end - start > 1) pending.push([free++, start, middle], [free++, middle, end]);
    }
  }

  /** Bounds a node, and parts its triangles at the middle of their centres' widest spread. */
  private split(node: number, order: Int32Array, own: Float64Array): number {
    let [widest, widestAxis, pivot] = [0, 0, 0];
    for (let axis = 0; axis < 3; axis++) {
      let [low, high, least, most] = [Infinity, -Infinity, Infinity, -Infinity];
      for (let at = 0; at < order.length; at++) {
        const from = own[6 * order[at] + axis];
        const to = own[6 * order[at] + axis + 3];
        low = Math.min(low, from);
        high = Math.max(high, to);
        least = Math.min(least, from + to);
        most = Math.max(most, from + to);
      }
      this.boxes[6 * node + axis] = low;
      this.boxes[6 * node + axis + 3] = high;
      if (most - least > widest) [widest, widestAxis, pivot] = [most - least, axis, (least + most) / 2];
    }
    let count = 0;
    for (let at = 0; at < order.length; at++) {
      const index = order[at];
      if (own[6 * index + widestAxis] + own[6 * index + widestAxis + 3] >= pivot) continue;
      order[at] = order[count];
      order[count++] = index;
    }
    return count % order.length || order.length >> 1;
  }

  /** Visits the leaves, nearer child first, for as long as they are in reach. */
  private search(radius: number, visit: Visit, gapTo: (box: number) => number): void {
    const pending = this.links.length > 0 ? [0, gapTo(0)] : [];
    for (let reach = radius; pending.length > 0; ) {
      const gap = pending.pop();
      const link = this.links[pending.pop()];
      if (gap > reach || gap === Infinity) continue;
      if (link < 0) {
        reach = visit(~link);
        continue;
      }
      const first = gapTo(6 * link);
      const second = gapTo(6 * link + 6);
      if (first < second) pending.push(link + 1, second, link, first);
      else pending.push(link, first, link + 1, second);
    }
  }

  alongRay(origin: Vector, direction: Vector, visit: Visit): void {
    const inverse = direction.map((value) => 1 / (value || 1e-300));
    this.search(Infinity, visit, (box) => {
      let enter = 0;
      let leave = Infinity;
      for (let axis = 0; axis < 3; axis++) {
        const low = (this.boxes[box + axis] - origin[axis]) * inverse[axis];
        const high = (this.boxes[box + axis + 3] - origin[axis]) * inverse[axis];
        enter = Math.max(enter, Math.min(low, high));
        leave = Math.min(leave, Math.max(low, high));
      }
      return enter <= leave * (1 + 1e-12) ? enter : Infinity;
    });
  }

  aboutPoint(point: Vector, radius: number, visit: Visit): void {
    this.search(radius, visit, (box) => {
      let sum = 0;
      for (let axis = 0; axis < 3; axis++) {
        const gap = Math.max(0, this.boxes[box + axis] - point[axis], point[axis] - this.boxes[box + axis + 3]);
        sum += gap * gap;
      }
      return Math.sqrt(sum);
    });
  }
}
