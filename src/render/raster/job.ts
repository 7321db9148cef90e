import { type Curve, curveDepth } from '../../depth/curve.js';
import { type DepthFormat, depthCode, depthFormat } from '../../depth/format.js';
import { reachOf } from '../../depth/step.js';
import type { Pass } from '../../depth/strategy.js';
import type { DepthSettings, Stage } from '../../scene/stage.js';
import { GUARD_BAND } from './constants.js';
import { isSolid, tableOf } from './objects.js';
import type { View } from './view.js';

/**
 * `first` fills the frame and `nearer` draws over it. `before` and `beyond` draw only the coverage of
 * what the outermost near and far planes cut away. All these take glass for an overlay, so that a fight behind it
 * counts. A `glass` job then draws the same pass with glass writing its depth.
 */
export type Role = 'first' | 'nearer' | 'glass' | 'before' | 'beyond';

/** The volume that triangles are clipped to. */
export interface ClipVolume {
  orthographic: boolean;
  near: number;
  far: number;
  /** What lies exactly on the far plane belongs to the pass behind. */
  openFar: boolean;
  /** The side planes, where the image's edges are 1. */
  guardX: number;
  guardY: number;
}

/**
 * Everything about one pass but its objects. It is plain data, so that it can be sent to a worker.
 *
 * The kernels interpolate a *key*, which always rises with distance: the depth, negated in a reversed pass, or
 * for a depth written per pixel -1 / distance (the distance when orthographic). A *rank* is a code, negated likewise.
 */
export interface Job {
  view: View;
  settings: DepthSettings;
  format: DepthFormat;
  pass: Pass;
  role: Role;
  volume: ClipVolume;
  /** Float64 arithmetic: depth is neither rounded to float32 nor snapped. */
  float64: boolean;
  /** -1 in a reversed pass, else 1. */
  direction: number;
  pixelCurve: Curve | undefined;
  vertexCurve: Curve | undefined;
  /** Under `less-equal`, the later of two equal codes passes. */
  lastWins: boolean;
  /** Whether a fragment whose code equals the cleared buffer's is drawn. */
  drawsClearCode: boolean;
  /** Whether it is to be judged, so that the kernels search for contested pixels. */
  search: boolean;
  /** False if no object can be a cut-out, or an overlay. */
  hasCutOuts: boolean;
  hasOverlays: boolean;
  /** Surfaces dither in from `fadeFrom` over `fadeLength`. A length of 0 is off. */
  fadeFrom: number;
  fadeLength: number;
}

export function isCoverageOnly(job: Job): boolean {
  return job.role === 'before' || job.role === 'beyond';
}

export function jobOf(stage: Stage, view: View, pass: Pass, role: Role, search: boolean): Job {
  const { depth: settings, camera } = stage;
  const float64 = settings.arithmetic === 'float64';
  const round = float64 ? Number : Math.fround;
  const draws = role === 'first' || role === 'nearer';
  const { states } = tableOf(stage.objects);
  return {
    view,
    settings,
    format: depthFormat(settings.format),
    pass,
    role,
    volume: {
      orthographic: view.orthographic,
      near: round(pass.near),
      far: round(reachOf(pass)),
      openFar: role === 'nearer' || role === 'before',
      guardX: settings.guardBand ? Math.fround((2 * GUARD_BAND) / view.width) : 1,
      guardY: settings.guardBand ? Math.fround((2 * GUARD_BAND) / view.height) : 1,
    },
    float64,
    direction: pass.reversed ? -1 : 1,
    pixelCurve: pass.mapping?.at === 'pixel' ? pass.mapping.curve : undefined,
    vertexCurve: pass.mapping?.at === 'vertex' ? pass.mapping.curve : undefined,
    lastWins: settings.compare === 'less-equal',
    // A nearer slice must keep its last code, or a gap would open at the boundary.
    drawsClearCode: settings.compare === 'less-equal' || role !== 'first',
    search,
    hasCutOuts: (draws && camera.fade > 0) || states.some(({ material }) => material.alphaMode === 'mask'),
    hasOverlays: draws && !states.every(isSolid),
    fadeFrom: camera.near,
    fadeLength: draws ? camera.fade : 0,
  };
}

/** The depth that a pass's curve gives a distance, unrounded. */
export function mappedDepth(job: Job, curve: Curve, distance: number): number {
  const depth = curveDepth(curve, distance);
  return job.direction < 0 ? 1 - depth : depth;
}

export function rankOfKey(job: Job, key: number): number {
  if (job.pixelCurve === undefined) return job.direction * depthCode(job.format, job.direction * key);
  const depth = mappedDepth(job, job.pixelCurve, job.view.orthographic ? key : -1 / key);
  return job.direction * depthCode(job.format, job.float64 ? depth : Math.fround(depth));
}

/** The rank of the cleared buffer. */
export function clearRank(job: Job): number {
  return job.direction < 0 ? 0 : job.format.maxCode;
}
