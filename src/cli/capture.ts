import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { Script } from 'node:vm';
import { type Command, InvalidArgumentError } from 'commander';
import { sceneOfCapture } from '../capture/record.js';
import { ZFightError } from '../errors.js';
import { CAPTURE_EXTENSION, type Capture, encodeCapture } from '../formats/capture/format.js';
import { checkOverrides } from '../formats/scene-file/overrides.js';
import { formatOf } from '../formats/table.js';
import { type CaptureOptions, captureAddress } from '../node/capture/visit.js';
import { checkOutput, writeOutput } from '../node/output.js';
import { addressOf } from '../node/page-address.js';
import { encodePng } from '../node/png.js';
import { type SpeedOptions, sharedRenderer } from '../node/renderers.js';
import { MARKS } from '../picture/marked.js';
import { imageOf } from '../picture/views.js';
import type { Renderer } from '../render/pipeline/renderer.js';
import type { Report } from '../render/report/report.js';
import { describeSetup, summarize } from '../render/report/summary.js';
import { counted } from '../words.js';
import { addThreadsOption, wholeNumber } from './flags.js';
import { print, printError, printJson, printLegend, printWarnings } from './terminal.js';

interface CaptureFlags extends SpeedOptions, Omit<CaptureOptions, 'size' | 'whenReady'> {
  output?: string;
  size: string;
  root?: string;
  json?: boolean;
}

const HOUR_MS = 3_600_000;

function expression(text: string): string {
  try {
    // Only compiled, to tell a slip from a page that is slow.
    new Script(`(${text}\n)`);
    return text;
  } catch {
    throw new InvalidArgumentError('Expected a JavaScript expression, such as window.ready.');
  }
}

async function enterKey(): Promise<void> {
  printError('Go to the view that flickers, then press Enter here.');
  const lines = createInterface({ input: process.stdin, terminal: false });
  // The browser keeps the process alive while it is open, and the keyboard must not once it is closed.
  process.stdin.unref?.();
  const { done } = await lines[Symbol.asyncIterator]().next();
  lines.close();
  if (done) throw new ZFightError('--headed waits for Enter, but there is no keyboard. Run it in a terminal.');
}

/** The worst comes first, so that the report on top never hides a fight. */
function worstFirst(captures: Capture[], renderer: Renderer): Capture[] {
  if (captures.length === 1) return captures;
  const judged = captures.map((capture) => ({ capture, ...renderer.analyse(sceneOfCapture(capture)).report }));
  const keys = ['visible', 'fighting', 'atRisk'] as const;
  const worse = (a: Report, b: Report): number =>
    keys.map((key) => b.pixels[key] - a.pixels[key]).find(Boolean) ?? b.triangles - a.triangles;
  return judged.sort(worse).map(({ capture }) => capture);
}

async function run(page: string, flags: CaptureFlags): Promise<void> {
  const address = addressOf(page, flags.root);
  const output = flags.output ?? join('out', address.stem + CAPTURE_EXTENSION);
  if (formatOf(output)?.name !== 'capture')
    throw new ZFightError(`a capture's name must end in ${CAPTURE_EXTENSION}.`, { file: output });
  const stem = output.slice(0, -CAPTURE_EXTENSION.length);
  checkOutput(output, 'capture');
  checkOutput(`${stem}.png`, 'PNG');
  const size = checkOverrides({ size: flags.size }).size as [number, number];
  const waitsForUser = flags.headed && flags.waitFor === undefined && flags.wait === undefined;
  const renderer = sharedRenderer(flags);
  const captures = await captureAddress(
    address,
    { ...flags, size, whenReady: waitsForUser ? enterKey : undefined },
    renderer,
  );

  const views = worstFirst(captures, renderer).map((capture, at) => {
    const own = at === 0 ? stem : `${stem}-${at + 1}`;
    const [file, picture] = [at === 0 ? output : own + CAPTURE_EXTENSION, `${own}.png`];
    const scene = sceneOfCapture(capture, file);
    const frame = renderer.analyse(scene);
    const report = { ...frame.report, warnings: [...scene.warnings, ...frame.report.warnings] };
    return { capture, scene, report, file, picture, png: encodePng(imageOf(frame, 'marked')) };
  });
  for (const { capture, file, picture, png } of views) {
    writeOutput(file, encodeCapture(capture));
    writeOutput(picture, png);
  }
  printWarnings([...new Set(views.flatMap(({ capture, report }) => report.warnings.map(withoutFile(capture))))]);
  const [first, ...others] = views.map(({ report, file, picture }) => ({ ...report, capture: file, picture }));
  if (flags.json) return printJson({ ...first, ...(others.length > 0 && { otherViews: others }) });
  views.forEach(({ capture, scene, report, file, picture }, at) => {
    const title = views.length > 1 ? `${address.shown}, view ${at + 1} of ${views.length}` : address.shown;
    print(
      `${title}: ${counted(capture.draws.length, 'draw')}, ${describeSetup(report, scene.depth)}`,
      ...summarize(report),
    );
    if (report.pixels.atRisk > 0) printLegend(Object.values(MARKS));
    print(`wrote ${file} and ${picture}`);
  });
}

/** Each view's file repeats the page's warnings under its own name. */
const withoutFile =
  ({ warnings, omissions }: Capture) =>
  (warning: string): string =>
    [...warnings, ...omissions.map(({ message }) => message)].find((own) => warning.endsWith(own)) ?? warning;

export function addCaptureCommand(program: Command): void {
  const command = program
    .command('capture')
    .description('record a frame of a live WebGL2 page, and count its z-fighting')
    .argument('<page>', 'a URL, or a local HTML file or folder')
    .option('-o, --output <zcap>', 'where the capture goes, with its picture beside it (default: out/)')
    .option('--json', 'print the report as JSON')
    .optionsGroup('Which frame:')
    .option('--size <WxH>', "the size of the browser's window", '960x540')
    .option(
      '--wait-for <expression>',
      'wait until this JavaScript is true in the page, and not for it to settle',
      expression,
    )
    .option('--wait <ms>', 'wait this long, and not for the page to settle', wholeNumber(0, HOUR_MS))
    .option('--timeout <ms>', 'how long to wait for a frame', wholeNumber(1, HOUR_MS), 30_000)
    .option('--headed', 'show the browser, and capture when Enter is pressed')
    .optionsGroup('The browser:')
    .option('--browser <path>', 'Chrome, Chromium or Edge (default: the one that is installed)')
    .option('--no-sandbox', "turn off the browser's sandbox, on a system where it cannot start")
    .option('--root <folder>', "the folder to serve a local page from (default: the page's own)");
  addThreadsOption(command).action(run);
}
