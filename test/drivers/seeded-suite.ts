// What must hold of the seeded scenes, against every driver.

import { beforeAll, describe, expect, test } from 'vitest';
import { boundUse } from './bound.js';
import { type CodeComparison, compareCodes } from './codes.js';
import { total, wrongOnDriver } from './compare.js';
import { BROKEN_FILL_RULE, mutantOf, withoutTerm } from './mutants.js';
import { seededScenes } from './profiles.js';
import { FAMILY_NAMES, type FamilyName } from './seeded.js';
import {
  type Drawn,
  type Driver,
  drawAll,
  expectSameCoverage,
  expectWrongPixelsForetold,
  percent,
  print,
  summaryOf,
  sumOf,
  type Trial,
  trialOf,
} from './trial.js';

const SCENES_A_FAMILY = 40;

const codeSummary = (part: readonly CodeComparison[]): string =>
  `${part.length} scenes. We count ${sumOf(part, 'productWrong')} wrong, and the driver draws ` +
  `${sumOf(part, 'driverWrong')}. ${sumOf(part, 'apart')} of ${sumOf(part, 'compared')} codes are over 1 from ` +
  `ours, and ${sumOf(part, 'unexplained')} of those from the plane that the driver uses.`;

export function describeSeededScenes(driver: Driver): void {
  describe('seeded scenes', () => {
    const drawn = {} as Record<FamilyName, Drawn[]>;
    const trials = {} as Record<FamilyName, Trial[]>;

    beforeAll(async () => {
      for (const family of FAMILY_NAMES) {
        drawn[family] = await drawAll(driver, seededScenes(driver, family, SCENES_A_FAMILY));
        trials[family] = drawn[family].map((each) => trialOf(each));
      }
      print(driver, 'version', drawn.faceOn[0].picture.driver);
      print(driver, 'seeded', summaryOf(Object.values(trials).flat()));
    });

    test('there are at least 200, with safe ones and ones that the driver draws wrong', () => {
      const all = Object.values(trials).flat();
      expect(all.length).toBeGreaterThanOrEqual(200);
      expect(all.filter(({ isSafe }) => isSafe).length).toBeGreaterThan(all.length / 10);
      expect(all.filter(({ atRisk }) => atRisk > 100).length).toBeGreaterThan(all.length / 4);
    });

    test.each(FAMILY_NAMES)('%s: coverage differs on at most 0.01% of pixels', (family) => {
      expectSameCoverage(trials[family]);
    });

    test.each(FAMILY_NAMES)('%s: every wrong pixel is foretold', (family) => {
      expectWrongPixelsForetold(trials[family]);
    });

    test('at 16 bits, `wrong` is within 2%, and each code within 1 of ours or of the plane that the driver uses', () => {
      const all = FAMILY_NAMES.filter((family) => family !== 'decals')
        .flatMap((family) => drawn[family].filter(({ scene }) => scene.depth.format === 'uint16'))
        .map((each) => compareCodes(each, driver.planeGrid))
        .filter(({ coplanar }) => !coplanar);
      // A plane through a snapped vertex behind the eye can be far from the one that clipping first gives.
      const apart = all.filter(({ reachesBehind }) => reachesBehind && driver.planeGrid > 0);
      const alike = all.filter((each) => !apart.includes(each));
      print(driver, '16 bits', codeSummary(alike));
      if (apart.length > 0) print(driver, '16 bits, with vertices behind the eye', codeSummary(apart));

      const driverWrong = sumOf(alike, 'driverWrong');
      expect(driverWrong).toBeGreaterThan(10_000);
      expect(Math.abs(sumOf(alike, 'productWrong') - driverWrong)).toBeLessThanOrEqual(0.02 * driverWrong);
      expect(sumOf(alike, 'apart')).toBeLessThanOrEqual(0.001 * sumOf(alike, 'compared'));
      expect(all.filter(({ unexplained }) => unexplained > 0)).toEqual([]);
    });

    test("99.9% of the driver's depths are within their bound, and all within twice it", () => {
      const { depths, outside, worst } = boundUse(Object.values(drawn).flat());
      const figures = `${percent(depths - outside, depths)} of ${depths} depths are within it`;
      print(driver, 'bound', `${figures}. The worst error is ${worst.toPrecision(3)} times it.`);
      expect(outside).toBeLessThan(0.001 * depths);
      expect(worst).toBeLessThan(2);
    });

    test.each(driver.neededTerms)('without `%s`, depths in %s are over twice their bound', async (field, family) => {
      const { worst } = boundUse(drawn[family], (await mutantOf(withoutTerm(field))).bound);
      print(driver, `bound without ${field}`, `the worst error is ${worst.toPrecision(3)} times it.`);
      expect(worst).toBeGreaterThan(2);
    });

    test('a fill rule that takes bottom edges for top ones fails the suite', async () => {
      const { renderer } = await mutantOf(BROKEN_FILL_RULE);
      const broken = drawn.sharedEdges.map((each) => trialOf(each, renderer));
      print(driver, 'broken fill rule', `coverage differs on ${total(broken).coverage} pixels of sharedEdges.`);
      expect(() => expectSameCoverage(broken)).toThrow('coverage differs');
    });

    test('a rounding bound of zero fails the suite', async () => {
      const { renderer } = await mutantOf(withoutTerm('rounding'));
      const broken = drawn.faceOn.map((each) => trialOf(each, renderer));
      const sum = total(broken);
      print(
        driver,
        'rounding bound of zero',
        `${sum.missed} of ${wrongOnDriver(sum)} wrong pixels of faceOn are missed.`,
      );
      expect(() => expectWrongPixelsForetold(broken)).toThrow('not foretold');
    });
  });
}
