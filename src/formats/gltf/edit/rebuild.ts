// A primitive's vertices and triangles after an edit.

import { mat4 } from 'gl-matrix';
import { remembered } from '../../../cached.js';
import { clamp } from '../../../geometry/math.js';
import { transformed } from '../../../geometry/transform.js';
import { addScaled, type Vec3 } from '../../../geometry/vector.js';
import { sumOf } from '../../../lists.js';
import { blendVertex, skinSetsOf } from '../../common/attributes.js';
import { type Corner, type Edit, verticesOf } from '../../common/edit.js';
import { type Accessor, COMPONENTS, type Components, FLOAT } from '../accessors.js';
import { type Column, isPosition, type PosedPrimitive } from './stored.js';

/** A column in the form that it is written in. */
export interface WrittenColumn extends Column {
  data: Components;
}

export interface Rebuilt {
  indices: Uint32Array;
  vertexCount: number;
  columns: WrittenColumn[];
}

/** Another extension may count on the numbers of a primitive's vertices, as Cesium's outlines do. */
const KNOWN_EXTENSIONS =
  /^(KHR_draco_mesh_compression|KHR_materials_variants|EXT_mesh_features|EXT_structural_metadata)$/;

/** The position to store, so that a vertex with these other values comes to `posed` in the default pose. */
function unposed({ columns, joints, weights }: PosedPrimitive, values: number[][], posed: Vec3): Vec3 {
  let position = posed;
  if (joints) {
    const skin = new Float64Array(16);
    for (const set of skinSetsOf(columns)) {
      values[set.strengths].forEach((pull, slot) => {
        if (pull !== 0) mat4.multiplyScalarAndAdd(skin, skin, joints[values[set.joints][slot]], pull);
      });
    }
    mat4.multiplyScalar(skin, skin[15] === 0 ? joints[0] : skin, 1 / (skin[15] || 1));
    if (mat4.invert(skin, skin)) position = transformed(skin, posed);
  }
  columns.forEach(({ name, target }, at) => {
    if (name === 'POSITION' && target !== undefined)
      position = addScaled(position, values[at] as Vec3, -(weights[target] ?? 0));
  });
  return position;
}

/** Values as an accessor of this kind stores them. */
export function toComponents(
  values: ArrayLike<number>,
  { componentType, normalized }: Pick<Accessor, 'componentType' | 'normalized'>,
): Components {
  if (componentType === FLOAT) return Float32Array.from(values);
  const { Array: kind, one } = COMPONENTS[componentType];
  const least = kind === Int8Array || kind === Int16Array ? -one - 1 : 0;
  const data = new kind(values.length);
  for (let at = 0; at < data.length; at++)
    data[at] = clamp(Math.round(values[at] * (normalized ? one : 1)), least, one);
  return data;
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

/** The file's triangles with the edit made. Vertices from `vertexCount` on are the `added` ones. */
export function editedTriangles(posed: PosedPrimitive, { replaced }: Edit): { indices: number[]; added: number[][][] } {
  const { columns, vertexCount } = posed;
  const added: number[][][] = [];
  const numbers = new Map<string, number>();
  const numberOf = ({ triangle, weights, position }: Corner): number => {
    const vertices = verticesOf(posed, triangle);
    if (!position) return vertices[weights.indexOf(1)];
    const values = blendVertex(columns, vertices, weights);
    values[columns.findIndex(isPosition)] = unposed(posed, values, position);
    const key = values.flat().map(Math.fround).join();
    return remembered(numbers, key, () => vertexCount + added.push(values) - 1);
  };
  const byPlace = new Map(Array.from(replaced, ([triangle, corners]) => [posed.places[triangle], corners]));
  const order = posed.mirrored ? [0, 2, 1] : [0, 1, 2];
  const indices: number[] = [];
  for (let place = 0; 3 * place < posed.indices.length; place++) {
    const corners = byPlace.get(place);
    if (!corners) indices.push(posed.indices[3 * place], posed.indices[3 * place + 1], posed.indices[3 * place + 2]);
    else for (let at = 0; at < corners.length; at++) indices.push(numberOf(corners[at - (at % 3) + order[at % 3]]));
  }
  // A primitive needs a triangle. One with no area keeps it, and so every name and index, in its place.
  return { indices: indices.length > 0 ? indices : [0, 0, 0], added };
}

/** The vertices that some triangles use, old and added. Positions become floats, as a new one is off any grid. */
export function withVertices(
  posed: PosedPrimitive,
  indices: number[],
  added: number[][][],
  extensions: object,
): Rebuilt {
  const isUsed = new Uint8Array(posed.vertexCount + added.length).fill(
    Number(!Object.keys(extensions).every((name) => KNOWN_EXTENSIONS.test(name))),
  );
  for (const vertex of indices) isUsed[vertex] = 1;
  const kept = [...isUsed.keys()].filter((vertex) => isUsed[vertex]);
  const numbers = new Uint32Array(isUsed.length);
  for (const [number, vertex] of kept.entries()) numbers[vertex] = number;

  const columns = posed.columns.map((column, at): WrittenColumn => {
    const { size, name } = column;
    const values = new Float32Array(size * kept.length);
    kept.forEach((vertex, number) => {
      const own = added[vertex - posed.vertexCount]?.[at];
      for (let part = 0; part < size; part++) {
        const value = own ? own[part] : column.values[size * vertex + part];
        values[size * number + part] =
          own && column.target === undefined && name.startsWith('COLOR_') ? clamp(value, 0, 1) : value;
      }
    });
    const accessor: Accessor = isPosition(column)
      ? { ...column.accessor, componentType: FLOAT, normalized: undefined }
      : column.accessor;
    return { ...column, accessor, values, data: toComponents(values, accessor) };
  });
  for (let number = kept.length - added.length; number < kept.length; number++) balanceWeights(columns, number);
  return { indices: Uint32Array.from(indices, (vertex) => numbers[vertex]), vertexCount: kept.length, columns };
}
