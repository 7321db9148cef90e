// From shards in the world to edits of meshes.

import { mat4 } from 'gl-matrix';
import type { Corner, Edit } from '../formats/common/edit.js';
import { FLOAT32_EPSILON } from '../geometry/math.js';
import { stretchOf, transformed } from '../geometry/transform.js';
import { add, addScaled, subtract, type Vec3 } from '../geometry/vector.js';
import { groupBy } from '../lists.js';
import { type Faces, triangleNumber } from '../scan/faces.js';
import type { SceneObject } from '../scene/stage.js';
import type { Lifting } from './lift.js';
import { cornerInMesh, type ShardCorner, type Shards, weightsIn, wholeFace } from './shard.js';

export function editsOf(faces: Faces, shards: Shards, steps: Lifting['steps']): Map<SceneObject, Edit> {
  const changed = [...new Set([...shards.keys(), ...steps.keys()])].sort((a, b) => a - b);
  const edits = new Map<SceneObject, Edit>();
  for (const [owner, own] of groupBy(changed, (face) => faces.owners[face])) {
    const object = faces.objects[owner];
    const place = subtract([object.matrix[12], object.matrix[13], object.matrix[14]], faces.origin);
    const inverse = new Float64Array(16);
    // A matrix that flattens its mesh cannot be undone.
    if (!mat4.invert(inverse, object.matrix)) continue;

    const cornerOf = (host: number, { at, corner }: ShardCorner): Corner => {
      const face = corner === undefined ? host : Math.floor(corner / 3);
      const weights: Vec3 = corner === undefined ? weightsIn(faces, face, at) : [0, 0, 0];
      if (corner !== undefined) weights[cornerInMesh(faces, corner)] = 1;
      const step = (steps.get(face) ?? []).reduce<Vec3>(
        (sum, move, index) => addScaled(sum, move, weights[cornerInMesh(faces, 3 * face + index)]),
        [0, 0, 0],
      );
      const triangle = triangleNumber(faces, face);
      if (corner !== undefined && !step.some(Boolean)) return { triangle, weights };
      return { triangle, weights, position: transformed(inverse, subtract(add(at, step), place), 0) };
    };
    const order = faces.mirrored[owner] ? [0, 2, 1] : [0, 1, 2];
    const replaced: Edit['replaced'] = new Map();
    for (const face of own) {
      const parts = shards.get(face) ?? [wholeFace(faces, face)];
      replaced.set(
        triangleNumber(faces, face),
        parts.flatMap((shard) => order.map((at) => cornerOf(shard.face, shard.points[at]))),
      );
    }
    // Exporters place nodes in float32, so instances that were meant to stand alike differ by that much.
    const misplaced = Math.min(2 * FLOAT32_EPSILON * Math.max(...place.map(Math.abs)), faces.tolerances[owner]);
    edits.set(object, { replaced, slack: (faces.roundings[owner] + misplaced) / stretchOf(object.matrix) });
  }
  return edits;
}
