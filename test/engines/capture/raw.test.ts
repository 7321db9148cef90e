import { expect, test } from 'vitest';
import { expectFightAndCleanTwin, judged, screenshot, total, usePage } from './support.js';

const open = usePage('raw');

test.each(['', 'prePass', 'far', 'orthographic'])(
  'raw WebGL2 with "%s": the fight is flagged, and its twin is clean',
  async (options) => {
    const { clean, fight } = await expectFightAndCleanTwin(open, options);
    expect(total(clean, 'atRisk')).toBe(0);
    const [pair] = fight.report.pairs;
    expect(pair.cause).toBe('coplanar');
    expect(`${pair.front} ${pair.back}`).toMatch(/^draw \d \(red, at \d+ \d+\) draw \d \(blue, at \d+ \d+\)$/);
  },
);

test('the camera is found in a uniform block that has only the product of view and projection', async () => {
  const [{ scene }] = await judged(await open(''));
  const { position, fov, near, far } = scene.camera;
  expect([...position, fov, near, far / 100]).toEqual(
    [4, 2, 7, 180 / Math.PI, 0.5, 2].map((own) => expect.closeTo(own, 3)),
  );
  expect(scene.depth).toMatchObject({ format: 'uint24', compare: 'less-equal', transform: 'precomposed' });
});

test.each(['fight offset', 'fight bias', 'fight stencil', 'twice'])(
  '"%s" is deliberate, and no fight',
  async (options) => {
    const [{ report, capture }] = await judged(await open(options));
    expect([report.pixels.fighting, report.pixels.visible, capture.draws.length]).toEqual([0, 0, 2]);
    expect(capture.omissions).toEqual([]);
  },
);

test('faces of one colour fight, but not visibly', async () => {
  const [{ report }] = await judged(await open('fight alike'));
  expect(report.pixels.fighting).toBeGreaterThan(1000);
  expect(report.pixels.visible).toBe(0);
});

test('draws that cannot be checked are listed, and a page with no others is refused', async () => {
  const [{ capture }] = await judged(await open('lines'));
  expect(capture.omissions).toEqual([
    { kind: 'lines', message: expect.stringMatching(/^1 draw not checked.*: draw 3\.$/) },
  ]);
  await expect(judged(await open('ownDepth'))).rejects.toThrow(/nothing could be checked: 2 draws .*gl_FragDepth/);
  await expect(judged(await open('feedback'))).rejects.toThrow(/2 draws .*transform feedback of its own/);
});

test('neither the recorder nor a capture changes the picture, or leaves a WebGL error', async () => {
  const plain = await screenshot(await open('fight stencil', false));
  const page = await open('fight stencil');
  await judged(page);
  expect(Buffer.compare(await screenshot(page), plain)).toBe(0);
  expect(Buffer.compare(await screenshot(page, 0), plain)).toBe(0);
  expect(await page.evaluate('document.querySelector("canvas").getContext("webgl2").getError()')).toBe(0);
});
