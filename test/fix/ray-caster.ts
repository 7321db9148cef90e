// Reads a GLB with glTF-Transform and casts rays at it by brute force. It shares no code with zfight.

import { gltfTransform } from '../formats/fixtures/samples.js';

const minus = (a, b) => a.map((value, axis) => value - b[axis]);
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];

/** Every triangle in the world, with its node's name and the values of each attribute at its corners. */
export async function trianglesOf(bytes) {
  const root = (await (await gltfTransform()).readBinary(bytes)).getRoot();
  return root.listNodes().flatMap((node) =>
    (node.getMesh()?.listPrimitives() ?? []).flatMap((primitive) => {
      const m = node.getWorldMatrix();
      const placed = (point) => [0, 1, 2].map((row) => dot([m[row], m[4 + row], m[8 + row]], point) + m[12 + row]);
      const isMirrored = dot(m.slice(0, 3), cross(m.slice(4, 7), m.slice(8, 11))) < 0;
      const accessors = [primitive, ...primitive.listTargets()].flatMap((own, at) =>
        own.listSemantics().map((name) => [at > 0 ? `target.${name}` : name, own.getAttribute(name)]),
      );
      const order = primitive.getIndices()?.getArray() ?? [
        ...Array(primitive.getAttribute('POSITION').getCount()).keys(),
      ];
      return Array.from({ length: order.length / 3 }, (_, at) => {
        const vertices = (isMirrored ? [0, 2, 1] : [0, 1, 2]).map((corner) =>
          Object.fromEntries(accessors.map(([name, own]) => [name, own.getElement(order[3 * at + corner], [])])),
        );
        const corners = vertices.map(({ POSITION }) => placed(POSITION));
        return { name: node.getName(), corners, vertices, twoSided: primitive.getMaterial()?.getDoubleSided() };
      });
    }),
  );
}

export function areaOf(triangles, name) {
  const own = triangles.filter((triangle) => triangle.name === name);
  return own.reduce((sum, { corners: [a, b, c] }) => sum + Math.hypot(...cross(minus(b, a), minus(c, a))) / 2, 0);
}

/** The faces that a ray meets, nearest first, by Möller and Trumbore's test. */
export function hitsOf(triangles, origin, direction) {
  return triangles
    .flatMap(({ name, corners: [a, b, c], twoSided }) => {
      const [ab, ac, offset] = [minus(b, a), minus(c, a), minus(origin, a)];
      const [p, q] = [cross(direction, ac), cross(offset, ab)];
      const determinant = dot(ab, p);
      const [u, v, distance] = [dot(offset, p), dot(direction, q), dot(ac, q)].map((value) => value / determinant);
      return (determinant > 0 || twoSided) && u >= 0 && v >= 0 && u + v <= 1 && distance > 0
        ? [{ name, distance }]
        : [];
    })
    .sort((a, b) => a.distance - b.distance);
}

/** The vertices that lie in the middle of another triangle's edge. */
export function tJunctionsOf(triangles) {
  const corners = triangles.flatMap((triangle) => triangle.corners);
  return corners.filter((point) =>
    triangles.some((triangle) =>
      triangle.corners.some((from, at) => {
        const [edge, offset] = [minus(triangle.corners[(at + 1) % 3], from), minus(point, from)];
        const length = Math.hypot(...edge);
        const along = dot(edge, offset) / length;
        return along > 1e-4 && along < length - 1e-4 && Math.hypot(...cross(edge, offset)) / length < 1e-6;
      }),
    ),
  );
}
