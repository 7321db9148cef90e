import { remembered } from '../../../cached.js';
import type { Matrix } from '../../../geometry/transform.js';
import type { GltfOrigin, Mesh } from '../../../scene/model.js';
import type { SceneObject } from '../../../scene/stage.js';
import type { Attribute } from '../../common/attributes.js';
import type { Stored } from '../../common/edit.js';
import { sequence } from '../../common/mesh.js';
import { type Accessor, FLOAT, readFloats, SIZES } from '../accessors.js';
import { type Gltf, item, once } from '../document.js';
import type { Primitive } from '../schema.js';
import { skinOf } from '../skin.js';
import { readDraco, readTriangles } from '../vertices.js';
import { limitsOn, placementsOf } from './extensions.js';
import { type Deformers, motionIn } from './motion.js';

/** An attribute of a primitive, or of one of its morph targets. */
export interface Column extends Attribute {
  target?: number;
  index: number;
  accessor: Accessor;
}

export interface StoredPrimitive {
  primitive: Primitive;
  where: string;
  vertexCount: number;
  /** Every triangle in the file, with strips and fans unrolled. */
  indices: Uint32Array;
  faces?: Uint32Array;
  columns: Column[];
}

/** A primitive as one node draws it. */
export interface PosedPrimitive extends Pick<Stored, 'corners' | 'attributes'>, StoredPrimitive {
  /** For each of the mesh's triangles, its place in `indices`. */
  places: Uint32Array;
  /** The mesh's triangles run the other way from the file's. */
  mirrored: boolean;
  weights: number[];
  joints?: Matrix[];
}

export const isPosition = ({ name, target }: Column): boolean => name === 'POSITION' && target === undefined;

const ID_NAME = /(_|BATCH|OBJECT|FEATURE|MATERIAL|INSTANCE|ELEMENT|PART)IDS?(_?\d+)?$|INDEX/i;

function kindOf(name: string, { componentType, normalized }: Accessor): Attribute['kind'] {
  if (name === 'NORMAL' || name === 'TANGENT') return 'direction';
  if (name.startsWith('JOINTS_')) return 'joints';
  if (name.startsWith('WEIGHTS_')) return 'weights';
  return name.startsWith('_') && (ID_NAME.test(name) || (componentType !== FLOAT && !normalized)) ? 'id' : 'linear';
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
      const values =
        (place === 0 && draco?.attributes.get(name)) ||
        (await readFloats(gltf, index, where, accessor.type, vertexCount));
      const [kind, target] = place === 0 ? [kindOf(name, accessor)] : ['linear' as const, place - 1];
      columns.push({ name, kind, size: SIZES[accessor.type], values, target, index, accessor });
    }
  }
  const { indices, faces }: Pick<Mesh, 'indices' | 'faces'> =
    draco ?? (await readTriangles(gltf, primitive, where, vertexCount));
  return { primitive, where, vertexCount, indices, faces, columns };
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
  const posed = { ...stored, ...placesOf(stored, mesh, mirrored), mirrored, attributes, weights, joints };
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
