import type { Drawable } from '../../depth/strategy.js';
import { drawsOf } from '../raster/draw.js';
import { HAS_INTENDED } from '../raster/flags.js';
import { jobOf } from '../raster/job.js';
import type { Planes, Store } from '../raster/layout.js';
import type { FramePlan } from '../raster/plan.js';
import type { Surface } from '../raster/surface.js';
import type { Report } from './report.js';

/** A drawn picture. Its arrays belong to the renderer, and are valid until that draws again. */
export interface Buffers extends Planes {
  scene: Drawable;
  plan: FramePlan;
  /** The object of each triangle, and the first triangle of each object. These count from 0. */
  owners: Uint32Array;
  firstTriangles: Uint32Array;
}

/** A drawn and judged picture. */
export interface Frame extends Buffers {
  report: Report;
}

export function buffersOf(scene: Drawable, plan: FramePlan, { frame, owners, firstTriangles }: Store): Buffers {
  return { ...frame, scene, plan, owners, firstTriangles };
}

/** The triangle that should show at a pixel, counted from 1, or 0 for none. */
export function intendedId({ flags, intended, ids }: Planes, pixel: number): number {
  return flags[pixel] & HAS_INTENDED ? intended[pixel] : ids[pixel];
}

/** The object of a triangle, both counted from 1, or 0 for none. */
export function objectId({ owners }: Buffers, triangleId: number): number {
  return triangleId === 0 ? 0 : owners[triangleId - 1] + 1;
}

/** Returns a function that sets a surface up as one of the picture's triangles, counted from 1. */
export function surfaceLoader(buffers: Buffers): (surface: Surface, id: number) => void {
  const { scene, plan, owners, firstTriangles } = buffers;
  const drawOf = drawsOf(jobOf(scene, plan.view, plan.passes[0], 'first', false), plan.table);
  return (surface, id) => surface.setUp(plan.view, drawOf(owners[id - 1]), id - 1 - firstTriangles[owners[id - 1]]);
}
