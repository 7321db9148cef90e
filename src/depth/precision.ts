import { ZFightError } from '../errors.js';
import { powerOfTwo } from '../geometry/math.js';
import type { OptionsOf } from '../options/table.js';
import { FORMAT_CHOICES, FORMAT_SPELLINGS, type FormatSpelling, plainSpelling } from '../scene/format-names.js';
import { type DepthFormat, depthFormat } from './format.js';
import { FIT_OPTIONS, type FitOptions, NEAR_OPTIONS, PIVOT_OPTIONS, type PivotOptions } from './options.js';
import { eyeCentredNear, pivotNear } from './pivot.js';
import { depthAt, reachOf } from './step.js';
import { autoBounds } from './strategies/auto-bounds.js';
import { planPasses } from './strategies/index.js';
import { paddedBounds, paddedPlanes } from './strategies/padded-bounds.js';
import type { Pass, StrategyContext } from './strategy.js';

/** Throws unless a value is a finite number above a limit. */
export function requireAbove(name: string, value: number, limit: number, limitName = String(limit)): void {
  if (Number.isFinite(value) && value > limit) return;
  throw new ZFightError(`${name} must be a finite number above ${limitName}, but is ${value}`);
}

export function checkedFormat(typed: FormatSpelling = FIT_OPTIONS.format.default): DepthFormat {
  const name = FORMAT_SPELLINGS.get(plainSpelling(String(typed)));
  if (name) return depthFormat(name);
  throw new ZFightError(`unknown format "${typed}". Use ${FORMAT_CHOICES}`);
}

/** A frame with no objects, whose geometry reaches from one plane to the other. */
export function formulaContext(
  frame: Pick<StrategyContext, 'near' | 'far' | 'format' | 'orthographic' | 'arithmetic' | 'warn'>,
): StrategyContext {
  const bounds = { nearest: frame.near, farthest: frame.far, distanceError: 0, depthError: 0 };
  return { ...frame, objects: [], bounds: () => (frame.far < Infinity ? bounds : undefined) };
}

export interface FittedPlanes {
  near: number;
  far: number | 'infinity';
  /** Where the nearest and the farthest geometry land before rounding. A float32 buffer's codes are its depths. */
  codes: [number, number];
}

export interface Fit extends FittedPlanes {
  /** The far plane that gives `codes`. It is negative once it has passed through infinity. */
  exactFar: number | 'infinity';
  /** What padding each plane by a thousandth of the span gives. A near plane at or below 0 is behind the eye. */
  padded: FittedPlanes;
}

export function fitPlanes(options: FitOptions): Fit {
  const { nearest, farthest, clicks, arithmetic = 'float32' } = options;
  const format = checkedFormat(options.format);
  requireAbove('nearest', nearest, 0);
  if (farthest !== nearest) requireAbove('farthest', farthest, nearest, `nearest (${nearest})`);
  const context = formulaContext({ near: nearest, far: farthest, format, orthographic: false, arithmetic, warn() {} });
  // There is no camera here whose own near plane could limit the fit.
  const [fitted] = planPasses(autoBounds, { name: autoBounds.name, clicks }, { ...context, near: 0 });
  const codeOf = (pass: Pass, distance: number): number => depthAt(pass, false, distance).depth * format.maxCode;
  const describe = (pass: Pass): FittedPlanes => ({
    near: pass.near,
    far: reachOf(pass) === Infinity ? 'infinity' : pass.far,
    codes: [codeOf(pass, nearest), codeOf(pass, farthest)],
  });
  return {
    ...describe(fitted),
    exactFar: fitted.far === Infinity ? 'infinity' : fitted.far,
    padded: describe(paddedPlanes({ nearest, farthest }, paddedBounds.defaults.padding)),
  };
}

/** After Michael Hedenus. */
export function leastNear(options: OptionsOf<typeof NEAR_OPTIONS>): { near: number } {
  const { far, maxError = NEAR_OPTIONS.maxError.default } = options;
  const format = checkedFormat(options.format);
  requireAbove('far', far, 0);
  if (!(maxError > 0 && maxError < 1)) {
    throw new ZFightError(`the error is a share of far, above 0 and under 1 (0.01 is 1%), but is ${maxError}`);
  }
  // Just under depth 1, a float32 has the 24 bits of its significand.
  const near = far / (maxError * powerOfTwo(format.isFloat ? 24 : format.bits));
  if (near < far) return { near };
  throw new ZFightError(`an error of ${maxError} is under one ${format.name} code; allow more, or use more bits`);
}

export interface Pivot {
  /** The near plane through the sphere's centre. The eye moves back by as much. */
  near: number;
  radius: number;
  /** The best that the same sphere allows with the eye at its centre. */
  eyeCentredNear: number;
  /** `near` over `eyeCentredNear`, and so how many times finer the steps are far away. */
  gain: number;
}

export function cameraPivot(options: PivotOptions): Pivot {
  const { radius, near, fov = PIVOT_OPTIONS.fov.default, aspect = 16 / 9 } = options;
  const given = radius ?? near;
  if (given === undefined || (radius !== undefined && near !== undefined)) {
    throw new ZFightError('give either radius, to find the near plane, or near, to find the radius that it needs');
  }
  requireAbove(near === undefined ? 'radius' : 'near', given, 0);
  requireAbove('aspect', aspect, 0);
  if (!(fov > 0 && fov < 180)) throw new ZFightError(`fov must be above 0 and under 180 degrees, but is ${fov}`);
  const sphere = radius ?? given / pivotNear(1, fov, aspect);
  const plane = near ?? pivotNear(sphere, fov, aspect);
  const centred = eyeCentredNear(sphere, fov, aspect);
  return { near: plane, radius: sphere, eyeCentredNear: centred, gain: plane / centred };
}
