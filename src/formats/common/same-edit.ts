import { remembered } from '../../cached.js';
import { distanceBetween, type Vec3 } from '../../geometry/vector.js';
import type { Edit } from './edit.js';

interface Known<Value> {
  points: Vec3[];
  sum: number;
  value: Value;
}

/** Keeps a value for each edit of one mesh. Two edits are one if they have the same vertices, however those are joined. */
export class EditTable<Value> {
  private readonly known = new Map<string, Known<Value>[]>();

  get({ replaced, slack }: Edit, make: () => Value): Value {
    const corners = [...replaced.values()].flat();
    const points = [
      ...new Map(corners.flatMap(({ position }) => (position ? [[String(position), position]] : []))).values(),
    ];
    const key = `${[...replaced.keys()].sort((a, b) => a - b)} ${corners.length}`;
    // A quick first test. Unequal weights keep a move along one axis from cancelling one along another.
    const sum = points.reduce((total, [x, y, z]) => total + x + 0.7 * y + 0.4 * z, 0);
    const holds = (some: Vec3[], point: Vec3, at: number): boolean =>
      (at < some.length && distanceBetween(some[at], point) <= slack) ||
      some.some((other) => distanceBetween(other, point) <= slack);
    const isSame = (other: Known<Value>): boolean =>
      (other.points.length !== points.length || Math.abs(other.sum - sum) <= 2 * slack * points.length) &&
      points.every((point, at) => holds(other.points, point, at)) &&
      other.points.every((point, at) => holds(points, point, at));
    const others = remembered(this.known, key, (): Known<Value>[] => []);
    return (others.find(isSame) ?? others[others.push({ points, sum, value: make() }) - 1]).value;
  }
}
