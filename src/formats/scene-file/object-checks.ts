// What the schema cannot say of an object.

import { cached } from '../../cached.js';
import { type KeyPath, SceneFault, show } from '../../scene/fault.js';
import { FLOAT32_MAX } from '../../scene/fields.js';
import type { Mesh } from '../../scene/model.js';
import type { ObjectEntry } from '../../scene/schema.js';
import type { SceneObject } from '../../scene/stage.js';

export function checkEntry(entry: ObjectEntry, at: KeyPath): void {
  if ('shape' in entry && entry.segments && entry.subdivisions) {
    throw new SceneFault([...at, 'subdivisions'], 'this is another name for "segments". Keep one of them.');
  }
  if ('size' in entry && entry.size !== undefined) {
    const isWhole = entry.shape !== 'terrain' || (Array.isArray(entry.size) && entry.size.length === 3);
    const twice = 'radius' in entry ? 'radius' : 'height' in entry && isWhole ? 'height' : undefined;
    if (twice) throw new SceneFault([...at, twice], '"size" already gives this. Keep one of them.');
  }
  if (!entry.matrix) return;
  const rival = (['position', 'rotation', 'scale'] as const).find((key) => entry[key] !== undefined);
  if (rival) throw new SceneFault([...at, rival], 'it cannot go with "matrix". Keep one, or work it into the matrix.');
  if (entry.matrix.some((value, index) => index % 4 === 3 && value !== (index === 15 ? 1 : 0))) {
    throw new SceneFault(
      [...at, 'matrix'],
      'its last row must be 0, 0, 0, 1. List it column by column, with the position as numbers 13 to 15.',
    );
  }
}

const reachOf = cached((positions: Mesh['positions']): number => {
  let reach = 0;
  for (let at = 0; at < positions.length; at++) reach = Math.max(reach, Math.abs(positions[at]));
  return reach;
});

export function checkFloat32({ mesh, name, matrix, source }: SceneObject): void {
  const reach = reachOf(mesh.positions);
  for (let row = 0; row < 3; row++) {
    const stretch = Math.abs(matrix[row]) + Math.abs(matrix[4 + row]) + Math.abs(matrix[8 + row]);
    if (Math.max(reach, stretch, stretch * reach + Math.abs(matrix[12 + row])) <= FLOAT32_MAX) continue;
    throw new SceneFault(
      ['objects', source.entry],
      `the coordinates of ${show(name)} overflow float32, which ends at 3.4e38. Check its size, scale and position.`,
    );
  }
}
