// Small glTF files in flat colours, for the tests of lines to paste.

export interface Primitive {
  positions: number[];
  indices: number[];
  material: number;
  isSkinned?: boolean;
}

export interface Node {
  name?: string;
  /** Nodes that are given the same list share a mesh. */
  primitives?: Primitive[];
  children?: Node[];
  translation?: number[];
  rotation?: number[];
  scale?: number[];
  camera?: number;
  /** The index of the node that is its one joint. Nodes count from 0, each after its children. */
  joint?: number;
  /** A translation for each of its GPU instances. */
  instances?: number[][];
}

/** Each channel is off or full, so that no engine's colour management changes it. The last two are double-sided. */
export const COLORS = ['100', '010', '001', '110', '011', '101'].map((bits) => [...bits].map(Number));

/** It faces +z. */
export function quad(width: number, height: number, material: number, [x, y, z] = [0, 0, 0]): Primitive {
  const corners = [-1, -1, 1, -1, 1, 1, -1, 1];
  const positions = [0, 2, 4, 6].flatMap((at) => [
    x + (corners[at] * width) / 2,
    y + (corners[at + 1] * height) / 2,
    z,
  ]);
  return { positions, indices: [0, 1, 2, 0, 2, 3], material };
}

/** An open tube about y, with hard edges. */
export function tube(radius: number, height: number, material: number): Primitive {
  const sides = [...Array(8).keys()];
  const corner = (side: number, end: number) => {
    const angle = ((side % 8) * Math.PI) / 4;
    return [radius * Math.sin(angle), (end * height) / 2, radius * Math.cos(angle)];
  };
  const positions = sides.flatMap((at) =>
    [corner(at, -1), corner(at + 1, -1), corner(at + 1, 1), corner(at, 1)].flat(),
  );
  return { positions, indices: sides.flatMap((side) => [0, 1, 2, 0, 2, 3].map((at) => 4 * side + at)), material };
}

export function gltfOf(roots: Node[]) {
  const [nodes, accessors, bufferViews, chunks] = [[], [], [], []] as [object[], object[], object[], Buffer[]];
  const meshes = new Map<Primitive[], { index: number; primitives: object[] }>();
  const accessor = (data: Float32Array | Uint32Array | Uint8Array, more: object) => {
    const byteOffset = Buffer.concat(chunks).length;
    chunks.push(Buffer.from(data.buffer));
    return (
      accessors.push({
        bufferView: bufferViews.push({ buffer: 0, byteOffset, byteLength: data.byteLength }) - 1,
        ...more,
      }) - 1
    );
  };
  const primitiveOf = ({ positions, indices, material, isSkinned }: Primitive) => {
    const data = Float32Array.from(positions);
    const [min, max] = [Math.min, Math.max].map((pick) =>
      [0, 1, 2].map((axis) => pick(...data.filter((_, at) => at % 3 === axis))),
    );
    const count = data.length / 3;
    const skin = isSkinned && {
      JOINTS_0: accessor(new Uint8Array(4 * count), { componentType: 5121, type: 'VEC4', count }),
      WEIGHTS_0: accessor(
        Float32Array.from({ length: 4 * count }, (_, at) => Number(at % 4 === 0)),
        { componentType: 5126, type: 'VEC4', count },
      ),
    };
    return {
      attributes: { POSITION: accessor(data, { componentType: 5126, type: 'VEC3', count, min, max }), ...skin },
      indices: accessor(Uint32Array.from(indices), { componentType: 5125, type: 'SCALAR', count: indices.length }),
      material,
    };
  };
  const skins: object[] = [];
  const add = ({ primitives, children, joint, instances, ...own }: Node): number => {
    if (primitives && !meshes.has(primitives))
      meshes.set(primitives, { index: meshes.size, primitives: primitives.map(primitiveOf) });
    const skin = joint === undefined ? undefined : skins.push({ joints: [joint] }) - 1;
    const TRANSLATION =
      instances &&
      accessor(Float32Array.from(instances.flat()), { componentType: 5126, type: 'VEC3', count: instances.length });
    const extensions = instances && { EXT_mesh_gpu_instancing: { attributes: { TRANSLATION } } };
    return (
      nodes.push({
        ...own,
        skin,
        extensions,
        mesh: primitives && meshes.get(primitives)?.index,
        children: children?.map(add),
      }) - 1
    );
  };
  const scenes = [{ nodes: roots.map(add) }];
  const bytes = Buffer.concat(chunks);
  return {
    asset: { version: '2.0' },
    extensionsUsed: [
      'KHR_materials_unlit',
      ...(nodes.some((node) => Reflect.get(node, 'extensions')) ? ['EXT_mesh_gpu_instancing'] : []),
    ],
    scene: 0,
    scenes,
    nodes,
    ...(skins.length > 0 && { skins }),
    meshes: Array.from(meshes.values(), ({ primitives }) => ({ primitives })),
    materials: COLORS.map((color, index) => ({
      pbrMetallicRoughness: { baseColorFactor: [...color, 1] },
      doubleSided: index >= 4,
      extensions: { KHR_materials_unlit: {} },
    })),
    cameras: [{ type: 'perspective', perspective: { yfov: 0.8, znear: 0.1, zfar: 1000 } }],
    accessors,
    bufferViews,
    buffers: [{ byteLength: bytes.length, uri: `data:application/octet-stream;base64,${bytes.toString('base64')}` }],
  };
}
