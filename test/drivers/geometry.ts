// Where a triangle's edges and its crossings with other planes fall on screen. It shares no code with the product.

import type { Drawable } from '../../src/depth/strategy.js';
import type { Camera } from '../../src/scene/stage.js';
import { cross, dot, multiply, projectionMatrix, viewMatrix } from './matrices.js';
import { firstTriangles } from './picture.js';

/** a x + b y + c, in pixels. */
type Linear = number[];

export interface ScreenTriangle {
  /** Each is zero along one edge. */
  edges: Linear[];
  /** 1 / distance in perspective, and distance when orthographic. */
  q: Linear;
  /** Its vertices: x and y in pixels, and q. One behind the eye lands on the far side of the horizon. */
  vertices: number[][];
  nearest: number;
}

export const valueAt = ([a, b, c]: Linear, x: number, y: number): number => a * (x + 0.5) + b * (y + 0.5) + c;

/** How many pixels the centre of (x, y) lies from the line where a function is zero. */
export const pixelsFrom = (line: Linear, x: number, y: number): number =>
  Math.abs(valueAt(line, x, y)) / Math.hypot(line[0], line[1]);

export function standardDepth({ height }: Camera, { near, far }: Pick<Camera, 'near' | 'far'>, q: number): number {
  return height === undefined ? (q - 1 / near) / (1 / far - 1 / near) : (q - near) / (far - near);
}

export const difference = (a: Linear, b: Linear): Linear => a.map((part, at) => part - b[at]);

/** Returns a function from a triangle's id to its place on screen, with the cuts of the given planes as edges. */
export function screenTriangles(scene: Drawable, planes: readonly number[]): (id: number) => ScreenTriangle {
  const { camera, size, objects } = scene;
  const orthographic = camera.height !== undefined;
  const view = viewMatrix(camera);
  const lens = projectionMatrix(camera, size[0] / size[1], { ...camera, atNear: 0, atFar: 1 });
  const firsts = firstTriangles(scene);
  const known = new Map<number, ScreenTriangle>();

  function locate(id: number): ScreenTriangle {
    const owner = firsts.findLastIndex((first) => first < id);
    const { mesh, matrix } = objects[owner];
    const m = multiply(view, matrix);
    const eyes = [0, 1, 2].map((corner) => {
      const at = 3 * mesh.indices[3 * (id - 1 - firsts[owner]) + corner];
      return [0, 1, 2].map((row) => dot([m[row], m[4 + row], m[8 + row]], mesh.positions.subarray(at)) + m[12 + row]);
    });
    // Homogeneous pixel coordinates, which need no clipping (Olano and Greer, 1997).
    const corners = eyes.map(([x, y, z]) => {
      const w = orthographic ? 1 : -z;
      return [((w + lens[0] * x) * size[0]) / 2, ((w - lens[5] * y) * size[1]) / 2, w];
    });
    const edges = corners.map((_, corner) => cross(corners[(corner + 1) % 3], corners[(corner + 2) % 3]));
    const amounts = eyes.map(([, , z]) => (orthographic ? -z : 1));
    const q = [0, 1, 2].map(
      (part) =>
        dot(
          edges.map((edge) => edge[part]),
          amounts,
        ) / dot(edges[0], corners[0]),
    );
    const cuts = planes.map((distance) => difference(q, [0, 0, orthographic ? distance : 1 / distance]));
    const vertices = corners.map(([x, y, w], corner) => [x / w, y / w, amounts[corner] / w]);
    return { edges: [...edges, ...cuts], q, vertices, nearest: Math.min(...eyes.map(([, , z]) => -z)) };
  }

  return (id) => {
    const triangle = known.get(id) ?? locate(id);
    known.set(id, triangle);
    return triangle;
  };
}

/** q at a pixel, on the plane through the unclipped vertices once they are snapped to a grid (0 for none). */
export function qThroughVertices({ vertices }: ScreenTriangle, grid: number, x: number, y: number): number {
  const snap = (pixels: number): number => (grid === 0 ? pixels : Math.round(pixels / grid) * grid);
  const [a, b, c] = vertices.map(([vertexX, vertexY, q]) => [snap(vertexX) - x - 0.5, snap(vertexY) - y - 0.5, q]);
  const normal = cross(difference(b, a), difference(c, a));
  return dot(normal, a) / normal[2];
}

/** The pixels whose sample at (dx, dy) from the centre a triangle covers, once snapped. It must lie before the eye. */
export function* coveredBy({ vertices }: ScreenTriangle, [width, height]: number[], grid: number, [dx, dy] = [0, 0]) {
  const corners = vertices.map((vertex) => vertex.map((part) => Math.round(part / grid) * grid));
  const sides = corners.map(([x, y], at) => cross([x, y, 1], [...corners[(at + 1) % 3].slice(0, 2), 1]));
  const winding = Math.sign(sides[0][2] + sides[1][2] + sides[2][2]);
  const inward = sides.map((side) => side.map((part) => winding * part));
  const [xs, ys] = [0, 1].map((axis) => corners.map((corner) => corner[axis]));
  for (let y = Math.max(Math.floor(Math.min(...ys)), 0); y < Math.min(Math.max(...ys), height); y++) {
    for (let x = Math.max(Math.floor(Math.min(...xs)), 0); x < Math.min(Math.max(...xs), width); x++) {
      // A point on a side belongs to it if that is a left or a top one.
      if (inward.every((side) => (valueAt(side, x + dx, y + dy) || side[0] || side[1]) > 0)) yield [x, y];
    }
  }
}

/** How many pixels a scene's triangles cover, or those of one object. None may be clipped or culled. */
export function areaOnScreen(scene: Drawable, name?: string): number {
  const part = { ...scene, objects: scene.objects.filter((object) => name === undefined || object.name === name) };
  const triangleOf = screenTriangles(part, []);
  const pixels = new Set<number>();
  for (let id = firstTriangles(part)[part.objects.length]; id > 0; id--) {
    for (const [x, y] of coveredBy(triangleOf(id), scene.size, 1 / 256)) pixels.add(y * scene.size[0] + x);
  }
  return pixels.size;
}
