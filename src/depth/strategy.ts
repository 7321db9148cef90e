import type { DepthSettings, Stage } from '../scene/stage.js';
import type { Curve } from './curve.js';
import type { DepthFormat } from './format.js';

/** A stretch of distances along the view axis. */
export interface Span {
  nearest: number;
  farthest: number;
}

/** An object as a strategy sees it: the span of its bounding box, which may reach behind the eye. */
export interface ObjectSpan extends Span {
  name: string;
  range?: 'near' | 'far';
}

/** What a strategy may know of the frame. */
export interface StrategyContext {
  near: number;
  /** May be `Infinity`. */
  far: number;
  orthographic: boolean;
  format: DepthFormat;
  arithmetic: DepthSettings['arithmetic'];
  /** In draw order. Empty when only the formulas are asked for. */
  objects: readonly ObjectSpan[];
  /** The geometry inside the view's side planes and beyond `near`, or nothing if there is none. Costs a pass over it. */
  bounds(): SceneBounds | undefined;
  /** The same for the objects' bounding spheres. Absent when only the formulas are asked for. */
  spheres?(): Span | undefined;
  warn(message: string): void;
}

export interface SceneBounds extends Span {
  /** How far float32 rounding can move a vertex's distance. 0 under float64 arithmetic. */
  distanceError: number;
  /** How far float32 rounding can move the farthest vertex's standard depth, apart from that. 0 under float64. */
  depthError: number;
}

/** Projection planes, and the part of the buffer's 0..1 that they map to. */
export interface DepthRange {
  near: number;
  far: number;
  from: number;
  to: number;
}

/** One drawing of the scene into a cleared depth buffer. */
export interface Pass {
  near: number;
  /** `Infinity` is allowed in perspective, and so is a negative value: a far plane that has passed through infinity. */
  far: number;
  /** Stores 1 at the near plane and 0 at the far one, and mirrors the comparison and the polygon offset. */
  reversed?: boolean;
  /** Replaces the projection's depth. At `pixel` it is written by the fragment shader, which voids polygon offset. */
  mapping?: { at: 'pixel' | 'vertex'; curve: Curve };
  /** One for each object, in place of the pass's own projection. The pass's planes still clip. Not with `mapping`. */
  ranges?: readonly DepthRange[];
}

export type StrategyOptions = Record<string, number | readonly number[] | boolean | string | undefined>;

/** A way to turn distances into depths. Its resolution follows from the passes that it returns. */
export interface Strategy<Options extends StrategyOptions = StrategyOptions> {
  name: string;
  /** Every option that a scene may set, with its default. */
  defaults: Options;
  /** The passes, farthest first. Each one's far plane is the near plane of the one before. */
  passes(context: StrategyContext, options: Options): Pass[];
}

/** A stage with the strategy that its `depth.strategy` names: all that the renderer needs. */
export interface Drawable extends Stage {
  strategy: Strategy;
}
