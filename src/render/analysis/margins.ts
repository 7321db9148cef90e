// Search margins. A fragment's key, plus and minus its triangle's margin, must hold its true depth, its error
// bound, one buffer step and anything coplanar with it. Margins only choose which pixels are judged, so a
// generous one costs time and never changes a count.

import { clamp, FLOAT32_EPSILON } from '../../geometry/math.js';
import { type MarginTerms, sharedMargin } from '../raster/classify.js';
import { HEADROOM, NEEDS_MARGIN, RUN_END, RUN_FIRST, RUN_WORDS } from '../raster/constants.js';
import type { Draw } from '../raster/draw.js';
import type { Job } from '../raster/job.js';
import type { Store } from '../raster/layout.js';
import { qOf, Surface } from '../raster/surface.js';
import { ErrorBound } from './error-bound.js';

/** The transform's worst case, in shifts. The error bound itself allows for one. */
const SHIFTS = 8;

/** Whether keys rise with true distance. Where they may not, every pixel with two fragments is judged. */
function keepsOrder({ pass, pixelCurve, vertexCurve, view }: Job): boolean {
  if (pass.ranges !== undefined || vertexCurve !== undefined || typeof pixelCurve === 'function') return false;
  return !(pixelCurve?.kind === 'log' && view.orthographic);
}

function keySlope(job: Job, draw: Draw): number {
  return job.pixelCurve === undefined ? draw.projection.slope : 1;
}

function drift({ placement }: Draw): number {
  return SHIFTS * FLOAT32_EPSILON * placement.coordinateSize + 4 * placement.coplanarTolerance;
}

export function marginTerms(job: Job, draw: Draw): MarginTerms {
  const terms = { constant: 0, perKey: 0, linear: 0, quadratic: 0, snapPixels: 1, driftPixels: 0, needsPlane: false };
  if (!keepsOrder(job) || !draw.placement.state.depthTest) return { ...terms, constant: Infinity };

  const { format, pixelCurve, view, settings } = job;
  const steps = 1 + Math.abs(draw.polygonOffset.units);
  const integerSteps = format.isFloat ? 0 : steps / format.maxCode;
  terms.perKey = FLOAT32_EPSILON * (4 + (format.isFloat ? steps : 0));
  terms.snapPixels = 2 / (1 << settings.subpixelBits);
  // In perspective, a drift along the view axis moves a point on screen too, and most in the corners.
  terms.driftPixels = (drift(draw) / view.rayStepX) * (view.orthographic ? 1 : 1 + 1 / view.zoomX + 1 / view.zoomY);
  terms.needsPlane = draw.polygonOffset.factor !== 0;
  terms[view.orthographic ? 'constant' : 'quadratic'] = keySlope(job, draw) * drift(draw);

  if (typeof pixelCurve === 'object') {
    // Depths within 2 t of each other have keys within the sum of these two margins.
    const t = integerSteps + 4 * FLOAT32_EPSILON;
    if (pixelCurve.kind === 'linear') {
      terms[view.orthographic ? 'constant' : 'quadratic'] += t / pixelCurve.gain;
    } else {
      terms.linear += t / pixelCurve.scale;
      terms.quadratic += (t * Math.max(pixelCurve.shift, 0)) / (pixelCurve.scale * pixelCurve.gain);
    }
    return terms;
  }
  const zRow = Math.abs(draw.projection.offset);
  terms.constant += integerSteps + 2 * FLOAT32_EPSILON * (zRow + (settings.clipRange === '-1..1' ? 1 : 0));
  if (settings.transform === 'precomposed' && !view.orthographic) terms.linear += drift(draw) * (zRow + 1);
  return terms;
}

const surface = new Surface();
const bound = new ErrorBound();

function planeMargin(job: Job, draw: Draw, terms: MarginTerms): number {
  const { view, volume, settings } = job;
  const nearestQ = qOf(view, clamp(surface.nearest, volume.near, volume.far));
  const farthestQ = qOf(view, clamp(surface.farthest, volume.near, volume.far));
  const inverse = view.orthographic ? 0 : Math.min(-nearestQ, surface.q.largest(view));
  const offset = job.pixelCurve === undefined ? draw.projection.offset : 0;
  const slope = keySlope(job, draw);
  const largestKey = Math.max(Math.abs(offset + slope * nearestQ), Math.abs(offset + slope * farthestQ));

  const snapping = (2 * (Math.abs(surface.q.perX) + Math.abs(surface.q.perY))) / (1 << settings.subpixelBits);
  const sideways = Math.min(snapping + bound.shiftOfQ(inverse, drift(draw)), HEADROOM * (surface.maxQ - surface.minQ));
  const perSpread = bound.spreadRounding + slope * bound.spreadSnapping;
  const spread = bound.hasSpread && perSpread > 0 ? 2 * perSpread * bound.spread.largest(view) : 0;
  return slope * sideways + spread + Math.abs(bound.offset) + sharedMargin(terms, largestKey, inverse);
}

/** Fills in the margins that the kernel left in an object's runs: of large, clipped and slope-offset triangles. */
export function completeMargins(
  store: Store,
  job: Job,
  draw: Draw,
  terms: MarginTerms,
  firstRun: number,
  endRun: number,
): void {
  const { margins, runs } = store;
  const first = store.firstTriangles[draw.index];
  if (terms.constant === Infinity) {
    margins.fill(terms.constant, first, store.firstTriangles[draw.index + 1]);
    return;
  }
  for (let run = RUN_WORDS * firstRun; run < RUN_WORDS * endRun; run += RUN_WORDS) {
    for (let triangle = runs[run + RUN_FIRST], end = runs[run + RUN_END]; triangle < end; triangle++) {
      if (margins[triangle] !== NEEDS_MARGIN) continue;
      surface.setUp(job.view, draw, triangle - first);
      bound.setUp(job, surface);
      margins[triangle] = planeMargin(job, draw, terms);
    }
  }
}
