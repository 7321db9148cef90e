import { FIT_OPTIONS, NEAR_OPTIONS, PIVOT_OPTIONS, TABLE_OPTIONS } from '../depth/options.js';
import * as formulas from '../depth/precision.js';
import * as tables from '../depth/precision-table.js';
import type { OptionsOf, Table } from '../options/table.js';
import { PLOT_OPTIONS, type PlotOptions } from '../picture/options.js';
import { type PlotCurve, plotSteps as plot } from '../picture/plot.js';
import { readOwnOptions } from './arguments.js';

function checking<T extends Table, Options extends OptionsOf<T>, Result>(table: T, work: (options: Options) => Result) {
  return (options: Options): Result => work(readOwnOptions(table, options) as Options);
}

/**
 * The size of one depth step at each distance, for any strategy and format.
 * A strategy that fits its planes takes `near` and `far` as the reach of the geometry.
 *
 * @example
 * precisionTable({ near: 0.1, far: 1000, format: 'uint24', at: [100] }).steps; // [{ distance: 100, step: 0.00596 }]
 */
export const precisionTable = checking(TABLE_OPTIONS, tables.precisionTable);

/**
 * The same steps as a fine curve from plane to plane, or over the positive distances if near is not one.
 *
 * @example
 * const steps = precisionCurve({ near: 0.1, far: 1e7, strategy: 'logarithmic' });
 */
export const precisionCurve = checking(TABLE_OPTIONS, tables.precisionCurve);

/**
 * The tightest planes that clip nothing between two distances.
 *
 * @example
 * fitPlanes({ nearest: 1, farthest: 100, format: 'uint16' }); // near 0.99997734, far 100.2271215
 */
export const fitPlanes = checking(FIT_OPTIONS, formulas.fitPlanes);

/**
 * The least near plane that keeps standard depth within a relative error at the far plane.
 *
 * @example
 * leastNear({ far: 10000, maxError: 0.01, format: 'uint16' }); // { near: 15.2587890625 }
 */
export const leastNear = checking(NEAR_OPTIONS, formulas.leastNear);

/**
 * The largest near plane that stays inside a camera's collision sphere, or the sphere that a near plane needs.
 *
 * @example
 * cameraPivot({ radius: 0.5, fov: 60, aspect: 16 / 9 }); // near 0.425, gain 1.31
 */
export const cameraPivot = checking(PIVOT_OPTIONS, formulas.cameraPivot);

/**
 * Step size against distance as a log-log chart, in SVG.
 *
 * @example
 * const svg = plotSteps([{ label: 'standard', steps: precisionCurve({ near: 0.1, far: 1000 }) }]);
 */
export function plotSteps(curves: readonly PlotCurve[], options: PlotOptions = {}): string {
  return plot(curves, readOwnOptions(PLOT_OPTIONS, options));
}
