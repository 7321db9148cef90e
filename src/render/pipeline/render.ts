import type { Drawable } from '../../depth/strategy.js';
import { binRuns } from '../raster/bin.js';
import { clipRuns } from '../raster/clip-runs.js';
import { jobsOf, planFrame } from '../raster/plan.js';
import { type Buffers, buffersOf, type Frame } from '../report/frame.js';
import { reportOf } from '../report/tally.js';
import type { Device } from './device.js';
import { transformObjects } from './transform-objects.js';

/** The pipeline. Unless the picture is `judged`, it is only drawn, as a GPU would. */
export function render(device: Device, scene: Drawable, judged: boolean): Buffers | Frame {
  const plan = planFrame(scene);
  const store = device.load(scene);
  for (const job of jobsOf(scene, plan, judged)) {
    const pass = device.beginPass(job);
    const runs = transformObjects(device, pass);
    const clipped = clipRuns(store, job, pass.drawOf, runs);
    for (const batch of binRuns(store, runs, clipped)) device.eachTile(batch, ['raster', 'blend', 'judge']);
  }
  const buffers = buffersOf(scene, plan, store);
  return judged ? { ...buffers, report: reportOf(buffers, device.tally) } : buffers;
}
