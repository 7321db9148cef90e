import { remembered } from '../cached.js';
import type { Edit } from '../formats/common/edit.js';
import { Points } from '../geometry/points.js';
import { dot, type Vec3 } from '../geometry/vector.js';
import { sumOf } from '../lists.js';
import { TIE_BREAK } from '../scan/regions.js';

interface KnownEdit {
  edit: Edit;
  points: Vec3[];
}

/** The edits of one mesh. Two are one if they have the same vertices, however those are joined. */
export class EditTable {
  /** By the triangles that they replace, and then by where the middle of their vertices lies, in steps. */
  private readonly known = new Map<string, { step: number; bins: Map<number, KnownEdit[]> }>();

  /** The first edit that is the same as this one. */
  get(edit: Edit): Edit {
    const { replaced, slack } = edit;
    const corners = [...replaced.values()].flat();
    const points = [
      ...new Map(corners.flatMap(({ position }) => (position ? [[String(position), position]] : []))).values(),
    ];
    const key = `${[...replaced.keys()].sort((a, b) => a - b)} ${corners.length} ${points.length}`;
    const { step, bins } = remembered(this.known, key, () => ({
      step: 4 * slack,
      bins: new Map<number, KnownEdit[]>(),
    }));
    const bin = Math.round(sumOf(points, (point) => dot(point, TIE_BREAK)) / (points.length || 1) / step);
    const search = new Points(points);
    const isSame = (other: KnownEdit): boolean =>
      other.points.every((point) => search.at(point, slack, () => true) >= 0);
    const same = [bin, bin - 1, bin + 1].flatMap((near) => bins.get(near) ?? []).find(isSame);
    if (!same) remembered(bins, bin, () => []).push({ edit, points });
    return same?.edit ?? edit;
  }
}
