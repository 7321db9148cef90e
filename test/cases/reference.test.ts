// A count that geometry gives is exact. One that rounding decides is that of two other implementations of the rules.
import { describe, expect, test } from 'vitest';
import { createScene } from '../../src/formats/scene-file/create-scene.js';
import { areaOnScreen } from '../drivers/geometry.js';
import { CLEAN, count, draw, FORMATS } from './draw.js';
import { crossingPanes, luckyFrame, nearTooSmall, roadMarking } from './scenes.js';

const area = (file: unknown, name?: string) => areaOnScreen(createScene(file), name);

function expectWithin2Percent(actual: number, reference: number) {
  expect(actual).toBeGreaterThanOrEqual(reference * 0.98);
  expect(actual).toBeLessThanOrEqual(reference * 1.02);
}

describe('a near plane that is too small', () => {
  test('makes a sign tie with its wall', () => {
    const { pixels, causes, pairs } = draw(nearTooSmall()).report;
    expect(pixels.covered).toBe(area(nearTooSmall()));
    expectWithin2Percent(pixels.fighting, 17_306);
    expect(pixels.atRisk).toBe(area(nearTooSmall(), 'sign'));
    expect(causes).toEqual({ coplanar: 0, tie: pixels.fighting, inversion: 0 });
    expect(pairs).toMatchObject([{ front: 'sign', back: 'wall', cause: 'tie' }]);
  });

  test.each([{ near: 20 }, { strategy: 'reversed', format: 'float32' }])('is cured by %o', (fix) => {
    expect(count(nearTooSmall(), fix)).toMatchObject(CLEAN);
  });

  test.each([{ far: 300 }, { strategy: 'reversed' }])('is not helped by %o', (change) => {
    expectWithin2Percent(count(nearTooSmall(), change).fighting, 17_060);
  });
});

test('a frame that rounding may spare is still at risk', () => {
  const { covered, atRisk } = count(luckyFrame());
  expect(covered).toBe(area(luckyFrame()));
  expect(atRisk).toBe(area(luckyFrame(), 'sign'));
});

describe('a marking in the plane of its road', () => {
  test.each(FORMATS)('fights as coplanar in %s', (format) => {
    const { pixels, causes } = draw(roadMarking(), { format }).report;
    expect(pixels.covered).toBe(area(roadMarking()));
    expect(pixels.fighting).toBe(area(roadMarking(), 'marking'));
    expect(pixels.atRisk).toBe(pixels.fighting);
    expect(causes.coplanar).toBe(pixels.fighting);
  });

  test('looks worse with more bits', () => {
    expect(count(roadMarking(), { format: 'uint16' }).wrong).toBe(0);
    expect(count(roadMarking(), { format: 'uint24' }).wrong).toBeGreaterThan(100);
  });

  test('is cured by an offset of -1, -1', () => {
    expect(count(roadMarking({ factor: -1, units: -1 }))).toMatchObject(CLEAN);
  });
});

test('panes that cross have a seam and no fight', () => {
  const pixels = count(crossingPanes());
  expect(pixels).toMatchObject(CLEAN);
  expect(pixels.covered).toBe(area(crossingPanes()));
  expectWithin2Percent(pixels.seam, 66);
});
