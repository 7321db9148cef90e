import { Matrix4, Vector3 } from 'three';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { expect, test } from 'vitest';
import { seededRandom } from '../../../src/geometry/math.js';
import { GltfBuilder, TRIANGLE } from '../fixtures/gltf.js';
import { atCorners, cornersOf, largestDifference, load } from '../fixtures/models.js';
import { gltfTransform, packedGrid } from '../fixtures/samples.js';

const partsOf = async (gltf) => (await load('a.glb', gltf.glb())).parts;
const FIVE = [0, 0, 0, 1, 0, 0, 2, 0, 0, 3, 0, 0, 4, 0, 0];
const xsOf = (part) => cornersOf(part).filter((_, at) => at % 3 === 0);

test.each([
  ['a strip', 5, undefined, [0, 1, 2, 1, 3, 2, 2, 3, 4]],
  ['a fan', 6, undefined, [1, 2, 0, 2, 3, 0, 3, 4, 0]],
  ['two joined strips', 5, [0, 1, 2, 2, 4, 4, 3, 1], [0, 1, 2, 4, 1, 3]],
])('%s becomes the triangles that the specification lists', async (_, mode, order, expected) => {
  const gltf = new GltfBuilder();
  gltf.draw(FIVE, { mode, indices: order && gltf.accessor(Uint8Array.from(order), 'SCALAR') });
  expect(xsOf((await partsOf(gltf))[0])).toEqual(expected);
});

test('vertices that no triangle uses are left out', async () => {
  const gltf = new GltfBuilder();
  const [part] = await partsOf(gltf.draw(FIVE, { indices: gltf.accessor(Uint32Array.of(3, 1, 2), 'SCALAR') }));
  expect([xsOf(part), part.mesh.positions.length]).toEqual([[3, 1, 2], 9]);
});

test('an interleaved accessor is read at its offset and stride, aligned or not', async () => {
  const gltf = new GltfBuilder();
  const data = Buffer.from(Float32Array.of(0, 0, 0, 9, 1, 0, 0, 9, 0, 1, 0).buffer);
  const bufferView = gltf.view(Buffer.concat([Buffer.alloc(3), data]), { byteStride: 16 });
  const POSITION = gltf.add('accessors', { bufferView, byteOffset: 3, componentType: 5126, count: 3, type: 'VEC3' });
  gltf.root({ mesh: gltf.mesh({ attributes: { POSITION } }) });
  expect(cornersOf((await partsOf(gltf))[0])).toEqual(TRIANGLE);
});

test.each([
  [true, [0, 0, 0, 1, 0, 0, 7, 8, 9]],
  [false, [0, 0, 0, 0, 0, 0, 7, 8, 9]],
])('a sparse accessor changes its base, or zeros (base: %s)', async (based, expected) => {
  const gltf = new GltfBuilder().draw();
  gltf.json.accessors[0].sparse = {
    count: 1,
    indices: { bufferView: gltf.view(Uint16Array.of(2)), componentType: 5123 },
    values: { bufferView: gltf.view(Float32Array.of(7, 8, 9)) },
  };
  if (!based) gltf.json.accessors[0].bufferView = undefined;
  expect(cornersOf((await partsOf(gltf))[0])).toEqual(expected);
});

test.each([
  [Int8Array.of(-128, -127, 5), true, [-1, -1, 5 / 127]],
  [Uint8Array.of(0, 255, 5), true, [0, 1, 5 / 255]],
  [Int16Array.of(-32768, 32767, 5), true, [-1, 1, 5 / 32767]],
  [Uint16Array.of(0, 65535, 5), true, [0, 1, 5 / 65535]],
  [Int16Array.of(-32768, 32767, 5), false, [-32768, 32767, 5]],
])(
  'quantized positions %s (normalized: %s) become the float32 that a GPU fetches',
  async (vertex, normalized, expected) => {
    const gltf = new GltfBuilder().draw(vertex.constructor.of(...vertex, ...vertex, ...vertex));
    gltf.json.accessors[0].normalized = normalized;
    expect(cornersOf((await partsOf(gltf))[0]).slice(0, 3)).toEqual(expected.map(Math.fround));
  },
);

test('a node’s transform stays in a float64 matrix, mirror and all, and nodes share one mesh', async () => {
  const gltf = new GltfBuilder().draw(TRIANGLE, {}, { translation: [6378137.001, 0, 1e-7], scale: [-1, 1, 1] });
  gltf.root({ mesh: 0 });
  const [far, near] = await partsOf(gltf);
  expect([...far.matrix].map((value) => value + 0)).toEqual([
    -1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 6378137.001, 0, 1e-7, 1,
  ]);
  expect([[...far.mesh.positions], [...far.mesh.indices]]).toEqual([TRIANGLE, [0, 1, 2]]);
  expect(far.mesh).toBe(near.mesh);
});

/** A hierarchy of random transforms, with a skinned and morphed mesh, a plain one and an instanced one. */
function posedModel(seed) {
  const random = seededRandom(seed);
  const some = (length) => Array.from({ length }, () => 4 * random() - 2);
  const unit = (values) => values.map((value) => value / Math.hypot(...values));
  const pose = () => ({ translation: some(3), rotation: unit(some(4)), scale: some(3) });
  const affine = () => [...some(3), 0, ...some(3), 0, ...some(3), 0, ...some(3), 1];
  const gltf = new GltfBuilder();
  const bounded = (values) => gltf.accessor(values, 'VEC3', { min: [-2, -2, -2], max: [2, 2, 2] });
  const morphing = (attributes) => {
    const targets = [0, 1].map(() => ({ POSITION: bounded(some(18)) }));
    return gltf.add('meshes', {
      primitives: [{ attributes: { POSITION: bounded(some(18)), ...attributes }, targets }],
      weights: some(2),
    });
  };
  const tip = gltf.add('nodes', pose());
  const limb = gltf.add('nodes', { ...pose(), children: [tip] });
  const skin = gltf.add('skins', {
    joints: [tip, limb],
    inverseBindMatrices: gltf.accessor([...affine(), ...affine()], 'MAT4'),
  });
  const JOINTS_0 = gltf.accessor(
    Uint8Array.from(some(24), (value) => Number(value > 0)),
    'VEC4',
  );
  const WEIGHTS_0 = gltf.accessor(some(24).map(Math.abs), 'VEC4');
  const attributes = {
    TRANSLATION: gltf.accessor(some(6), 'VEC3'),
    ROTATION: gltf.accessor([...unit(some(4)), ...unit(some(4))], 'VEC4'),
    SCALE: gltf.accessor(some(6), 'VEC3'),
  };
  const instanced = {
    mesh: gltf.mesh({ attributes: { POSITION: bounded(some(9)) } }),
    extensions: { EXT_mesh_gpu_instancing: { attributes } },
  };
  const children = [
    { mesh: morphing({ JOINTS_0, WEIGHTS_0 }), skin },
    { mesh: morphing(), weights: some(2) },
    instanced,
  ].map((node) => gltf.add('nodes', { ...pose(), ...node }));
  gltf.root({ matrix: [0, 2, 0, 0, -2, 0, 0, 0, 0, 0, 2, 0, ...some(3), 1], children: [limb, ...children] });
  return gltf.glb();
}

test.each([1, 2, 3, 4, 5, 6])(
  'nodes, skins, morph targets and instances stand where three.js puts them (seed %i)',
  async (seed) => {
    const bytes = posedModel(seed);
    const { scene } = await new GLTFLoader().parseAsync(bytes.buffer, '');
    scene.updateMatrixWorld(true);
    const expected = [];
    scene.traverse((object) => {
      for (let instance = 0; object.isMesh && instance < (object.isInstancedMesh ? object.count : 1); instance++) {
        const matrix = new Matrix4();
        if (object.isInstancedMesh) object.getMatrixAt(instance, matrix);
        matrix.premultiply(object.matrixWorld);
        // A skinned part has no matrix to show that its node mirrors, so its corners are swapped instead.
        const order = object.isSkinnedMesh && matrix.determinant() < 0 ? [0, 2, 1, 3, 5, 4] : [0, 1, 2, 3, 4, 5];
        for (const vertex of order.slice(0, object.geometry.attributes.position.count)) {
          expected.push(...object.getVertexPosition(vertex, new Vector3()).applyMatrix4(matrix));
        }
      }
    });
    const { parts } = await load('a.glb', bytes);
    expect(expected).toHaveLength(54);
    expect(largestDifference(parts.flatMap(cornersOf), expected)).toBeLessThan(2e-5);
    expect(parts[2].mesh).toBe(parts[3].mesh);
  },
);

test('a second set of joints counts, and a joint may lie outside the scene', async () => {
  const gltf = new GltfBuilder();
  const joints = [4, 8].map((z) => gltf.add('nodes', { translation: [0, 0, z] }));
  const each = (kind, value) => gltf.accessor(kind.of(value, 0, 0, 0, value, 0, 0, 0, value, 0, 0, 0), 'VEC4');
  const attributes = {
    JOINTS_0: each(Uint8Array, 0),
    WEIGHTS_0: each(Float32Array, 0.75),
    JOINTS_1: each(Uint8Array, 1),
    WEIGHTS_1: each(Float32Array, 0.25),
  };
  gltf.draw(TRIANGLE, { attributes }, { skin: gltf.add('skins', { joints }), translation: [9, 9, 9] });
  expect(cornersOf((await partsOf(gltf))[0])).toEqual([0, 0, 5, 1, 0, 5, 0, 1, 5]);
});

test.each(['edgebreaker', 'sequential', 'meshopt'])(
  'a mesh packed by %s has the corners that glTF-Transform finds',
  async (method) => {
    const bytes = await packedGrid(method);
    const [primitive] = (await (await gltfTransform()).readBinary(bytes)).getRoot().listMeshes()[0].listPrimitives();
    const expected = (name) =>
      [...primitive.getIndices().getArray()].flatMap((vertex) =>
        primitive.getAttribute(name).getElement(vertex, []).map(Math.fround),
      );
    const { parts, warnings } = await load('a.glb', bytes);
    expect([parts[0].mesh.indices.length / 3, warnings]).toEqual([72, []]);
    expect(atCorners(parts[0], 'positions', 3)).toEqual(expected('POSITION'));
    expect(atCorners(parts[0], 'uvs', 2)).toEqual(expected('TEXCOORD_0'));
    expect(atCorners(parts[0], 'colors', 4)).toEqual(expected('COLOR_0'));
  },
);
