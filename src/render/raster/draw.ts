import { type Projection, projectionOf } from '../../depth/projection.js';
import type { DepthRange } from '../../depth/strategy.js';
import { isOffset, NO_OFFSET, type PolygonOffset, writesDepth } from '../../scene/stage.js';
import { CUT_OUT, DISCARDS, OFFSET, OPAQUE, OVERLAY, TRANSLUCENT, UNTESTED } from './constants.js';
import { isCoverageOnly, type Job } from './job.js';
import { isSolid, type ObjectTable } from './objects.js';
import { type LightMatrix, newMatrix, type Placement, place, product } from './placement.js';

/** The projection of a pass, or of one object's depth range. */
interface PassProjection {
  /** The second of a vertex's two matrices. It gives clip x, y and z, and the distance, which is w in perspective. */
  second: LightMatrix;
  /** From z / w to the depth in the buffer. */
  windowScale: number;
  windowBias: number;
  /** The unrounded depth, negated in a reversed pass, as `offset + slope * q`; q is -1 / distance, or distance. */
  projection: Projection;
}

/** One object in one pass: the state that a GPU would be given for it. */
export interface Draw extends PassProjection {
  index: number;
  placement: Placement;
  first: LightMatrix;
  /** A triangle is culled if its area on screen, y down, has this sign. 0 culls nothing. */
  culledSign: number;
  /** All zero where the pass voids it. */
  polygonOffset: PolygonOffset;
  /** The bits of constants.ts. */
  kind: number;
}

function eyeToClip(job: Job, { offset, slope }: Projection): LightMatrix {
  const matrix = newMatrix().fill(0);
  const signed = job.settings.clipRange === '-1..1';
  const constant = signed ? 2 * offset - 1 : offset;
  const varying = signed ? 2 * slope : slope;
  matrix[0] = job.view.zoomX;
  matrix[5] = job.view.zoomY;
  matrix[10] = job.view.orthographic ? -varying : -constant;
  matrix[14] = job.view.orthographic ? constant : varying;
  matrix[11] = -1;
  return matrix;
}

function passProjectionOf(job: Job, range: DepthRange): PassProjection {
  const { view, direction, settings } = job;
  const projection = isCoverageOnly(job)
    ? { offset: 0.5, slope: 0 }
    : projectionOf(range.near, range.far, view.orthographic, direction < 0);
  const toClip = eyeToClip(job, projection);
  const round = job.float64 ? Number : Math.fround;
  const span = range.to - range.from;
  const signed = settings.clipRange === '-1..1';
  return {
    second: settings.transform === 'precomposed' ? product(toClip, view.worldToEye) : toClip,
    windowScale: round(signed ? span / 2 : span),
    windowBias: round(signed ? range.from + span / 2 : range.from),
    projection: {
      offset: direction * (range.from + span * projection.offset),
      slope: Math.abs(span * projection.slope),
    },
  };
}

function kindOf(job: Job, { state, nearest }: Placement, offset: PolygonOffset): number {
  const { alphaMode } = state.material;
  const fades = job.fadeLength > 0 && nearest < job.fadeFrom + job.fadeLength;
  const traits = (alphaMode === 'mask' || fades ? DISCARDS : 0) | (isOffset(offset) ? OFFSET : 0);
  if (isCoverageOnly(job) || (job.role === 'glass' ? writesDepth(state) : isSolid(state)))
    return traits | (traits & DISCARDS ? CUT_OUT : OPAQUE);
  return traits | OVERLAY | (state.depthTest ? 0 : UNTESTED) | (alphaMode === 'blend' ? TRANSLUCENT : 0);
}

/** With many more, V8 may see draws outlive a collection, and then puts a million of them straight into old space. */
const CACHE_SLOTS = 64;

/** Returns a function that gives an object's draw in a pass. It keeps the last few. */
export function drawsOf(job: Job, table: ObjectTable): (index: number) => Draw {
  const { view, pass, settings } = job;
  const shared = passProjectionOf(job, { near: pass.near, far: pass.far, from: 0, to: 1 });
  const isOffsetVoid = job.pixelCurve !== undefined || isCoverageOnly(job);
  const cache: (Draw | undefined)[] = new Array(Math.min(table.count, CACHE_SLOTS)).fill(undefined);
  return (index) => {
    const known = cache[index % CACHE_SLOTS];
    if (known?.index === index) return known;
    const placement = place(table, index, view, settings.transform);
    const own = pass.ranges ? passProjectionOf(job, pass.ranges[index]) : shared;
    const { cull } = placement.state;
    const polygonOffset = isOffsetVoid ? NO_OFFSET : placement.state.polygonOffset;
    const draw = {
      index,
      placement,
      first: settings.transform === 'precomposed' ? placement.localToWorld : placement.localToEye,
      second: own.second,
      windowScale: own.windowScale,
      windowBias: own.windowBias,
      projection: own.projection,
      culledSign: cull === 'none' ? 0 : (cull === 'back') === placement.mirrored ? -1 : 1,
      polygonOffset,
      kind: kindOf(job, placement, polygonOffset),
    };
    cache[index % CACHE_SLOTS] = draw;
    return draw;
  };
}
