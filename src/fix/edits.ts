// From shards in the world to edits of meshes.

import { mat4 } from 'gl-matrix';
import type { Corner, Edit } from '../formats/common/edit.js';
import { FLOAT32_EPSILON } from '../geometry/math.js';
import { stretchOf, transformed } from '../geometry/transform.js';
import { subtract, type Vec3 } from '../geometry/vector.js';
import { type Faces, triangleNumber, weightsAt } from '../scan/faces.js';
import { cornerInMesh, type Shard, type ShardCorner } from './shard.js';

/** A moved corner has the attributes of its new place, unless its face is too thin to say what those are. */
const MOST_SHIFT = 0.5;
const NOTHING: Corner[] = [];

/** One object's edit. Its `gone` faces and those of its shards' sheets are replaced. `precision` is in the world. */
export function editOf(
  faces: Faces,
  owner: number,
  gone: Iterable<number>,
  shards: readonly Shard[],
  precision: number,
): Edit {
  const { matrix } = faces.objects[owner];
  const place = subtract([matrix[12], matrix[13], matrix[14]], faces.origin);
  const inverse = new Float64Array(16);
  mat4.invert(inverse, matrix);

  const cornerOf = (host: number, { at, corner, from }: ShardCorner): Corner => {
    const face = corner === undefined ? host : Math.floor(corner / 3);
    const triangle = triangleNumber(faces, face);
    const weights: Vec3 = corner === undefined ? weightsAt(faces, face, from ?? at) : [0, 0, 0];
    if (corner !== undefined) weights[cornerInMesh(faces, corner)] = 1;
    if (corner !== undefined && !from) return { triangle, weights };
    const shifted = from ? weightsAt(faces, face, at) : weights;
    const shift = Math.max(...subtract(shifted, weights).map(Math.abs));
    const position = transformed(inverse, subtract(at, place), 0);
    return { triangle, weights: shift > 1e-9 && shift < MOST_SHIFT ? shifted : weights, position };
  };
  const order = faces.mirrored[owner] ? [0, 2, 1] : [0, 1, 2];
  const replaced: Edit['replaced'] = new Map();
  for (const face of gone) replaced.set(triangleNumber(faces, face), NOTHING);
  for (const { sheet, points } of shards) {
    const host = triangleNumber(faces, sheet.faces[0]);
    const own = replaced.get(host) ?? NOTHING;
    const corners = own === NOTHING ? [] : own;
    for (const at of order) corners.push(cornerOf(sheet.faces[0], points[at]));
    replaced.set(host, corners);
  }
  // Exporters place nodes in float32, so instances that were meant to stand alike differ by that much.
  const misplaced = Math.min(
    2 * FLOAT32_EPSILON * Math.max(...place.map(Math.abs)),
    faces.tolerances[owner],
    precision,
  );
  const stretch = stretchOf(matrix);
  return { replaced, precision: precision / stretch, slack: (faces.roundings[owner] + misplaced) / stretch };
}
