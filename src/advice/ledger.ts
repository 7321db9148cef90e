// What drawing costs. It is reckoned from counts and never from a clock, so that advice is the same on every machine.

import type { Drawable } from '../depth/strategy.js';
import type { Renderer } from '../pipeline/renderer.js';
import { HAS_INTENDED, VANISHED } from '../raster/flags.js';
import type { Frame } from '../report/frame.js';

/** In the time that one uncontested pixel takes to draw. */
const WORK = { triangle: 40, object: 2500, pair: 10_000, comparedPixel: 1 };
/** A contested pixel's cost varies this widely. The ledger reckons with both ends, and believes the worse. */
const JUDGED_PIXEL = [10, 150];
/** A view that could cost this many analyses of all the original's views is scouted first. */
const RUINOUS = 5;
/** A scout's picture is this many times smaller each way. */
const SHRINK = 8;

/** How many pixels were judged, and how many are covered but show the background. */
export function tallyOf({ flags }: Frame): { judged: number; vanished: number } {
  const marked = HAS_INTENDED | VANISHED;
  let judged = 0;
  let vanished = 0;
  for (let pixel = 0; pixel < flags.length; pixel++) {
    while (
      pixel + 4 < flags.length &&
      ((flags[pixel] | flags[pixel + 1] | flags[pixel + 2] | flags[pixel + 3]) & marked) === 0
    )
      pixel += 4;
    if (flags[pixel] & HAS_INTENDED) judged++;
    if (flags[pixel] & VANISHED) vanished++;
  }
  return { judged, vanished };
}

export class Ledger {
  /** Of the original's views, and of all drawings: the work at each of the two rates, and then their pixels. */
  private readonly unit = [0, 0, 0];
  private readonly spent = [0, 0, 0];

  /** The work so far, in analyses of all the original's views. */
  get analyses(): number {
    return Math.max(...this.spent.map((spent, rate) => spent / this.unit[rate]));
  }

  /** Enters a drawing, with the comparison that goes with it. */
  charge({ flags, owners, plan, report }: Frame, judged: number, isOriginal = false): void {
    const pass = flags.length + WORK.triangle * owners.length + WORK.object * plan.table.count;
    const plain = plan.passes.length * pass + WORK.pair * report.pairs.length;
    JUDGED_PIXEL.forEach((cost, rate) => {
      if (isOriginal) this.unit[rate] += plain + cost * judged;
      this.spent[rate] += plain + cost * judged + WORK.comparedPixel * flags.length;
    });
    if (isOriginal) this.unit[2] += flags.length;
    this.spent[2] += flags.length;
  }

  /** Whether a small picture shows a view to fight far more than the whole original, which would be slow to analyse. */
  isRuinous(renderer: Renderer, scene: Drawable, covered: number): boolean {
    const most = (RUINOUS * this.unit[1]) / JUDGED_PIXEL[1];
    if (covered < most) return false;
    const size: Drawable['size'] = [Math.ceil(scene.size[0] / SHRINK), Math.ceil(scene.size[1] / SHRINK)];
    // A factor multiplies the slope across one pixel, which is now larger.
    const frame = renderer.analyse({ ...withScaledFactors(scene, 1 / SHRINK), size });
    this.charge(frame, tallyOf(frame).judged);
    return frame.report.pixels.atRisk * SHRINK * SHRINK > most;
  }
}

function withScaledFactors(scene: Drawable, scale: number): Drawable {
  const objects = scene.objects.map((object) => {
    const { polygonOffset: offset } = object;
    return offset.factor === 0 ? object : { ...object, polygonOffset: { ...offset, factor: scale * offset.factor } };
  });
  return { ...scene, objects };
}
