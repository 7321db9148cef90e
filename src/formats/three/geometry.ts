import type { Mesh } from 'three';
import { remembered } from '../../cached.js';
import { clamp } from '../../geometry/math.js';
import { linearToSrgb } from '../../scene/color.js';
import type { MeshEntry } from '../../scene/schema.js';
import { fitsFloat32 } from '../common/mesh.js';
import type { DrawRange } from './render-list.js';

export interface ThreeTriangles {
  arrays: Pick<MeshEntry, 'positions' | 'indices' | 'colors' | 'normals'> & { indices: number[] };
  /** The geometry's number for each vertex that was kept. */
  vertices: number[];
  leastAlpha: number;
  /** Whether any were left out for a vertex that is missing or not finite. */
  damaged: boolean;
}

/** Which attributes the material uses. */
interface Wanted {
  colors: boolean;
  normals: boolean;
}

/** Normals are compared to within degrees, so four decimals lose nothing. */
const NORMAL_STEPS = 1e4;

const isPosed = (mesh: Mesh): boolean => 'isSkinnedMesh' in mesh || mesh.morphTargetInfluences !== undefined;

/** With the current skin and morph applied, and only the vertices that the range uses. */
function readTriangles(mesh: Mesh, { start, count }: DrawRange, wanted: Wanted): ThreeTriangles {
  const { index, attributes } = mesh.geometry;
  const color = wanted.colors ? attributes.color : undefined;
  // three.js poses only positions outside a shader, so a posed mesh is shaded by its faces.
  const normal = wanted.normals && !isPosed(mesh) ? attributes.normal : undefined;
  const point = mesh.position.clone();
  const positions: number[] = [];
  const colors: number[] = [];
  const normals: number[] = [];
  const indices: number[] = [];
  const vertices: number[] = [];
  let leastAlpha = 1;
  const renumbered = new Map<number, number>();

  function addVertex(vertex: number): number {
    if (vertex >= attributes.position.count) return -1;
    const { x, y, z } = mesh.getVertexPosition(vertex, point);
    if (![x, y, z].every(fitsFloat32)) return -1;
    for (let channel = 0; color && channel < color.itemSize; channel++) {
      const value = clamp(color.getComponent(vertex, channel) || 0, 0, 1);
      colors.push(channel < 3 ? Math.min(linearToSrgb(value), 1) : value);
      if (channel === 3) leastAlpha = Math.min(leastAlpha, value);
    }
    for (let axis = 0; normal && axis < 3; axis++) {
      const part = normal.getComponent(vertex, axis);
      normals.push(fitsFloat32(part) ? Math.round(part * NORMAL_STEPS) / NORMAL_STEPS + 0 : 0);
    }
    positions.push(x, y, z);
    return vertices.push(vertex) - 1;
  }

  let damaged = false;
  for (let first = start; first + 3 <= start + count; first += 3) {
    const corners = [first, first + 1, first + 2].map((at) => {
      const vertex = index ? index.getX(at) : at;
      return remembered(renumbered, vertex, addVertex);
    });
    if (corners.includes(-1)) damaged = true;
    else indices.push(...corners);
  }
  return {
    arrays: { positions, indices, ...(color && { colors }), ...(normal && { normals }) },
    vertices,
    leastAlpha,
    damaged,
  };
}

export type TriangleReader = typeof readTriangles;

/** Returns a reader that gives the same arrays for the same triangles, so that a scene holds each mesh once. */
export function triangleReader(): TriangleReader {
  const known = new Map<string, ThreeTriangles>();
  return (mesh, range, wanted) => {
    const key = [mesh.geometry.id, isPosed(mesh) && mesh.id, range.start, range.count, wanted.colors, wanted.normals];
    return remembered(known, key.join(), () => readTriangles(mesh, range, wanted));
  };
}
