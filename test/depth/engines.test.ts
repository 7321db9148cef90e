import { expect, test } from 'vitest';
import { engineDefaults } from '../../src/depth/engines.js';
import { createScene } from '../../src/formats/scene-file/create-scene.js';
import { planFrame } from '../../src/render/raster/plan.js';
import { CLEAN, count, draw } from '../cases/draw.js';
import { farFromOrigin } from '../cases/scenes.js';

const wall = {
  size: [8, 8],
  camera: { position: [0, 0, 0] },
  objects: [{ shape: 'plane', size: 99, position: [0, 0, -30] }],
};

test.each([
  ['three', 0.1, 2000, 50, 'uint24 standard -1..1 separate'],
  ['babylon', 1, 10000, 45.837, 'uint24 standard -1..1 precomposed'],
  ['playcanvas', 0.1, 1000, 45, 'uint24 standard -1..1 precomposed'],
  ['cesium', 0.1, 1e10, 60, 'uint24 logarithmic -1..1 separate'],
  ['godot', 0.05, 4000, 75, 'float32 reversed 0..1 separate'],
  ['godot-compatibility', 0.05, 4000, 75, 'uint24 reversed -1..1 separate'],
  ['unity', 0.3, 1000, 60, 'float32 reversed 0..1 precomposed'],
  ['bevy', 0.1, Infinity, 45, 'float32 reversed 0..1 precomposed'],
])("%s draws with the engine's own defaults", (engine, near, far, fov, buffer) => {
  const { camera, depth } = createScene(wall, { engine });
  expect(camera).toMatchObject({ near, far, fov: expect.closeTo(fov, 3) });
  expect([depth.format, depth.strategy.name, depth.clipRange, depth.transform].join(' ')).toBe(buffer);
  expect(count(wall, { engine })).toMatchObject({ ...CLEAN, covered: 64 });
});

test('the file wins over the preset, and a flag over both', () => {
  const file = { ...wall, camera: { ...wall.camera, near: 2, far: 70 }, depth: { engine: 'bevy', format: 'uint16' } };
  const { camera, depth } = createScene(file, { near: 3 });
  expect(camera).toMatchObject({ near: 3, far: 70, fov: 45 });
  expect(depth).toMatchObject({ format: 'uint16', strategy: { name: 'reversed' } });
});

test('three.js changes its clip range when reversed, and Babylon.js does not', () => {
  expect(createScene(wall, { engine: 'three', strategy: 'Reversed' }).depth.clipRange).toBe('0..1');
  expect(createScene(wall, { engine: 'babylon', strategy: 'reversed' }).depth.clipRange).toBe('-1..1');
});

test("Cesium's 60 degrees span the wider axis", () => {
  const halfHeight = Math.tan((engineDefaults('cesium', undefined, 2).camera.fov * Math.PI) / 360);
  expect(2 * halfHeight).toBeCloseTo(Math.tan(Math.PI / 6), 12);
  expect(engineDefaults('cesium', undefined, 0.5).camera.fov).toBe(60);
});

test.each([undefined, 'logarithmic'])('Cesium stores its own logarithm when the strategy is %s', (strategy) => {
  const depth = Math.log2(30 - 0.1 + 1) / Math.log2(1.01 * (30 + 99 / Math.SQRT2) - 0.1 + 1);
  expect(draw(wall, { engine: 'cesium', strategy, arithmetic: 'float64' }).depth[0]).toBe(
    Math.round(depth * (2 ** 24 - 1)),
  );
});

/** A sign of 40 by 30 on a wall of 80 by 60, in a view that is 128 units and pixels high. */
const signAt = (distance: number, gap: number) => ({
  size: [128, 128],
  camera: { position: [0, 0, distance], target: [0, 0, 0], fov: (360 / Math.PI) * Math.atan(64 / distance) },
  objects: [
    { shape: 'plane', size: [40, 30], position: [0, 0, gap] },
    { shape: 'plane', size: [80, 60] },
  ],
});

test('Cesium draws its planes in to the bounding spheres in view, and so parts a millimetre at 2 km', () => {
  const file = signAt(2000, 0.001);
  const unseen = [3000, 500].map((z) => ({ shape: 'plane', size: [80, 60], position: [3000 - z, 0, z] }));
  file.objects.push(...unseen);
  for (const strategy of ['logarithmic', 'partitioned']) {
    const { passes } = planFrame(createScene(file, { engine: 'cesium', strategy }));
    expect(passes).toMatchObject([{ near: 2000 - 50, far: expect.closeTo(1.01 * (2000 + 50), 9) }]);
  }
  expect(count(file, { engine: 'cesium' })).toMatchObject({ ...CLEAN, covered: 80 * 60 });
  expect(count(file, { engine: 'cesium', strategy: 'logarithmic:fit=false' }).atRisk).toBe(40 * 30);
});

test("Cesium's fitted planes stay within the camera's, and are the camera's when nothing is between those", () => {
  const planesOf = (near: number, far: number) =>
    planFrame(createScene(signAt(2000, 1), { engine: 'cesium', near, far })).passes;
  expect(planesOf(1990, 2010)).toMatchObject([{ near: 1990, far: 2010 }]);
  expect(planesOf(1, 100)).toMatchObject([{ near: 1, far: 100 }]);
  expect(planesOf(3000, 4000)).toMatchObject([{ near: 3000, far: 4000 }]);
});

test('at 300 m Godot parts a centimetre, and its Compatibility renderer, whose step there is 0.1 m, does not', () => {
  expect(count(signAt(300, 0.01), { engine: 'godot' })).toMatchObject(CLEAN);
  expect(count(signAt(300, 0.01), { engine: 'godot-compatibility' }).atRisk).toBe(40 * 30);
});

test('far from the origin, a scene that three.js draws cleanly is at risk in Bevy', () => {
  const file = { ...farFromOrigin(), depth: {} };
  expect(count(file, { engine: 'three' })).toMatchObject(CLEAN);
  expect(count(file, { engine: 'bevy' }).atRisk).toBeGreaterThan(10_000);
});

test('an unknown engine gets a suggestion', () => {
  expect(() => count(farFromOrigin(), { engine: 'babylonjs' })).toThrow(/Did you mean "babylon"/);
});
