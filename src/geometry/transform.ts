import { cosDegrees, length3, sinDegrees } from './math.js';
import type { Vec3 } from './vector.js';

/** A 4x4 matrix, column by column. Float64, because float32 loses planetary coordinates. */
export type Matrix = Float64Array;

export interface Transform {
  position?: Vec3;
  rotation?: Vec3;
  scale?: number | Vec3;
  matrix?: readonly number[];
}

/** Scale, then rotation about z, y and x in turn (three.js's XYZ order), then position. */
export function placementMatrix({ position = [0, 0, 0], rotation = [0, 0, 0], scale = 1, matrix }: Transform): Matrix {
  if (matrix) return Float64Array.from(matrix);
  const [sx, sy, sz] = rotation.map((degrees) => sinDegrees(degrees % 360));
  const [cx, cy, cz] = rotation.map((degrees) => cosDegrees(degrees % 360));
  const axes = [
    [cy * cz, cx * sz + sx * sy * cz, sx * sz - cx * sy * cz],
    [-cy * sz, cx * cz - sx * sy * sz, sx * cz + cx * sy * sz],
    [sy, -sx * cy, cx * cy],
  ];
  const columns = axes.flatMap((axis, at) => [
    ...axis.map((x) => x * (typeof scale === 'number' ? scale : scale[at]) + 0),
    0,
  ]);
  return Float64Array.of(...columns, ...position, 1);
}

/** `second` first, then `first`. */
export function multiply(first: Matrix, second: Matrix): Matrix {
  const product = new Float64Array(16);
  for (let column = 0; column < 16; column += 4) {
    for (let row = 0; row < 4; row++) {
      for (let k = 0; k < 4; k++) product[column + row] += first[4 * k + row] * second[column + k];
    }
  }
  return product;
}

/** A point under a matrix, or with `w` 0 a direction. */
export function transformed(m: Matrix, [x, y, z]: Vec3, w = 1): Vec3 {
  return [0, 1, 2].map((row) => m[row] * x + m[4 + row] * y + m[8 + row] * z + m[12 + row] * w + 0) as Vec3;
}

/** How much a matrix stretches each axis. */
export function axisLengths(m: ArrayLike<number>): Vec3 {
  return [length3(m[0], m[1], m[2]), length3(m[4], m[5], m[6]), length3(m[8], m[9], m[10])];
}

/** The most that a matrix stretches any axis. */
export function stretchOf(matrix: Matrix): number {
  return Math.max(...axisLengths(matrix));
}
