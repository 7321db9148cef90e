// A mesh with colorWrite off shows nothing, but its depth hides what is drawn after it. So what it does depends on when.

import type { MeshEntry } from '../../scene/schema.js';

export interface ThreeDraw {
  entry: MeshEntry;
  writesColor: boolean;
}

const areEqual = (a: number[] = [], b: number[] = []): boolean =>
  a === b || (a.length === b.length && a.every((value, at) => value === b[at]));

/** As in a depth pre-pass. The same vertices give the same depths, so twins never fight. */
const areTwins = (a: MeshEntry, b: MeshEntry): boolean =>
  (['matrix', 'positions', 'indices'] as const).every((key) => areEqual(a[key], b[key]));

/** The entries of draws that are in order. One that comes before every solid surface leaves the background showing. */
export function withOccluders(draws: ThreeDraw[], background = '#000000'): MeshEntry[] {
  const tested = ({ entry, writesColor }: ThreeDraw): boolean => writesColor && entry.depthTest !== false;
  const lastTested = draws.findLastIndex(tested);
  const firstSolid = draws.findIndex((draw) => tested(draw) && draw.entry.depthWrite);
  return draws.flatMap(({ entry, writesColor }, at) => {
    if (writesColor) return entry;
    if (at > lastTested || draws.some((other) => other.writesColor && areTwins(entry, other.entry))) return [];
    const { name, inEngine, matrix, cull, polygonOffset, positions, indices } = entry;
    const look = firstSolid < 0 || at < firstSolid ? { color: background, finish: 'background' } : { opacity: 0 };
    return {
      name,
      ...(inEngine && { inEngine }),
      matrix,
      ...look,
      cull,
      ...(polygonOffset && { polygonOffset }),
      depthWrite: true,
      positions,
      indices,
    };
  });
}
