import { EXTMeshoptCompression, KHRDracoMeshCompression } from '@gltf-transform/extensions';
import { expect, test } from 'vitest';
import { errorsIn, partsOfGlb } from '../../fix/support.js';
import { modelOf } from '../../support/models.js';
import { editing, remove, sink, split, trim } from '../fixtures/editing.js';
import { GltfBuilder, glbOf } from '../fixtures/gltf.js';
import { gltfTransform } from '../fixtures/samples.js';

const CORNERS = [0, 0, 0, 4, 0, 0, 4, 3, 0, 0, 3, 0];
const TRIANGLES = [0, 1, 2, 0, 2, 3];

/** A wall of two triangles and four vertices. `more` gives its `primitive` and `node`. */
function wall(more = () => ({})) {
  const gltf = new GltfBuilder();
  const { primitive, ...rest } = more(gltf);
  const indices = gltf.accessor(Uint16Array.from(TRIANGLES), 'SCALAR');
  return modelOf([{ name: 'wall', positions: CORNERS, primitive: { indices, ...primitive }, ...rest }], gltf);
}

function using(gltf, ...extensionsUsed) {
  Object.assign(gltf.json, { extensionsUsed });
  return gltf;
}

/** An attribute whose elements start `byteStride` bytes apart. */
const spaced = (gltf, data, byteStride, accessor) =>
  gltf.add('accessors', { bufferView: gltf.view(data, { byteStride }), count: 4, ...accessor });

/** A GLB as glTF-Transform decodes it. `array` gives any accessor that no Draco stream holds. */
async function decoded(bytes) {
  const root = (await (await gltfTransform()).readBinary(bytes)).getRoot();
  const [primitive] = root.listMeshes()[0].listPrimitives();
  const values = (name) => [...primitive.getAttribute(name).getArray()];
  const array = (index) => [...root.listAccessors()[index].getArray()];
  const positions = values('POSITION');
  const pointOf = (vertex) => positions.slice(3 * vertex, 3 * vertex + 3);
  return { ...partsOfGlb(bytes), primitive, values, array, pointOf, indices: [...primitive.getIndices().getArray()] };
}

/** The edited file, which has no error or warning that the first lacked. */
async function edited(input, edits = { wall: split(0) }) {
  const before = input.glb?.() ?? input;
  const model = await editing('model.glb', before);
  const bytes = await model.write(edits);
  const known = await errorsIn(before);
  expect((await errorsIn(bytes)).filter((code) => !known.includes(code))).toEqual([]);
  const after = await editing('model.glb', bytes);
  expect(after.warnings).toEqual(model.warnings);
  return { ...(await decoded(bytes)), bytes, parts: after.parts };
}

async function packed(gltf, Compression, options = {}) {
  const io = await gltfTransform();
  const document = await io.readBinary(gltf.glb());
  document.createExtension(Compression).setRequired(true).setEncoderOptions(options);
  return io.writeBinary(document);
}

function patched(bytes, change) {
  const { json, binary } = partsOfGlb(bytes);
  change(json, json.meshes[0].primitives[0]);
  return glbOf(Buffer.from(JSON.stringify(json)), binary);
}

const SKEWED = [0, 0, 0, 100, 0.37, 0, 97.1, 61.3, 0, 1.3, 59.9, 0];
const UVS = [0, 0, 200, 0, 200, 120, 0, 120];
const draco = (more = () => ({}), method = 1) =>
  packed(
    wall((gltf) => ({ positions: SKEWED, uvs: UVS, ...more(gltf) })),
    KHRDracoMeshCompression,
    { method, quantizationBits: { POSITION: 11, TEX_COORD: 10 } },
  );

test.each([1e-2, 1e-3, 1e-4])('a Draco grid becomes finer than %f, and no old vertex moves', async (precision) => {
  const input = await draco();
  const [before, after] = [
    await decoded(input),
    await edited(input, { wall: () => ({ replaced: new Map(), precision, slack: 0 }) }),
  ];
  const corners = ({ indices, pointOf, values }) =>
    indices.map((vertex) => `${pointOf(vertex)} ${values('TEXCOORD_0').slice(2 * vertex, 2 * vertex + 2)}`).sort();
  expect(corners(after)).toEqual(corners(before));
  expect(after.parts[0].mesh.grid).toBeLessThanOrEqual(precision);
  expect(after.parts[0].mesh.grid).toBeGreaterThan(precision / 2);
});

test('in Draco, a sunk face has its depth, and a new vertex its place in a tiled texture', async () => {
  const input = await draco();
  const sunk = await edited(input, { wall: sink(0, 0.002, { precision: 1e-4 }) });
  expect(Math.min(...sunk.values('POSITION'))).toBeCloseTo(-0.002, 4);

  const old = await decoded(input);
  const [a, b] = old.indices.map((vertex) => old.values('TEXCOORD_0').slice(2 * vertex, 2 * vertex + 2));
  const uvs = (await edited(input, { wall: split(0, 0.3137, { precision: 1e-4 }) })).values('TEXCOORD_0');
  const expected = a.map((value, axis) => value + 0.3137 * (b[axis] - value));
  const misses = [0, 2, 4, 6, 8].map((at) => Math.hypot(uvs[at] - expected[0], uvs[at + 1] - expected[1]));
  expect(Math.min(...misses)).toBeLessThan(1 / 8192);
});

test('whole-number positions become floats only where their grid is too coarse', async () => {
  const gltf = using(wall(), 'KHR_mesh_quantization');
  const bounds = { componentType: 5123, type: 'VEC3', min: [0, 0, 0], max: [4, 3, 0] };
  const data = Uint16Array.of(0, 0, 0, 0, 4, 0, 0, 0, 4, 3, 0, 0, 0, 3, 0, 0);
  gltf.json.meshes[0].primitives[0].attributes.POSITION = spaced(gltf, data, 8, bounds);
  const withPrecision = (precision) => edited(gltf, { wall: () => ({ replaced: new Map(), precision, slack: 0 }) });
  const [fine, coarse] = [await withPrecision(0.01), await withPrecision(2)];
  expect([fine.values('POSITION'), fine.parts[0].mesh.grid, coarse.parts[0].mesh.grid]).toEqual([
    CORNERS,
    undefined,
    1,
  ]);
});

test('attributes keep their range and all their components', async () => {
  const WIDE = [2 ** 24 + 1, 2 ** 32 - 1, 7, 2 ** 31 + 1];
  const matrix = (at) => [at, 1, 0, 0, 2, 3, 0, 0];
  const { values, json, binary } = await edited(
    wall((gltf) => ({
      primitive: {
        attributes: {
          _ELEMENT: gltf.accessor(Uint32Array.from(WIDE), 'SCALAR'),
          _BATCHID: gltf.accessor([2 ** 25, 2 ** 26, 1, 1], 'SCALAR'),
          COLOR_0: gltf.accessor([4, 0, 0, 14, 0, 0, 1, 1, 1, 1, 1, 1], 'VEC3'),
          TEXCOORD_0: spaced(gltf, Uint8Array.of(0, 0, 0, 0, 1, 51, 0, 0, 9, 9, 0, 0, 0, 9, 0, 0), 4, {
            componentType: 5121,
            type: 'VEC2',
            normalized: true,
          }),
          _TURN: spaced(gltf, Uint8Array.from([10, 11, 12, 13].flatMap(matrix)), 8, {
            componentType: 5121,
            type: 'MAT2',
          }),
        },
      },
    })),
  );
  expect(values('_ELEMENT')).toEqual([...WIDE, WIDE[0]]);
  expect(values('_BATCHID')).toEqual([2 ** 25, 2 ** 26, 1, 1, 2 ** 25]);
  expect(values('COLOR_0').slice(12)).toEqual([7, 0, 0]);
  expect(values('TEXCOORD_0').slice(8)).toEqual([expect.closeTo(0.3 / 255, 7), expect.closeTo(0.06, 7)]);
  const { byteOffset, byteLength } =
    json.bufferViews[json.accessors[json.meshes[0].primitives[0].attributes._TURN].bufferView];
  expect([...binary.subarray(byteOffset, byteOffset + byteLength)]).toEqual([10, 11, 12, 13, 10].flatMap(matrix));
});

test('a sparse morph target has its offset at a new vertex, and new bounds', async () => {
  const { primitive } = await edited(
    wall((gltf) => {
      const indices = { bufferView: gltf.view(Uint16Array.of(1)), componentType: 5123 };
      const sparse = { count: 1, indices, values: { bufferView: gltf.view(Float32Array.of(0, 0, 10)) } };
      const form = { componentType: 5126, type: 'VEC3', count: 4, min: [0, 0, 0], max: [0, 0, 10] };
      return { primitive: { targets: [{ POSITION: gltf.add('accessors', { ...form, sparse }) }] } };
    }),
    { wall: trim(0) },
  );
  expect([...primitive.listTargets()[0].getAttribute('POSITION').getArray()].filter(Boolean)).toEqual([3]);
});

const FEATURES = { EXT_mesh_features: { featureIds: [{ featureCount: 4 }] } };

test.each([
  [
    'plain',
    async () =>
      using(
        wall(() => ({ primitive: { extensions: FEATURES } })),
        'EXT_mesh_features',
      ).glb(),
  ],
  ['Draco', async () => patched(await draco(), (_, { extensions }) => Object.assign(extensions, FEATURES))],
])('in a %s mesh, a vertex whose number was its feature id keeps that id', async (_, make) => {
  const input = await make();
  const [before, after] = [await decoded(input), await edited(input, { wall: trim(0) })];
  expect(after.json.meshes[0].primitives[0].extensions.EXT_mesh_features.featureIds).toEqual([
    { featureCount: 4, attribute: 0 },
  ]);
  const ids = after.values('_FEATURE_ID_0');
  const moved = ids.filter((id, vertex) => String(before.pointOf(id)) !== String(after.pointOf(vertex)));
  expect(moved).toEqual([before.indices[0]]);
});

const BORDER = [0, 1, 1, 2, 2, 3, 3, 0, 0, 2];

test.each([
  ['split', split(0)],
  ['trimmed', trim(0)],
  ['removed', remove(1)],
  ['sunk', sink(1)],
])('an outline is as long as before, and on edges of triangles, when one is %s', async (name, edit) => {
  const outlineIn = (gltf) => ({
    CESIUM_primitive_outline: { indices: gltf.accessor(Uint16Array.from(BORDER), 'SCALAR') },
  });
  const gltf = using(
    wall((own) => ({ primitive: { extensions: outlineIn(own) } })),
    'CESIUM_primitive_outline',
  );
  const { json, array, indices, pointOf } = await edited(gltf, { wall: edit });
  const ends = array(json.meshes[0].primitives[0].extensions.CESIUM_primitive_outline.indices);
  const pairs = ends.flatMap((vertex, at) => (at % 2 ? [] : [[vertex, ends[at + 1]].sort()]));
  const edges = indices.map((vertex, at) => [vertex, indices[at % 3 === 2 ? at - 2 : at + 1]].sort());
  for (const pair of pairs) expect(edges).toContainEqual(pair);
  const length = pairs.reduce(
    (sum, [a, b]) => sum + Math.hypot(...pointOf(a).map((value, axis) => value - pointOf(b)[axis])),
    0,
  );
  // The diagonal is then an edge of two faces that lie apart.
  expect(length).toBeCloseTo(14 + (name === 'sunk' ? 10 : 5), 5);
});

test.each([
  ['plain', async () => wall().glb()],
  ['Draco', () => draco(undefined, 0)],
  ['meshopt', () => packed(wall(), EXTMeshoptCompression)],
])('under an unknown extension, a %s mesh keeps the numbers of its vertices and triangles', async (_, make) => {
  const input = patched(await make(), (json) => Object.assign(json.nodes[0], { extensions: { ACME_marks: {} } }));
  const before = await decoded(input);
  for (const [edit, count] of [
    [remove(0), 2],
    [split(0), 3],
  ]) {
    const after = await edited(input, { wall: edit });
    expect([0, 1, 2, 3].map(after.pointOf)).toEqual([0, 1, 2, 3].map(before.pointOf));
    expect([after.indices.length / 3, after.indices.slice(3, 6)]).toEqual([count, before.indices.slice(3, 6)]);
    expect(new Set(after.indices.slice(0, 3)).size).toBe(count === 2 ? 1 : 3);
  }
});

test('an outline and 32-bit ids come through Draco', async () => {
  const ids = [2 ** 24 + 1, 2 ** 24 + 3, 2 ** 24 + 5, 2 ** 24 + 7];
  const input = await draco(
    (gltf) => ({ primitive: { attributes: { _ID: gltf.accessor(Uint32Array.from(ids), 'SCALAR') } } }),
    0,
  );
  const { json, binary } = partsOfGlb(input);
  const bufferView = json.bufferViews.push({ buffer: 0, byteOffset: binary.length, byteLength: 4 }) - 1;
  const indices = json.accessors.push({ bufferView, componentType: 5123, type: 'SCALAR', count: 2 }) - 1;
  json.meshes[0].primitives[0].extensions.CESIUM_primitive_outline = { indices };
  json.buffers[0].byteLength = binary.length + 4;
  const outlined = glbOf(Buffer.from(JSON.stringify(json)), Buffer.concat([binary, Uint8Array.of(0, 0, 1, 0)]));
  const after = await edited(outlined, { wall: split(0, 0.3, { precision: 1e-3 }) });
  const ends = after.array(after.json.meshes[0].primitives[0].extensions.CESIUM_primitive_outline.indices);
  expect(ends.map((vertex) => Math.round(after.pointOf(vertex)[0]))).toEqual([0, 30, 30, 100]);
  expect(after.values('_ID')).toEqual([...ids, ids[0]]);
});

const morphing = (gltf) => ({
  targets: [{ POSITION: gltf.accessor(Array(12).fill(1), 'VEC3', { min: [1, 1, 1], max: [1, 1, 1] }) }],
});
const pointing = (pointer) => ({ path: 'pointer', extensions: { KHR_animation_pointer: { pointer } } });

function animate(gltf, target) {
  const input = gltf.accessor([0, 1], 'SCALAR', { min: [0], max: [1] });
  gltf.add('animations', {
    samplers: [{ input, output: gltf.accessor([0, 1], 'SCALAR') }],
    channels: [{ sampler: 0, target }],
  });
}

test('instances that are split keep their ids, and their morphs still play', async () => {
  const gltf = wall((own) => {
    const attributes = {
      TRANSLATION: own.accessor([0, 0, 0, 5, 0, 0, 10, 0, 0, 15, 0, 0], 'VEC3'),
      _FEATURE_ID_0: own.accessor(Uint8Array.of(11, 12, 13, 14), 'SCALAR'),
    };
    const featureIds = [{ featureCount: 4, attribute: 0 }, { featureCount: 4 }];
    const extensions = { EXT_mesh_gpu_instancing: { attributes }, EXT_instance_features: { featureIds } };
    return { primitive: morphing(own), node: { extensions, extras: { tag: 1 } } };
  });
  animate(gltf, { node: 0, path: 'weights' });
  gltf.json.extensions = {
    VRMC_vrm: { expressions: { preset: { aa: { morphTargetBinds: [{ node: 0, index: 0 }] } } } },
  };
  using(gltf, 'EXT_mesh_gpu_instancing', 'EXT_instance_features', 'VRMC_vrm');
  const { json, array } = await edited(gltf, { 'wall[1]': split(0) });
  const idsOf = ({ extensions: { EXT_mesh_gpu_instancing: instancing, EXT_instance_features: features } }) =>
    features.featureIds.map(({ attribute }) => array(instancing.attributes[`_FEATURE_ID_${attribute}`]));
  expect(json.nodes.map(idsOf)).toEqual([
    [
      [11, 13, 14],
      [0, 2, 3],
    ],
    [[12], [1]],
  ]);
  expect(json.nodes[1].extras).toEqual({ tag: 1 });
  expect(json.animations[0].channels.map(({ target }) => target.node)).toEqual([0, 1]);
  expect(json.extensions.VRMC_vrm.expressions.preset.aa.morphTargetBinds.map(({ node }) => node)).toEqual([0, 1]);
});

test('what referred to a mesh refers to its copy too', async () => {
  const gltf = using(
    wall((own) => ({ primitive: morphing(own) })),
    'VRM',
    'KHR_animation_pointer',
  );
  gltf.root({ name: 'other', mesh: 0 });
  gltf.json.meshes[0].weights = [0];
  animate(gltf, pointing('/meshes/0/weights'));
  const bind = { mesh: 0, index: 0, weight: 100 };
  gltf.json.extensions = { VRM: { blendShapeMaster: { blendShapeGroups: [{ binds: [bind] }] } } };
  const { json } = await edited(gltf);
  expect(json.nodes.map(({ mesh }) => mesh)).toEqual([1, 0]);
  expect(json.extensions.VRM.blendShapeMaster.blendShapeGroups).toEqual([{ binds: [bind, { ...bind, mesh: 1 }] }]);
  expect(json.animations[0].channels.map(({ target }) => target)).toEqual(
    [0, 1].map((mesh) => pointing(`/meshes/${mesh}/weights`)),
  );
});

test("meshopt's fallback holds plain values, where the stream has a filter", async () => {
  const { MeshoptEncoder } = await import('meshoptimizer');
  await MeshoptEncoder.ready;
  const gltf = using(wall(), 'EXT_meshopt_compression');
  const both = Float32Array.from([...CORNERS, ...CORNERS]);
  const stream = MeshoptEncoder.encodeGltfBuffer(
    MeshoptEncoder.encodeFilterExp(both, 8, 12, 16),
    8,
    12,
    'ATTRIBUTES',
    0,
  );
  const range = gltf.json.bufferViews[gltf.view(stream)];
  const EXT_meshopt_compression = { ...range, byteStride: 12, count: 8, mode: 'ATTRIBUTES', filter: 'EXPONENTIAL' };
  const bufferView = gltf.view(both, { byteStride: 12, extensions: { EXT_meshopt_compression } });
  const [own] = gltf.json.meshes[0].primitives;
  const accessor = Object.assign(gltf.json.accessors[own.attributes.POSITION], { bufferView });
  const POSITION = gltf.add('accessors', { ...accessor, byteOffset: 48 });
  gltf.root({ mesh: gltf.mesh({ ...own, attributes: { POSITION } }) });
  const { json, binary } = await edited(gltf);
  const { byteOffset, byteLength } = json.bufferViews[bufferView];
  expect([...new Float32Array(new Uint8Array(binary.subarray(byteOffset, byteOffset + byteLength)).buffer)]).toEqual(
    CORNERS,
  );
});
