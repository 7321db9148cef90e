// What multisampling shows, worked out from the geometry alone. It shares no code with the product.

import type { Drawable } from '../../src/depth/strategy.js';
import { coveredBy, qThroughVertices, screenTriangles } from './geometry.js';
import { firstTriangles, type SampleCounts } from './picture.js';

/** The standard four samples of Vulkan and Direct3D, from a pixel's centre. */
const OFFSETS = [
  [-1 / 8, -3 / 8],
  [3 / 8, -1 / 8],
  [-3 / 8, 1 / 8],
  [1 / 8, 3 / 8],
];

/** Where a sample's depth is taken, as factors of its offset in x and y. */
export type DepthPlace = [x: number, y: number];
export const AT_SAMPLE: DepthPlace = [1, 1];
export const AT_CENTRE: DepthPlace = [0, 0];
export const MIRRORED_IN_X: DepthPlace = [-1, 1];

export interface SampleRules {
  depthPlace: DepthPlace;
  /** In pixels, of the vertices that give coverage and of those that give the depth plane. */
  coverageGrid: number;
  planeGrid: number;
}

/** For triangles that lie before a perspective eye, drawn from both sides, with a depth buffer that rounds nothing. */
export function expectedSamples(scene: Drawable, { depthPlace, coverageGrid, planeGrid }: SampleRules): SampleCounts {
  const [width, height] = scene.size;
  const triangleOf = screenTriangles(scene, []);
  const firsts = firstTriangles(scene);
  const nearest = new Map<number, { q: number; object: number }>();
  for (let id = 1; id <= firsts[scene.objects.length]; id++) {
    const triangle = triangleOf(id);
    const object = firsts.findLastIndex((first) => first < id);
    for (const [sample, [dx, dy]] of OFFSETS.entries()) {
      for (const [x, y] of coveredBy(triangle, scene.size, coverageGrid, [dx, dy])) {
        const q = qThroughVertices(triangle, planeGrid, x + depthPlace[0] * dx, y + depthPlace[1] * dy);
        const key = OFFSETS.length * (y * width + x) + sample;
        if (q > (nearest.get(key)?.q ?? 0)) nearest.set(key, { q, object });
      }
    }
  }
  const counts = new Uint8Array(4 * width * height);
  for (const [key, { object }] of nearest) counts[4 * Math.floor(key / OFFSETS.length) + (object % 4)]++;
  return counts;
}
