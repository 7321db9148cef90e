import { expect, test } from 'vitest';
import { createScene, render } from '../../../src/index.js';
import { openSite } from './site.js';

const SIZE = 128;
const AROUND = [-SIZE - 1, -SIZE, -SIZE + 1, -1, 0, 1, SIZE - 1, SIZE, SIZE + 1];

test.each(['webgl', 'webgpu'])(
  'a cut-out has the holes that three.js draws on %s, from every kind of image',
  async (kind) => {
    const { call } = await openSite('textures-page.js');
    const cutOuts = await call('cutOuts', kind);
    expect(cutOuts).toHaveLength(kind === 'webgl' ? 12 : 10);
    for (const { name, pixels, text } of cutOuts) {
      const scene = createScene(text);
      const { objectIds } = render(scene);
      const isDrawn = (pixel) => pixels[4 * pixel] > 0;
      // A GPU filters with a few bits, so it may draw an outline one pixel off.
      const isInside = (pixel) => AROUND.every((step) => isDrawn(pixel + step) === isDrawn(pixel));
      const differing = [...objectIds.keys()].filter((pixel) => objectIds[pixel] > 0 !== isDrawn(pixel));
      const drawn = [...objectIds.keys()].filter(isDrawn).length;
      expect.soft(scene.warnings, name).toEqual([]);
      expect.soft(drawn, name).toBeGreaterThan(300);
      expect.soft(differing.filter(isInside), name).toEqual([]);
      expect.soft(differing.length / drawn, name).toBeLessThan(0.02);
    }
  },
);

test('the objects whose images cannot be read are named', async () => {
  const { call } = await openSite('textures-page.js');
  expect(createScene(await call('unreadable')).warnings).toEqual([
    expect.stringMatching(/^"closed", "loading", "video": .*cannot be read/),
  ]);
});
