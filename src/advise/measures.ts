// Two triangles at one pixel, measured by the error bound. The numbers name causes and guide the search, and prove nothing.

import { depthAt, reachOf, stepAt } from '../depth/step.js';
import { clamp, FLOAT32_EPSILON } from '../geometry/math.js';
import { ErrorBound, trueDepth } from '../render/analysis/error-bound.js';
import { type Draw, drawsOf } from '../render/raster/draw.js';
import { type Job, jobOf } from '../render/raster/job.js';
import { largestOf } from '../render/raster/placement.js';
import { distanceOf, qOf, Surface } from '../render/raster/surface.js';
import type { Frame } from '../render/report/frame.js';
import type { Pair } from '../render/report/report.js';
import { FLOAT32_MAX } from '../scene/fields.js';
import type { SceneObject } from '../scene/stage.js';
import { proportionsOf } from './proportions.js';

/** Offsets, moves and growths are chosen to hold from this many times the distance. */
export const FARTHER = 4;

/** One of the two triangles, as the pass that draws the pixel has it. */
export class Side extends Surface {
  readonly bound = new ErrorBound();
  job!: Job;
  object!: SceneObject;
  /** At the pixel, along the view axis. */
  distance = 0;
}

/** Lengths are in scene units along the view axis. */
export interface Measures {
  gap: number;
  distance: number;
  /** Between neighbouring codes. */
  step: number;
  /** The gap that outlasts one step and a GPU's rounding: here, and from `FARTHER` times as far. */
  resolution: number;
  distantResolution: number;
  /** How much of that is owed to coordinates far from the origin, how large those are, and whether a mesh holds them. */
  origin: { error: number; size: number; inMesh: boolean };
  /** How much the distance changes from one pixel to the next: one unit of an offset's factor. */
  slope: number;
  /** As depths: the gap, the resolution, and how far offsets bring the back face forward, here and on any GPU. */
  depth: { gap: number; resolution: number; pull: number; mostPull: number };
}

/** Coordinates are far from the origin when they are this many times the distance from the eye. */
export const FAR_OUT = 32;

/** Returns a function that sets a side up as one of the picture's triangles, at a pixel. */
export function sideLoader({ scene, plan, owners, firstTriangles }: Frame) {
  const passes = plan.passes.map((pass) => {
    const job = jobOf(scene, plan.view, pass, 'first', true);
    return { job, drawOf: drawsOf(job, plan.table) };
  });
  return (side: Side, id: number, at: Pair['at'], sameAs?: Side): void => {
    const index = owners[id - 1];
    const setUp = (drawOf: (index: number) => Draw): void =>
      side.setUp(plan.view, drawOf(index), id - 1 - firstTriangles[index]);
    setUp(passes[0].drawOf);
    side.distance = distanceOf(plan.view, side.qAt(...at));
    const { distance } = sameAs ?? side;
    const own = passes.findLast(({ job: { pass } }) => distance <= pass.far || pass.far < pass.near) ?? passes[0];
    if (own !== passes[0]) setUp(own.drawOf);
    side.job = own.job;
    side.object = scene.objects[index];
    side.bound.setUp(own.job, side);
  };
}

const reachIn = ({ pass }: Job): number => Math.min(reachOf(pass), FLOAT32_MAX);

function depthOf({ job, draw }: Side, distance: number): number {
  return trueDepth(job, draw, qOf(job.view, clamp(distance, job.pass.near, reachIn(job))));
}

/** How far a depth moves a face towards the eye (-1) or away (1). It inverts the depth curve by halves, up to the plane. */
export function worthOf(side: Side, depth: number, direction: number): number {
  const own = depthOf(side, side.distance);
  let [within, beyond] = [side.distance, direction < 0 ? side.job.pass.near : reachIn(side.job)];
  for (let middle = (within + beyond) / 2; middle !== within && middle !== beyond; middle = (within + beyond) / 2) {
    if (Math.abs(depthOf(side, middle) - own) < depth) within = middle;
    else beyond = middle;
  }
  return beyond === FLOAT32_MAX ? Infinity : Math.abs(beyond - side.distance);
}

function originOf(sides: Side[], error: number): Measures['origin'] {
  const [{ job, distance }] = sides;
  const all = sides.map(({ object }) => proportionsOf(object));
  const farOut = Math.max(FAR_OUT * Math.abs(distance), Math.min(...all.map(({ size }) => size)));
  const inMesh = Math.max(...all.map(({ centre, size }) => largestOf(...centre) - size));
  const size = Math.max(inMesh, job.settings.transform === 'precomposed' ? largestOf(...job.view.eye) : 0);
  return { error: size > farOut ? error : 0, size, inMesh: inMesh > farOut };
}

export function measurePair(front: Side, back: Side, [x, y]: Pair['at']): Measures {
  const { job, distance, draw } = front;
  const { orthographic } = job.view;
  const both = (term: (bound: ErrorBound) => number): number => term(front.bound) + term(back.bound);
  const { rate } = depthAt(job.pass, orthographic, distance, draw.index);
  const layout = { passes: [job.pass], format: job.format, orthographic, clipRange: job.settings.clipRange };
  const step = stepAt(layout, distance, draw.index) ?? FLOAT32_EPSILON / rate;
  // Beyond the far plane, it is taken to grow as a standard step does.
  const distantStep = stepAt(layout, FARTHER * distance, draw.index) ?? FARTHER * FARTHER * step;
  const resolution = step + both((bound) => bound.limit(x, y, 1) - bound.limit(x, y, -1)) / 2 / rate;
  // The buffer's share grows as its step does, and the rest in proportion to the distance.
  const ofBuffer = step + both(({ rounding }) => rounding) / rate;
  const q = qOf(job.view, distance);
  const perQ = orthographic ? 1 : distance * distance;
  const ofTransform = both((bound) => bound.shiftOfQ(q, bound.shift) * perQ - (bound.apart * q) / rate);
  const pull = front.bound.offset - back.bound.offset;
  return {
    gap: Math.abs(back.distance - distance),
    distance,
    step,
    resolution,
    distantResolution: orthographic
      ? resolution
      : FARTHER * resolution + ofBuffer * Math.max(distantStep / step - FARTHER, 0),
    origin: originOf([front, back], ofTransform),
    slope: front.bound.slope / (job.pixelCurve ? front.draw.projection.slope / perQ : rate),
    depth: {
      gap: Math.abs(depthOf(back, back.distance) - depthOf(front, distance)),
      resolution: resolution * rate,
      pull,
      mostPull: pull + Math.max(front.bound.overshoot - back.bound.overshoot, 0),
    },
  };
}
