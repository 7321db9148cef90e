import { type Command, InvalidArgumentError } from 'commander';
import {
  cameraPivot,
  type FitOptions,
  type FittedPlanes,
  fitPlanes,
  leastNear,
  type PivotOptions,
} from '../depth/precision.js';
import { precisionCurve, precisionTable, type TableOptions } from '../depth/precision-table.js';
import { createScene } from '../formats/scene-file/create-scene.js';
import { checkOutput, writeOutput } from '../node/output.js';
import { loadPlugins } from '../node/plugins.js';
import { plotSteps } from '../picture/plot.js';
import { ENGINE_CHOICES } from '../scene/engine-names.js';
import type { FormatName } from '../scene/format-names.js';
import { FORMAT_CHOICES } from '../scene/format-names.js';
import { measure } from '../words.js';
import { choice, pluginOption } from './flags.js';
import { print, printJson, printWarnings, table } from './terminal.js';

interface JsonFlag {
  json?: boolean;
}

interface TableFlags extends JsonFlag {
  near?: string;
  far?: string;
  format?: string[];
  strategy?: string[];
  engine?: string;
  clipRange?: string;
  orthographic?: boolean;
  at?: number[];
  plot?: string;
  plugin?: string[];
}

const FORMAT_HELP = `${FORMAT_CHOICES} (default: uint24)`;

function number(text: string): number {
  if (text.trim() !== '' && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('Expected a number, such as 0.5 or 1e7.');
}

function share(text: string): number {
  return text.endsWith('%') ? number(text.slice(0, -1)) / 100 : number(text);
}

function aspect(text: string): number {
  const [width, height = 1, ...rest] = text.split(/[:x/]/).map(Number);
  if (width > 0 && height > 0 && rest.length === 0) return width / height;
  throw new InvalidArgumentError('Expected width and height, such as 16:9 or 1920x1080, or their ratio.');
}

/** For an option that takes a list with commas, and may be repeated. */
function listOf<Item>(parse: (text: string) => Item): (text: string, earlier?: Item[]) => Item[] {
  return (text, earlier = []) => {
    if (/\d,0\d\d\b/.test(text))
      throw new InvalidArgumentError('Commas part the items here. Write 1000 with no separator.');
    return [...earlier, ...text.split(',').map(parse)];
  };
}

// An empty scene gives these flags the spellings, presets and errors that they have in every other command.
const NO_OBJECTS = { objects: [] };

function formatOf(format: string | undefined): FormatName {
  return createScene(NO_OBJECTS, { format }).depth.format;
}

/** Each strategy in each format. */
async function setupsOf(flags: TableFlags): Promise<{ label: string; options: TableOptions }[]> {
  const { near, far, engine, clipRange, orthographic, at } = flags;
  const plugins = await loadPlugins(flags.plugin ?? []);
  const file = { ...NO_OBJECTS, camera: { position: [0, 0, 0], height: orthographic ? 1 : undefined } };
  return (flags.strategy ?? [undefined]).flatMap((strategy) =>
    (flags.format ?? [undefined]).map((format) => {
      const { camera, depth } = createScene(file, { near, far, engine, clipRange, plugins, format, strategy });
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
  const exact = (value: number): string => String(Number(value.toPrecision(10)));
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

function runNear(flags: { far: number; maxError: number; format?: string } & JsonFlag): void {
  const format = formatOf(flags.format);
  const result = leastNear({ ...flags, format });
  const error = `${measure(flags.maxError * 100)}% (${measure(flags.maxError * flags.far)})`;
  answer(flags, result, [
    `near ${measure(result.near, 4)} or more keeps a ${format} step within ${error} at far ${measure(flags.far, 6)}.`,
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

export function addPrecisionCommand(program: Command): void {
  const precision = program.command('precision').description('work out depth precision from formulas, with no scene');
  precision
    .command('table')
    .description('the size of one depth step, by distance')
    .option('--near <distance>', 'the near plane (default: 0.1)')
    .option('--far <distance>', 'the far plane, or "infinity" (default: 1000)')
    .option('--format <names>', `${FORMAT_HELP}; list several to compare`, listOf(String))
    .option('--strategy <names>', 'such as standard,reversed,logarithmic:c=0.001', listOf(String))
    .option('--engine <name>', `defaults of ${ENGINE_CHOICES}`)
    .option('--clip-range <range>', '0..1 or -1..1')
    .option('--orthographic', 'for an orthographic camera')
    .option('--at <distances>', 'such as 1,10,250 (default: powers of ten)', listOf(number))
    .option('--plot <svg>', 'also write a log-log chart')
    .addOption(pluginOption())
    .action(runTable);
  precision
    .command('fit')
    .description('the tightest planes round geometry between two distances')
    .requiredOption('--nearest <distance>', 'of the nearest geometry, along the view axis', number)
    .requiredOption('--farthest <distance>', 'of the farthest geometry', number)
    .option('--format <name>', FORMAT_HELP)
    .option('--clicks <codes>', 'codes left free at each end (default: 1.5)', number)
    .addOption(
      choice('--arithmetic <type>', "float64 leaves out the margin for a GPU's rounding", ['float32', 'float64']),
    )
    .action(runFit);
  precision
    .command('near')
    .description('the least near plane for an error at the far plane')
    .requiredOption('--far <distance>', 'the far plane', number)
    .option('--max-error <share>', 'the largest step there, as 0.01 or 1%', share, 0.01)
    .option('--format <name>', FORMAT_HELP)
    .action(runNear);
  precision
    .command('pivot')
    .description("the largest near plane inside the camera's collision sphere")
    .option('--radius <distance>', 'of the sphere', number)
    .option('--near <distance>', 'in place of --radius: find the radius that this near plane needs', number)
    .option('--fov <degrees>', 'the vertical field of view (default: 60)', number)
    .option('--aspect <W:H>', 'the shape of the view (default: 16:9)', aspect)
    .action(runPivot);
  for (const command of precision.commands) command.option('--json', 'print the result as JSON');
}
