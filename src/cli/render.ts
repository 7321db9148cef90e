import { join } from 'node:path';
import { numbered } from '../formats/common/names.js';
import { EXTENSIONS, FILE_KINDS } from '../formats/table.js';
import { Places } from '../node/beside.js';
import { checkOutput } from '../node/output.js';
import { statOf } from '../node/paths.js';
import { picturePaths } from '../node/pictures.js';
import { encodePng } from '../node/png.js';
import { sharedRenderer } from '../node/renderers.js';
import { type Output, writeOutputs } from '../node/write.js';
import { MARKS } from '../picture/marked.js';
import { RENDER_FLAGS } from '../picture/options.js';
import { imageOf, LEGEND } from '../picture/views.js';
import { analyseFlicker, type FlickerReport } from '../render/pipeline/flicker.js';
import type { Frame } from '../render/report/frame.js';
import { describeSetup, summarize } from '../render/report/summary.js';
import { counted } from '../words.js';
import { commandWith, DRAWING_FLAGS, type DrawingFlags, loadWithFlags } from './flags.js';
import { print, printJson, printLegend, printWarnings } from './terminal.js';

const stemOfPicture = (path: string): string => path.replace(/\.png$/i, '');

/** "out/street.png" gives "out/street-frame-01.png" and on. A device, such as /dev/null, gets no files beside it. */
function framePaths(output: string, count: number, inputs: string[]): string[] {
  if (count === 0 || statOf(output)?.isFile() === false) return [];
  const numberOf = (index: number): string => String(index + 1).padStart(String(count).length, '0');
  const pathsOf = (copy: number): string[] =>
    Array.from(
      { length: count },
      (_, index) => `${numbered(stemOfPicture(output), copy)}-frame-${numberOf(index)}.png`,
    );
  return picturePaths(pathsOf, new Places([...inputs, output]));
}

async function run(file: string, flags: DrawingFlags<typeof RENDER_FLAGS>): Promise<void> {
  const { view = RENDER_FLAGS.view.default, frames } = flags;
  const scene = await loadWithFlags(file, flags);
  const output = flags.output ?? join('out', view === 'color' ? `${scene.name}.png` : `${scene.name}-${view}.png`);
  checkOutput(output, 'PNG', scene.inputs);
  const paths = framePaths(output, frames ?? 0, scene.inputs);
  for (const path of paths) checkOutput(path, 'PNG', scene.inputs);

  // Written once all are drawn: from a first write on, Ctrl-C would wait for the drawing to end.
  const pngs: Uint8Array[] = [];
  const keep = (frame: Frame): Frame => {
    pngs.push(encodePng(imageOf(frame, view)));
    return frame;
  };
  const renderer = sharedRenderer(flags);
  const counts: FlickerReport = frames
    ? analyseFlicker(renderer, scene, frames, keep)
    : keep(renderer.analyse(scene)).report;
  writeOutputs([...paths.map((path, index): Output => [path, pngs[index]]), [output, pngs[0]]], scene.inputs);
  const isRenamed = paths.length > 0 && !paths[0].startsWith(`${stemOfPicture(output)}-frame-`);
  const renamed = isRenamed ? [`another file has a frame's name, so the frames start at ${paths[0]}.`] : [];
  const report = { ...counts, warnings: [...scene.warnings, ...counts.warnings, ...renamed] };
  printWarnings(report.warnings);
  if (flags.json) return printJson(report);
  print(`${file}: ${describeSetup(report, scene.depth)}`, ...summarize(report));
  if (frames) print(`Over ${frames} frames, flicker is ${counted(report.pixels.flicker ?? 0, 'pixel')}.`);
  if (view === 'fights') printLegend(Object.values(LEGEND));
  if (view === 'marked') printLegend(Object.values(MARKS));
  print(`wrote ${output}${paths.length > 0 ? `, and ${paths[0]} to ${paths.at(-1)}` : ''}`);
}

export const RENDER = commandWith('render', RENDER_FLAGS, DRAWING_FLAGS)
  .description('draw a scene or a model to PNG, and count its z-fighting')
  .argument('<file>', `${FILE_KINDS}, or a capture (${EXTENSIONS.frame})`)
  .action(run);
