import type { Command } from 'commander';
import { sharedRenderer } from '../node/renderers.js';
import { counted, measure } from '../words.js';
import { addSceneOptions, loadWithFlags, type SceneFlags, wholeNumber } from './flags.js';
import { print, printJson, printWarnings } from './terminal.js';

interface BenchFlags extends SceneFlags {
  frames: number;
  json?: boolean;
}

/** Long enough for the engine to optimise the loops, and for threads to start where they would. */
const WARM_UP = { warmupIterations: 2, warmupTime: 600 };

async function run(file: string, flags: BenchFlags): Promise<void> {
  const scene = await loadWithFlags(file, flags);
  const { medianTimes } = await import('./timing.js');
  const renderer = sharedRenderer(flags);
  const { rasterMs, analyseMs } = medianTimes(
    { rasterMs: () => renderer.raster(scene), analyseMs: () => renderer.analyse(scene) },
    { ...WARM_UP, iterations: flags.frames },
  );
  printWarnings(scene.warnings);
  if (flags.json) return printJson({ rasterMs, analyseMs });
  print(
    `${file}: ${scene.size.join('x')}, medians of ${counted(flags.frames, 'frame')}`,
    `  raster   ${measure(rasterMs)} ms  (clear to depth and id buffers)`,
    `  analyse  ${measure(analyseMs)} ms  (clear to finished report)`,
  );
}

export function addBenchCommand(program: Command): void {
  const command = program
    .command('bench')
    .description('time the raster loop on a scene or a model')
    .argument('<file>', 'a scene or a model')
    .option('--frames <count>', 'frames to time', wholeNumber(1, 100_000), 20)
    .option('--json', 'print the medians as JSON');
  addSceneOptions(command).action(run);
}
