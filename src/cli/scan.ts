import type { Command } from 'commander';
import { modelKey, type Scene } from '../formats/scene-file/scene.js';
import { FILE_KINDS } from '../formats/table.js';
import { fixCommand, spotCommand } from '../node/evidence.js';
import { checkOutput, writeOutput } from '../node/output.js';
import type { OverlapOptions } from '../scan/scale.js';
import type { DetailedScan } from '../scan/scan.js';
import type { Spot } from '../scan/spot.js';
import {
  addModelOptions,
  addOverlapOptions,
  addThreadsOption,
  loadWithFlags,
  readingFlags,
  type SceneFlags,
} from './flags.js';
import { print, printJsonWithList, printWarnings, progressMeter, showProgress } from './terminal.js';

interface ScanFlags extends SceneFlags, OverlapOptions {
  markers?: string;
  picture?: string;
  json?: boolean;
}

function faceNounIn({ objects, file, models }: Scene): (spot: Spot) => string {
  const nounOf = (name: string): string | undefined => {
    const entry = file.objects[objects.find((object) => object.name === name)?.source.entry ?? 0];
    return 'model' in entry ? models.get(modelKey(entry))?.faceNoun : undefined;
  };
  return ({ objects: [first, second] }) => (nounOf(first) === nounOf(second) && nounOf(first)) || 'face';
}

async function savePicture(path: string, scene: Scene, scan: DetailedScan, { threads }: ScanFlags): Promise<void> {
  const [{ scanPicture, worstSpots }, { encodePng }, { sharedRenderer }] = await Promise.all([
    import('../picture/spots.js'),
    import('../node/png.js'),
    import('../node/renderers.js'),
  ]);
  writeOutput(path, encodePng(scanPicture(sharedRenderer({ threads }), scene, scan, worstSpots(scan))), scene.inputs);
}

async function run(file: string, flags: ScanFlags): Promise<void> {
  const { markers, picture, unit, gap, fromBelow, threads } = flags;
  const scene = await loadWithFlags(file, flags);
  if (markers !== undefined) checkOutput(markers, 'GLB', scene.inputs);
  if (picture !== undefined) checkOutput(picture, 'PNG', scene.inputs);
  const [{ scanInDetail }, { summarizeScan }, { markersOf }] = await Promise.all([
    import('../library/scan.js'),
    import('../scan/summary.js'),
    import('../scan/markers.js'),
  ]);

  const detailed = scanInDetail(scene, { unit, gap, fromBelow, threads, onProgress: progressMeter() });
  showProgress('');
  const { spots, ...totals } = detailed.report;
  if (markers !== undefined) writeOutput(markers, markersOf(scene, detailed), scene.inputs);
  if (picture !== undefined) await savePicture(picture, scene, detailed, flags);
  printWarnings(totals.warnings);
  if (flags.json) return printJsonWithList(totals, 'spots', spots);
  const [verdict, ...rest] = summarizeScan(detailed.report, faceNounIn(scene));
  print(`${file}: ${verdict}`, ...rest);
  if (spots[0]?.unlikeArea > 0) print(`To see the first: ${spotCommand(file, readingFlags(flags), spots[0])}`);
  const mend = spots[0]?.grade === 'plain' && fixCommand(scene, flags);
  if (mend) print(`To mend: ${mend}`);
  for (const path of [markers, picture]) if (path !== undefined) print(`wrote ${path}`);
}

export function addScanCommand(program: Command): void {
  const command = program
    .command('scan')
    .description('find the faces that overlap in one plane, with no camera')
    .argument('<file>', FILE_KINDS)
    .option('--markers <glb>', 'write the spots as coloured patches, to import beside the model')
    .option('--picture <png>', 'write a picture with the listed spots ringed, and a close-up of each')
    .option('--json', 'print every spot as JSON');
  addThreadsOption(addModelOptions(addOverlapOptions(command).optionsGroup('Reading the model:'))).action(run);
}
