import { join } from 'node:path';
import type { Comparison, ComparisonCell } from '../advise/compare.js';
import { COMPARE_FLAGS } from '../advise/options.js';
import { lossesOf } from '../advise/words.js';
import { parseStrategy } from '../formats/scene-file/options.js';
import { checkOutput } from '../node/output.js';
import { encodePng } from '../node/png.js';
import { writeOutput } from '../node/write.js';
import { thousands } from '../words.js';
import { commandWith, DRAWING_FLAGS, type DrawingFlags, loadWithFlags } from './flags.js';
import { print, printJson, printWarnings, progressText, showProgress, table } from './terminal.js';

const VANISHED_NOTE = "vanished: covered pixels that show the background, as their depth is the cleared buffer's";

function describeCell(cell: ComparisonCell): string {
  if ('refused' in cell) return '-';
  const { fighting, atRisk, clipped } = cell.pixels;
  const losses = lossesOf(clipped, cell.vanished).join(', ');
  return `${thousands(fighting)} / ${thousands(atRisk)}${losses && ` (${losses})`}`;
}

function tableOf({ strategies, formats, cells }: Omit<Comparison, 'sheet'>): string[] {
  const rows = strategies.map((name) => [name, ...cells.filter(({ strategy }) => strategy === name).map(describeCell)]);
  const refusals = new Set(cells.flatMap((cell) => ('refused' in cell ? [`- ${cell.refused}`] : [])));
  return [
    ...table(
      [['strategy', ...formats], ...rows],
      formats.map((_, column) => column + 1),
    ),
    ...refusals,
    ...(cells.some((cell) => 'vanished' in cell && cell.vanished > 0) ? [VANISHED_NOTE] : []),
  ];
}

async function run(file: string, flags: DrawingFlags<typeof COMPARE_FLAGS>): Promise<void> {
  const scene = await loadWithFlags(file, flags);
  const output = flags.output ?? join('out', `${scene.name}-compare.png`);
  checkOutput(output, 'PNG', scene.inputs);
  const { compare } = await import('../library/advise.js');

  const { sheet, ...comparison } = compare(scene, {
    ...flags,
    strategies: flags.strategies?.map((typed) => parseStrategy(String(typed))),
    onProgress: (progress) => showProgress(progressText(progress)),
  });
  showProgress('');
  writeOutput(output, encodePng(sheet), scene.inputs);
  printWarnings(scene.warnings);
  if (flags.json) return printJson(comparison);
  print(`${file}: pixels fighting / at risk, at ${scene.size.join('x')}`, ...tableOf(comparison), `wrote ${output}`);
}

export const COMPARE = commandWith('compare', COMPARE_FLAGS, DRAWING_FLAGS)
  .description('count z-fighting for each depth strategy in each format, and draw a contact sheet')
  .argument('<file>', 'a scene or a model')
  .action(run);
