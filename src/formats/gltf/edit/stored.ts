import { remembered } from '../../../cached.js';
import type { Matrix } from '../../../geometry/transform.js';
import type { GltfOrigin, Mesh } from '../../../scene/model.js';
import type { SceneObject } from '../../../scene/stage.js';
import type { Attribute } from '../../common/attributes.js';
import type { Stored } from '../../common/edit.js';
import { sequence } from '../../common/mesh.js';
import { type Accessor, COMPONENTS, FLOAT, readComponents, readFloats, SIZES } from '../accessors.js';
import { type Gltf, item, once } from '../document.js';
import type { Primitive } from '../schema.js';
import { skinOf } from '../skin.js';
import { indicesIn, valueAt } from '../unchecked.js';
import { readDraco, readTriangles } from '../vertices.js';
import { limitsOn, placementsOf } from './extensions.js';
import { impliedIds } from './features.js';
import { type Deformers, motionIn } from './motion.js';

/** An attribute of a primitive, or of one of its morph targets. */
export interface Column extends Attribute {
  target?: number;
  /** Of its accessor. One that the file only implies has none. */
  index?: number;
  accessor: Accessor;
  values: Float32Array | Uint32Array;
}

export interface StoredPrimitive {
  primitive: Primitive;
  where: string;
  vertexCount: number;
  /** Every triangle in the file, with strips and fans unrolled. */
  indices: Uint32Array;
  faces?: Uint32Array;
  columns: Column[];
  /** The pairs of vertices of CESIUM_primitive_outline. */
  outline?: Uint32Array;
  isPacked: boolean;
}

/** A primitive as one node draws it. */
export interface PosedPrimitive extends Pick<Stored, 'corners' | 'attributes'>, StoredPrimitive {
  mesh: Mesh;
  /** For each of the mesh's triangles, its place in `indices`. */
  places: Uint32Array;
  /** The mesh's triangles run the other way from the file's. */
  mirrored: boolean;
  weights: number[];
  joints?: Matrix[];
}

export const isPosition = ({ name, target }: Pick<Column, 'name' | 'target'>): boolean =>
  name === 'POSITION' && target === undefined;

const ID_NAME = /(_|BATCH|OBJECT|FEATURE|MATERIAL|INSTANCE|ELEMENT|PART)IDS?(_?\d+)?$|INDEX/i;

function kindOf(name: string, { componentType, normalized }: Accessor): Attribute['kind'] {
  if (name === 'NORMAL' || name === 'TANGENT') return 'direction';
  if (name.startsWith('JOINTS_')) return 'joints';
  if (name.startsWith('WEIGHTS_')) return 'weights';
  return name.startsWith('_') && (ID_NAME.test(name) || (componentType !== FLOAT && !normalized)) ? 'id' : 'linear';
}

/** As floats, but for 32-bit whole numbers, which those would round. */
async function readValues(gltf: Gltf, index: number, where: string, count: number): Promise<Column['values']> {
  const { type, componentType, normalized } = item(gltf, 'accessors', index, where);
  const floats = await readFloats(gltf, index, where, type, count);
  const isWide = COMPONENTS[componentType].Array === Uint32Array && !normalized;
  return isWide ? ((await readComponents(gltf, index, where)) as Uint32Array) : floats;
}

async function readStored(gltf: Gltf, { mesh, primitive: at }: GltfOrigin): Promise<StoredPrimitive> {
  const where = `meshes[${mesh}].primitives[${at}]`;
  const primitive = item(gltf, 'meshes', mesh, where).primitives[at];
  const draco = await readDraco(gltf, primitive, where, /^/);
  const vertexCount = draco?.vertexCount ?? item(gltf, 'accessors', primitive.attributes.POSITION, where).count;
  const columns: Column[] = [];
  for (const [place, attributes] of [primitive.attributes, ...(primitive.targets ?? [])].entries()) {
    for (const [name, index] of Object.entries(attributes)) {
      const accessor = item(gltf, 'accessors', index, where);
      const unpacked = place === 0 && (draco?.wholes.get(name) ?? draco?.attributes.get(name));
      const values = unpacked || (await readValues(gltf, index, where, vertexCount));
      const [kind, target] = place === 0 ? [kindOf(name, accessor)] : ['linear' as const, place - 1];
      columns.push({ name, kind, size: SIZES[accessor.type], values, target, index, accessor });
    }
  }
  const { indices, faces }: Pick<Mesh, 'indices' | 'faces'> =
    draco ?? (await readTriangles(gltf, primitive, where, vertexCount));
  const extensions = valueAt(gltf.json.meshes, mesh, 'primitives', at, 'extensions');
  const ids = impliedIds(valueAt(extensions, 'EXT_mesh_features'), primitive.attributes, vertexCount);
  if (ids) columns.push({ ...ids, kind: 'id', values: ids.data });
  const [edges] = indicesIn(valueAt(extensions, 'CESIUM_primitive_outline', 'indices'));
  const outline = edges === undefined ? undefined : new Uint32Array(await readComponents(gltf, edges, where));
  return { primitive, where, vertexCount, indices, faces, columns, outline, isPacked: draco !== undefined };
}

/** For each of a mesh's triangles, its place among the stored ones, and the stored vertices at its corners. */
function placesOf(stored: StoredPrimitive, mesh: Mesh, mirrored: boolean): Pick<PosedPrimitive, 'places' | 'corners'> {
  let places = mesh.faces ?? sequence(mesh.indices.length / 3);
  if (stored.faces) {
    const placeOf = new Uint32Array((stored.faces.at(-1) ?? 0) + 1);
    for (let at = 0; at < stored.faces.length; at++) placeOf[stored.faces[at]] = at;
    places = places.map((face) => placeOf[face]);
  }
  if (!mirrored && mesh.indices.length === stored.indices.length) return { places, corners: stored.indices };
  const order = mirrored ? [0, 2, 1] : [0, 1, 2];
  return {
    places,
    corners: mesh.indices.map((_, at) => stored.indices[3 * places[Math.floor(at / 3)] + order[at % 3]]),
  };
}

async function readPosed(gltf: Gltf, origin: GltfOrigin, mesh: Mesh): Promise<[PosedPrimitive, Deformers]> {
  const stored = await once(gltf, `stored ${origin.mesh} ${origin.primitive}`, () => readStored(gltf, origin));
  const placements = placementsOf(gltf);
  const { node, where } = placements[origin.node];
  const { skin, joints, mirrored } = await skinOf(gltf, stored.primitive, placements[origin.node], placements);
  const weights = node.weights ?? item(gltf, 'meshes', origin.mesh, where).weights ?? [];
  const attributes = stored.columns.filter((column) => !isPosition(column));
  const deformers = {
    positions: stored.columns.find(isPosition) as Column,
    attributes,
    offsets: (stored.primitive.targets ?? []).map((_, at) =>
      attributes.find(({ name, target }) => name === 'POSITION' && target === at),
    ),
    skin: joints && { nodes: item(gltf, 'skins', Number(skin), where).joints, matrices: joints },
  };
  // An outline may run between two triangles of one plane. With an id for each vertex, no two are joined into one face.
  const apart: Attribute[] = stored.outline
    ? [{ name: 'outline', kind: 'id', size: 1, values: sequence(stored.vertexCount) }]
    : [];
  const posed = {
    ...stored,
    ...placesOf(stored, mesh, mirrored),
    mesh,
    mirrored,
    attributes: [...attributes, ...apart],
    weights,
    joints,
  };
  return [posed, deformers];
}

/** The reader gives one mesh to the objects that draw one primitive in one pose. */
function poseOf(gltf: Gltf, { origin, mesh }: SceneObject): ReturnType<typeof readPosed> {
  const known = once(gltf, 'poses', () => new Map<Mesh, ReturnType<typeof readPosed>>());
  return remembered(known, mesh, () => readPosed(gltf, origin as GltfOrigin, mesh));
}

export const posedPrimitive = async (gltf: Gltf, object: SceneObject): Promise<PosedPrimitive> =>
  (await poseOf(gltf, object))[0];

export async function storedOf(gltf: Gltf, object: SceneObject): Promise<Stored> {
  const origin = object.origin as GltfOrigin;
  const [{ corners, attributes }, deformers] = await poseOf(gltf, object);
  return { corners, attributes, motionOf: motionIn(gltf, origin, corners, deformers), ...limitsOn(gltf, origin) };
}
