import type { Mesh } from 'three';
import { linearToSrgb } from '../../scene/color.js';
import { clamp } from '../../scene/math.js';
import type { MeshEntry } from '../../scene/schema.js';
import { fitsFloat32 } from '../mesh.js';
import type { Range } from './render-list.js';

export interface Triangles {
  arrays: Pick<MeshEntry, 'positions' | 'indices' | 'colors'> & { indices: number[] };
  /** The geometry's number for each vertex that was kept. */
  vertices: number[];
  leastAlpha: number;
  /** Whether any were left out for a vertex that is missing or not finite. */
  damaged: boolean;
}

/** With the current skin and morph applied, and only the vertices that the range uses. */
function readTriangles(mesh: Mesh, { start, count }: Range, withColors: boolean): Triangles {
  const { index, attributes } = mesh.geometry;
  const color = withColors ? attributes.color : undefined;
  const point = mesh.position.clone();
  const positions: number[] = [];
  const colors: number[] = [];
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
    positions.push(x, y, z);
    return vertices.push(vertex) - 1;
  }

  let damaged = false;
  for (let first = start; first + 3 <= start + count; first += 3) {
    const corners = [first, first + 1, first + 2].map((at) => {
      const vertex = index ? index.getX(at) : at;
      const number = renumbered.get(vertex) ?? addVertex(vertex);
      renumbered.set(vertex, number);
      return number;
    });
    if (corners.includes(-1)) damaged = true;
    else indices.push(...corners);
  }
  return { arrays: { positions, indices, ...(color && { colors }) }, vertices, leastAlpha, damaged };
}

export type TriangleReader = typeof readTriangles;

/** Returns a reader that gives the same arrays for the same triangles, so that a scene holds each mesh once. */
export function triangleReader(): TriangleReader {
  const known = new Map<string, Triangles>();
  return (mesh, range, withColors) => {
    const isPosed = 'isSkinnedMesh' in mesh || mesh.morphTargetInfluences !== undefined;
    const key = [mesh.geometry.id, isPosed && mesh.id, range.start, range.count, withColors].join();
    const triangles = known.get(key) ?? readTriangles(mesh, range, withColors);
    known.set(key, triangles);
    return triangles;
  };
}
