// A primitive's vertices after an edit, in the form that they are written in.

import { clamp } from '../../../geometry/math.js';
import { sumOf } from '../../../lists.js';
import { type Accessor, COMPONENTS, type Components, FLOAT } from '../accessors.js';
import { type Column, isPosition, type PosedPrimitive } from './stored.js';
import type { EditedTriangles } from './triangles.js';

export interface WrittenColumn extends Omit<Column, 'values'> {
  data: Components;
}

export interface Rebuilt extends EditedTriangles {
  vertexCount: number;
  columns: WrittenColumn[];
}

/** A value this near a whole step is on it, but for the rounding of float32. */
const ON_GRID = 0.01;

const scaleOf = ({ componentType, normalized }: Accessor): number => (normalized ? COMPONENTS[componentType].one : 1);

/** Whole numbers give way to floats where rounding a new value would show. An application's own attribute keeps its type. */
function needsFloats(column: Column, added: Float64Array): boolean {
  const { name, accessor } = column;
  const scale = scaleOf(accessor);
  const wouldShow = /^(POSITION|TEXCOORD_)/.test(name) || (name.startsWith('COLOR_') && scale < 256);
  const isOffGrid = (value: number): boolean => Math.abs(value * scale - Math.round(value * scale)) > ON_GRID;
  return isPosition(column) || (wouldShow && added.some(isOffGrid));
}

/** A blend may reach a little beyond its triangle, but a colour stays within 0 to 1, or within what the old ones span. */
function heldInRange({ name, target, values }: Column, added: Float64Array): Float64Array {
  if (!name.startsWith('COLOR_') || target !== undefined || added.length === 0) return added;
  let [least, most] = [0, 1];
  for (const value of values) {
    if (value < least) least = value;
    if (value > most) most = value;
  }
  return added.map((value) => clamp(value, least, most));
}

/** The values of the old vertices that are `kept`, and then those `added`. */
function writtenColumn(column: Column, kept: Uint32Array, added: Float64Array): WrittenColumn {
  const { values, size } = column;
  const accessor: Accessor = needsFloats(column, added)
    ? { ...column.accessor, componentType: FLOAT, normalized: undefined }
    : column.accessor;
  const { Array: kind, one } = COMPONENTS[accessor.componentType];
  const [scale, least] = [scaleOf(accessor), kind === Int8Array || kind === Int16Array ? -one - 1 : 0];
  const stored = (value: number): number =>
    kind === Float32Array ? value : clamp(Math.round(value * scale), least, one);
  const data = new kind(size * kept.length + added.length);
  let at = 0;
  for (const vertex of kept) for (let part = 0; part < size; part++) data[at++] = stored(values[size * vertex + part]);
  for (const value of heldInRange(column, added)) data[at++] = stored(value);
  return { ...column, accessor, data };
}

/** Whole-number weights must add up to exactly one, so the first takes what rounding left over. */
function balanceWeights(columns: WrittenColumn[], vertex: number): void {
  const sets = columns.filter(({ kind, accessor }) => kind === 'weights' && accessor.normalized);
  if (sets.length === 0) return;
  const total = sumOf(
    sets,
    ({ data }) => data[4 * vertex] + data[4 * vertex + 1] + data[4 * vertex + 2] + data[4 * vertex + 3],
  );
  const rest = COMPONENTS[sets[0].accessor.componentType].one - total;
  if (Math.abs(rest) <= 4 * sets.length && sets[0].data[4 * vertex] > 4 * sets.length) sets[0].data[4 * vertex] += rest;
  for (const { name, data } of sets) {
    const joints = columns.find((other) => other.name === name.replace('WEIGHTS', 'JOINTS'))?.data;
    for (let at = 4 * vertex; joints && at < 4 * vertex + 4; at++) if (data[at] === 0) joints[at] = 0;
  }
}

/** Leaves out the vertices that nothing uses, unless it `keepsNumbering`. */
export function withVertices(posed: PosedPrimitive, edited: EditedTriangles, keepsNumbering: boolean): Rebuilt {
  const { indices, outline, added, addedCount } = edited;
  const isUsed = new Uint8Array(posed.vertexCount + addedCount).fill(Number(keepsNumbering));
  for (const vertices of [indices, outline ?? []]) for (const vertex of vertices) isUsed[vertex] = 1;
  const [numbers, used] = [new Uint32Array(isUsed.length), new Uint32Array(isUsed.length)];
  let vertexCount = 0;
  for (let vertex = 0; vertex < isUsed.length; vertex++) {
    if (!isUsed[vertex]) continue;
    used[vertexCount] = vertex;
    numbers[vertex] = vertexCount++;
  }
  const kept = used.subarray(0, vertexCount - addedCount);
  const columns = posed.columns.map((column, at) => writtenColumn(column, kept, added[at]));
  for (let vertex = kept.length; vertex < vertexCount; vertex++) balanceWeights(columns, vertex);
  const renumbered = (vertices: Uint32Array): Uint32Array => vertices.map((vertex) => numbers[vertex]);
  return { ...edited, indices: renumbered(indices), outline: outline && renumbered(outline), vertexCount, columns };
}
