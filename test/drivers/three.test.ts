import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { rebuildScene } from '../../src/formats/scene-file/build-scene.js';
import { createScene } from '../../src/formats/scene-file/create-scene.js';
import { SEAM } from '../../src/render/raster/flags.js';
import { objectId } from '../../src/render/report/frame.js';
import { byteOfLinear } from '../../src/scene/color.js';
import { fromThree } from '../../src/three.js';
import { THREE } from './profiles.js';
import { describeAgreement } from './suite.js';
import { openThree, type ThreeInChromium } from './three/chromium.js';
import { buildFixture, FIXTURE_NAMES, FIXTURE_SIZE } from './three/fixtures.js';
import { product } from './trial.js';

let three: ThreeInChromium;
beforeAll(async () => {
  three = await openThree();
});
afterAll(() => three?.close());

describe('three.js on SwiftShader', () =>
  describeAgreement({
    ...THREE,
    draw: (scenes) => three.draw(scenes),
    multisample: (scenes) => three.multisample(scenes),
  }));

test('asked for 24 bits, SwiftShader stores float32: a unit of polygon offset follows the exponent', async () => {
  // A reversed depth of 0.1 has the exponent -4, so its unit is 2^-27, an eighth of a 24-bit step.
  const scenes = [0, -800].map((units) =>
    createScene({
      size: [16, 16],
      camera: { position: [0, 0, 10], near: 1, far: 1e6 },
      depth: { ...THREE.base, format: 'uint24', strategy: 'reversed' },
      objects: [{ shape: 'plane', size: 40, polygonOffset: { units } }],
    }),
  );
  const [plain, pulled] = (await three.draw(scenes)).map(({ depth }) => depth[0]);
  expect(pulled - plain).toBe(100);
});

describe('fromThree shows the objects that three.js draws on a canvas', () => {
  const [width, height] = FIXTURE_SIZE;

  test.each(FIXTURE_NAMES)('%s', async (name) => {
    const canvas = await three.drawFixture(name);
    const { scene, camera, options, colors } = buildFixture(name);
    const read = fromThree(scene, camera, { ...options, size: FIXTURE_SIZE });
    const frame = product.analyse(rebuildScene(read, { ...read.file, depth: { ...read.file.depth, ...THREE.base } }));
    const palette = [[0, 0, 0], ...read.objects.map(({ material }) => material.color.slice(0, 3).map(byteOfLinear))];

    const shown = new Set<string>();
    let different = 0;
    frame.ids.forEach((id, pixel) => {
      const color = palette[objectId(frame, id)];
      const at = 4 * (width * (height - 1 - Math.floor(pixel / width)) + (pixel % width));
      if (id !== 0) shown.add(color.join());
      if (frame.flags[pixel] & SEAM) return;
      if (color.some((byte, channel) => Math.abs(byte - canvas[at + channel]) > 1)) different++;
    });
    expect(read.warnings).toEqual([]);
    expect(different).toBeLessThanOrEqual(0.0001 * width * height);
    expect(shown.size).toBe(colors);
  });
});
