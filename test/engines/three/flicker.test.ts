import { expect, test } from 'vitest';
import { createScene, PIXEL, render } from '../../../src/index.js';
import { openSite } from './site.js';

const SIZE = 128;
const STEADY = [
  'behind an early mesh without colour',
  'behind a transparent mesh that is solid',
  'a late mesh without colour in a wall',
  'a depth pre-pass',
];

test('the visible pixels are those that flicker in three.js', async () => {
  const { call } = await openSite('flicker-page.js');
  const scenes = await call('flickers');
  expect(scenes.filter(({ flickering }) => flickering.length === 0).map(({ name }) => name)).toEqual(STEADY);
  for (const { name, flickering, atStake, text } of scenes) {
    const { flags, report } = render(createScene(text));
    // Outlines may be a pixel off, and three.js blurs what it transmits by one more.
    const steps = name.includes('transmission') ? [-2, -1, 0, 1, 2] : [-1, 0, 1];
    const isNearVisible = (pixel) => steps.some((y) => steps.some((x) => flags[pixel + y * SIZE + x] & PIXEL.visible));
    expect.soft(flickering.filter((pixel) => !isNearVisible(pixel)).length, name).toBe(0);
    expect.soft(report.pixels.visible, name).toBeLessThanOrEqual(1.02 * atStake);
  }
});
