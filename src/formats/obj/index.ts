import { clamp } from '../../geometry/math.js';
import { triangulate } from '../../geometry/triangulate.js';
import { srgbToLinear } from '../../scene/color.js';
import type { Mesh, ModelPart } from '../../scene/model.js';
import { compact, finiteMesh, gather, identity, materialFor, plainMaterial } from '../common/mesh.js';
import { cleanName, nameOfFile } from '../common/names.js';
import { NumberList } from '../common/number-list.js';
import type { Source, Surfaces } from '../common/source.js';
import { checkTriangles } from './count.js';
import { type ObjMaterial, readMaterials, uvSetOfMap } from './materials.js';
import type { TextureMap } from './mtl.js';
import { noteLibraries } from './named-files.js';
import { type FaceGroup, type ObjFile, parseObj } from './parse.js';

const TRIANGLE = [0, 1, 2];
/** The hub of a fan may have thousands of copies to search, and one more copy does no harm. */
const MOST_TRIES = 8;

/** For each corner of each triangle: its vertex from 0, and its texture vertex and normal from 1, where 0 is none. */
export interface Corners {
  vertices: Uint32Array;
  uvs: Uint32Array;
  normals: Uint32Array;
  /** For each triangle, the line of its face. */
  lines: Uint32Array;
}

export function cornersOf(obj: ObjFile, set: FaceGroup): Corners {
  const faces = set.faces.toArray();
  const [vertices, uvs, normals, lines] = Array.from({ length: 4 }, () => new NumberList(Uint32Array));
  for (let at = 0; at < faces.length; at += 2 + 3 * faces[at + 1]) {
    const size = faces[at + 1];
    const polygon = size > 3 && new Uint32Array(size).map((_, corner) => faces[at + 2 + 3 * corner] - 1);
    for (const corner of polygon ? triangulate(obj.positions, polygon) : TRIANGLE) {
      if (vertices.length % 3 === 0) lines.push(faces[at]);
      vertices.push(faces[at + 2 + 3 * corner] - 1);
      uvs.push(faces[at + 3 + 3 * corner]);
      normals.push(faces[at + 4 + 3 * corner]);
    }
  }
  return { vertices: vertices.toArray(), uvs: uvs.toArray(), normals: normals.toArray(), lines: lines.toArray() };
}

/**
 * Splits each vertex that is used with several texture vertices or normals, renumbering `indices` in place.
 * Returns the first corner of each new vertex.
 */
export function splitAtSeams(indices: Uint32Array, vertexCount: number, attributes: Uint32Array[]): Uint32Array {
  // A vertex's copies form a chain, newest first, of numbers from 1.
  const newest = new Uint32Array(vertexCount);
  const older = new Uint32Array(indices.length);
  const firsts = new Uint32Array(indices.length);
  const differ = (a: number, b: number): boolean => attributes.some((numbers) => numbers[a] !== numbers[b]);
  let count = 0;
  for (let corner = 0; corner < indices.length; corner++) {
    const vertex = indices[corner];
    let copy = newest[vertex];
    for (let tries = 1; copy > 0 && differ(firsts[copy - 1], corner); tries++)
      copy = tries < MOST_TRIES ? older[copy - 1] : 0;
    if (copy === 0) {
      firsts[count] = corner;
      older[count] = newest[vertex];
      copy = newest[vertex] = ++count;
    }
    indices[corner] = copy - 1;
  }
  return firsts.subarray(0, count);
}

/** OBJ's v runs up from the bottom of the image. */
function mapUvs(obj: ObjFile, numbers: Uint32Array, { scale, offset }: TextureMap): Float32Array {
  const uvs = new Float32Array(2 * numbers.length);
  for (let at = 0; at < uvs.length; at++) {
    const axis = at % 2;
    const mapped = (obj.uvs[2 * (numbers[at >> 1] - 1) + axis] ?? 0) * (scale[axis] ?? 1) + (offset[axis] ?? 0);
    uvs[at] = axis === 0 ? mapped : 1 - mapped;
  }
  return uvs;
}

/** The value that stands for a full channel. */
export const fullColorOf = ({ colors }: ObjFile): number => (colors.some((value) => value >= 2) ? 255 : 1);

/** Linear colours for every vertex, from sRGB that runs to 1 or to 255. */
function linearColors(obj: ObjFile): Float32Array | undefined {
  const { colors, positions } = obj;
  if (colors.length === 0) return undefined;
  const full = fullColorOf(obj);
  const linear = new Float32Array((positions.length / 3) * 4).fill(1);
  colors.forEach((value, at) => {
    if (!Number.isNaN(value)) linear[at + Math.floor(at / 3)] = srgbToLinear(clamp(value / full, 0, 1));
  });
  return linear;
}

function meshOf(obj: ObjFile, set: FaceGroup, colors: Float32Array | undefined, found: ObjMaterial | undefined): Mesh {
  const corners = cornersOf(obj, set);
  const vertexCount = obj.positions.length / 3;
  const { indices: shared, vertices: used } = compact(corners.vertices, vertexCount);
  const { map, others = [] } = found ?? {};
  const isGiven = (values: Float64Array, numbers: Uint32Array): boolean => values.length > 0 && numbers.some(Boolean);
  const textured = (map !== undefined || others.length > 0) && isGiven(obj.uvs, corners.uvs);
  const shaded = isGiven(obj.normals, corners.normals);
  const attributes = [...(textured ? [corners.uvs] : []), ...(shaded ? [corners.normals] : [])];
  const indices = attributes.length > 0 ? shared.slice() : shared;
  const firsts = attributes.length > 0 ? splitAtSeams(indices, used?.length ?? vertexCount, attributes) : undefined;
  const vertices = firsts?.map((corner) => corners.vertices[corner]) ?? used;
  const mesh: Mesh = {
    positions: gather(obj.positions, 3, vertices),
    indices,
    faces: corners.lines,
    colors: colors && gather(colors, 4, vertices),
  };
  if (firsts && shaded) {
    const normalAt = (at: number): number =>
      obj.normals[3 * (corners.normals[firsts[Math.floor(at / 3)]] - 1) + (at % 3)];
    mesh.normals = new Float32Array(3 * firsts.length).map((_, at) => normalAt(at) ?? 0);
  }
  if (firsts && textured) {
    const numbers = firsts.map((corner) => corners.uvs[corner]);
    mesh.uvs = map && mapUvs(obj, numbers, map);
    mesh.uvSets = {};
    for (const other of others) mesh.uvSets[uvSetOfMap(other)] ??= mapUvs(obj, numbers, other);
  }
  return mesh;
}

/** Reads Wavefront OBJ and its materials: one part for each material of each group. */
export async function readObj(source: Source, bytes: Uint8Array): Promise<Surfaces> {
  checkTriangles(source, bytes);
  const obj = parseObj(source, bytes);
  await noteLibraries(source, obj.libraries);
  const used = obj.groups.flatMap((group) => [...group.sets.keys()]).filter((name) => name !== undefined);
  const materials = await readMaterials(source, obj.libraries, new Set(used));
  const colors = linearColors(obj);
  const parts: ModelPart[] = [];
  for (const group of obj.groups) {
    const own = group.name ?? group.object ?? nameOfFile(source.file);
    const path = group.object && group.object !== own ? `${group.object}/${own}` : own;
    for (const set of group.sets.values()) {
      const materialName = cleanName(set.material);
      const name = group.sets.size > 1 && materialName ? `${own}:${materialName}` : own;
      const found = set.material === undefined ? undefined : materials.get(set.material);
      const mesh = finiteMesh(source, name, meshOf(obj, set, colors, found));
      const material = found
        ? materialFor(source, mesh, found.material)
        : { ...plainMaterial(mesh), name: materialName, ...(set.material && { finish: `undefined ${set.material}` }) };
      parts.push({ name, path, mesh, matrix: identity(), material, cull: 'none' });
    }
  }
  return { parts };
}
