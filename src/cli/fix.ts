import { basename, extname, join, resolve } from 'node:path';
import type { Command } from 'commander';
import { ZFightError } from '../errors.js';
import { stemOf } from '../formats/common/source.js';
import { EXTENSIONS } from '../formats/table.js';
import type { FixOptions } from '../library/fix.js';
import { checkOutput, writeOutput } from '../node/output.js';
import { portablePath, withSlashes } from '../node/paths.js';
import { counted } from '../words.js';
import { addModelOptions, addOverlapOptions, addThreadsOption, repeated } from './flags.js';
import { print, printJsonWithList, printWarnings, progressMeter, showProgress } from './terminal.js';

interface FixFlags extends FixOptions {
  picture?: string;
  json?: boolean;
  plugin?: string[];
}

/** In out/, under its own name unless it came from there. */
function defaultOutput(file: string): string {
  const own = join('out', basename(file));
  return resolve(own) === resolve(file) ? join('out', `${stemOf(file)}-mended${extname(file)}`) : own;
}

async function run(file: string, { json, picture: named, plugin: _plugin, ...flags }: FixFlags): Promise<void> {
  const output = flags.output ?? defaultOutput(file);
  if (named !== undefined) checkOutput(named, 'PNG', [file]);
  const [{ fix }, { summarizeFix }, { encodePng }] = await Promise.all([
    import('../library/fix.js'),
    import('../fix/summary.js'),
    import('../node/png.js'),
  ]);
  const result = await fix(file, { ...flags, output, onProgress: progressMeter() });
  const { bytes: _bytes, buffers: _buffers, inputs, picture: image, cut, ...report } = result;
  showProgress('');

  let picture = image && withSlashes(named ?? join('out', `${stemOf(output)}-before-after.png`));
  try {
    if (image && picture) writeOutput(picture, encodePng(image), [...inputs, ...report.written]);
  } catch (error) {
    // The model is written, and that matters more.
    if (!(error instanceof ZFightError)) throw error;
    report.warnings.push(error.message);
    picture = undefined;
  }
  const written = report.written.map((path) => portablePath(path));
  process.exitCode = report.left.length > 0 ? 1 : 0;
  printWarnings(report.warnings);
  if (json) return printJsonWithList({ output: portablePath(output), picture, ...report, written }, 'cut', cut);
  const [verdict, ...rest] = summarizeFix(result, flags.all ? 'spot' : 'plain spot');
  const beside = written.length > 1 ? `, with ${counted(written.length - 1, 'file')} that it names` : '';
  print(`${file}: ${verdict}`, ...rest, `wrote ${output}${beside}`, ...(picture ? [`wrote ${picture}`] : []));
}

export function addFixCommand(program: Command): void {
  const command = program
    .command('fix')
    .description("mend a model's overlapping faces, and prove the result")
    .argument('<model>', `a model (${EXTENSIONS.editable}), which is never changed`)
    .option('-o, --output <file>', 'where the mended model goes, in the same format (default: out/)')
    .option('--all', 'mend every spot, and not only the plain ones')
    .addOption(repeated('--prefer <glob>', 'objects of this name win over others'))
    .option('--keep-parts', 'lift instead of cutting between separate nodes, which an application may hide or move')
    .option('--picture <png>', 'where the before-and-after picture goes (default: out/)')
    .option('--json', 'print the report as JSON')
    .addHelpText('after', '\nExit status: 0 if all was mended, 1 if some spots are left, 2 for bad input.');
  addThreadsOption(addModelOptions(addOverlapOptions(command).optionsGroup('Reading the model:'))).action(run);
}
