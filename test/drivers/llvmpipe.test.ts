import { describe, expect, test } from 'vitest';
import { createScene, PIXEL, render } from '../../src/index.js';
import { offsetShowsThrough } from '../cases/scenes.js';
import { drawWithLlvmpipe, multisampleWithLlvmpipe, timeLlvmpipe } from './llvmpipe/llvmpipe.js';
import { LLVMPIPE, seededScenes } from './profiles.js';
import { describeAgreement } from './suite.js';

describe('Mesa llvmpipe', () =>
  describeAgreement({ ...LLVMPIPE, draw: drawWithLlvmpipe, multisample: multisampleWithLlvmpipe }));

test.each([1, 2])('a timed frame on %i threads is the picture that the suite checks', (threads) => {
  const [scene] = seededScenes(LLVMPIPE, 'intersections', 1);
  const [picture] = drawWithLlvmpipe([scene]);
  const { objectIds, depth } = timeLlvmpipe(scene, { threads, frames: 1 });
  expect(new Set(objectIds).size).toBeGreaterThan(10);
  expect(objectIds.filter((id, at) => id !== picture.objectIds[at] || depth[at] !== picture.depth[at])).toHaveLength(0);
});

test('an offset that shows through only where a unit is two codes is at risk', () => {
  const file = offsetShowsThrough();
  file.objects[1].polygonOffset = { units: -100 };
  const scene = createScene(file);
  const { report, flags, truthIds } = render(scene);
  const [{ objectIds }] = drawWithLlvmpipe([scene]);
  const wrong = flags.filter((_, at) => objectIds[at] === 2 && truthIds[at] === 1);
  expect([report.pixels.fighting, wrong.length > 1000]).toEqual([0, true]);
  expect(wrong.filter((each) => !(each & PIXEL.atRisk))).toHaveLength(0);
});
