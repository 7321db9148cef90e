import type { Matrix } from '../../../geometry/transform.js';
import type { GltfOrigin, Mesh } from '../../../scene/model.js';
import type { SceneObject } from '../../../scene/stage.js';
import { type Attribute, skinSetsOf, valuesAt } from '../../common/attributes.js';
import { type Stored, verticesOf } from '../../common/edit.js';
import { sequence } from '../../common/mesh.js';
import { type Accessor, FLOAT, readFloats, SIZES } from '../accessors.js';
import { type Gltf, item, once } from '../document.js';
import { type PlacedNode, placeNodes } from '../nodes.js';
import type { Primitive } from '../schema.js';
import { skinOf } from '../skin.js';
import { readDraco, readTriangles } from '../vertices.js';
import { type GltfJson, objectsIn } from './json.js';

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
export interface PosedPrimitive extends Stored, StoredPrimitive {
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

/** For each node, the nearest at or above it that an animation moves or hides. -1 for none. */
function moversOf(gltf: Gltf, placements: PlacedNode[]): number[] {
  const targets = objectsIn((gltf.json as GltfJson).animations).flatMap(({ channels }) =>
    objectsIn(channels).map(({ target }) => target),
  );
  const animated = new Set(
    targets.map((target) => {
      const pointed = /^\/nodes\/(\d+)\/(?!weights)/.exec(String(target?.extensions?.KHR_animation_pointer?.pointer));
      return Number(pointed?.[1] ?? (target?.path === 'weights' ? -1 : target?.node));
    }),
  );
  const movers = placements.map(() => -1);
  for (const { index, node } of placements.toSorted((a, b) => a.depth - b.depth)) {
    if (animated.has(index)) movers[index] = index;
    for (const child of node.children ?? []) movers[child] = movers[index];
  }
  return movers;
}

/** What moves a vertex in its mesh: its joints, and its offsets in each morph target. */
function deformationOf(
  { columns }: StoredPrimitive,
  vertex: number,
  joints: readonly number[] | undefined,
  node: number,
): string {
  const pulls = (joints ? skinSetsOf(columns) : []).flatMap((set) => {
    const own = valuesAt(columns[set.strengths], vertex);
    return valuesAt(columns[set.joints], vertex).flatMap((joint, slot) =>
      own[slot] > 0 ? `${joints?.[joint]}*${own[slot].toFixed(3)}` : [],
    );
  });
  const offsets = columns.flatMap((column) => {
    const offset = column.target !== undefined && column.name === 'POSITION' ? valuesAt(column, vertex) : [];
    return offset.some(Boolean) ? `${node}.${column.target}+${offset}` : [];
  });
  return [...pulls.sort(), ...offsets].join(' ');
}

export async function posedPrimitive(gltf: Gltf, { origin, mesh }: SceneObject): Promise<PosedPrimitive> {
  const place = origin as GltfOrigin;
  const stored = await once(gltf, `stored ${place.mesh} ${place.primitive}`, () => readStored(gltf, place));
  const placements = once(gltf, 'placements', () => placeNodes(gltf).all);
  const { node, where } = placements[place.node];
  const { skin, joints, mirrored } = await skinOf(gltf, stored.primitive, placements[place.node], placements);

  const { places, corners } = once(gltf, `corners ${stored.where} ${mirrored} ${mesh.indices.length}`, () => {
    const placeOf = stored.faces && new Map(Array.from(stored.faces, (number, at) => [number, at]));
    const own = (mesh.faces ?? sequence(mesh.indices.length / 3)).map((number) => placeOf?.get(number) ?? number);
    const order = mirrored ? [0, 2, 1] : [0, 1, 2];
    return {
      places: own,
      corners: mesh.indices.map((_, at) => stored.indices[3 * own[Math.floor(at / 3)] + order[at % 3]]),
    };
  });
  const jointNodes = skin === undefined ? undefined : item(gltf, 'skins', skin, where).joints;
  const mover = joints ? 'skin' : once(gltf, 'movers', () => moversOf(gltf, placements))[place.node];
  const positions = stored.columns.find(isPosition) as Column;
  const motionOf = (triangle: number): string => {
    if (!joints && !stored.primitive.targets) return `${mover} `;
    const vertices = verticesOf({ corners }, triangle);
    const own = vertices.map((vertex) => deformationOf(stored, vertex, jointNodes, place.node));
    if (own[0] === own[1] && own[0] === own[2]) return `${mover} ${own[0]}`;
    // A triangle that bends stays only with its exact copy.
    return `${mover} ${own.map((text, corner) => `${valuesAt(positions, vertices[corner])} ${text}`).sort()}`;
  };
  const weights = node.weights ?? item(gltf, 'meshes', place.mesh, where).weights ?? [];
  const attributes = stored.columns.filter((column) => column !== positions);
  return { ...stored, places, corners, mirrored, attributes, weights, joints, motionOf };
}
