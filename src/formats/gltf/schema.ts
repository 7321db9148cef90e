// The part of glTF 2.0 that moves, hides or colours a surface. Other keys are never looked at.
import * as v from 'valibot';

const unquoted = v.transform((value: unknown) =>
  typeof value === 'string' && value.trim() && !Number.isNaN(Number(value)) ? Number(value) : value,
);
const number = v.pipe(v.unknown(), unquoted, v.number('a number'), v.finite('a finite number'));
const whole = v.pipe(number, v.safeInteger('a whole number'), v.minValue(0, 'a number from 0 up'));
const text = v.string('text');
const flag = v.boolean('true or false');

const list = <T extends v.GenericSchema>(item: T) => v.array(item, 'a list');
const object = <T extends v.ObjectEntries>(entries: T) => v.object(entries, 'an object');
const numbers = (length: number) => v.pipe(list(number), v.length(length, `${length} numbers`));
const oneOf = <const T extends number[]>(...values: T) => v.pipe(number, v.picklist(values, values.join(', ')));
const word = <const T extends string[]>(...words: T) =>
  v.pipe(text, v.toUpperCase(), v.picklist(words, words.join(', ')));
/** Exporters write null for what they leave out. */
const maybe = <T extends v.GenericSchema>(schema: T) =>
  v.optional(
    v.pipe(
      v.nullable(schema),
      v.transform((value) => value ?? undefined),
    ),
  );
const extensions = <T extends v.ObjectEntries>(entries: T) => maybe(v.partial(object(entries)));

/** For what a model can be drawn without: a fault in it leaves it out. */
const lenient = <T extends v.GenericSchema>(schema: T) => v.fallback(v.optional(schema), undefined);

const name = lenient(text);
const attributes = v.record(text, whole, 'an object');
const offset = v.nullish(whole, 0);
const imageChoice = object({ source: maybe(whole) });

export const textureUse = object({
  index: whole,
  texCoord: v.nullish(whole, 0),
  extensions: extensions({
    KHR_texture_transform: object({
      offset: maybe(numbers(2)),
      rotation: maybe(number),
      scale: maybe(numbers(2)),
      texCoord: maybe(whole),
    }),
  }),
});

const meshopt = object({
  buffer: whole,
  byteOffset: offset,
  byteLength: whole,
  byteStride: whole,
  count: whole,
  mode: word('ATTRIBUTES', 'TRIANGLES', 'INDICES'),
  filter: v.nullish(word('NONE', 'OCTAHEDRAL', 'QUATERNION', 'EXPONENTIAL', 'COLOR'), 'NONE'),
});

const primitive = object({
  attributes,
  indices: maybe(whole),
  material: maybe(whole),
  mode: v.nullish(oneOf(0, 1, 2, 3, 4, 5, 6), 4),
  targets: maybe(list(attributes)),
  extensions: extensions({
    KHR_draco_mesh_compression: object({ bufferView: whole, attributes }),
    KHR_materials_variants: lenient(object({ mappings: list(object({ material: whole, variants: list(whole) })) })),
  }),
});

/** The schema of an item of each top-level list. */
export const ITEMS = {
  scenes: object({ name, nodes: maybe(list(whole)) }),
  nodes: object({
    name,
    children: maybe(list(whole)),
    mesh: maybe(whole),
    skin: maybe(whole),
    camera: maybe(whole),
    matrix: maybe(numbers(16)),
    translation: maybe(numbers(3)),
    rotation: maybe(numbers(4)),
    scale: maybe(numbers(3)),
    weights: maybe(list(number)),
    extensions: extensions({
      EXT_mesh_gpu_instancing: object({ attributes }),
      KHR_node_visibility: object({ visible: maybe(flag) }),
    }),
  }),
  meshes: object({ name, primitives: v.nullish(list(primitive), []), weights: maybe(list(number)) }),
  skins: object({ joints: list(whole), inverseBindMatrices: maybe(whole) }),
  cameras: object({
    name,
    perspective: maybe(object({ yfov: maybe(number), znear: maybe(number), zfar: maybe(number) })),
    orthographic: maybe(object({ ymag: maybe(number), znear: maybe(number), zfar: maybe(number) })),
  }),
  materials: object({
    name,
    doubleSided: maybe(flag),
    alphaMode: v.nullish(word('OPAQUE', 'MASK', 'BLEND'), 'OPAQUE'),
    alphaCutoff: v.nullish(number, 0.5),
    pbrMetallicRoughness: maybe(object({ baseColorFactor: maybe(list(number)), baseColorTexture: maybe(textureUse) })),
    emissiveFactor: lenient(numbers(3)),
    emissiveTexture: lenient(textureUse),
    extensions: extensions({
      KHR_materials_emissive_strength: lenient(object({ emissiveStrength: maybe(number) })),
      KHR_materials_transmission: lenient(object({ transmissionFactor: maybe(number) })),
      KHR_materials_pbrSpecularGlossiness: object({
        diffuseFactor: maybe(list(number)),
        diffuseTexture: maybe(textureUse),
      }),
    }),
  }),
  textures: object({
    source: maybe(whole),
    sampler: maybe(whole),
    extensions: maybe(v.record(text, v.fallback(imageChoice, {}), 'an object')),
  }),
  samplers: object({ magFilter: maybe(number), wrapS: maybe(number), wrapT: maybe(number) }),
  images: object({ name, uri: maybe(text), bufferView: maybe(whole) }),
  accessors: object({
    bufferView: maybe(whole),
    byteOffset: offset,
    componentType: oneOf(5120, 5121, 5122, 5123, 5125, 5126),
    normalized: maybe(flag),
    count: whole,
    type: word('SCALAR', 'VEC2', 'VEC3', 'VEC4', 'MAT2', 'MAT3', 'MAT4'),
    sparse: maybe(
      object({
        count: whole,
        indices: object({ bufferView: whole, byteOffset: offset, componentType: oneOf(5121, 5123, 5125) }),
        values: object({ bufferView: whole, byteOffset: offset }),
      }),
    ),
  }),
  bufferViews: object({
    buffer: whole,
    byteOffset: offset,
    byteLength: whole,
    byteStride: maybe(whole),
    extensions: extensions({ EXT_meshopt_compression: meshopt, KHR_meshopt_compression: meshopt }),
  }),
  buffers: object({ uri: maybe(text) }),
};

const version = v.union([text, v.number()], 'a version');

export const ROOT = object({
  asset: object({ version, minVersion: maybe(version) }),
  scene: maybe(whole),
  extensionsRequired: maybe(list(text)),
  extensions: lenient(object({ KHR_materials_variants: lenient(object({ variants: list(object({ name })) })) })),
});

export type ItemKind = keyof typeof ITEMS;
export type Item<K extends ItemKind> = v.InferOutput<(typeof ITEMS)[K]>;
export type Primitive = v.InferOutput<typeof primitive>;
export type TextureUse = v.InferOutput<typeof textureUse>;
export type Meshopt = v.InferOutput<typeof meshopt>;
