// A primitive's triangles after an edit, and the vertices that it adds.

import { mat4 } from 'gl-matrix';
import { remembered } from '../../../cached.js';
import { transformed } from '../../../geometry/transform.js';
import { addScaled, type Vec3 } from '../../../geometry/vector.js';
import { blendVertex, skinSetsOf } from '../../common/attributes.js';
import { inThrees, replacedIn } from '../../common/corners.js';
import { type Corner, type Edit, verticesOf } from '../../common/edit.js';
import { NumberList } from '../../common/number-list.js';
import { OutlineEdit } from './outline.js';
import { isPosition, type PosedPrimitive } from './stored.js';

/** Vertices from the primitive's `vertexCount` on are the added ones. */
export interface EditedTriangles {
  indices: Uint32Array;
  outline?: Uint32Array;
  addedCount: number;
  /** Their values, for each column. */
  added: Float64Array[];
}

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

/** Numbers each corner's vertex. New ones that would be stored alike are one. */
function vertexTable(posed: PosedPrimitive) {
  const { columns, vertexCount } = posed;
  const positions = columns.findIndex(isPosition);
  const added = columns.map(() => new NumberList(Float64Array));
  const numbers = new Map<string, number>();
  const numberOf = ({ triangle, weights, position }: Corner): number => {
    const vertices = verticesOf(posed, triangle);
    if (!position) return vertices[weights.indexOf(1)];
    const values = blendVertex(columns, vertices, weights);
    values[positions] = unposed(posed, values, position);
    const key = values.map((own, at) => (columns[at].kind === 'id' ? own : own.map(Math.fround))).join();
    return remembered(numbers, key, () => {
      for (const [at, own] of values.entries()) for (const value of own) added[at].push(value);
      return vertexCount + numbers.size;
    });
  };
  return { numberOf, result: () => ({ addedCount: numbers.size, added: added.map((own) => own.toArray()) }) };
}

/** New triangles stand where the old one did, as blending follows their order. With `keepsNumbering`, only the first does. */
export function editedTriangles(posed: PosedPrimitive, edit: Edit, keepsNumbering: boolean): EditedTriangles {
  const { numberOf, result } = vertexTable(posed);
  const outline = posed.outline && new OutlineEdit(posed, posed.outline, edit);
  const [indices, last] = [new NumberList(Uint32Array), new NumberList(Uint32Array)];
  const order = posed.mirrored ? [0, 2, 1] : [0, 1, 2];
  let from = 0;
  for (const triangle of replacedIn(edit)) {
    const start = 3 * posed.places[triangle];
    while (from < start) indices.push(posed.indices[from++]);
    from += 3;
    const triangles = inThrees(edit.replaced.get(triangle) ?? []);
    const numbered = triangles.map((corners) => corners.map(numberOf));
    outline?.replace(triangle, triangles, numbered);
    if (keepsNumbering && numbered.length === 0) numbered.push(order.map(() => posed.indices[start]));
    numbered.forEach((vertices, at) => {
      for (const corner of order) (keepsNumbering && at > 0 ? last : indices).push(vertices[corner]);
    });
  }
  while (from < posed.indices.length) indices.push(posed.indices[from++]);
  const { edges, bare = [] } = outline?.finish() ?? {};
  for (const vertices of [last.toArray(), bare]) for (const vertex of vertices) indices.push(vertex);
  // A primitive needs a triangle. One with no area keeps it, and so every name and index, in its place.
  return { indices: indices.length > 0 ? indices.toArray() : new Uint32Array(3), outline: edges, ...result() };
}
