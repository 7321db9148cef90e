import { cosDegrees, sinDegrees } from '../geometry/math.js';
import type { Vec3 } from '../geometry/vector.js';
import { sumOf } from '../lists.js';
import type { Mesh } from './model.js';
import type { ShapeEntry } from './schema.js';
import { terrainHeights } from './terrain.js';

/** A shape with its defaults filled in: all that its mesh depends on. */
export interface Shape {
  kind: ShapeEntry['shape'];
  /** Of the box that it fills. */
  size: Vec3;
  /** Cells across or around, and up. */
  cells: [number, number];
  seed: number;
}

function sizeOf(entry: ShapeEntry): Vec3 {
  const { size = entry.shape === 'sphere' ? 2 : 1 } = entry;
  const [first, second, third]: number[] = typeof size === 'number' ? [size, size, size] : size;
  switch (entry.shape) {
    case 'plane':
      return [first, second, 0];
    case 'terrain': {
      const stated = typeof size !== 'number' && size.length === 3;
      return [first, entry.height ?? (stated ? second : first / 10), third ?? second];
    }
    case 'sphere':
      return entry.radius ? [2 * entry.radius, 2 * entry.radius, 2 * entry.radius] : [first, second, third];
    case 'cylinder': {
      const { radius = 1, height = 1 } = entry;
      return entry.size ? [first, second, third] : [2 * radius, height, 2 * radius];
    }
    case 'box':
      return [first, second, third];
  }
}

function cellsOf({ shape, segments, subdivisions }: ShapeEntry): [number, number] {
  const stated = segments ?? subdivisions ?? (shape === 'plane' || shape === 'box' ? 1 : 32);
  const [across, up] = typeof stated === 'number' ? [stated, undefined] : stated;
  if (shape === 'sphere') return [Math.max(across, 3), Math.max(up ?? Math.ceil(across / 2), 2)];
  return shape === 'cylinder' ? [Math.max(across, 3), up ?? 1] : [across, up ?? across];
}

export function resolveShape(entry: ShapeEntry): Shape {
  const seed = entry.shape === 'terrain' ? (entry.seed ?? 1) : 0;
  return { kind: entry.shape, size: sizeOf(entry), cells: cellsOf(entry), seed };
}

/** Known without making the mesh, so that a limit can refuse it first. */
export function triangleCount({ kind, cells: [across, up] }: Shape): number {
  if (kind === 'box') return 8 * across * up + 4 * across * across;
  if (kind === 'sphere') return 2 * across * (up - 1);
  return 2 * across * (kind === 'cylinder' ? up + 1 : up);
}

/** A sheet of cells, whose front is the side from which columns run right and rows run up. */
interface Patch {
  columns: number;
  rows: number;
  /** Within the unit cube about the origin. */
  point(column: number, row: number): Vec3;
  /** The first and the last row are each a single point. */
  poles?: boolean;
}

/** Step `at` of `count` from -0.5 to 0.5. Counting from the other end gives exactly its negative, so edges meet. */
const centred = (at: number, count: number): number => (2 * at - count) / (2 * count);

function boxPatches(across: number, up: number): Patch[] {
  const face = (rows: number, place: (u: number, v: number) => Vec3): Patch => ({
    columns: across,
    rows,
    point: (column, row) => place(centred(column, across), centred(row, rows)),
  });
  return [
    face(up, (u, v) => [u, v, 0.5]),
    face(up, (u, v) => [-u, v, -0.5]),
    face(up, (u, v) => [0.5, v, -u]),
    face(up, (u, v) => [-0.5, v, u]),
    face(across, (u, v) => [u, 0.5, -v]),
    face(across, (u, v) => [u, -0.5, v]),
  ];
}

/** An outline of radii and heights, from pole to pole, turned about the y axis. */
function lathe(columns: number, rows: number, outline: (row: number) => [radius: number, y: number]): Patch {
  const point = (column: number, row: number): Vec3 => {
    const [radius, y] = outline(row);
    const degrees = (360 * column) / columns;
    return [radius * sinDegrees(degrees), y, radius * cosDegrees(degrees)];
  };
  return { columns, rows, point, poles: true };
}

function patchesOf({ kind, cells: [columns, rows], seed }: Shape): Patch[] {
  switch (kind) {
    case 'plane':
      return [{ columns, rows, point: (column, row) => [centred(column, columns), centred(row, rows), 0] }];
    case 'box':
      return boxPatches(columns, rows);
    case 'sphere':
      return [
        lathe(columns, rows, (row) => [
          cosDegrees(180 * centred(row, rows)) / 2,
          sinDegrees(180 * centred(row, rows)) / 2,
        ]),
      ];
    case 'cylinder':
      return [
        lathe(columns, rows + 2, (row) =>
          row % (rows + 2) === 0 ? [0, row ? 0.5 : -0.5] : [0.5, centred(row - 1, rows)],
        ),
      ];
    case 'terrain': {
      const height = terrainHeights(seed);
      const point: Patch['point'] = (column, row) => [
        centred(column, columns),
        height(column / columns, row / rows),
        -centred(row, rows),
      ];
      return [{ columns, rows, point }];
    }
  }
}

/** Centred on the origin, with counter-clockwise faces outward. Patches meet in equal coordinates, so there are no cracks. */
export function shapeMesh(shape: Shape): Mesh {
  const patches = patchesOf(shape);
  const positions = new Float64Array(3 * sumOf(patches, ({ columns, rows }) => (columns + 1) * (rows + 1)));
  const indices = new Uint32Array(3 * triangleCount(shape));
  let vertex = 0;
  let filled = 0;
  const addTriangle = (a: number, b: number, c: number): void => {
    indices[filled++] = a;
    indices[filled++] = b;
    indices[filled++] = c;
  };
  for (const { columns, rows, point, poles } of patches) {
    for (let row = 0; row <= rows; row++) {
      for (let column = 0; column <= columns; column++, vertex++) {
        const inCube = point(column, row);
        for (let axis = 0; axis < 3; axis++) positions[3 * vertex + axis] = inCube[axis] * shape.size[axis] + 0;
        if (row === rows || column === columns) continue;
        const above = vertex + columns + 1;
        if (!(poles && row === 0)) addTriangle(vertex, vertex + 1, above + 1);
        if (!(poles && row === rows - 1)) addTriangle(vertex, above + 1, above);
      }
    }
  }
  return { positions, indices };
}
