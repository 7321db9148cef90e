import { axisLengths, type Matrix } from '../geometry/transform.js';
import { addScaled, cross, dot, lengthOf, subtract, unit, type Vec3 } from '../geometry/vector.js';
import type { Mesh } from './model.js';

/** Under this sine between two edges, a triangle's normal is rounding noise. */
export const SLIVER = 1e-6;

/** Vertices in one place move together, and far enough for each face around them, so that hard edges stay closed. */
function grownPositions({ positions, indices }: Mesh, scale: Vec3, distance: number): Float64Array {
  const pointOf = (vertex: number): Vec3 => scale.map((factor, axis) => factor * positions[3 * vertex + axis]) as Vec3;
  const pushes = new Map<string, Vec3>();
  for (let first = 0; first < indices.length; first += 3) {
    const [a, b, c] = [0, 1, 2].map((corner) => pointOf(indices[first + corner]));
    const [ab, ac] = [subtract(b, a), subtract(c, a)];
    if (lengthOf(cross(ab, ac)) <= SLIVER * lengthOf(ab) * lengthOf(ac)) continue;
    const normal = unit(cross(ab, ac));
    for (const place of [a, b, c].map(String)) {
      const push = pushes.get(place) ?? [0, 0, 0];
      pushes.set(place, addScaled(push, normal, Math.max(1 - dot(push, normal), 0)));
    }
  }
  const grown = Float64Array.from(positions);
  for (let vertex = 0; 3 * vertex < grown.length; vertex++) {
    pushes.get(String(pointOf(vertex)))?.forEach((share, axis) => {
      if (scale[axis] > 0) grown[3 * vertex + axis] += (distance * share) / scale[axis];
    });
  }
  return grown;
}

// Parts share meshes, and renderers cache by a mesh's identity.
const latest = new WeakMap<Mesh, { key: string; mesh: Mesh }>();

/** A mesh with each face moved out along its normal, by a distance in the world that `matrix` leads to. */
export function grownMesh(mesh: Mesh, matrix: Matrix, distance: number): Mesh {
  const scale = axisLengths(matrix);
  const key = String([distance, scale]);
  let known = latest.get(mesh);
  if (known?.key !== key) {
    const { grid: _grid, ...rest } = mesh;
    known = { key, mesh: { ...rest, positions: grownPositions(mesh, scale, distance) } };
    latest.set(mesh, known);
  }
  return known.mesh;
}
