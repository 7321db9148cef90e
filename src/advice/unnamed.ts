// An object with no name of its own is known by its place, its size and its colour.

import type { Scene } from '../load/scene.js';
import { byteOfLinear } from '../scene/color.js';
import type { Vec3 } from '../scene/model.js';
import type { SceneObject } from '../scene/stage.js';
import { centreOf, proportionsOf } from './proportions.js';
import { decimal } from './words.js';

/** The names that importers make up: a glTF node's number, a three.js geometry's type, a captured draw's number. */
const MADE_UP = /^(node\d+|(.*[ /])?(\w*Geometry|[Mm]esh|draw[ -]?\d+))([#:[].*)?$/;
/** From red round the colour circle, in steps of 30 degrees. */
const HUES = 'red orange yellow green green green cyan blue blue purple purple pink'.split(' ');

function colorWord([red, green, blue]: number[]): string {
  const [most, least] = [Math.max(red, green, blue), Math.min(red, green, blue)];
  const chroma = most - least;
  if (chroma < 24) return most > 220 ? 'white' : most < 40 ? 'black' : 'grey';
  const sixth =
    most === red ? (green - blue) / chroma : most === green ? 2 + (blue - red) / chroma : 4 + (red - green) / chroma;
  return HUES[Math.round(2 * sixth + 12) % 12];
}

function lookOf({ material, mesh }: SceneObject): string {
  if (material.texture) return 'textured';
  const bytes = [0, 1, 2].map((channel) => byteOfLinear(material.color[channel] * (mesh.colors?.[channel] ?? 1)));
  return `${colorWord(bytes)} (#${bytes.map((byte) => byte.toString(16).padStart(2, '0')).join('')})`;
}

export function describeObject(object: SceneObject): string {
  const { sides, size } = proportionsOf(object);
  // A thousandth of its size tells it from its neighbours, however far out it stands.
  const grain = Number(`1e${Number(size.toExponential().split('e')[1]) - 2}`);
  const write = (values: Vec3): string[] =>
    values.map((value) => decimal(Math.round(value / grain) * grain + 0, 12).replaceAll(',', ''));
  return `${lookOf(object)}, ${write(sides).join(' x ')} m in size, with its centre at (${write(centreOf(object)).join(', ')})`;
}

export function isUnnamed({ file }: Scene, { name, source }: SceneObject): boolean {
  return (
    (source.part === undefined && file.objects[source.entry].name === undefined) || MADE_UP.test(source.part ?? name)
  );
}

/** Returns a function that gives a further sentence on an object with no name, and nothing for any other. */
export function unnamedNote(scene: Scene): (object: SceneObject) => string {
  return (object) => (isUnnamed(scene, object) ? ` ${object.name} has no name: it is ${describeObject(object)}.` : '');
}
