// What holds of the counts when a driver takes four samples a pixel, and what does not.

import { describe, expect, test } from 'vitest';
import { createScene } from '../../src/formats/scene-file/create-scene.js';
import type { Scene } from '../../src/formats/scene-file/scene.js';
import { AT_RISK, SEAM } from '../../src/render/raster/flags.js';
import { type Frame, intendedId, objectId } from '../../src/render/report/frame.js';
import { difference, pixelsFrom, screenTriangles, valueAt } from './geometry.js';
import { mutantOf, withoutTerm } from './mutants.js';
import { around, firstTriangles, SAMPLES, type SampleCounts } from './picture.js';
import { seededScenes } from './profiles.js';
import { AT_CENTRE, AT_SAMPLE, type DepthPlace, expectedSamples } from './samples.js';
import { FAMILY_NAMES } from './seeded.js';
import { type Driver, print, product, sumOf } from './trial.js';

const SCENES_A_FAMILY = 20;

/** The pixels where some sample shows another object than is intended at the centre, by the first reason that holds. */
function wrongPixels(frame: Frame, counts: SampleCounts) {
  const { scene, flags, plan } = frame;
  const triangleOf = screenTriangles(
    scene,
    plan.passes.flatMap(({ near, far }) => [near, far]),
  );
  const firsts = firstTriangles(scene);
  const all = Array.from({ length: firsts[scene.objects.length] }, (_, index) => index + 1);
  const wrong = { atRisk: 0, byEdgeOrSeam: 0, besideFlag: 0, missed: 0 };
  flags.forEach((own, pixel) => {
    const intended = intendedId(frame, pixel);
    const samplesOf = (id: number): number => counts[4 * pixel + ((objectId(frame, id) - 1) % 4)];
    if (intended === 0 || samplesOf(intended) === SAMPLES) return;
    const [x, y] = [pixel % scene.size[0], Math.floor(pixel / scene.size[0])];
    const isNear = (line: number[]): boolean => pixelsFrom(line, x, y) <= 1;
    const explains = (id: number): boolean => {
      const { edges, q } = triangleOf(id);
      const sides = edges.slice(0, 3).filter((edge) => !isNear(edge));
      const reaches = new Set(sides.map((edge) => valueAt(edge, x, y) > 0)).size < 2;
      return reaches && (edges.some(isNear) || isNear(difference(q, triangleOf(intended).q)));
    };
    if (own & AT_RISK) wrong.atRisk++;
    else if (explains(intended) || all.some((id) => samplesOf(id) > 0 && explains(id))) wrong.byEdgeOrSeam++;
    else if (around(scene.size).some((step) => flags[pixel + step] & (AT_RISK | SEAM))) wrong.besideFlag++;
    else wrong.missed++;
  });
  return wrong;
}

/** A ball of 2 m radius, and another 1 cm inside it. */
function nestedBalls({ base }: Driver, strategy: string): Scene {
  return createScene({
    size: [480, 360],
    camera: { position: [1, 2, 10], target: [0, 0, 0], near: 0.1, far: 1000, fov: 50 },
    depth: { ...base, strategy },
    objects: [2, 1.99].map((radius) => ({ shape: 'sphere', radius, segments: 48, cull: 'none' })),
  });
}

const pixelsOfInner = (counts: SampleCounts): number => counts.filter((samples, at) => at % 4 === 1 && samples).length;

export function describeMultisampling(driver: Driver): void {
  describe(`with ${SAMPLES} samples`, () => {
    test('every wrong pixel of the seeded scenes is within a pixel of an edge, a crossing, or one flagged atRisk or seam', async () => {
      const scenes = FAMILY_NAMES.flatMap((family) => seededScenes(driver, family, SCENES_A_FAMILY));
      const counts = await driver.multisample(scenes);
      const all = scenes.map((scene, at) => ({ name: scene.name, ...wrongPixels(product.analyse(scene), counts[at]) }));
      const figures = (['atRisk', 'byEdgeOrSeam', 'besideFlag', 'missed'] as const).map(
        (key) => `${key} ${sumOf(all, key)}`,
      );
      print(driver, 'multisampled', `${all.length} scenes. Wrong pixels: ${figures.join(', ')}.`);
      expect(sumOf(all, 'atRisk')).toBeGreaterThan(100_000);
      expect(all.filter(({ missed }) => missed > 0)).toEqual([]);
    });

    test('a rounding bound of zero misses some', async () => {
      const { renderer } = await mutantOf(withoutTerm('rounding'));
      const scenes = seededScenes(driver, 'faceOn', 40);
      const counts = await driver.multisample(scenes);
      expect(
        sumOf(
          scenes.map((scene, at) => wrongPixels(renderer.analyse(scene), counts[at])),
          'missed',
        ),
      ).toBeGreaterThan(0);
    });

    test.each<[string, DepthPlace]>([
      ['standard', driver.depthPlace],
      ['logarithmic', AT_CENTRE],
    ])(
      'under %s depth, a ball shows through another exactly as if depth were taken at %j times the offset of each sample',
      async (strategy, depthPlace) => {
        const scene = nestedBalls(driver, strategy);
        const [[counts], [single]] = [await driver.multisample([scene]), await driver.draw([scene])];
        const { planeGrid } = driver;
        const expected = expectedSamples(scene, { depthPlace, planeGrid, coverageGrid: planeGrid || 1 / 256 });
        print(driver, `nested balls, ${strategy}`, `the inner one shows in ${pixelsOfInner(counts)} pixels.`);
        expect([product.analyse(scene).report.pixels.atRisk, single.objectIds.includes(2)]).toEqual([0, false]);
        expect(counts.filter((samples, at) => samples !== expected[at])).toHaveLength(0);
        expect(pixelsOfInner(counts) > 0).toBe(depthPlace !== AT_SAMPLE);
      },
    );
  });
}
