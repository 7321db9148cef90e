// What code in an engine must know of a scene's object.

import { mat4 } from 'gl-matrix';
import { cached } from '../../cached.js';
import { modelKey, type Scene } from '../../formats/scene-file/scene.js';
import { axisLengths } from '../../geometry/transform.js';
import { cornerOf, cross, dot, type Vec3 } from '../../geometry/vector.js';
import { groupBy } from '../../lists.js';
import type { GltfNode } from '../../scene/model.js';
import type { InEngine } from '../../scene/schema-in-engine.js';
import type { SceneObject } from '../../scene/stage.js';
import { toDigits } from '../../words.js';
import { isUnnamed } from '../unnamed.js';

export interface Part {
  object: SceneObject;
  /** Its glTF node's name, or else its own. Absent where that was made up. */
  name?: string;
  /** For a part of a glTF model. */
  node?: GltfNode;
  /** Which it is of the meshes that nodes of its name draw, in the file's order. Absent where loaders would count otherwise. */
  nth?: number;
  /** For a draw of a live scene that is posed, or is only a group of its mesh. */
  inEngine?: InEngine;
}

export const short = (value: number): number => toDigits(value, 6) + 0;

/** A direction in the world, in the space of a part's mesh. It stays right wherever the model is put. */
export function inMeshSpace({ object: { matrix } }: Part, by: Vec3): Vec3 {
  const [x, y, z] = [0, 4, 8].map((at) => cornerOf(matrix, at));
  const local = [cross(y, z), cross(z, x), cross(x, y)].map((row) => dot(row, by) / dot(x, cross(y, z)));
  const largest = Math.max(...local.map(Math.abs));
  return local.map((value) => (Math.abs(value) < 1e-6 * largest ? 0 : short(value))) as Vec3;
}

/** A growth in the mesh's units, which is at least as much along each axis. */
export const meshGrowth = ({ object }: Part, by: number): number => short(by / Math.min(...axisLengths(object.matrix)));

export const isMirrored = ({ object }: Part): boolean => mat4.determinant(object.matrix) < 0;

/** A skinned mesh's vertices are in another space than the one that it is drawn in, and a flattened one has no inverse. */
export const isRigid = ({ node, object }: Part): boolean => !node?.isSkinned && mat4.determinant(object.matrix) !== 0;

/** Importers split OBJ and STL files each in a way of its own, so only a glTF node or a scene file gives a name to go by. */
export const hasOwnName = ({ name, node, object }: Part): boolean =>
  name !== undefined && (node ? node.isUnique : object.source.part === undefined);

/** Whether its node draws nothing else. */
export const isWholeMesh = ({ node }: Part): boolean => (node?.primitives ?? 1) === 1;

/** By the objects' names. */
export const partsOf = cached((scene: Scene): Map<string, Part> => {
  const drawn = scene.file.objects.flatMap((own, entry) => {
    const parts = ('model' in own && scene.models.get(modelKey(own))?.parts) || [];
    return parts
      .filter(({ origin }) => !origin?.instance)
      .map(({ name, node, inEngine }) => ({ entry, name, node, inEngine }));
  });
  const namesakes = groupBy(drawn, ({ node }) => node?.name);
  const nodes = new Map<string, Omit<Part, 'object'>>();
  for (const [name, own] of namesakes) {
    // In three.js, a mesh of an unnamed node looks like one more primitive of its parent.
    const isOneNode = own.every(({ node, entry }) => node?.isUnique && entry === own[0].entry);
    const isCountable = name !== undefined && (isOneNode || !namesakes.has(undefined));
    for (const [nth, { entry, name: part, node, inEngine }] of own.entries()) {
      nodes.set(`${entry} ${part}`, node ? { name, node, nth: isCountable ? nth : undefined } : { inEngine });
    }
  }
  const partOf = (object: SceneObject): Part => {
    const { entry, part = object.name } = object.source;
    const stated = scene.file.objects[entry];
    const own = 'positions' in stated ? { inEngine: stated.inEngine } : nodes.get(`${entry} ${part}`);
    return { object, name: isUnnamed(scene, object) ? undefined : part, ...own };
  };
  return new Map(scene.objects.map((object) => [object.name, partOf(object)]));
});
