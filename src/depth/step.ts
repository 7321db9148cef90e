import { clamp, exp, log, powerOfTwo } from '../geometry/math.js';
import type { DepthSettings } from '../scene/stage.js';
import { type Curve, curveDepth } from './curve.js';
import { codeSpacing, type DepthFormat } from './format.js';
import { projectionOf } from './projection.js';
import type { DepthRange, Pass } from './strategy.js';

/** All that decides which code a distance gets. */
export interface DepthLayout {
  passes: readonly Pass[];
  format: DepthFormat;
  orthographic: boolean;
  /** Under -1..1 a float buffer gets only the depths that survive the move to 0..1. Left out, it is 0..1. */
  clipRange?: DepthSettings['clipRange'];
}

export interface Step {
  distance: number;
  /** The distance between neighbouring codes there. */
  step: number;
}

/** A stored depth, and the size of its change for each unit of distance. */
interface DepthSample {
  depth: number;
  rate: number;
}

const JUST_UNDER_ONE = 1 - powerOfTwo(-24);
/** A user's curve is differentiated across this share of the distance. */
const DIFFERENCE = 1e-5;

/** The farthest distance that planes keep. A far plane that has passed through infinity keeps all. */
export function reachOf({ near, far }: Pass | DepthRange): number {
  return far < near ? Infinity : far;
}

function holds(planes: Pass | DepthRange, distance: number): boolean {
  return distance >= planes.near && distance <= reachOf(planes);
}

function curveRate(curve: Curve, pass: Pass, distance: number): number {
  if (typeof curve !== 'function') {
    return curve.kind === 'linear' ? curve.gain : (curve.scale * curve.gain) / (curve.gain * distance + curve.shift);
  }
  const reach = (Math.abs(distance) || 1) * DIFFERENCE;
  const low = Math.max(distance - reach, pass.near);
  const high = Math.min(distance + reach, reachOf(pass));
  return (curve(high) - curve(low)) / (high - low);
}

/** The depth that a pass stores for a distance. With `ranges`, it is `object`'s, or else the first that holds it. */
export function depthAt(pass: Pass, orthographic: boolean, distance: number, object?: number): DepthSample {
  const reversed = pass.reversed ?? false;
  if (pass.mapping) {
    const depth = curveDepth(pass.mapping.curve, distance);
    return { depth: reversed ? 1 - depth : depth, rate: Math.abs(curveRate(pass.mapping.curve, pass, distance)) };
  }
  const range = object === undefined ? pass.ranges?.find((part) => holds(part, distance)) : pass.ranges?.[object];
  const { near, far, from, to } = range ?? { near: pass.near, far: pass.far, from: 0, to: 1 };
  const { offset, slope } = projectionOf(near, far, orthographic, reversed);
  const depth = offset + (orthographic ? slope * distance : slope / distance);
  const rate = Math.abs(orthographic ? slope : slope / (distance * distance));
  return { depth: from + (to - from) * depth, rate: (to - from) * rate };
}

/**
 * The distance between neighbouring codes at a distance, from the buffer's rounding alone, or nothing where the planes
 * clip. `object` is an index into the draw order, and matters only to a pass with `ranges`.
 */
export function stepAt(layout: DepthLayout, distance: number, object?: number): number | undefined {
  const { passes, format, orthographic, clipRange } = layout;
  const pass = passes.findLast((candidate) => holds(candidate, distance));
  if (!pass) return undefined;
  const sample = depthAt(pass, orthographic, distance, object);
  const depth = clamp(sample.depth, 0, JUST_UNDER_ONE);
  let spacing = codeSpacing(format, depth);
  if (format.isFloat && clipRange === '-1..1' && pass.mapping?.at !== 'pixel') {
    spacing = Math.max(spacing, codeSpacing(format, Math.min(Math.abs(2 * depth - 1), JUST_UNDER_ONE)) / 2);
  }
  return spacing / sample.rate;
}

/** The share of the depth range that lies before a distance. Each pass has a whole range of its own. */
function shareBefore({ passes, orthographic }: DepthLayout, distance: number): number {
  let sum = 0;
  for (const pass of passes) {
    const { depth } = depthAt(pass, orthographic, clamp(distance, pass.near, reachOf(pass)));
    sum += clamp(pass.reversed ? 1 - depth : depth, 0, 1);
  }
  return sum / passes.length;
}

/** The distance before which a share of the depth range lies: 0.5 gives the median. */
export function distanceAtShare(layout: DepthLayout, share: number): number {
  let low = layout.passes[layout.passes.length - 1].near;
  let high = Math.min(reachOf(layout.passes[0]), Number.MAX_VALUE / 2);
  for (let middle = (low + high) / 2; middle > low && middle < high; middle = (low + high) / 2) {
    if (shareBefore(layout, middle) < share) low = middle;
    else high = middle;
  }
  return high;
}

/** Steps at distances spread evenly on a log scale between two positive ones, for a plot. Clipped ones are left out. */
export function stepCurve(layout: DepthLayout, nearest: number, farthest: number, samples = 240): Step[] {
  const steps: Step[] = [];
  for (let sample = 0; sample < samples; sample++) {
    // Never on a plane itself, where a float's step dives towards zero.
    const distance = nearest * exp((log(farthest / nearest) * (sample + 0.5)) / samples);
    const step = stepAt(layout, distance);
    if (step !== undefined) steps.push({ distance, step });
  }
  return steps;
}

/** How many times the near plane's distance a table or a plot goes out to, where it has no other end. */
export const OPEN_RANGE = 1e7;
