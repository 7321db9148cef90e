// What must hold against every driver.

import { expect, test } from 'vitest';
import { createScene } from '../../src/formats/scene-file/create-scene.js';
import type { Scene } from '../../src/formats/scene-file/scene.js';
import type { ObjectEntry } from '../../src/scene/schema.js';
import { total, wrongOnDriver } from './compare.js';
import { MOVES, type Shaken, shake } from './moves.js';
import { describeMultisampling } from './multisample-suite.js';
import { depthFor, seededScenes } from './profiles.js';
import { galleryScenes, MODEL_FOLDER, modelScenes } from './real-scenes.js';
import { Dice, posed, predictedStep, viewHeight } from './seeded.js';
import { describeSeededScenes } from './seeded-suite.js';
import {
  type Driver,
  drawAll,
  expectSameCoverage,
  expectWrongPixelsForetold,
  percent,
  print,
  product,
  summaryOf,
  sumOf,
  trialOf,
} from './trial.js';

/** Two walls that face the camera, 20 predicted steps apart, from just past the near plane to near the far one. */
function wellParted(driver: Driver, seed: number): Scene {
  const dice = new Dice(seed);
  const bits = seed % 2 ? 16 : 24;
  const near = dice.decades(0.01, 10);
  const lens = { near, far: near * dice.decades(10, bits === 16 ? 1e3 : 1e5), fov: dice.between(20, 90) };
  const distance = dice.decades(1.05 * near, 0.7 * lens.far);
  const objects = [distance + 20 * predictedStep(lens, distance, bits), distance].map(
    (own): ObjectEntry => ({ shape: 'plane', size: 0.9 * viewHeight(lens, distance), position: [0, 0, -own] }),
  );
  const file = posed(dice, { lens, objects: dice.pick([objects, objects.toReversed()]), reach: distance });
  const depth = { ...depthFor(driver, dice, `uint${bits}`, 'standard'), transform: 'separate' };
  return createScene({ ...file, depth }, { name: `well parted ${seed}` });
}

async function expectAgreement(driver: Driver, topic: string, scenes: readonly Scene[]): Promise<void> {
  const trials = (await drawAll(driver, scenes)).map((each) => trialOf(each));
  print(driver, topic, summaryOf(trials));
  expect(total(trials).atRisk).toBeGreaterThan(0);
  expectSameCoverage(trials);
  expectWrongPixelsForetold(trials);
}

export function describeAgreement(driver: Driver): void {
  describeSeededScenes(driver);
  describeMultisampling(driver);

  test('the gallery agrees', async () => expectAgreement(driver, 'gallery', await galleryScenes(driver)));

  test.runIf(MODEL_FOLDER)('the models in the folder that ZFIGHT_MODELS names agree', async () =>
    expectAgreement(driver, 'models', await modelScenes(driver, MODEL_FOLDER as string)),
  );

  test('face-on surfaces 20 predicted steps apart are never at risk, nor drawn wrong', async () => {
    const scenes = Array.from({ length: 60 }, (_, seed) => wellParted(driver, seed));
    const drawn = await drawAll(driver, scenes);
    for (const { picture } of drawn) expect(picture.objectIds.filter(Boolean).length).toBeGreaterThan(20_000);
    expect(drawn.map((each) => trialOf(each)).filter(({ isSafe, wrong }) => !isSafe || wrong > 0)).toEqual([]);
  });

  test.each(['uint16', 'uint24'])(
    '%s: small camera moves make over a tenth of at-risk pixels go wrong, and only their neighbours besides',
    async (format) => {
      const scenes = (['nearParallel', 'faceOn', 'slivers', 'orthographic'] as const)
        .flatMap((family) => seededScenes(driver, family, 20))
        .filter(({ depth }) => depth.format === format && depth.strategy.name === 'standard');
      const shaken: Shaken[] = [];
      for (const scene of scenes) shaken.push(await shake(driver, scene));
      const atRisk = sumOf(shaken, 'atRisk');
      const everWrong = sumOf(shaken, 'everWrong');
      const frames = total(shaken.flatMap((each) => each.frames));
      print(
        driver,
        `${MOVES} camera moves at ${format}`,
        `${scenes.length} scenes. Of ${atRisk} pixels at risk, ${percent(everWrong, atRisk)} go wrong in some frame ` +
          `and ${percent(sumOf(shaken, 'meanWrong'), atRisk)} in the average one. ` +
          `${frames.missed} of ${wrongOnDriver(frames)} wrong pixels were over a pixel from any that was at risk.`,
      );
      expect(everWrong).toBeGreaterThan(atRisk / 10);
      expect(frames.missed).toBe(0);
    },
  );

  test.each(['standard', 'reversed'])(
    `%s: a negative polygon offset pulls towards the eye, and its unit is ${driver.offsetUnit} of ours`,
    async (strategy) => {
      const scenes = [0, -100].map((units) =>
        createScene({
          size: [16, 16],
          camera: { position: [0, 0, 2], near: 1, far: 10 },
          depth: { ...driver.base, format: 'uint16', strategy },
          objects: [{ shape: 'plane', size: 4, polygonOffset: { units } }],
        }),
      );
      const [plain, pulled] = (await driver.draw(scenes)).map(({ depth }) => depth[0]);
      const ours = scenes.map((scene) => product.raster(scene).depth[0]);
      expect(ours[1] - ours[0]).toBe(strategy === 'reversed' ? 100 : -100);
      expect(Math.abs(pulled - plain - driver.offsetUnit * (ours[1] - ours[0]))).toBeLessThanOrEqual(1);
    },
  );
}
