/** Tests a ray against boxes, by the distances at which it enters and leaves the slab of each axis. */
export class Slabs {
  private readonly boxes: Float64Array;
  /** The ray's origin, and its direction's inverse. */
  private readonly ray = new Float64Array(6);
  /** For each axis, 3 where the ray runs from a box's upper side to its lower. */
  private flipX = 0;
  private flipY = 0;
  private flipZ = 0;

  constructor(boxes: Float64Array) {
    this.boxes = boxes;
  }

  /** Takes an origin and then a direction. */
  aim(from: Float64Array): void {
    const { ray } = this;
    for (let axis = 0; axis < 3; axis++) {
      ray[axis] = from[axis];
      ray[3 + axis] = 1 / (from[3 + axis] || 1e-300);
    }
    this.flipX = ray[3] < 0 ? 3 : 0;
    this.flipY = ray[4] < 0 ? 3 : 0;
    this.flipZ = ray[5] < 0 ? 3 : 0;
  }

  /** Whether the ray meets a box, and if so it stores at what distance. V8 would allocate a float that is returned. */
  meets(box: number, entries: Float64Array, slot: number): boolean {
    const { ray, boxes, flipX, flipY, flipZ } = this;
    const at = 6 * box;
    const x0 = (boxes[at + flipX] - ray[0]) * ray[3];
    const x1 = (boxes[at + 3 - flipX] - ray[0]) * ray[3];
    const y0 = (boxes[at + 1 + flipY] - ray[1]) * ray[4];
    const y1 = (boxes[at + 4 - flipY] - ray[1]) * ray[4];
    const z0 = (boxes[at + 2 + flipZ] - ray[2]) * ray[5];
    const z1 = (boxes[at + 5 - flipZ] - ray[2]) * ray[5];
    // A sum of comparisons has no branches to be guessed wrong, and most boxes are missed.
    const parted =
      +(x0 > y1) | +(x0 > z1) | +(y0 > x1) | +(y0 > z1) | +(z0 > x1) | +(z0 > y1) | +(x1 < 0) | +(y1 < 0) | +(z1 < 0);
    if (parted) return false;
    entries[slot] = most(most(x0, y0), most(z0, 0));
    return true;
  }
}

// Math.max is slower, as it must tell -0 from 0.
const most = (a: number, b: number): number => (a > b ? a : b);
