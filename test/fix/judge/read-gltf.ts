// glTF-Transform decodes the accessors. What they mean is read from the file's own JSON.

import { type Accessor, type JSONDocument, Logger, NodeIO, type Primitive } from '@gltf-transform/core';
import { EXTMeshoptCompression, KHRDracoMeshCompression } from '@gltf-transform/extensions';
import draco from 'draco3dgltf';
import { MeshoptDecoder } from 'meshoptimizer';
import { Euler, Matrix4, Quaternion, Vector3 } from 'three';
import { imageOf, paintOf } from './gltf-paint.js';
import { lowerLevelsOf, posed, type State, statesOf } from './gltf-states.js';
import { type Attribute, type Part, vertexOf } from './surface.js';

export interface Model {
  states: State[];
  partsIn(state: State): Part[];
}

const [dracoModule] = await Promise.all([draco.createDecoderModule(), MeshoptDecoder.ready]);
const io = new NodeIO()
  .setLogger(new Logger(Logger.Verbosity.SILENT))
  .registerExtensions([KHRDracoMeshCompression, EXTMeshoptCompression])
  .registerDependencies({ 'draco3d.decoder': dracoModule, 'meshopt.decoder': MeshoptDecoder });
const [TRIANGLES, STRIP, FAN, FLOAT] = [4, 5, 6, 5126];

function attributeOf(accessor: Accessor, name = ''): Attribute {
  const size = accessor.getElementSize();
  const values = new Float64Array(size * accessor.getCount());
  for (let at = 0, element = []; at < accessor.getCount(); at++)
    values.set(accessor.getElement(at, element), size * at);
  const isInteger = accessor.getComponentType() !== FLOAT && !accessor.getNormalized();
  return { size, values, isId: /^_(FEATURE_ID|BATCHID)/.test(name) || (isInteger && name.startsWith('_')) };
}

/** Names each set of feature ids by its place in the list. A set with no attribute counts its vertices or instances. */
function withFeatures(attributes: Record<string, Attribute>, extension, count: number): Record<string, Attribute> {
  const counted = { size: 1, values: Array.from({ length: extension ? count : 0 }, (_, at) => at), isId: true };
  const sets = (extension?.featureIds ?? []).flatMap(({ attribute, texture }, at) =>
    texture ? [] : [[`features ${at}`, attributes[`_FEATURE_ID_${attribute}`] ?? counted]],
  );
  return { ...attributes, ...Object.fromEntries(sets) };
}

function dracoStep({ json, resources }: JSONDocument, { bufferView, attributes }): number {
  const { buffer, byteOffset = 0, byteLength } = json.bufferViews[bufferView];
  const bytes = resources[json.buffers[buffer].uri ?? '@glb.bin'].subarray(byteOffset, byteOffset + byteLength);
  const { Decoder, Mesh, AttributeQuantizationTransform, POSITION, destroy } = dracoModule;
  const [decoder, mesh, grid] = [new Decoder(), new Mesh(), new AttributeQuantizationTransform()];
  decoder.SkipAttributeTransform(POSITION);
  decoder.DecodeArrayToMesh(bytes, byteLength, mesh);
  const isQuantised = grid.InitFromAttribute(decoder.GetAttributeByUniqueId(mesh, attributes.POSITION));
  const step = isQuantised ? grid.range() / (2 ** grid.quantization_bits() - 1) : 0;
  for (const own of [decoder, mesh, grid]) destroy(own);
  return step;
}

function integerStep(accessor: Accessor): number {
  if (accessor.getComponentType() === FLOAT) return 0;
  const isSigned = [5120, 5122].includes(accessor.getComponentType());
  return accessor.getNormalized() ? 1 / (2 ** (8 * accessor.getComponentSize() - Number(isSigned)) - 1) : 1;
}

function trianglesOf(primitive: Primitive, count: number): number[] {
  const order = [...(primitive.getIndices()?.getArray() ?? Array(count).keys())];
  const mode = primitive.getMode();
  if (mode === STRIP)
    return order.slice(2).flatMap((_, at) => [order[at], order[at + 1 + (at % 2)], order[at + 2 - (at % 2)]]);
  if (mode === FAN) return order.slice(2).flatMap((last, at) => [order[0], order[at + 1], last]);
  return mode === TRIANGLES ? order : [];
}

function shapeOf(primitive: Primitive, own, file: JSONDocument) {
  const position = primitive.getAttribute('POSITION');
  const count = position?.getCount() ?? 0;
  const all = Object.fromEntries(
    primitive.listSemantics().map((name) => [name, attributeOf(primitive.getAttribute(name), name)]),
  );
  const painted = Object.entries(all).filter(([name]) => !/^(POSITION|JOINTS_|WEIGHTS_)/.test(name));
  const compressed = own.extensions?.KHR_draco_mesh_compression;
  return {
    own,
    all,
    attributes: withFeatures(Object.fromEntries(painted), own.extensions?.EXT_mesh_features, count),
    indices: position ? trianglesOf(primitive, count) : [],
    targets: primitive
      .listTargets()
      .map((target) => target.getAttribute('POSITION'))
      .map((moves) => moves && attributeOf(moves)),
    step: position ? (compressed && dracoStep(file, compressed)) || integerStep(position) : 0,
  };
}

function matrixOf({ matrix, translation = [0, 0, 0], rotation = [0, 0, 0, 1], scale = [1, 1, 1], turn = [0, 0, 0] }) {
  const own = matrix
    ? new Matrix4().fromArray(matrix)
    : new Matrix4().compose(new Vector3(...translation), new Quaternion(...rotation), new Vector3(...scale));
  return own.multiply(new Matrix4().makeRotationFromEuler(new Euler(...turn)));
}

/** A node's GPU instances, or the node alone: each one's matrix, and its other attributes. */
function instancesOf({ extensions }, accessors: Accessor[]) {
  const listed = Object.entries<number>(extensions?.EXT_mesh_gpu_instancing?.attributes ?? {});
  const count = listed.length > 0 ? accessors[listed[0][1]].getCount() : 1;
  const all = Object.fromEntries(listed.map(([name, index]) => [name, attributeOf(accessors[index], name)]));
  const { TRANSLATION, ROTATION, SCALE, ...others } = withFeatures(all, extensions?.EXT_instance_features, count);
  return Array.from({ length: count }, (_, at) => {
    const [translation, rotation, scale] = [TRANSLATION, ROTATION, SCALE].map((own) => own && vertexOf(own, at));
    const values = Object.entries(others).map(([name, own]) => ({ name, value: vertexOf(own, at), isId: own.isId }));
    return { matrix: matrixOf({ translation, rotation, scale }), values };
  });
}

/** The vertices in the world: morphed, and then placed by their joints or else by the matrix. */
function placed({ all, targets }, weights: number[], matrix: Matrix4, joints?: Matrix4[]): Float64Array {
  const positions = Float64Array.from(all.POSITION.values);
  targets.forEach((target, index) => {
    if (target && weights[index])
      for (const at of positions.keys()) positions[at] += weights[index] * target.values[at];
  });
  const [point, sum, term] = [new Vector3(), new Vector3(), new Vector3()];
  for (let vertex = 0; vertex < positions.length / 3; vertex++) {
    point.fromArray(positions, 3 * vertex);
    sum.set(0, 0, 0);
    let total = 0;
    for (let set = 0; joints && all[`JOINTS_${set}`]; set++) {
      for (let at = 4 * vertex; at < 4 * vertex + 4; at++) {
        const weight = all[`WEIGHTS_${set}`].values[at];
        if (weight) sum.addScaledVector(term.copy(point).applyMatrix4(joints[all[`JOINTS_${set}`].values[at]]), weight);
        total += weight;
      }
    }
    (total ? sum.divideScalar(total) : point.applyMatrix4(matrix)).toArray(positions, 3 * vertex);
  }
  return positions;
}

export async function readGltf(path: string): Promise<Model> {
  const file = await io.readAsJSON(path);
  const json = structuredClone(file.json);
  Object.assign(file.json, { extensionsRequired: [], materials: json.materials?.map(() => ({})) });
  const root = (await io.readJSON(file)).getRoot();
  const accessors = root.listAccessors();
  const images = await Promise.all(root.listTextures().map((texture) => imageOf(texture.getImage())));
  const meshes = root
    .listMeshes()
    .map((mesh, index) =>
      mesh.listPrimitives().map((own, at) => shapeOf(own, json.meshes[index].primitives[at], file)),
    );

  function partsIn(state: State): Part[] {
    const { nodes, materials } = posed(json, accessors, state);
    const paints = [...materials, {}].map((material) => paintOf(material, json, images));
    const paintFor = ({ material = materials.length, extensions }) => {
      const mappings = extensions?.KHR_materials_variants?.mappings ?? [];
      return paints[mappings.find(({ variants }) => variants.includes(state.variant))?.material ?? material];
    };
    const worlds = new Map<number, Matrix4>();
    const shown: number[] = [];
    const visit = (given: number, parent: Matrix4, isShown: boolean) => {
      const index =
        lowerLevelsOf(nodes[given])
          .slice(0, state.level ?? 0)
          .at(-1) ?? given;
      const { children = [], extensions, mesh } = nodes[index];
      const isVisible = isShown && Boolean(extensions?.KHR_node_visibility?.visible ?? true);
      worlds.set(index, parent.clone().multiply(matrixOf(nodes[index])));
      if (isVisible && mesh !== undefined) shown.push(index);
      for (const child of children) visit(child, worlds.get(index), isVisible);
    };
    for (const index of json.scenes?.[state.scene ?? json.scene ?? 0]?.nodes ?? []) visit(index, new Matrix4(), true);

    return shown.flatMap((index) => {
      const node = nodes[index];
      const skin = json.skins?.[node.skin];
      const joints = skin?.joints.map((joint, at) => {
        const bind = accessors[skin.inverseBindMatrices]?.getElement(at, []);
        return (bind ? new Matrix4().fromArray(bind) : new Matrix4()).premultiply(worlds.get(joint) ?? new Matrix4());
      });
      return instancesOf(node, accessors).flatMap(({ matrix, values }) => {
        matrix.premultiply(worlds.get(index));
        const isMirrored = matrix.determinant() < 0;
        const shapes = meshes[node.mesh].filter(({ indices }) => indices.length > 0);
        return shapes.map((shape) => {
          const positions = placed(shape, node.weights ?? json.meshes[node.mesh].weights ?? [], matrix, joints);
          const constants = values.map(({ name, value, isId }) => [
            `instance ${name}`,
            {
              size: value.length,
              values: Array(positions.length / 3)
                .fill(value)
                .flat(),
              isId,
            },
          ]);
          return {
            name: node.name ?? json.meshes[node.mesh].name ?? `node ${index}`,
            // An instance can move to a child of its node, so it is known by where it stands.
            object: String(node.extensions?.EXT_mesh_gpu_instancing ? matrix.elements.map(Math.fround) : index),
            paint: paintFor(shape.own),
            positions,
            indices: isMirrored ? shape.indices.toReversed() : shape.indices,
            attributes: { ...shape.attributes, ...Object.fromEntries(constants) },
            step: shape.step * (joints?.[0] ?? matrix).getMaxScaleOnAxis(),
            isSolid: Boolean(json.meshes[node.mesh].extensions?.EXT_mesh_manifold),
          };
        });
      });
    });
  }
  return { states: statesOf(json, accessors), partsIn };
}
