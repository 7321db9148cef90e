// A driver's own depths, held against the error bound of the triangle that they came from.

import { ErrorBound, trueDepth } from '../../src/render/analysis/error-bound.js';
import { jobOf } from '../../src/render/raster/job.js';
import { Surface } from '../../src/render/raster/surface.js';
import { surfaceLoader } from '../../src/render/report/frame.js';
import { pixelsFrom, screenTriangles } from './geometry.js';
import { type Drawn, product } from './trial.js';

/** One pixel in this many is tried. */
const STRIDE = 7;

export interface BoundUse {
  depths: number;
  outside: number;
  /** The largest error, over the bound and the buffer's half step. */
  worst: number;
}

/** It leaves out scenes of several passes, objects with polygon offset, and pixels on a triangle's edge. */
export function boundUse(drawn: readonly Drawn[], bound = new ErrorBound()): BoundUse {
  const use = { depths: 0, outside: 0, worst: 0 };
  const surface = new Surface();
  for (const { scene, picture } of drawn) {
    const buffers = product.raster(scene);
    const { view, passes } = buffers.plan;
    if (passes.length > 1) continue;
    const job = jobOf(scene, view, passes[0], 'first', false);
    const load = surfaceLoader(buffers);
    const triangleOf = screenTriangles(scene, []);
    const halfStep = job.format.isFloat ? 0 : 0.5 / job.format.maxCode;
    for (let pixel = 0; pixel < picture.depth.length; pixel += STRIDE) {
      const id = picture.triangleIds[pixel];
      const x = pixel % view.width;
      const y = (pixel - x) / view.width;
      if (id === 0 || triangleOf(id).edges.some((edge) => pixelsFrom(edge, x, y) < 0.1)) continue;
      load(surface, id);
      bound.setUp(job, surface);
      if (bound.offset !== 0) continue;
      const exact = trueDepth(job, surface.draw, surface.qAt(x, y));
      const error = (job.direction * picture.depth[pixel]) / job.format.maxCode - exact;
      const allowed = Math.abs(bound.limit(x, y, error < 0 ? -1 : 1) - exact) + halfStep;
      use.depths++;
      if (Math.abs(error) > allowed) use.outside++;
      use.worst = Math.max(use.worst, Math.abs(error) / allowed);
    }
  }
  return use;
}
