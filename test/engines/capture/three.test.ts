import { expect, test } from 'vitest';
import { expectFightAndCleanTwin, judged, total, usePage } from './support.js';

const open = usePage('three');

test.each([
  ['shadows mirror picking multisample', 'standard'],
  ['post', 'standard'],
  ['skinned loop', 'standard'],
  ['displaced cutOut', 'standard'],
  ['logarithmic cutOut', 'logarithmic'],
  ['reversed cutOut', 'reversed'],
])('three.js with %s: the sign fights the wall, and its twin is clean', async (options, strategy) => {
  const { clean, views, fight } = await expectFightAndCleanTwin(open, options);
  expect([clean.length, views.length, total(clean, 'atRisk')]).toEqual([1, 1, 0]);
  expect(fight.report.pairs.map(({ front, back }) => [front, back].sort())).toEqual([['sign', 'wall']]);
  expect(fight.scene.file.depth).toMatchObject({
    engine: 'three',
    strategy: { name: strategy },
    transform: 'separate',
  });
  const { position, fov, near, far } = fight.scene.camera;
  expect([...position, fov, near, far / 100]).toEqual([4, 2, 7, 55, 0.5, 2].map((own) => expect.closeTo(own, 3)));
  expect(fight.report.warnings).toEqual([]);
});

test.each(['instanced', 'batched', 'instanced logarithmic'])(
  'three.js, %s: one draw fights itself',
  async (options) => {
    const { fight } = await expectFightAndCleanTwin(open, options);
    expect(fight.report.pairs).toMatchObject([{ front: 'panels', back: 'panels', cause: 'coplanar' }]);
  },
);

test('each half of a split screen is a view of its own', async () => {
  const [left, right] = (await judged(await open('split cutOut'))).map(({ report }) => report);
  expect([left.size, right.size, left.pixels.atRisk]).toEqual([[120, 80], [120, 80], 0]);
  expect(right.pixels.visible).toBeGreaterThan(0.95 * right.pixels.fighting);
  expect([right.pairs[0].front, right.pairs[0].back].sort().join()).toMatch(/red.*green/);
});

test('a page that draws all the time goes on after a capture, also in an iframe', async () => {
  const page = await open('');
  await page.setContent(`<iframe src="${page.url()}fight&loop" width=240 height=160></iframe>`);
  const inner = page.frames()[1];
  await inner.waitForFunction('window.ready');
  expect(total(await judged(page), 'visible')).toBeGreaterThan(1000);
  const frames = await inner.evaluate('window.drawn');
  await inner.waitForFunction(`window.drawn > ${frames} + 2`);
});
