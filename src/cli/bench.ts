import { sharedRenderer } from '../node/renderers.js';
import { flag, wholeNumber } from '../options/kinds.js';
import { option } from '../options/table.js';
import { counted, measure } from '../words.js';
import { commandWith, DRAWING_FLAGS, type DrawingFlags, loadWithFlags } from './flags.js';
import { print, printJson, printWarnings } from './terminal.js';

const BENCH_FLAGS = {
  frames: option(wholeNumber('count', 1, 100_000), 'frames to time', { default: 20 }),
  json: option(flag, 'print the medians as JSON'),
};

/** Long enough for the engine to optimise the loops, and for threads to start where they would. */
const WARM_UP = { warmupIterations: 2, warmupTime: 600 };

async function run(file: string, flags: DrawingFlags<typeof BENCH_FLAGS>): Promise<void> {
  const { frames = BENCH_FLAGS.frames.default } = flags;
  const scene = await loadWithFlags(file, flags);
  const { medianTimes } = await import('./timing.js');
  const renderer = sharedRenderer(flags);
  const { rasterMs, analyseMs } = medianTimes(
    { rasterMs: () => renderer.raster(scene), analyseMs: () => renderer.analyse(scene) },
    { ...WARM_UP, iterations: frames },
  );
  printWarnings(scene.warnings);
  if (flags.json) return printJson({ rasterMs, analyseMs });
  print(
    `${file}: ${scene.size.join('x')}, medians of ${counted(frames, 'frame')}`,
    `  raster   ${measure(rasterMs)} ms  (clear to depth and id buffers)`,
    `  analyse  ${measure(analyseMs)} ms  (clear to finished report)`,
  );
}

export const BENCH = commandWith('bench', BENCH_FLAGS, DRAWING_FLAGS)
  .description('time the raster loop on a scene or a model')
  .argument('<file>', 'a scene or a model')
  .action(run);
