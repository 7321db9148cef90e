// A model in one of its states, as triangles in the world, with a ray caster and a nearest-point query.

import { BoxTree } from './box-tree.js';
import { along, cross, distance, dot, length, mix, subtract, unit, type Vector } from './vectors.js';

export interface Attribute {
  size: number;
  values: ArrayLike<number>;
  /** An id, which nothing may interpolate. */
  isId?: boolean;
}

export interface Paint {
  /** Equal for the same material. */
  key: string;
  doubleSided: boolean;
  colorAt(attribute: (name: string) => Vector | undefined): Vector;
  /** 0 where nothing is drawn, 1 where it is opaque, and between where it is seen through. */
  coverAt(attribute: (name: string) => Vector | undefined): number;
}

/** One primitive of one placed object. */
export interface Part {
  name: string;
  /** The same for the parts of one object. */
  object: string;
  paint: Paint;
  positions: ArrayLike<number>;
  /** Counter-clockwise from the front, in the world. */
  indices: ArrayLike<number>;
  attributes: Record<string, Attribute>;
  /** The step of a quantised mesh's grid, in the world. Otherwise 0. */
  step: number;
  /** Whether the file means it as a solid. */
  isSolid?: boolean;
}

export interface Face {
  /** Its place among the surface's faces. */
  index: number;
  part: Part;
  vertices: number[];
  corners: Vector[];
  normal: Vector;
  area: number;
}

/** A point on a face, and how far it is from where it was looked for. */
export interface Hit {
  face: Face;
  point: Vector;
  weights: Vector;
  distance: number;
}

export interface Ray {
  origin: Vector;
  direction: Vector;
}

export function vertexOf({ size, values }: Attribute, vertex: number): Vector {
  const vector = [];
  for (let at = 0; at < size; at++) vector.push(values[size * vertex + at]);
  return vector;
}

/** The values of an attribute at a face's corners. */
export function valuesOf({ part, vertices }: Face, name: string): Vector[] | undefined {
  return part.attributes[name] && vertices.map((vertex) => vertexOf(part.attributes[name], vertex));
}

export const attributesAt = (hit: Hit) => (name: string) => {
  const values = valuesOf(hit.face, name);
  return values && mix(values, hit.weights);
};

function facesOf(part: Part): Face[] {
  const { positions, indices } = part;
  const points = Array.from({ length: positions.length / 3 }, (_, at) => [
    positions[3 * at],
    positions[3 * at + 1],
    positions[3 * at + 2],
  ]);
  return Array.from({ length: indices.length / 3 }, (_, at) => {
    const vertices = [indices[3 * at], indices[3 * at + 1], indices[3 * at + 2]];
    const corners = vertices.map((vertex) => points[vertex]);
    const normal = cross(subtract(corners[1], corners[0]), subtract(corners[2], corners[0]));
    return { index: 0, part, vertices, corners, normal: unit(normal), area: length(normal) / 2 };
  });
}

/** Twice the area between an edge and a point, as seen along a normal. */
function sweptArea(from: Vector, to: Vector, point: Vector, normal: Vector): number {
  let sum = 0;
  for (let axis = 0; axis < 3; axis++) {
    const u = (axis + 1) % 3;
    const v = (axis + 2) % 3;
    sum += normal[axis] * ((to[u] - from[u]) * (point[v] - from[v]) - (to[v] - from[v]) * (point[u] - from[u]));
  }
  return sum;
}

function weightsOf({ corners, normal, area }: Face, point: Vector): Vector {
  const u = sweptArea(corners[1], corners[2], point, normal) / (2 * area);
  const v = sweptArea(corners[2], corners[0], point, normal) / (2 * area);
  return [u, v, 1 - u - v];
}

const heightAbove = (face: Face, point: Vector) => dot(point, face.normal) - dot(face.corners[0], face.normal);

/** The nearest point of the edge that starts at a corner. */
export function nearestOnEdge(face: Face, corner: number, from: Vector): Hit {
  const next = (corner + 1) % 3;
  const edge = subtract(face.corners[next], face.corners[corner]);
  const share = Math.min(1, Math.max(0, dot(subtract(from, face.corners[corner]), edge) / dot(edge, edge)));
  const point = along(face.corners[corner], edge, share);
  const weights = [0, 0, 0];
  weights[corner] = 1 - share;
  weights[next] = share;
  return { face, point, weights, distance: distance(from, point) };
}

export function nearestOn(face: Face, from: Vector): Hit {
  const weights = weightsOf(face, from);
  if (weights.every((weight) => weight >= 0)) {
    const point = mix(face.corners, weights);
    return { face, point, weights, distance: distance(from, point) };
  }
  return [0, 1, 2]
    .map((corner) => nearestOnEdge(face, corner, from))
    .reduce((a, b) => (b.distance < a.distance ? b : a));
}

export class Surface {
  readonly faces: Face[];
  readonly diagonal: number;
  /** A few float32 steps at the largest coordinate. */
  readonly rounding: number;
  private readonly tree: BoxTree;

  constructor(readonly parts: Part[]) {
    this.faces = parts.flatMap(facesOf).filter(({ area }) => area > 0);
    for (const [index, face] of this.faces.entries()) face.index = index;
    this.tree = new BoxTree(this.faces.map(({ corners }) => corners));
    const bounds = this.faces.length > 0 ? [...this.tree.boxes.subarray(0, 6)] : [0, 0, 0, 0, 0, 0];
    this.diagonal = distance(bounds.slice(0, 3), bounds.slice(3));
    this.rounding = 2 ** -21 * Math.max(this.diagonal, ...bounds.map(Math.abs));
  }

  /** The faces that a ray meets, from either side and nearest first. `reach` may shorten the ray at each. */
  hits({ origin, direction }: Ray, reach: (hit: Hit) => number = () => Infinity): Hit[] {
    const hits: Hit[] = [];
    let end = Infinity;
    this.tree.alongRay(origin, direction, (index) => {
      const face = this.faces[index];
      const t = -heightAbove(face, origin) / dot(direction, face.normal);
      if (!(t > 0 && t < end)) return end;
      const point = along(origin, direction, t);
      const weights = weightsOf(face, point);
      if (weights[0] < 0 || weights[1] < 0 || weights[2] < 0) return end;
      hits.push({ face, point, weights, distance: t });
      end = Math.min(end, reach(hits[hits.length - 1]));
      return end;
    });
    return hits.filter((hit) => hit.distance <= end).sort((a, b) => a.distance - b.distance);
  }

  /** The nearest point, or else any that is no farther than `enough`. */
  nearest(point: Vector, enough = 0): Hit | undefined {
    let best: Hit | undefined;
    this.tree.aboutPoint(point, Infinity, (index) => {
      if (best && Math.abs(heightAbove(this.faces[index], point)) >= best.distance) return best.distance;
      const hit = nearestOn(this.faces[index], point);
      if (!best || hit.distance < best.distance) best = hit;
      return best.distance > enough ? best.distance : -1;
    });
    return best;
  }

  /** The faces whose boxes and planes come within a radius of a point. */
  around(point: Vector, radius: number): Face[] {
    const faces: Face[] = [];
    this.tree.aboutPoint(point, radius, (index) => {
      if (Math.abs(heightAbove(this.faces[index], point)) <= radius) faces.push(this.faces[index]);
      return radius;
    });
    return faces;
  }

  /** The nearest point of each face within a radius of a point. */
  within(point: Vector, radius: number): Hit[] {
    const hits = this.around(point, radius).map((face) => nearestOn(face, point));
    return hits.filter((hit) => hit.distance <= radius);
  }
}
