import { describe, expect, test } from 'vitest';
import { expectFightAndCleanTwin, total, usePage } from './support.js';

const FLAGGED = 'with "%s", the fight is flagged, and its twin is clean';
const near = (values: number[]) => values.map((own) => expect.closeTo(own, 3));

describe('Babylon.js', () => {
  const open = usePage('babylon');
  test.each([
    ['effects', 'standard'],
    ['logarithmic', 'logarithmic'],
    ['reversed', 'reversed'],
  ])(FLAGGED, async (options, name) => {
    const { clean, fight } = await expectFightAndCleanTwin(open, options);
    expect(total(clean, 'atRisk')).toBe(0);
    expect(fight.scene.file.depth).toMatchObject({ engine: 'babylon', strategy: { name }, transform: 'precomposed' });
    // Its world is left-handed.
    expect([...fight.scene.camera.position, fight.scene.camera.near]).toEqual(near([4, 2, 7, 0.5]));
    expect(fight.report.warnings).toEqual([]);
  });
});

describe('PlayCanvas', () => {
  const open = usePage('playcanvas');
  test.each(['', 'effects'])(FLAGGED, async (options) => {
    const { clean, fight } = await expectFightAndCleanTwin(open, options);
    expect(total(clean, 'atRisk')).toBe(0);
    expect(fight.scene.file.depth.engine).toBe('playcanvas');
    expect([...fight.scene.camera.position, fight.scene.camera.fov]).toEqual(near([4, 2, 7, 55]));
  });
});

describe('CesiumJS', () => {
  const open = usePage('cesium', '<script src="/node_modules/cesium/Build/Cesium/Cesium.js"></script>');
  test.each([
    ['', 'logarithmic'],
    ['frustums', 'standard'],
  ])(FLAGGED, async (options, name) => {
    const { clean, fight } = await expectFightAndCleanTwin(open, options);
    expect(total(clean, 'fighting')).toBe(0);
    expect(fight.scene.file.depth).toMatchObject({ engine: 'cesium', strategy: { name } });
    expect(fight.report.pairs[0].cause).toBe('coplanar');
  });
});

describe('MapLibre', () => {
  const open = usePage('maplibre');
  test.each(['', 'translucent'])(FLAGGED, async (options) => {
    const { clean, fight } = await expectFightAndCleanTwin(open, options);
    expect(total(clean, 'fighting')).toBe(0);
    expect(fight.report.pairs[0].cause).toBe('coplanar');
  });
});
