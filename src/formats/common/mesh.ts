import type { Matrix } from '../../geometry/transform.js';
import type { Material, Mesh } from '../../scene/model.js';
import { counted } from '../../words.js';
import { omit, quote, type Source, warn } from './source.js';

type Floats = Float32Array | Float64Array;

export function identity(): Matrix {
  return Float64Array.of(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1);
}

/** The cutoff is glTF's default. */
export const OPAQUE = { alphaMode: 'opaque', alphaCutoff: 0.5 } as const;

/** For a mesh that is given no material: light grey, or white to let its vertex colours show. */
export function plainMaterial(mesh: Mesh): Material {
  const level = mesh.colors ? 1 : 0.6;
  return { color: [level, level, level, 1], ...OPAQUE };
}

/** The material, without its texture if the mesh has no coordinates for one. */
export function materialFor(source: Source, mesh: Mesh, material: Material): Material {
  if (mesh.uvs || !material.texture) return material;
  warn(
    source,
    `Material ${quote(material.name ?? '')} is drawn without its texture where a mesh has no texture coordinates.`,
  );
  return { ...material, texture: undefined };
}

/** 0, 1, 2 and so on: the indices of a mesh that shares no vertex. */
export function sequence(length: number): Uint32Array {
  const numbers = new Uint32Array(length);
  for (let at = 0; at < length; at++) numbers[at] = at;
  return numbers;
}

/** The values of the listed vertices, `size` numbers each. Without a list, the values themselves. */
export function gather<T extends Floats>(values: T, size: number, vertices: Uint32Array | undefined): T {
  if (!vertices) return values;
  const picked = new (values instanceof Float32Array ? Float32Array : Float64Array)(vertices.length * size);
  for (let at = 0; at < vertices.length; at++) {
    for (let part = 0; part < size; part++) picked[at * size + part] = values[vertices[at] * size + part];
  }
  return picked as T;
}

/**
 * Renumbers indices to leave out unused vertices, which would spoil a mesh's bounds and its coplanar tolerance.
 * `vertices` lists the old numbers of those kept, unless all are.
 */
export function compact(indices: Uint32Array, vertexCount: number): { indices: Uint32Array; vertices?: Uint32Array } {
  let first = vertexCount;
  let last = 0;
  for (let at = 0; at < indices.length; at++) {
    if (indices[at] < first) first = indices[at];
    if (indices[at] > last) last = indices[at];
  }
  const newNumberPlusOne = new Uint32Array(Math.max(last - first + 1, 0));
  const vertices = new Uint32Array(Math.min(indices.length, vertexCount));
  const renumbered = new Uint32Array(indices.length);
  let used = 0;
  for (let at = 0; at < indices.length; at++) {
    const slot = indices[at] - first;
    if (newNumberPlusOne[slot] === 0) {
      vertices[used++] = indices[at];
      newNumberPlusOne[slot] = used;
    }
    renumbered[at] = newNumberPlusOne[slot] - 1;
  }
  return used === vertexCount ? { indices } : { indices: renumbered, vertices: vertices.subarray(0, used) };
}

/** Whether a GPU could hold the number. */
export const fitsFloat32 = (value: number): boolean => Number.isFinite(Math.fround(value));

export function allFitFloat32(values: Floats): boolean {
  for (let at = 0; at < values.length; at++) if (!fitsFloat32(values[at])) return false;
  return true;
}

function mended(values: Float32Array, substitute: number): Float32Array {
  return allFitFloat32(values) ? values : values.map((value) => (fitsFloat32(value) ? value : substitute));
}

/** The mesh without the triangles that have a corner which is not finite, and the old numbers of its vertices. */
function withoutBadCorners(mesh: Mesh): Pick<Mesh, 'indices' | 'faces'> & { vertices?: Uint32Array } {
  const { positions, indices, faces } = mesh;
  const isSound = (vertex: number): boolean => allFitFloat32(positions.subarray(3 * vertex, 3 * vertex + 3));
  const kept = sequence(indices.length / 3).filter((at) => indices.subarray(3 * at, 3 * at + 3).every(isSound));
  const corners = new Uint32Array(3 * kept.length).map((_, at) => indices[3 * kept[Math.floor(at / 3)] + (at % 3)]);
  return { ...compact(corners, positions.length / 3), faces: faces ? kept.map((at) => faces[at]) : kept };
}

/** The mesh with finite numbers only. Triangles with a bad corner are dropped, with a warning. */
export function finiteMesh(source: Source, name: string, mesh: Mesh): Mesh {
  const { positions, uvs, colors, normals, uvSets, grid } = mesh;
  const kept = allFitFloat32(positions) ? undefined : withoutBadCorners(mesh);
  const { indices, faces } = kept ?? mesh;
  if (kept) {
    const dropped = counted((mesh.indices.length - indices.length) / 3, 'triangle');
    omit(source, 'triangles', `Left out ${dropped} of ${quote(name)} whose coordinates are not finite.`);
  }
  const finite = (values: Float32Array, size: number, substitute = 0): Float32Array =>
    gather(mended(values, substitute), size, kept?.vertices);
  const sets = Object.entries(uvSets ?? {}).map(([key, values]) => [key, finite(values, 2)]);
  return {
    positions: gather(positions, 3, kept?.vertices),
    indices,
    ...(uvs && { uvs: finite(uvs, 2) }),
    ...(colors && { colors: finite(colors, 4, 1) }),
    ...(normals && { normals: finite(normals, 3) }),
    ...(sets.length > 0 && { uvSets: Object.fromEntries(sets) }),
    ...(faces && { faces }),
    ...(grid && { grid }),
  };
}
