import type { Mesh } from '../../scene/model.js';
import { counted } from '../../words.js';
import { compact, gather, sequence } from '../common/mesh.js';
import { checkLimit, omit } from '../common/source.js';
import { type Accessor, accessorOf, COMPONENTS, FLOAT, readComponents, readFloats, SIZES } from './accessors.js';
import { readView } from './buffers.js';
import { type Gltf, invalid, item } from './document.js';
import type { DracoRequest, DracoResult } from './draco.js';
import type { Primitive } from './schema.js';

export const TRIANGLES = 4;
const STRIP = 5;

/** A primitive's triangles, and a way to read an attribute for just the vertices that they use. */
export interface Vertices extends Pick<Mesh, 'indices' | 'faces' | 'grid'> {
  /** `target` reads a morph target's offsets instead. Undefined where there is no such attribute. */
  read(name: string, type: Accessor['type'], target?: number): Promise<Float32Array | undefined>;
}

export const hasTriangles = (primitive: Primitive): boolean => primitive.mode >= TRIANGLES;

/** The triangles that a primitive's accessors claim. */
export function statedTriangles(gltf: Gltf, primitive: Primitive, where: string): number {
  const { count } = item(gltf, 'accessors', primitive.indices ?? primitive.attributes.POSITION, where);
  return primitive.mode === TRIANGLES ? Math.floor(count / 3) : Math.max(count - 2, 0);
}

type TriangleList = Pick<Mesh, 'indices' | 'faces'>;

/** A list of triangles from a strip or a fan, without those that only join two strips. */
function unroll(order: Uint32Array, mode: number): TriangleList {
  const indices = new Uint32Array(3 * Math.max(order.length - 2, 0));
  const faces = new Uint32Array(indices.length / 3);
  let length = 0;
  for (let at = 0; at + 2 < order.length; at++) {
    const a = order[mode === STRIP ? at : at + 1];
    const b = order[mode === STRIP ? at + 1 + (at % 2) : at + 2];
    const c = order[mode === STRIP ? at + 2 - (at % 2) : 0];
    if (a === b || b === c || c === a) continue;
    faces[length / 3] = at;
    indices[length++] = a;
    indices[length++] = b;
    indices[length++] = c;
  }
  return { indices: indices.slice(0, length), faces: faces.slice(0, length / 3) };
}

export async function readTriangles(
  gltf: Gltf,
  primitive: Primitive,
  where: string,
  vertexCount: number,
): Promise<TriangleList> {
  let order: Uint32Array;
  if (primitive.indices === undefined) order = sequence(vertexCount);
  else {
    const from = `${where}.indices`;
    const { componentType } = accessorOf(gltf, primitive.indices, from, 'SCALAR');
    if (componentType === FLOAT) invalid(gltf, from, 'expected whole numbers, but its accessor holds floats');
    const stored = await readComponents(gltf, primitive.indices, from);
    order = stored instanceof Uint32Array ? stored : new Uint32Array(stored);
  }
  if (primitive.mode !== TRIANGLES) return unroll(order, primitive.mode);
  if (order.length % 3 === 0) return { indices: order };
  omit(gltf.source, 'triangles', `${where} ends in an incomplete triangle, which is left out.`);
  return { indices: order.slice(0, order.length - (order.length % 3)) };
}

export async function readDraco(
  gltf: Gltf,
  primitive: Primitive,
  where: string,
  needed: RegExp,
): Promise<DracoResult | undefined> {
  const packed = primitive.extensions?.KHR_draco_mesh_compression;
  if (!packed) return undefined;
  const from = `${where}.extensions.KHR_draco_mesh_compression`;
  const wanted = Object.entries(primitive.attributes)
    .filter(([name]) => needed.test(name) && packed.attributes[name] !== undefined)
    .map(([name, index]): DracoRequest => [name, packed.attributes[name], item(gltf, 'accessors', index, where)]);
  const bytes = await readView(gltf, packed.bufferView, `${from}.bufferView`);
  return (await import('./draco.js')).decodeDraco(gltf, from, bytes, wanted);
}

/** The step between the positions that an accessor of whole numbers can hold. */
function gridOf({ componentType, normalized }: Accessor): number | undefined {
  if (componentType === FLOAT) return undefined;
  return normalized ? 1 / COMPONENTS[componentType].one : 1;
}

/**
 * Positions with no bufferView are zeros, and only sparse values, a morph target or a skin can give them a shape.
 * Whichever of those has data holds the count.
 */
async function isShaped(gltf: Gltf, { attributes, targets = [] }: Primitive, where: string, count: number) {
  const movers = [attributes.POSITION, attributes.JOINTS_0, ...targets.map((target) => target.POSITION)];
  let shaped = false;
  for (const index of movers.filter((each) => each !== undefined)) {
    const { bufferView, sparse, type } = item(gltf, 'accessors', index, where);
    if (bufferView !== undefined) await readFloats(gltf, index, where, type, count);
    shaped ||= bufferView !== undefined || sparse !== undefined;
  }
  return shaped;
}

/** `needed` matches the names of the attributes that will be read. */
export async function readVertices(gltf: Gltf, primitive: Primitive, where: string, needed: RegExp): Promise<Vertices> {
  const draco = await readDraco(gltf, primitive, where, needed);
  const position = accessorOf(gltf, primitive.attributes.POSITION, `${where}.attributes.POSITION`, 'VEC3');
  const count = draco?.vertexCount ?? position.count;
  checkLimit(gltf.source, 'vertices', count);
  if (!draco?.attributes.has('POSITION')) {
    if (position.bufferView === undefined && !(await isShaped(gltf, primitive, where, count))) {
      omit(gltf.source, 'triangles', `${where} has no data for its positions, so it draws nothing.`);
      return { indices: new Uint32Array(), read: async () => new Float32Array() };
    }
    // This holds the count to the data before anything is sized by it.
    await readFloats(gltf, primitive.attributes.POSITION, `${where}.attributes.POSITION`, 'VEC3', count);
  }
  const { indices: all, faces }: TriangleList = draco ?? (await readTriangles(gltf, primitive, where, count));
  for (let at = 0; at < all.length; at++) {
    if (all[at] < count) continue;
    invalid(
      gltf,
      `${where}.indices`,
      `uses vertex ${all[at]}, but the primitive has ${counted(count, 'vertex', 'vertices')}`,
    );
  }
  const { indices, vertices } = compact(all, count);
  gltf.spent.vertices += vertices?.length ?? count;
  checkLimit(gltf.source, 'vertices', gltf.spent.vertices);

  const read: Vertices['read'] = async (name, type, target) => {
    const index = (target === undefined ? primitive.attributes : primitive.targets?.[target])?.[name];
    if (index === undefined) return undefined;
    const from = `${where}.${target === undefined ? 'attributes' : `targets[${target}]`}.${name}`;
    accessorOf(gltf, index, from, type);
    const unpacked = target === undefined ? draco?.attributes.get(name) : undefined;
    if (unpacked === null) invalid(gltf, where, `the Draco data has no ${type} attribute for ${name}`);
    return gather(unpacked ?? (await readFloats(gltf, index, from, type, count)), SIZES[type], vertices);
  };
  return { indices, faces, grid: draco?.grid ?? gridOf(position), read };
}
