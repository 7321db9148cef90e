import { counted } from '../../words.js';
import { readView, spendBytes } from './buffers.js';
import { type Gltf, invalid, item, once } from './document.js';
import type { Item } from './schema.js';

export const FLOAT = 5126;

/** Each component type's array, and the value that stands for 1 when it is normalized. */
export const COMPONENTS = {
  5120: { Array: Int8Array, one: 127 },
  5121: { Array: Uint8Array, one: 255 },
  5122: { Array: Int16Array, one: 32767 },
  5123: { Array: Uint16Array, one: 65535 },
  5125: { Array: Uint32Array, one: 4294967295 },
  5126: { Array: Float32Array, one: 1 },
};

export const SIZES = { SCALAR: 1, VEC2: 2, VEC3: 3, VEC4: 4, MAT2: 4, MAT3: 9, MAT4: 16 };

export type Accessor = Item<'accessors'>;
export type Components = Int8Array | Uint8Array | Int16Array | Uint16Array | Uint32Array | Float32Array;

/** Where each byte of an element's numbers lies in it. Each column of a matrix starts at a multiple of four bytes. */
export function elementOf({ type, componentType }: Pick<Accessor, 'type' | 'componentType'>) {
  const tight = SIZES[type] * COMPONENTS[componentType].Array.BYTES_PER_ELEMENT;
  const columns = type.startsWith('MAT') ? Number(type[3]) : 1;
  const length = tight / columns;
  const step = columns > 1 ? 4 * Math.ceil(length / 4) : length;
  const places = new Uint8Array(tight).map((_, byte) => step * Math.floor(byte / length) + (byte % length));
  return { places, width: columns * step };
}

type AccessorLayout = Required<Pick<Accessor, 'bufferView' | 'byteOffset' | 'componentType'>>;

/** Copies elements out of a view, which need not be aligned or tightly packed. */
async function readElements(
  gltf: Gltf,
  where: string,
  layout: AccessorLayout,
  count: number,
  type: Accessor['type'],
): Promise<Components> {
  const { bufferView, byteOffset, componentType } = layout;
  const size = SIZES[type];
  const bytes = await readView(gltf, bufferView, `${where}.bufferView`);
  const kind = COMPONENTS[componentType].Array;
  const { places, width } = elementOf({ type, componentType });
  const stride = item(gltf, 'bufferViews', bufferView, where).byteStride || width;
  if (stride < width) invalid(gltf, where, `has elements of ${width} bytes, but its view's byteStride is ${stride}`);
  const end = count === 0 ? 0 : byteOffset + (count - 1) * stride + width;
  if (end > bytes.length) {
    const needs = `its ${counted(count, 'element')} end at byte ${end}`;
    invalid(gltf, where, `${needs}, but bufferViews[${bufferView}] has ${counted(bytes.length, 'byte')}`);
  }
  spendBytes(gltf, where, count * size * 4);
  const values = new kind(count * size);
  const packed = new Uint8Array(values.buffer);
  if (stride === places.length) packed.set(bytes.subarray(byteOffset, end));
  else {
    for (let from = byteOffset, to = 0; to < packed.length; from += stride) {
      for (let byte = 0; byte < places.length; byte++) packed[to++] = bytes[from + places[byte]];
    }
  }
  return values;
}

/** An accessor's values as stored, with its sparse substitutions made. */
export async function readComponents(gltf: Gltf, index: number, from: string): Promise<Components> {
  const where = `accessors[${index}]`;
  const accessor = item(gltf, 'accessors', index, from);
  const { bufferView, componentType, count, sparse } = accessor;
  const size = SIZES[accessor.type];
  if (bufferView === undefined) spendBytes(gltf, where, count * size * 4);
  const values =
    bufferView === undefined
      ? new COMPONENTS[componentType].Array(count * size)
      : await readElements(gltf, where, { ...accessor, bufferView }, count, accessor.type);
  if (!sparse) return values;
  const places = await readElements(gltf, `${where}.sparse.indices`, sparse.indices, sparse.count, 'SCALAR');
  const changes = await readElements(
    gltf,
    `${where}.sparse.values`,
    { ...sparse.values, componentType },
    sparse.count,
    accessor.type,
  );
  for (let at = 0; at < places.length; at++) {
    if (places[at] >= count) invalid(gltf, `${where}.sparse.indices`, `changes element ${places[at]} of only ${count}`);
    for (let part = 0; part < size; part++) values[places[at] * size + part] = changes[at * size + part];
  }
  return values;
}

/** Components as a GPU's vertex fetch gives them to a shader: float32, with signed values held to -1. */
export function toFloats(values: Components, { componentType, normalized }: Accessor): Float32Array {
  if (values instanceof Float32Array) return values;
  if (!normalized) return new Float32Array(values);
  const { one } = COMPONENTS[componentType];
  const floats = new Float32Array(values.length);
  for (let at = 0; at < floats.length; at++) floats[at] = Math.max(values[at] / one, -1);
  return floats;
}

/** An accessor that must be of one of some types. */
export function accessorOf(gltf: Gltf, index: number, from: string, ...types: Accessor['type'][]): Accessor {
  const accessor = item(gltf, 'accessors', index, from);
  if (types.includes(accessor.type)) return accessor;
  return invalid(gltf, from, `expected ${types.join(' or ')}, but accessors[${index}] is ${accessor.type}`);
}

/** The values of an accessor of a given type, which must have at least `count` elements. Shared: do not change them. */
export function readFloats(
  gltf: Gltf,
  index: number,
  from: string,
  type: Accessor['type'],
  count: number,
): Promise<Float32Array> {
  const accessor = accessorOf(gltf, index, from, type);
  // With no data to hold it to, a count beyond what is needed is not believed either.
  if (accessor.count < count || (accessor.count > count && accessor.bufferView === undefined)) {
    invalid(gltf, from, `expected ${counted(count, 'element')}, but accessors[${index}] has ${accessor.count}`);
  }
  return once(gltf, `floats ${index}`, async () => toFloats(await readComponents(gltf, index, from), accessor));
}
