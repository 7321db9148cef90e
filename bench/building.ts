import { BufferWriter, packGlb } from '../src/formats/gltf/edit/glb.js';
import { seededRandom } from '../src/geometry/math.js';
import { resolveShape, shapeMesh } from '../src/scene/shapes.js';

const ROW = 50;
const ROWS_A_STOREY = 40;

/** A GLB of panels that share two boxes of about 1.1 by 2.5 by 0.2 m, in rows. Each overlaps the next by about 0.1 m.
 * Each is a node, or if `isInstanced` a GPU instance of one of two nodes. */
export function buildingGlb(panels: number, seed = 1, isInstanced = false): Uint8Array {
  const random = seededRandom(seed);
  const about = (value: number): number => value * (0.9 + 0.2 * random());
  const [size, overlap, aisle] = [[1.1, 2.5, 0.2].map(about), about(0.1), about(3)];
  const { positions, indices } = shapeMesh(resolveShape({ shape: 'box', size: [size[0], size[1], size[2]] }));
  const corners = Float32Array.from(positions);
  const buffer = new BufferWriter();
  const max = size.map((side) => Math.fround(side / 2));
  const places = Array.from({ length: panels }, (_, index) => {
    const row = Math.floor(index / ROW);
    return [
      (index % ROW) * (size[0] - overlap),
      Math.floor(row / ROWS_A_STOREY) * 1.2 * size[1],
      (row % ROWS_A_STOREY) * aisle,
    ];
  });
  const instances = (isInstanced ? [0, 1] : []).map((mesh) =>
    Float32Array.from(places.filter((_, at) => at % 2 === mesh).flat()),
  );
  const bufferViews = [corners, indices, ...instances].map((data) => ({
    buffer: 0,
    byteOffset: buffer.add(data),
    byteLength: data.byteLength,
  }));
  const nodes = isInstanced
    ? [0, 1].map((mesh) => ({
        name: `panels${mesh}`,
        mesh,
        extensions: { EXT_mesh_gpu_instancing: { attributes: { TRANSLATION: 2 + mesh } } },
      }))
    : places.map((translation, index) => ({ name: `panel${index}`, mesh: index % 2, translation }));
  const json = {
    asset: { version: '2.0' },
    ...(isInstanced && { extensionsUsed: ['EXT_mesh_gpu_instancing'] }),
    scenes: [{ nodes: [...nodes.keys()] }],
    nodes,
    meshes: [0, 1].map((material) => ({ primitives: [{ attributes: { POSITION: 0 }, indices: 1, material }] })),
    materials: [0.1, 0.7].map((red) => ({
      pbrMetallicRoughness: { baseColorFactor: [about(red), random(), random(), 1] },
    })),
    accessors: [
      {
        bufferView: 0,
        componentType: 5126,
        type: 'VEC3',
        count: corners.length / 3,
        min: max.map((half) => -half),
        max,
      },
      { bufferView: 1, componentType: 5125, type: 'SCALAR', count: indices.length },
      ...instances.map(({ length }, at) => ({
        bufferView: 2 + at,
        componentType: 5126,
        type: 'VEC3',
        count: length / 3,
      })),
    ],
    bufferViews,
    buffers: [{ byteLength: buffer.length }],
  };
  return packGlb(JSON.stringify(json), buffer.toBytes());
}
