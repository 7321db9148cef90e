import { expect, test } from 'vitest';
import { bvhOf } from '../../src/geometry/bvh.js';
import { FlatNodes } from '../../src/geometry/flat-nodes.js';
import { boxOf } from '../../src/geometry/polygon.js';
import { across, along, anyDirection, dot, seeded, unit } from '../fix/judge/vectors.js';
import { hitsOf } from '../fix/ray-caster.js';

test.each([1, 2, 3])('what a flat node rules out, none of its triangles does (seed %i)', (seed) => {
  const random = seeded(seed);
  const normal = anyDirection(random);
  const pointAt = (from, reach, height) =>
    along(along(from, across(normal, 7 * random()), reach * random()), normal, height);
  // A slanting sheet that is a little rough, with one triangle well off it.
  const triangles = Array.from({ length: 600 }, (_, at) => {
    const middle = pointAt([0, 0, 0], 10, at === 0 ? 1 : 0);
    return { corners: [0, 1, 2].map(() => pointAt(middle, 1, 0.01 * random())), twoSided: true };
  });
  const bvh = bvhOf(triangles, ({ corners }) => boxOf(corners.flat()));
  const corners = Float64Array.from(triangles.flatMap((own) => own.corners.flat()));
  const flat = new FlatNodes({ bvh, corners, normals: Float64Array.from(triangles.flatMap(() => normal)) });
  const under = (node) => {
    const [first, count] = bvh.links.subarray(2 * node, 2 * node + 2);
    return count > 0
      ? Array.from(bvh.items.subarray(first, first + count), (at) => triangles[at])
      : [...under(first), ...under(first + 1)];
  };

  const ruledOut = { rays: 0, planes: 0 };
  for (const own of [...bvh.parents.keys()]
    .map((node) => ({ node, faces: under(node) }))
    .filter(({ faces }) => faces.length > 30))
    for (let trial = 0; trial < 60; trial++) {
      const [origin, direction] = [
        pointAt(own.faces[trial % 30].corners[0], 0.3, 0.06 * random() - 0.03),
        anyDirection(random),
      ];
      if (flat.isLeftBy(own.node, Float64Array.of(...origin, ...direction))) {
        ruledOut.rays++;
        expect(hitsOf(own.faces, origin, direction)).toEqual([]);
      }
      const up = unit(along(along([0, 0, 0], direction, 0.002), normal, trial % 2 ? 1 : -1));
      if (flat.isUnder(own.node, [...up, dot(up, origin)], 0.005)) {
        ruledOut.planes++;
        const heights = own.faces.flatMap((face) => face.corners.map((point) => dot(up, point) - dot(up, origin)));
        expect(Math.max(...heights)).toBeLessThan(0.005);
      }
    }
  expect(Math.min(ruledOut.rays, ruledOut.planes)).toBeGreaterThan(50);
});
