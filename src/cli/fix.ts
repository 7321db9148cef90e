import { basename, extname, join } from 'node:path';
import { ZFightError } from '../errors.js';
import { FIX_FLAGS, FIX_OPTIONS } from '../fix/options.js';
import { stemOf } from '../formats/common/source.js';
import { EXTENSIONS } from '../formats/table.js';
import { Places } from '../node/beside.js';
import { keepHeapTight } from '../node/heap.js';
import { checkOutput, checkTargets } from '../node/output.js';
import { identityOf, portablePath, statOf, withSlashes } from '../node/paths.js';
import { sealedSet } from '../node/pictures.js';
import { encodePng } from '../node/png.js';
import { type Output, writeOutputs } from '../node/write.js';
import { type OptionsOf, pick } from '../options/table.js';
import { counted } from '../words.js';
import { commandWith } from './flags.js';
import { print, printJsonWithList, printWarnings, progressMeter, showProgress } from './terminal.js';

/** Of the files beside the model. Its new buffers come last, and so are among them. */
const MOST_LISTED = 5;

/** In out/, under its own name unless it came from there. */
function defaultOutput(file: string): string {
  const own = join('out', basename(file));
  return identityOf(own) === identityOf(file) ? join('out', `${stemOf(file)}-mended${extname(file)}`) : own;
}

/** Returns where it went. `replaces` says that the output was there before this run. */
function savePicture(
  png: Uint8Array,
  { output, replaces, named }: { output: string; replaces: boolean; named?: string },
  reserved: string[],
): string {
  const set = { stem: join('out', `${stemOf(output)}-before-after`), png };
  const outputs: Output[] =
    named === undefined ? sealedSet({ path: output, replaces }, set, new Places(reserved)) : [[named, png]];
  writeOutputs(outputs, reserved);
  return withSlashes(outputs[0][0]);
}

async function run(file: string, flags: OptionsOf<typeof FIX_FLAGS>): Promise<void> {
  keepHeapTight();
  const { json, picture: named } = flags;
  const output = flags.output ?? defaultOutput(file);
  if (named !== undefined) {
    checkOutput(named, 'PNG', [file]);
    checkTargets([output, named], []);
  }
  const replaces = statOf(output) !== undefined;
  const [{ fix }, { summarizeFix }] = await Promise.all([import('../library/fix.js'), import('../fix/summary.js')]);
  const result = await fix(file, { ...pick(FIX_OPTIONS, flags), output, onProgress: progressMeter() });
  const { bytes: _bytes, buffers: _buffers, inputs, picture: image, cut, ...report } = result;
  showProgress('');

  let picture: string | undefined;
  try {
    if (image) picture = savePicture(encodePng(image), { output, replaces, named }, [...inputs, ...report.written]);
  } catch (error) {
    // The model is written, and that matters more.
    if (!(error instanceof ZFightError)) throw error;
    report.warnings.push(error.message);
  }
  const written = report.written.map((path) => portablePath(path));
  process.exitCode = report.left.length > 0 ? 1 : 0;
  printWarnings(report.warnings);
  if (json) return printJsonWithList({ output: portablePath(output), picture, ...report, written }, 'cut', cut);
  const [verdict, ...rest] = summarizeFix(result, flags.all ? 'spot' : 'plain spot');
  const beside = written.length > 1 ? `, with ${counted(written.length - 1, 'file')} that it names` : '';
  const listed = written
    .slice(0, -1)
    .slice(-MOST_LISTED)
    .map((path) => `  ${path}`);
  print(
    `${file}: ${verdict}`,
    ...rest,
    `wrote ${output}${beside}`,
    ...listed,
    ...(picture ? [`wrote ${picture}`] : []),
  );
}

export const FIX = commandWith('fix', FIX_FLAGS)
  .description("mend a model's overlapping faces, and check the result")
  .argument('<model>', `a model (${EXTENSIONS.editable}), which is never changed`)
  .addHelpText('after', '\nExit status: 0 if all was mended, 1 if some spots are left, 2 for bad input.')
  .action(run);
