// How code finds a scene's object in an engine.

import { groupBy } from '../../lists.js';
import { modelKey, type Scene } from '../../load/scene.js';
import { meshBox } from '../../scene/extent.js';
import type { GltfNode, ModelPart, Vec3 } from '../../scene/model.js';
import type { SceneObject } from '../../scene/stage.js';
import { transformed } from '../../scene/transform.js';
import { cross, dot } from '../../scene/vector.js';
import { isUnnamed } from '../unnamed.js';

export interface Part {
  object: SceneObject;
  /** Its glTF node's name, or else its own. Absent where that was made up. */
  name?: string;
  /** For a part of a glTF model. */
  node?: GltfNode;
  /** Which it is of the meshes that nodes of its name draw, in the file's order. Absent where loaders would count otherwise. */
  nth?: number;
  /** The centre and the sides of the world box around its mesh's box, and which it is of the objects with that box. */
  box: number[];
  nthInBox: number;
}

const short = (value: number): number => Number(value.toPrecision(6)) + 0;

function boxOf({ mesh, matrix }: SceneObject): number[] {
  const { centre, half } = meshBox(mesh);
  const sides = [0, 1, 2].map(
    (row) => 2 * half.reduce((sum, value, axis) => sum + Math.abs(matrix[4 * axis + row]) * value, 0),
  );
  const digits = Math.min(
    Math.max(
      4 -
        Number(
          Math.max(...sides)
            .toExponential()
            .split('e')[1],
        ),
      0,
    ),
    100,
  );
  return [...transformed(matrix, centre), ...sides].map((value) => Number(value.toFixed(digits)) + 0);
}

/** A direction in the world, in the space of an object's mesh. It stays right wherever the model is put. */
export function inMeshSpace({ matrix: m }: SceneObject, by: Vec3): Vec3 {
  const [x, y, z] = [0, 4, 8].map((at): Vec3 => [m[at], m[at + 1], m[at + 2]]);
  const local = [cross(y, z), cross(z, x), cross(x, y)].map((row) => dot(row, by) / dot(x, cross(y, z)));
  const largest = Math.max(...local.map(Math.abs));
  return local.map((value) => (Math.abs(value) < 1e-6 * largest ? 0 : short(value))) as Vec3;
}

/** A skinned mesh's vertices are in another space than the one that it is drawn in, and a flattened one has no inverse. */
export const isRigid = ({ node, object }: Part): boolean =>
  !node?.isSkinned && inMeshSpace(object, [1, 1, 1]).every(Number.isFinite);

const known = new WeakMap<Scene['objects'], Map<string, Part>>();

/** By the objects' names. */
export function partsOf(scene: Scene): Map<string, Part> {
  const cached = known.get(scene.objects);
  if (cached) return cached;
  const models = scene.file.objects.map(
    (entry) => ('model' in entry ? scene.models.get(modelKey(entry))?.parts : undefined) ?? [],
  );
  const byName = models.map((parts) => new Map(parts.map((part) => [part.name, part])));
  const all = models
    .flatMap((parts, entry) => parts.map((part) => ({ part, entry })))
    .filter(({ part }) => !part.origin?.instance);
  const namesakes = groupBy(all, ({ part }) => part.node?.name);
  const places = new Map<ModelPart, Map<number, number>>();
  for (const [name, own] of namesakes) {
    // In three.js, a mesh of an unnamed node looks like one more primitive of its parent.
    const isCountable =
      name !== undefined &&
      (!namesakes.has(undefined) || own.every(({ part, entry }) => part.node?.isUnique && entry === own[0].entry));
    if (isCountable)
      own.forEach(({ part, entry }, nth) => void places.set(part, (places.get(part) ?? new Map()).set(entry, nth)));
  }
  const boxCounts = new Map<string, number>();
  const parts = scene.objects.map((object): [string, Part] => {
    const { entry, part: partName } = object.source;
    const own = byName[entry].get(partName ?? '');
    const box = boxOf(object);
    const nthInBox = boxCounts.get(String(box)) ?? 0;
    boxCounts.set(String(box), nthInBox + 1);
    const name = own?.node ? own.node.name : isUnnamed(scene, object) ? undefined : (partName ?? object.name);
    return [object.name, { object, name, node: own?.node, nth: own && places.get(own)?.get(entry), box, nthInBox }];
  });
  known.set(scene.objects, new Map(parts));
  return partsOf(scene);
}
