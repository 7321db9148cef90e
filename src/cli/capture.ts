import { createInterface } from 'node:readline';
import { CAPTURE_OPTIONS, type CaptureOptions } from '../capture/options.js';
import { ZFightError } from '../errors.js';
import type { Capture } from '../formats/capture/format.js';
import { MARKS } from '../picture/marked.js';
import { RENDER_FLAGS } from '../picture/options.js';
import { describeSetup, summarize } from '../render/report/summary.js';
import { counted } from '../words.js';
import { commandWith } from './flags.js';
import { print, printError, printJson, printLegend, printWarnings } from './terminal.js';

async function enterKey(): Promise<void> {
  printError('Go to the view that flickers, then press Enter here.');
  const lines = createInterface({ input: process.stdin, terminal: false });
  // The browser keeps the process alive while it is open, and the keyboard must not once it is closed.
  process.stdin.unref?.();
  const { done } = await lines[Symbol.asyncIterator]().next();
  lines.close();
  if (done) throw new ZFightError('--headed waits for Enter, but there is no keyboard. Run it in a terminal.');
}

async function run(page: string, flags: CaptureOptions & { json?: boolean }): Promise<void> {
  const { captureToFiles } = await import('../node/capture/files.js');
  const waitsForUser = flags.headed && flags.waitFor === undefined && flags.wait === undefined;
  const { shown, views, result } = await captureToFiles(page, {
    ...flags,
    whenReady: waitsForUser ? enterKey : undefined,
  });
  printWarnings([...new Set(views.flatMap(({ capture, report }) => report.warnings.map(withoutFile(capture))))]);
  if (flags.json) return printJson(result);
  views.forEach(({ capture, scene, report, file, picture }, at) => {
    const title = views.length > 1 ? `${shown}, view ${at + 1} of ${views.length}` : shown;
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

export const CAPTURE = commandWith('capture', CAPTURE_OPTIONS, { json: RENDER_FLAGS.json })
  .description('record a frame of a live WebGL2 page, and count its z-fighting')
  .argument('<page>', 'a URL, or a local HTML file or folder')
  .action(run);
