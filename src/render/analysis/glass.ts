// A pass with glass in it is drawn twice: through the glass, and with the glass writing its depth. This picks the verdict.

import { AT_RISK, COPLANAR, FIGHTING, INVERSION, SEAM, VISIBLE, WRONG } from '../raster/flags.js';
import { isGlass, stateOf } from '../raster/objects.js';
import type { PassContext } from '../raster/pass.js';

export const VERDICT = AT_RISK | VISIBLE | FIGHTING | WRONG | SEAM | COPLANAR | INVERSION;

/** Whether the second drawing's verdict stands at a pixel. Each has its flags and its intended triangle, from 1. */
export function glassDecides(
  { store, table }: PassContext,
  throughFlags: number,
  throughId: number,
  glassFlags: number,
  glassId: number,
): boolean {
  if (((throughFlags | glassFlags) & AT_RISK) === 0 || glassId === 0) return false;
  const front = stateOf(table, store.owners[glassId - 1]);
  if (!isGlass(front)) return false;
  // What has no colour at all and is drawn first is an occluder. Hiding things is what it is for.
  if (front.material.color[3] === 0 && glassId < throughId) return true;
  const severity = (flags: number): number =>
    (flags & VISIBLE ? 4 : 0) + (flags & FIGHTING ? 2 : 0) + (flags & AT_RISK ? 1 : 0);
  return severity(glassFlags) > severity(throughFlags);
}
