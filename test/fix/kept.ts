import { expect } from 'vitest';
import { pngOf } from '../formats/fixtures/images.js';
import { findingLines, judge } from './judge/judge.js';
import { hitsOf, trianglesOf } from './ray-caster.js';
import { errorsIn } from './support.js';

/**
 * Holds a mend to the promise, `moved` included. A GLB also gets `along`, the faces that a ray meets in the result.
 */
export async function kept(mending, { limit = undefined, gap = undefined, metres = 1 } = {}) {
  const result = await mending;
  const report = { moved: result.moved / metres };
  const verdict = await judge(result.input, result.output, { report, limit, gap, rays: 1500 });
  expect(findingLines(verdict.findings)).toEqual([]);
  expect(report.moved).toBeLessThanOrEqual(verdict.limit);
  if (!result.output.endsWith('.glb')) return { ...result, verdict };
  expect(await errorsIn(result.after)).toEqual([]);
  const faces = await trianglesOf(result.after);
  const along = (origin, direction = [0, 0, -1]) => hitsOf(faces, origin, direction);
  return { ...result, verdict, faces, along };
}

/** A mask whose texture is 16 by 16, with an alpha for each column and row. */
export function maskOf(gltf, alphaAt) {
  const texels = Array.from({ length: 256 }, (_, at) => [255, 255, 255, alphaAt(at % 16, at >> 4)]);
  const source = gltf.add('images', { bufferView: gltf.view(pngOf(16, 16, texels.flat())), mimeType: 'image/png' });
  return { alphaMode: 'MASK', pbrMetallicRoughness: { baseColorTexture: { index: gltf.add('textures', { source }) } } };
}

export const namesOf = (hits) => hits.map(({ name }) => name);
