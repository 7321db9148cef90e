// The keys of a scene file that hold an inline mesh's data and textures.

import * as v from 'valibot';
import {
  about,
  color,
  dictionary,
  either,
  expected,
  FLOAT32_MAX,
  flag,
  isList,
  isRecord,
  longList,
  name,
  numberIn,
  optional,
  record,
  text,
  word,
} from './fields.js';

const image = record({ png: about(text, 'A PNG file in base64.') });

/** By key, the values that objects may keep under the file's `shared`. */
export const SHAREABLE = {
  positions: longList('a number', -FLOAT32_MAX, FLOAT32_MAX),
  indices: longList('a vertex number, counted from 0', 0, 0xffffffff, true),
  colors: longList('a number from 0 to 1', 0, 1),
  normals: longList('a number', -FLOAT32_MAX, FLOAT32_MAX),
  uvs: longList('a number', -FLOAT32_MAX, FLOAT32_MAX),
  image,
};
export type ShareableKey = keyof typeof SHAREABLE;

export const isReference = (input: unknown): input is { shared: string } => isRecord(input) && 'shared' in input;
const reference = record({ shared: about(name, 'The name of a value under the file\'s "shared".') });

/** Its type leaves references out, because `validateScene` puts the values in their place. */
function shareable<Key extends ShareableKey>(key: Key) {
  return either(isReference, reference, SHAREABLE[key]) as v.GenericSchema as (typeof SHAREABLE)[Key];
}

const wrap = word(['repeat', 'clamp', 'mirror']);

const texture = record({
  use: about(
    word(['color', 'alpha', 'emissive', 'other']),
    'What it multiplies. Faces never look alike where the coordinates of an "other" texture differ.',
  ),
  image: optional(shareable('image'), 'Its texels. An "other" texture has none.'),
  uvs: about(shareable('uvs'), "u and v for each vertex. 0, 0 is the image's top left."),
  wrapU: optional(wrap, 'Default repeat.'),
  wrapV: optional(wrap, 'Default repeat.'),
  filter: optional(word(['linear', 'nearest']), 'Default linear.'),
});

export const meshKeys = {
  positions: about(shareable('positions'), 'x, y, z for each vertex.'),
  indices: optional(
    shareable('indices'),
    'Three vertex numbers a triangle, counted from 0. Left out, every three vertices make one.',
  ),
  colors: optional(shareable('colors'), 'sRGB red, green and blue from 0 to 1 for each vertex, with or without alpha.'),
  normals: optional(shareable('normals'), 'x, y, z for each vertex. Faces whose normals differ look unlike.'),
  textures: optional(v.array(texture, expected('a list of textures in [ ]')), 'The images that are laid on it.'),
  emissive: optional(color, 'The light that it gives off.'),
  alphaMode: optional(
    word(['opaque', 'mask', 'blend']),
    'What the alpha of its textures and vertices does, as in glTF.',
  ),
  alphaCutoff: optional(numberIn('a number from 0 to 1', 0, 1), 'A mask cuts away alpha under this. Default 0.5.'),
  transmissive: optional(flag, 'True lets what is behind it show through, whatever its alpha.'),
};

export const sharedValues = optional(
  dictionary(either(isList, SHAREABLE.positions, image)),
  'Lists and images by name. An object states { "shared": name } in place of one.',
);

export type TextureEntry = v.InferOutput<typeof texture>;
export type ImageEntry = v.InferOutput<typeof image>;
export type SurfaceEntry = v.InferOutput<v.ObjectSchema<typeof meshKeys, undefined>>;
