import { join } from 'node:path';
import { loadScene, scan } from '../../src/index.js';
import { GltfBuilder } from '../formats/fixtures/gltf.js';
import { folderWith } from './cli.js';

export const RED = [0.8, 0.1, 0.1, 1];
export const GREY = [0.5, 0.5, 0.5, 1];
export const BLUE = [0.1, 0.2, 0.8, 1];

/** The two triangles of a parallelogram. Its front is on the side of u x v. */
export function quad(corner, u, v) {
  const at = (s, t) => corner.map((value, axis) => value + s * u[axis] + t * v[axis]);
  return [at(0, 0), at(1, 0), at(1, 1), at(0, 0), at(1, 1), at(0, 1)].flat();
}

/** A rectangle that faces +z. */
export const upright = (x, y, z, width, height) => quad([x, y, z], [width, 0, 0], [0, height, 0]);

/** A rectangle that faces +y. */
export const level = (x, y, z, width, depth) => quad([x, y, z], [0, 0, depth], [width, 0, 0]);

/** Texture coordinates for one `quad`. */
export const QUAD_UVS = [0, 0, 1, 0, 1, 1, 0, 0, 1, 1, 0, 1];

/** Twelve triangles that face out: the low and the high side along x, then y, then z. */
export function box(low, high) {
  const edges = [0, 1, 2].map((axis) => low.map((value, at) => (at === axis ? high[at] - value : 0)));
  return [0, 1, 2].flatMap((axis) => {
    const [u, v] = [edges[(axis + 1) % 3], edges[(axis + 2) % 3]];
    return [...quad(low, v, u), ...quad(low.with(axis, high[axis]), u, v)];
  });
}

/** The same triangles, facing the other way. */
export const inverted = (positions) => positions.map((_, at) => positions[at + [0, 3, -3][Math.floor((at % 9) / 3)]]);

/** An open tube of radius `radius` along y. */
export function tube(radius, bottom, top, sides) {
  const at = (side) => [
    radius * Math.sin((2 * Math.PI * side) / sides),
    bottom,
    radius * Math.cos((2 * Math.PI * side) / sides),
  ];
  return Array.from({ length: sides }, (_, side) =>
    quad(
      at(side),
      at(side + 1).map((value, axis) => value - at(side)[axis]),
      [0, top - bottom, 0],
    ),
  ).flat();
}

export function boundsOf(positions) {
  const along = (axis) => positions.filter((_, at) => at % 3 === axis).map(Math.fround);
  const extreme = (pick) => [0, 1, 2].map((axis) => along(axis).reduce((a, b) => pick(a, b)));
  return { min: extreme(Math.min), max: extreme(Math.max) };
}

/** A valid glTF with a node for each part. `material`, `primitive` and `node` add to those. */
export function modelOf(parts, gltf = new GltfBuilder()) {
  for (const { name, positions, color = GREY, doubleSided, material, uvs, normals, primitive, node } of parts) {
    const { pbrMetallicRoughness, ...rest } = material ?? {};
    const paint = { pbrMetallicRoughness: { baseColorFactor: color, ...pbrMetallicRoughness }, doubleSided, ...rest };
    const attributes = {
      POSITION: gltf.accessor(positions, 'VEC3', boundsOf(positions)),
      ...(uvs && { TEXCOORD_0: gltf.accessor(uvs, 'VEC2') }),
      ...(normals && { NORMAL: gltf.accessor(normals, 'VEC3') }),
      ...primitive?.attributes,
    };
    gltf.root({ name, mesh: gltf.mesh({ material: gltf.add('materials', paint), ...primitive, attributes }), ...node });
  }
  return gltf;
}

/** A wall of 4 by 3 m, and a poster of 1 by 0.5 m that is flush with it. */
export const posterOnWall = (poster = {}, wall = {}) => [
  { name: 'wall', positions: upright(0, 0, 0, 4, 3), ...wall },
  { name: 'poster', positions: upright(1, 1, 0, 1, 0.5), color: RED, ...poster },
];

/** Loads a builder, or a list of parts, as a bare model. */
export function loadModel(model, options?) {
  const gltf = Array.isArray(model) ? modelOf(model) : model;
  return loadScene(join(folderWith({ 'model.glb': gltf.glb() }), 'model.glb'), options);
}

export const scanModel = async (model, options?) => scan(await loadModel(model), options);
