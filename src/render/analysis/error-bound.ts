import type { Curve } from '../../depth/curve.js';
import { codeSpacing } from '../../depth/format.js';
import { clamp, FLOAT32_EPSILON, length3, UNSET } from '../../geometry/math.js';
import type { Draw } from '../raster/draw.js';
import { type Job, mappedDepth } from '../raster/job.js';
import { largestOf } from '../raster/placement.js';
import { offsetDepth } from '../raster/polygon-offset.js';
import { distanceOf, qOf, ScreenPlane, type Surface } from '../raster/surface.js';

/** Clip z rounds twice, and the divide and the interpolation by half a unit each, of 2^-24 of the depth. */
const ROUNDING = 1.5 * FLOAT32_EPSILON;

/** The unrounded depth at q, negated in a reversed pass, before polygon offset. */
export function trueDepth(job: Job, draw: Draw, q: number): number {
  const curve = job.pixelCurve ?? job.vertexCurve;
  if (curve === undefined) return draw.projection.offset + draw.projection.slope * q;
  return job.direction * mappedDepth(job, curve, distanceOf(job.view, q));
}

function clipZ(job: Job, curve: Curve, distance: number): number {
  return job.direction * mappedDepth(job, curve, distance) * (job.view.orthographic ? 1 : distance);
}

/** S: the size of the coordinates that float32 handles on a triangle's way to clip space. */
function coordinateSize(job: Job, { draw, vertices, eye }: Surface): number {
  const { state, localToWorld: m, translationSize } = draw.placement;
  const { positions } = state.mesh;
  const scaleX = length3(m[0], m[1], m[2]);
  const scaleY = length3(m[4], m[5], m[6]);
  const scaleZ = length3(m[8], m[9], m[10]);
  let size = translationSize;
  for (let corner = 0; corner < 3; corner++) {
    const x = positions[3 * vertices[corner]];
    const y = positions[3 * vertices[corner] + 1];
    const z = positions[3 * vertices[corner] + 2];
    const local = largestOf(x * scaleX, y * scaleY, z * scaleZ);
    size = Math.max(size, local, largestOf(eye[3 * corner], eye[3 * corner + 1], eye[3 * corner + 2]));
    if (job.settings.transform !== 'precomposed') continue;
    for (let axis = 0; axis < 3; axis++) {
      size = Math.max(size, Math.abs(m[axis] * x + m[4 + axis] * y + m[8 + axis] * z + m[12 + axis]));
    }
  }
  return size;
}

/**
 * The depths that a conforming GPU could give one triangle. All are negated in a reversed pass, so that
 * greater is farther. docs/arithmetic.md derives each term. One instance is reused for many triangles.
 */
export class ErrorBound {
  private job!: Job;
  private surface!: Surface;
  rounding = UNSET;
  /** How far snapping can move q. */
  snapping = UNSET;
  /** How far the transform can move the triangle, in scene units. */
  shift = UNSET;
  /** The weight at a pixel of the vertices behind the eye. The others make up for it, so errors at all three grow. */
  readonly spread = new ScreenPlane();
  hasSpread = false;
  /** Times that weight: the error in depth from rounding clip z. */
  spreadRounding = UNSET;
  /** Times that weight: the error in q on a software driver that snaps the vertices before it clips. */
  spreadSnapping = UNSET;
  /** Times 1 / w: the error from clip z and w rounding apart under a precomposed matrix. */
  apart = UNSET;
  /** One unit of polygon offset, and the steepest slope of depth. */
  unit = UNSET;
  slope = UNSET;
  offset = UNSET;
  /** What the offset grows by where a unit is two codes, as OpenGL and Vulkan allow and llvmpipe does. */
  overshoot = UNSET;

  /** Under a curve applied at the vertices: the depth that interpolation gives. */
  readonly bent = new ScreenPlane();

  setUp(job: Job, surface: Surface): void {
    const { view, volume, settings } = job;
    const { draw, q, eye } = surface;
    this.job = job;
    this.surface = surface;
    const extreme = job.direction < 0 ? surface.nearest : surface.farthest;
    const largest = Math.min(Math.abs(trueDepth(job, draw, qOf(view, clamp(extreme, volume.near, volume.far)))), 1);
    const projected = job.pixelCurve === undefined;
    const floor = projected && settings.clipRange === '-1..1' ? 0.5 : 0;
    const inexact = job.float64 ? 0 : 1;
    this.rounding = inexact * ROUNDING * Math.max(largest, floor);
    this.snapping = (inexact * (Math.abs(q.perX) + Math.abs(q.perY))) / (1 << settings.subpixelBits);
    this.shift = inexact * FLOAT32_EPSILON * coordinateSize(job, surface);

    // Clip z measures depth from the window's bias, which under -1..1 is the middle of the range.
    const zRow = view.orthographic ? 0 : Math.abs(job.direction * draw.projection.offset - draw.windowBias);
    const wRow = view.orthographic ? 0 : settings.clipRange === '-1..1' ? draw.windowScale : largest;
    this.apart = projected && settings.transform === 'precomposed' ? this.shift * (zRow + wRow) : 0;
    this.spreadRounding = projected ? 2 * ROUNDING * zRow : 0;
    this.spreadSnapping = settings.guardBand ? 0 : 2 * this.snapping;
    this.hasSpread = !job.float64 && !view.orthographic && surface.nearest < 0;
    if (this.hasSpread) {
      surface.interpolate(view, Math.max(eye[2], 0), Math.max(eye[5], 0), Math.max(eye[8], 0), this.spread);
    }

    this.slope = draw.projection.slope * Math.max(Math.abs(q.perX), Math.abs(q.perY));
    if (job.vertexCurve !== undefined) this.bend(job.vertexCurve);
    this.unit = codeSpacing(job.format, largest);
    const { units, factor, clamp: limit } = draw.polygonOffset;
    this.offset = offsetDepth(factor, units, limit, this.slope, this.unit);
    const doubled = offsetDepth(factor, 2 * units, limit, this.slope, this.unit);
    this.overshoot = job.format.isFloat ? 0 : inexact * (doubled - this.offset);
  }

  /** How far q can be moved at a pixel by a shift along the normal. */
  shiftOfQ(q: number, shift: number): number {
    return ((this.job.view.orthographic ? 1 : Math.abs(q)) * shift) / this.surface.clearance;
  }

  /** The nearest (side -1) or farthest (side 1) depth that a GPU could store at a pixel. */
  limit(x: number, y: number, side: number): number {
    const { job, surface } = this;
    const { orthographic } = job.view;
    const q = surface.qAt(x, y);
    // However steep the triangle, no GPU leaves the range of its vertices, which move by under two shifts.
    const end = side < 0 ? surface.minQ : surface.maxQ;
    const room = side * (end - q) + 2 * this.shift * (orthographic ? 1 : end * end);
    const spread = this.hasSpread ? Math.abs(this.spread.at(x, y)) : 0;
    const within = Math.min(this.snapping + this.shiftOfQ(q, this.shift), room);
    const moved = q + side * (within + spread * this.spreadSnapping);

    let depth = trueDepth(job, surface.draw, moved);
    if (job.vertexCurve !== undefined) depth += this.bent.at(x, y) - trueDepth(job, surface.draw, q);
    const error = this.rounding - this.apart * q + spread * this.spreadRounding;
    const bottom = job.direction < 0 ? -1 : 0;
    return clamp(depth + side * error + this.offset, bottom, bottom + 1);
  }

  private bend(curve: Curve): void {
    const { job, surface, bent } = this;
    const { eye } = surface;
    surface.interpolate(
      job.view,
      clipZ(job, curve, -eye[2]),
      clipZ(job, curve, -eye[5]),
      clipZ(job, curve, -eye[8]),
      bent,
    );
    this.slope = Math.max(Math.abs(bent.perX), Math.abs(bent.perY));
  }
}
