import { describe, expect, test } from 'vitest';
import { createScene } from '../../src/formats/scene-file/create-scene.js';
import { areaOnScreen } from '../drivers/geometry.js';
import { CLEAN, count, draw, FORMATS } from './draw.js';
import {
  cellarUnderGround,
  cleanYard,
  cockpitAndPoster,
  farFromOrigin,
  offsetShowsThrough,
  orthographicSlabs,
  roadMarking,
  voidedOffset,
} from './scenes.js';

const REVERSED_FLOAT = { strategy: 'reversed', format: 'float32' };

/** The pixels that one object covers when it is drawn alone. */
const areaOf = (file, name) => count({ ...file, objects: file.objects.filter((entry) => entry.name === name) }).covered;

describe('a sign 10 km from the origin', () => {
  test.each([...FORMATS.map((format) => ({ format })), REVERSED_FLOAT])('fights when precomposed, with %o', (depth) => {
    const { fighting, atRisk } = count(farFromOrigin(), depth);
    expect(fighting).toBeGreaterThan(1000);
    expect(atRisk).toBe(areaOf(farFromOrigin(), 'sign'));
  });

  test('is clean when model and view are composed in float64', () => {
    expect(count(farFromOrigin(), { transform: 'separate' })).toMatchObject(CLEAN);
  });
});

describe('a polygon offset under per-pixel depth', () => {
  test.each(['logarithmic', 'linear'])('changes no code under %s, and a warning says why', (strategy) => {
    const without = draw(roadMarking(), { strategy });
    const codes = without.depth.slice();
    expect(without.report.warnings).toEqual([]);
    const { depth, report } = draw(voidedOffset(), { strategy });
    expect(depth.findIndex((code, pixel) => code !== codes[pixel])).toBe(-1);
    expect(report.causes.coplanar).toBe(areaOf(voidedOffset(), 'marking'));
    expect(report.warnings).toEqual([expect.stringMatching(/offset of "marking" does nothing.*per pixel/)]);
  });

  test('works again under reversed float32', () => {
    const { pixels, warnings } = draw(voidedOffset(), REVERSED_FLOAT).report;
    expect(pixels).toMatchObject(CLEAN);
    expect(warnings).toEqual([]);
  });
});

test('an offset of 1000 units pulls a marker through a wall 20 m before it, and one of 10 does not', () => {
  const file = offsetShowsThrough();
  const { pixels, causes } = draw(file).report;
  expect(causes.inversion).toBe(areaOf(file, 'marker'));
  expect(pixels.wrong).toBe(causes.inversion);
  file.objects[1].polygonOffset = { units: -10 };
  expect(count(file)).toMatchObject(CLEAN);
});

describe('a cellar under two 10 km triangles', () => {
  test('shows through under per-vertex logarithmic depth', () => {
    const { pixels, causes, pairs } = draw(cellarUnderGround()).report;
    expect(causes.inversion).toBe(areaOf(cellarUnderGround(), 'cellar'));
    expect(pixels.wrong).toBe(causes.inversion);
    expect(pairs[0]).toMatchObject({ front: 'ground', back: 'cellar', cause: 'inversion' });
  });

  test('shows through when the ground runs on behind the eye', () => {
    const file = cellarUnderGround();
    file.objects[0].position = [0, 0, 0];
    expect(draw(file).report.causes.inversion).toBe(areaOf(file, 'cellar'));
  });

  test('is hidden by per-pixel depth, or by finer triangles', () => {
    expect(count(cellarUnderGround(), { strategy: 'logarithmic' })).toMatchObject(CLEAN);
    expect(count(cellarUnderGround(500))).toMatchObject(CLEAN);
  });
});

test('orthographic slabs tie between planes at -1e5 and 1e9, and fitted planes part them', () => {
  const { pixels, causes, planes } = draw(orthographicSlabs()).report;
  expect(planes).toEqual({ near: -1e5, far: 1e9 });
  expect(causes.tie).toBeGreaterThan(areaOf(orthographicSlabs(), 'upper slab') / 2);
  expect(pixels.fighting).toBe(causes.tie);
  expect(count(orthographicSlabs(), { strategy: 'auto-bounds' })).toMatchObject(CLEAN);
});

describe('a cockpit at 0.3 m and a poster at 2 km', () => {
  test('no near plane both clears the poster and keeps the cockpit', () => {
    const file = cockpitAndPoster();
    expect(count(file, { near: 0.299 })).toMatchObject({ clipped: 0, atRisk: areaOf(file, 'poster') });
    expect(count(file, { near: 500 })).toMatchObject({ clipped: areaOf(file, 'cockpit'), atRisk: 0 });
  });

  test.each([REVERSED_FLOAT, { strategy: 'logarithmic' }, { strategy: { name: 'partitioned', splits: [500] } }])(
    '%j keeps both',
    (fix) => {
      expect(count(cockpitAndPoster(), fix)).toMatchObject(CLEAN);
    },
  );
});

test('a crate sunk into a yard has nothing to report', () => {
  const { pixels, pairs, warnings } = draw(cleanYard()).report;
  expect(pixels).toMatchObject(CLEAN);
  expect(pixels.covered).toBe(areaOnScreen(createScene(cleanYard())));
  expect([...pairs, ...warnings]).toEqual([]);
});
