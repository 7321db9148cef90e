import { AT_RISK, FIGHTING } from '../../src/render/raster/flags.js';
import { type Frame, intendedId } from '../../src/render/report/frame.js';
import { difference, pixelsFrom, screenTriangles, standardDepth, valueAt } from './geometry.js';
import type { Picture } from './picture.js';

const FAR_ROUNDING = 3 / 2 ** 24;

/** Counts of pixels. A driver's pixel is wrong if it shows another triangle than the intended one. */
export interface Comparison {
  pixels: number;
  /** One of the two shows the background, and the other does not. */
  coverage: number;
  /** Of those, the ones whose surface is so close to the far plane that float32 rounding decides the clip. */
  farPlane: number;
  /** The driver's wrong pixels, by the first of these that holds. */
  atRisk: number;
  seam: number;
  edge: number;
  missed: number;
  /** The driver's wrong pixels that `wrong` would count: it leaves out seams and edges, unless they fight. */
  wrong: number;
}

export const wrongOnDriver = ({ atRisk, seam, edge, missed }: Comparison): number => atRisk + seam + edge + missed;

export function total(comparisons: readonly Comparison[]): Comparison {
  const sum: Comparison = { pixels: 0, coverage: 0, farPlane: 0, atRisk: 0, seam: 0, edge: 0, missed: 0, wrong: 0 };
  for (const comparison of comparisons) {
    for (const key of Object.keys(sum) as (keyof Comparison)[]) sum[key] += comparison[key];
  }
  return sum;
}

export function compare(frame: Frame, { triangleIds }: Picture): Comparison {
  const planes = frame.plan.passes.flatMap(({ near, far }) => [near, far]);
  const triangleOf = screenTriangles(frame.scene, planes);
  const [width] = frame.scene.size;
  const counts = { ...total([]), pixels: triangleIds.length };
  triangleIds.forEach((shown, pixel) => {
    const x = pixel % width;
    const y = (pixel - x) / width;
    if ((shown === 0) !== (frame.ids[pixel] === 0)) {
      counts.coverage++;
      const q = valueAt(triangleOf(shown || frame.ids[pixel]).q, x, y);
      if (Math.abs(1 - standardDepth(frame.scene.camera, frame.plan.passes[0], q)) <= FAR_ROUNDING) counts.farPlane++;
    }
    const intended = intendedId(frame, pixel);
    if (shown === 0 || intended === 0 || shown === intended) return;
    const [a, b] = [triangleOf(shown), triangleOf(intended)];
    const isNear = (line: number[]): boolean => pixelsFrom(line, x, y) <= 1;
    const onSeam = isNear(difference(a.q, b.q));
    const flags = frame.flags[pixel];
    const kind =
      flags & AT_RISK ? 'atRisk' : onSeam ? 'seam' : a.edges.some(isNear) || b.edges.some(isNear) ? 'edge' : 'missed';
    counts[kind]++;
    if (flags & FIGHTING || kind === 'missed' || (kind === 'atRisk' && !onSeam)) counts.wrong++;
  });
  return counts;
}
