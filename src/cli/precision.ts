import type { Command } from 'commander';
import {
  FIT_OPTIONS,
  type FitOptions,
  NEAR_OPTIONS,
  PIVOT_OPTIONS,
  type PivotOptions,
  TABLE_FLAGS,
  type TableOptions,
} from '../depth/options.js';
import { cameraPivot, type FittedPlanes, fitPlanes, leastNear } from '../depth/precision.js';
import { precisionCurve, precisionTable } from '../depth/precision-table.js';
import { DEPTH_OPTIONS, SCENE_FLAGS } from '../formats/scene-file/options.js';
import { resolveOverrides } from '../formats/scene-file/overrides.js';
import { checkOutput } from '../node/output.js';
import { loadPlugins } from '../node/plugins.js';
import { writeOutput } from '../node/write.js';
import { flag } from '../options/kinds.js';
import { type OptionsOf, option, type Table } from '../options/table.js';
import { plotSteps } from '../picture/plot.js';
import type { FormatName } from '../scene/format-names.js';
import { measure, toDigits } from '../words.js';
import { commandWith } from './flags.js';
import { print, printJson, printWarnings, table } from './terminal.js';

const JSON_FLAG = { json: option(flag, 'print the result as JSON') };
type JsonFlag = OptionsOf<typeof JSON_FLAG>;

const { engine, clipRange } = DEPTH_OPTIONS;
const SETUP_FLAGS = { ...TABLE_FLAGS, engine, clipRange, plugin: { ...SCENE_FLAGS.plugin, group: undefined } };
type TableFlags = OptionsOf<typeof SETUP_FLAGS> & JsonFlag;

/** With the spellings and errors that the flag has in every other command. */
const formatOf = (format: string | undefined): FormatName => resolveOverrides({ format }).depth.format;

/** Each strategy in each format. */
async function setupsOf(flags: TableFlags): Promise<{ label: string; options: TableOptions }[]> {
  const { orthographic, at } = flags;
  const plugins = await loadPlugins(flags.plugin ?? []);
  const shared = { ...flags, plugins, camera: orthographic ? { height: 1 } : undefined };
  return (flags.strategy ?? [undefined]).flatMap((strategy) =>
    (flags.format ?? [undefined]).map((format) => {
      const { camera, depth } = resolveOverrides({ ...shared, format, strategy });
      const options = { ...depth, near: camera.near, far: camera.far, orthographic, at, plugins };
      return { label: `${depth.format} ${strategy ?? depth.strategy.name}`, options };
    }),
  );
}

async function runTable(flags: TableFlags): Promise<void> {
  if (flags.plot !== undefined) checkOutput(flags.plot, 'SVG', flags.plugin);
  const setups = await setupsOf(flags);
  const tables = setups.map(({ label, options }) => ({ label, ...precisionTable(options) }));
  const { near, far } = setups[0].options;
  const title = `One depth step, for near ${measure(near, 6)} and far ${measure(far === 'infinity' ? Infinity : far, 6)}`;
  if (flags.plot !== undefined) {
    const curves = setups.map(({ label, options }) => ({ label, steps: precisionCurve(options) }));
    writeOutput(flags.plot, plotSteps(curves, { title }), flags.plugin);
  }
  printWarnings([...new Set(tables.flatMap(({ warnings }) => warnings))]);

  const rows = [
    ['distance', ...tables.map(({ label }) => label)],
    ...tables[0].steps.map(({ distance }, row) => [
      measure(distance, 6),
      ...tables.map(({ steps }) => measure(steps[row].step)),
    ]),
    [],
    ['half of the range before', ...tables.map(({ median }) => measure(median, 4))],
    ['90% of it before', ...tables.map(({ ninety }) => measure(ninety, 4))],
  ];
  const lines = [`${title}:`, ...table(rows, [...rows[0].keys()])];
  if (flags.plot !== undefined) lines.push(`wrote ${flags.plot}`);
  answer(flags, { ...tables[0], others: tables.slice(1) }, lines);
}

function planesRow(label: string, { near, far, codes }: FittedPlanes, format: FormatName): string[] {
  // The planes get pasted into code, so they keep more digits than float32 has.
  const exact = (value: number): string => String(toDigits(value, 10));
  const [first, last] = codes.map((code) => (format === 'float32' ? exact(code) : code.toFixed(4)));
  return [label, exact(near), far === 'infinity' ? far : exact(far), near > 0 ? first : 'near is behind the eye', last];
}

function answer({ json }: JsonFlag, result: object, lines: string[]): void {
  if (json) printJson(result);
  else print(...lines);
}

function runFit(flags: FitOptions & JsonFlag): void {
  const format = formatOf(flags.format);
  const fit = fitPlanes({ ...flags, format });
  const header = [format, 'near', 'far', 'code of nearest', 'code of farthest'];
  const lines = table([header, planesRow('fitted', fit, format), planesRow('padded by 0.1%', fit.padded, format)]);
  if (typeof fit.exactFar === 'number' && fit.exactFar < 0) {
    lines.push(`The fitted far plane has passed through infinity, to ${measure(fit.exactFar, 6)}. It clips nothing.`);
  }
  answer(flags, fit, lines);
}

function runNear(flags: OptionsOf<typeof NEAR_OPTIONS> & JsonFlag): void {
  const { far, maxError = NEAR_OPTIONS.maxError.default } = flags;
  const format = formatOf(flags.format);
  const result = leastNear({ ...flags, format });
  const error = `${measure(maxError * 100)}% (${measure(maxError * far)})`;
  answer(flags, result, [
    `near ${measure(result.near, 4)} or more keeps a ${format} step within ${error} at far ${measure(far, 6)}.`,
  ]);
}

function runPivot(flags: PivotOptions & JsonFlag): void {
  const pivot = cameraPivot(flags);
  const [near, radius, centred] = [pivot.near, pivot.radius, pivot.eyeCentredNear].map((value) => measure(value, 4));
  answer(flags, pivot, [
    `near ${near} ${flags.near === undefined ? 'fits' : 'needs'} a collision radius of ${radius}.`,
    `Put the near plane through the sphere's centre, and move the eye back by ${near}.`,
    `With the eye at the centre, near could be ${centred}: the pivot gains ${pivot.gain.toFixed(2)}x.`,
  ]);
}

const formula = (name: string, description: string, table: Table): Command =>
  commandWith(name, table, JSON_FLAG).description(description);

export const PRECISION = commandWith('precision')
  .description('work out depth precision from formulas, with no scene')
  .addCommand(formula('table', 'the size of one depth step, by distance', SETUP_FLAGS).action(runTable))
  .addCommand(formula('fit', 'the tightest planes round geometry between two distances', FIT_OPTIONS).action(runFit))
  .addCommand(formula('near', 'the least near plane for an error at the far plane', NEAR_OPTIONS).action(runNear))
  .addCommand(
    formula('pivot', "the largest near plane inside the camera's collision sphere", PIVOT_OPTIONS).action(runPivot),
  );
