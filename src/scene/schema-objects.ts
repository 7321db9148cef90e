import * as v from 'valibot';
import type { Vec3 } from '../geometry/vector.js';
import { offer } from './fault.js';
import {
  about,
  choose,
  cleaned,
  color,
  dictionary,
  either,
  expected,
  FLOAT32_MAX,
  flag,
  fold,
  integerIn,
  isList,
  isRecord,
  longList,
  name,
  number,
  numberIn,
  optional,
  positive,
  record,
  text,
  tuple,
  word,
} from './fields.js';
import { LIMITS } from './limits.js';
import { inEngine } from './schema-in-engine.js';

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

const meshKeys = {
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

export const upAxis = word(['y', 'z']);
export const vector = tuple<Vec3>(number, 3, 'three numbers, [x, y, z]');

const drawing = {
  color: optional(color, 'Base colour, as "#rgb" or "#rrggbb".'),
  opacity: optional(numberIn('a number from 0 to 1', 0, 1), 'Under 1, the surface is blended and writes no depth.'),
  finish: optional(text, 'Any text that stands for the rest of its material. Faces of two finishes never look alike.'),
  cull: optional(word(['none', 'back', 'front']), 'Which faces are not drawn. Front faces are counter-clockwise.'),
  polygonOffset: optional(
    record({
      factor: optional(number, "Multiplies the triangle's depth slope."),
      units: optional(number, 'In steps of the depth buffer.'),
      clamp: optional(number, 'The largest offset, as a depth with the same sign. 0 is no clamp.'),
    }),
    'Depth bias. Negative values pull the surface towards the eye, under every strategy.',
  ),
  depthTest: optional(flag, 'False draws over everything before it, and writes no depth.'),
  depthWrite: optional(flag, 'False tests depth but leaves the buffer as it is.'),
  range: optional(word(['near', 'far']), 'The part of the buffer that the split-range strategy gives it.'),
  grow: optional(number, 'Moves each face out along its normal by this distance, as for a sleeve on an arm.'),
  hidden: optional(flag, 'True leaves it out of the scene.'),
};

const common = {
  // Exporters write "" for an object with no name.
  name: optional(
    v.pipe(
      text,
      v.transform((own) => own || undefined),
    ),
    'Its name in reports. For a model, a prefix to the names of its parts.',
  ),
  description: optional(text, 'A note for readers.'),
  position: optional(vector, 'Where its origin stands.'),
  rotation: optional(vector, "Degrees about x, y and z, in three.js's XYZ order."),
  scale: optional(either(isList, vector, number), 'One factor, or one for each axis. Applied before the rotation.'),
  matrix: optional(
    tuple<number[]>(number, 16, '16 numbers, column by column'),
    'A 4x4 matrix, column by column, in place of position, rotation and scale.',
  ),
  ...drawing,
};

const meshEntry = record({
  ...common,
  ...meshKeys,
  inEngine: optional(inEngine, "Written by zfight/three, so that advice's lines find the right mesh."),
});

const count = integerIn('a whole number from 1 up', 1, LIMITS.triangles);
const segments = either(isList, tuple<[number, number]>(count, 2, 'one or two whole numbers'), count);
const size2 = either(isList, tuple<[number, number]>(positive, 2, 'one number, or [width, height]'), positive);
const size3 = either(isList, tuple<Vec3>(positive, 3, 'one number, or [width, height, depth]'), positive);
const groundSize = either(
  isList,
  tuple<[number, number]>(positive, 2, '[width, depth], or [width, height, depth]'),
  positive,
);
const isTriple = (input: unknown): boolean => isList(input) && input.length === 3;

function shapeEntry<const Shape extends string, Entries extends v.ObjectEntries>(
  shape: Shape,
  what: string,
  entries: Entries,
) {
  return record({
    ...common,
    shape: about(cleaned(fold, v.literal(shape)), what),
    ...entries,
    segments: optional(segments, 'How many cells to cut it into: one count, or [around or across, up].'),
    subdivisions: optional(segments, 'Another name for segments.'),
  });
}

const SHAPE_ENTRIES = {
  plane: shapeEntry('plane', 'A rectangle that faces +z.', { size: optional(size2, 'Width and height. Default 1.') }),
  box: shapeEntry('box', 'A box.', { size: optional(size3, 'Width, height and depth. Default 1.') }),
  sphere: shapeEntry('sphere', 'A sphere with its poles on the y axis.', {
    radius: optional(positive, 'Default 1.'),
    size: optional(size3, 'The box that it fills, in place of radius.'),
  }),
  cylinder: shapeEntry('cylinder', 'A capped cylinder along the y axis.', {
    radius: optional(positive, 'Default 1.'),
    height: optional(positive, 'Default 1.'),
    size: optional(size3, 'The box that it fills, in place of radius and height.'),
  }),
  terrain: shapeEntry('terrain', 'Hills over the xz plane.', {
    size: optional(either(isTriple, size3, groundSize), 'Width and depth, or width, height and depth. Default 1.'),
    height: optional(
      numberIn('a number from 0 up', 0, FLOAT32_MAX),
      'The band that the ground stays in. Default a tenth of the width.',
    ),
    seed: optional(integerIn('a whole number', -0x80000000, 0xffffffff), 'Picks the hills. Default 1.'),
  }),
};

const partEntry = record({ ...drawing, move: optional(vector, 'Moves the part, in world space.') });

const modelPath = v.pipe(
  name,
  v.check(
    (path) => !/\p{Cc}/u.test(path),
    'the path holds a control character, as JSON reads \\t, \\n, \\r, \\b and \\f as one. Write / between folders.',
  ),
  v.check((path) => !/^[a-z]{2,}:\/\//i.test(path), 'only files on disk are read. Save the model, and give its path.'),
  v.transform((path) => path.replaceAll('\\', '/')),
);

const modelEntry = record({
  ...common,
  model: about(modelPath, 'A model file, relative to the scene file.'),
  up: optional(upAxis, 'The axis that points up in the model. CAD tools use z.'),
  scene: optional(
    either((input) => typeof input === 'number', integerIn('an index from 0 up, or a name', 0, 0xffffffff), name),
    "Which of a glTF file's scenes to draw, by index or name.",
  ),
  recentre: optional(flag, "True moves each mesh's vertices about their own centre, and its origin to match."),
  parts: optional(dictionary(partEntry), 'Settings for single parts, by name.'),
});

const KINDS = ['positions', 'shape', 'model'];
const KEYS = [...new Set([meshEntry, modelEntry, ...Object.values(SHAPE_ENTRIES)].flatMap((entry) => entry.keys))];
const SHAPES = Object.keys(SHAPE_ENTRIES) as (keyof typeof SHAPE_ENTRIES)[];

const unknownShape = v.looseObject({ shape: word(SHAPES) }) as v.GenericSchema as v.GenericSchema<unknown, never>;

const unknownKind = v.never(({ input }) => {
  if (!isRecord(input)) return expected('an object in { }')({ input });
  const stated = KINDS.filter((kind) => input[kind] !== undefined);
  if (stated.length > 1) return `it has both "${stated[0]}" and "${stated[1]}". Keep one, or make two objects.`;
  const stray = Object.keys(input).find((key) => !KEYS.includes(key));
  const hint =
    stray === undefined
      ? ''
      : ` The key ${JSON.stringify(stray)} is unknown. ${offer(stray, [...new Set([...KINDS, ...KEYS])])}`;
  return `an object needs "positions", "shape" or "model".${hint}`;
});

export const objectEntry = choose(v.union([meshEntry, ...Object.values(SHAPE_ENTRIES), modelEntry]), (input) => {
  if (!isRecord(input) || KINDS.filter((kind) => input[kind] !== undefined).length !== 1) return unknownKind;
  if (input.shape === undefined) return input.model === undefined ? meshEntry : modelEntry;
  const shape = SHAPES.find((known) => known === fold(input.shape));
  return shape ? SHAPE_ENTRIES[shape] : unknownShape;
});

export type MeshEntry = v.InferOutput<typeof meshEntry>;
export type ShapeEntry = v.InferOutput<(typeof SHAPE_ENTRIES)[keyof typeof SHAPE_ENTRIES]>;
export type ModelEntry = v.InferOutput<typeof modelEntry>;
export type PartEntry = v.InferOutput<typeof partEntry>;
export type ObjectEntry = MeshEntry | ShapeEntry | ModelEntry;
