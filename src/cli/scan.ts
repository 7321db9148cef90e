import { spotCommand } from '../check/commands.js';
import { modelKey, type Scene } from '../formats/scene-file/scene.js';
import { FILE_KINDS } from '../formats/table.js';
import { fixCommand } from '../node/evidence.js';
import { checkOutput, checkTargets } from '../node/output.js';
import { encodePng } from '../node/png.js';
import { sharedRenderer } from '../node/renderers.js';
import { type Output, writeOutputs } from '../node/write.js';
import type { OptionsOf } from '../options/table.js';
import { SCAN_FLAGS } from '../scan/options.js';
import type { Spot } from '../scan/spot.js';
import { scanLimits } from '../scene/limits.js';
import { commandWith, loadWithFlags } from './flags.js';
import { print, printJsonWithList, printWarnings, progressMeter, showProgress } from './terminal.js';

function faceNounIn({ objects, file, models }: Scene): (spot: Spot) => string {
  const nounOf = (name: string): string | undefined => {
    const entry = file.objects[objects.find((object) => object.name === name)?.source.entry ?? 0];
    return 'model' in entry ? models.get(modelKey(entry))?.faceNoun : undefined;
  };
  return ({ objects: [first, second] }) => (nounOf(first) === nounOf(second) && nounOf(first)) || 'face';
}

async function run(file: string, flags: OptionsOf<typeof SCAN_FLAGS>): Promise<void> {
  const { markers, picture } = flags;
  const scene = await loadWithFlags(file, flags, scanLimits(flags.ignore));
  if (markers !== undefined) checkOutput(markers, 'GLB', scene.inputs);
  if (picture !== undefined) checkOutput(picture, 'PNG', scene.inputs);
  const paths = [markers, picture].filter((path) => path !== undefined);
  checkTargets(paths, []);
  const [{ scanScene }, { findOptionsFor }, { summarizeScan }, { markersOf }] = await Promise.all([
    import('../scan/scan.js'),
    import('../node/scan-threads.js'),
    import('../scan/summary.js'),
    import('../scan/markers.js'),
  ]);

  const detailed = scanScene(scene, findOptionsFor(scene, { ...flags, onProgress: progressMeter() }));
  showProgress('');
  const { spots, ...totals } = detailed.report;
  const outputs: Output[] = markers === undefined ? [] : [[markers, markersOf(scene, detailed)]];
  if (picture !== undefined) {
    const { scanPicture, worstSpots } = await import('../picture/spots.js');
    const image = scanPicture(sharedRenderer(flags), scene, detailed, worstSpots(detailed));
    outputs.push([picture, encodePng(image)]);
  }
  writeOutputs(outputs, scene.inputs);
  printWarnings(totals.warnings);
  if (flags.json) return printJsonWithList(totals, 'spots', spots);
  const [verdict, ...rest] = summarizeScan(detailed.report, faceNounIn(scene));
  print(`${file}: ${verdict}`, ...rest);
  if (spots[0]?.unlikeArea > 0) print(`To see the first: ${spotCommand(file, flags, spots[0])}`);
  const mend = spots[0]?.grade === 'plain' && fixCommand(scene, flags);
  if (mend) print(`To mend: ${mend}`);
  for (const path of paths) print(`wrote ${path}`);
}

export const SCAN = commandWith('scan', SCAN_FLAGS)
  .description('find the faces that overlap in one plane, with no camera')
  .argument('<file>', FILE_KINDS)
  .action(run);
