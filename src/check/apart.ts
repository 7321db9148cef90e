import { areCoplanar } from '../render/analysis/relations.js';
import { AT_RISK, COPLANAR, FIGHTING, INVERSION, VISIBLE, WRONG } from '../render/raster/flags.js';
import { Surface } from '../render/raster/surface.js';
import { type Frame, surfaceLoader } from '../render/report/frame.js';
import { reportOf } from '../render/report/tally.js';
import { toleranceBetween } from '../scan/contact.js';
import type { Geometry } from '../scan/faces.js';

const VERDICT = AT_RISK | VISIBLE | FIGHTING | WRONG | COPLANAR | INVERSION;

/** The frame with only its visible fights between faces that are apart. Those that overlap are the scan's to judge. */
export function withoutOverlaps(frame: Frame, geometry: Geometry): Frame {
  const { intended: intendedIds, contenders, stride, plan } = frame;
  const load = surfaceLoader(frame);
  const [intended, contender] = [new Surface(), new Surface()];
  const isOverlap = (pixel: number): boolean => {
    load(intended, intendedIds[pixel]);
    load(contender, contenders[pixel]);
    const tolerance = toleranceBetween(geometry, intendedIds[pixel] - 1, contenders[pixel] - 1);
    return areCoplanar(plan.view, intended, contender, pixel % stride, Math.floor(pixel / stride), tolerance);
  };
  const flags = frame.flags.map((own, pixel) => (own & VISIBLE && !isOverlap(pixel) ? own : own & ~VERDICT));
  const buffers = { ...frame, flags };
  return { ...buffers, report: reportOf(buffers) };
}
