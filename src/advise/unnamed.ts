// An object with no name of its own is known by its place, its size and its colour.

import type { Scene } from '../formats/scene-file/scene.js';
import { byteOfLinear, hexOfBytes } from '../scene/color.js';
import type { SceneObject } from '../scene/stage.js';
import { colorName } from '../words.js';
import { decadeOf, toGrain } from './numbers.js';
import { centreOf, proportionsOf } from './proportions.js';
import { decimal } from './words.js';

/** The names that importers make up: a glTF node's number, a three.js geometry's type, a captured draw's number. */
const MADE_UP = /^(node\d+|(.*[ /])?(\w*Geometry|[Mm]esh|draw[ -]?\d+))(([#:[]| \().*)?$/;

function lookOf({ material, mesh }: SceneObject): string {
  if (material.texture) return 'textured';
  const bytes = [0, 1, 2].map((channel) => byteOfLinear(material.color[channel] * (mesh.colors?.[channel] ?? 1)));
  return `${colorName(bytes)} (${hexOfBytes(bytes)})`;
}

/** The centre and the sides of its box in the world. A thousandth of its size tells it from its neighbours, however far out. */
export function worldBoxOf(object: SceneObject): number[] {
  const { sides, size } = proportionsOf(object);
  const grain = Number(`1e${decadeOf(size) - 3}`);
  return [...centreOf(object), ...sides].map((value) => toGrain(value, grain));
}

export function describeObject(object: SceneObject): string {
  const [x, y, z, ...sides] = worldBoxOf(object).map((value) => decimal(value, 15).replaceAll(',', ''));
  return `${lookOf(object)}, ${sides.join(' x ')} m in size, with its centre at (${x}, ${y}, ${z})`;
}

export function isUnnamed({ file }: Scene, { name, source }: SceneObject): boolean {
  return (
    (source.part === undefined && file.objects[source.entry].name === undefined) || MADE_UP.test(source.part ?? name)
  );
}

/** A further sentence on an object with no name, and nothing for any other. */
export const unnamedNote = (scene: Scene, object: SceneObject): string =>
  isUnnamed(scene, object) ? ` ${object.name} has no name: it is ${describeObject(object)}.` : '';
