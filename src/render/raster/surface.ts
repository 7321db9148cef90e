import { clamp, length3, UNSET } from '../../geometry/math.js';
import type { Draw } from './draw.js';
import type { View } from './view.js';

/** A quantity that is linear on screen: `origin + perX * x + perY * y` at the centre of pixel (x, y). */
export class ScreenPlane {
  origin = UNSET;
  perX = UNSET;
  perY = UNSET;

  at(x: number, y: number): number {
    return this.origin + this.perX * x + this.perY * y;
  }

  /** Sets it to a rayX + b rayY + c. */
  setFromRay(view: View, a: number, b: number, c: number): void {
    this.origin = a * view.rayX + b * view.rayY + c;
    this.perX = a * view.rayStepX;
    this.perY = b * view.rayStepY;
  }

  /** Its greatest magnitude over the image. */
  largest(view: View): number {
    const centre = this.at((view.width - 1) / 2, (view.height - 1) / 2);
    return Math.abs(centre) + (Math.abs(this.perX) * view.width + Math.abs(this.perY) * view.height) / 2;
  }
}

/** Stands in for zero where a plane passes through the eye, and keeps everything finite. */
const TINY = 1e-60;

/** A triangle narrower than this share of its length and distance is degenerate. */
const LEAST_WIDTH = 1e-10;

/** q rises with distance and is linear on screen: -1 / distance in perspective, and distance when orthographic. */
export function qOf(view: View, distance: number): number {
  return view.orthographic ? distance : -1 / Math.max(distance, TINY);
}

export function distanceOf(view: View, q: number): number {
  return view.orthographic ? q : -1 / Math.min(q, -TINY);
}

/** A triangle as it really is: in float64, from unrounded geometry. One instance is reused for many triangles. */
export class Surface {
  /** Its number in the draw's mesh. */
  local = -1;
  draw!: Draw;
  /** Its three vertices in the mesh, and in eye space. */
  readonly vertices = new Int32Array(3);
  readonly eye = new Float64Array(9);
  /** The unit normal that faces the eye. */
  normalX = UNSET;
  normalY = UNSET;
  normalZ = UNSET;
  /** From the eye to its plane. When orthographic, the cosine between its normal and the view axis. */
  clearance = UNSET;
  /** Its corners run counter-clockwise as the eye sees them. */
  isFront = true;
  /** It has no area. Exporters leave such triangles along edges. */
  isDegenerate = false;
  readonly q = new ScreenPlane();
  nearest = UNSET;
  farthest = UNSET;
  minQ = UNSET;
  maxQ = UNSET;

  setUp(view: View, draw: Draw, local: number): void {
    const { eye, vertices } = this;
    const m = draw.placement.localToEye;
    const { positions, indices } = draw.placement.state.mesh;
    this.local = local;
    this.draw = draw;
    for (let corner = 0; corner < 3; corner++) {
      const vertex = indices[3 * local + corner];
      const x = positions[3 * vertex];
      const y = positions[3 * vertex + 1];
      const z = positions[3 * vertex + 2];
      vertices[corner] = vertex;
      for (let axis = 0; axis < 3; axis++) {
        eye[3 * corner + axis] = m[axis] * x + m[4 + axis] * y + m[8 + axis] * z + m[12 + axis];
      }
    }
    this.nearest = -Math.max(eye[2], eye[5], eye[8]);
    this.farthest = -Math.min(eye[2], eye[5], eye[8]);
    this.minQ = qOf(view, this.nearest);
    this.maxQ = qOf(view, this.farthest);

    const abX = eye[3] - eye[0];
    const abY = eye[4] - eye[1];
    const abZ = eye[5] - eye[2];
    const acX = eye[6] - eye[0];
    const acY = eye[7] - eye[1];
    const acZ = eye[8] - eye[2];
    const ab = length3(abX, abY, abZ);
    const ac = length3(acX, acY, acZ);
    const longer = Math.max(ab, ac);
    const area = this.setNormal(abX, abY, abZ, acX, acY, acZ);
    this.isDegenerate = area <= LEAST_WIDTH * longer * (longer + length3(eye[0], eye[1], eye[2]));
    if (this.isDegenerate) {
      if (ab > ac) this.faceEye(view, abX, abY, abZ);
      else this.faceEye(view, acX, acY, acZ);
    }
    this.setPlane(view);
  }

  /** Where the pixel's ray meets its plane, held within the triangle's own range. */
  qAt(x: number, y: number): number {
    return clamp(this.q.at(x, y), this.minQ, this.maxQ);
  }

  /**
   * Sets `plane` to what the rasterizer makes of a clip-space value with these amounts at the vertices,
   * once it is divided by w. Amounts of 1, 0, 0 give the first vertex's weight over the distance.
   */
  interpolate(view: View, a: number, b: number, c: number, plane: ScreenPlane): void {
    const { eye } = this;
    const ax = eye[0];
    const ay = eye[1];
    const aw = view.orthographic ? 1 : -eye[2];
    const ux = eye[3] - ax;
    const uy = eye[4] - ay;
    const uw = view.orthographic ? 0 : eye[2] - eye[5];
    const vx = eye[6] - ax;
    const vy = eye[7] - ay;
    const vw = view.orthographic ? 0 : eye[2] - eye[8];
    // Cramer's rule for the g with g.A = a, g.U = b - a and g.V = c - a.
    const nx = uy * vw - uw * vy;
    const ny = uw * vx - ux * vw;
    const nw = ux * vy - uy * vx;
    const scale = 1 / (ax * nx + ay * ny + aw * nw || TINY);
    const tx = (b - a) * vx - (c - a) * ux;
    const ty = (b - a) * vy - (c - a) * uy;
    const tw = (b - a) * vw - (c - a) * uw;
    plane.setFromRay(
      view,
      (a * nx + ty * aw - tw * ay) * scale,
      (a * ny + tw * ax - tx * aw) * scale,
      (a * nw + tx * ay - ty * ax) * scale,
    );
  }

  /** Sets the normal along u x v, and returns that product's length. */
  private setNormal(ux: number, uy: number, uz: number, vx: number, vy: number, vz: number): number {
    const x = uy * vz - uz * vy;
    const y = uz * vx - ux * vz;
    const z = ux * vy - uy * vx;
    const length = length3(x, y, z);
    this.normalX = x / length;
    this.normalY = y / length;
    this.normalZ = z / length;
    return length;
  }

  /**
   * For a triangle that is only a line along (x, y, z), though snapping may give it pixels. Its own normal is
   * rounding noise, so it takes the plane through that line which most nearly faces the eye.
   */
  private faceEye({ orthographic }: View, x: number, y: number, z: number): void {
    const { eye } = this;
    const across = orthographic ? this.setNormal(x, y, z, 0, 0, -1) : this.setNormal(x, y, z, eye[0], eye[1], eye[2]);
    if (across > 0) this.setNormal(x, y, z, this.normalX, this.normalY, this.normalZ);
    else this.setNormal(1, 0, 0, 0, 1, 0);
  }

  private setPlane(view: View): void {
    const { eye } = this;
    let along = this.normalX * eye[0] + this.normalY * eye[1] + this.normalZ * eye[2];
    this.isFront = !(view.orthographic ? this.normalZ < 0 : along > 0);
    if (!this.isFront) {
      this.normalX = -this.normalX;
      this.normalY = -this.normalY;
      this.normalZ = -this.normalZ;
      along = -along;
    }
    this.clearance = Math.max(view.orthographic ? this.normalZ : -along, TINY);
    const last = view.orthographic ? -along : -this.normalZ;
    this.q.setFromRay(view, this.normalX / this.clearance, this.normalY / this.clearance, last / this.clearance);
  }
}
