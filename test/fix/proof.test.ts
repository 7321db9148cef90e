import { expect, test } from 'vitest';
import { Proof } from '../../src/fix/proof.js';
import { sharedRenderer } from '../../src/node/renderers.js';
import { BLUE, loadModel, posterOnWall, upright } from '../support/models.js';

const NOTHING = { gap: 0, wasLifted: () => false, wasCut: () => false, isSeam: () => false };

async function flawsOf(after) {
  return new Proof(sharedRenderer({}), await loadModel(posterOnWall().slice(0, 1)), []).flawsOf(
    await loadModel(after),
    NOTHING,
  );
}

test('the same wall in other triangles has no flaw', async () => {
  expect(await flawsOf([{ positions: [...upright(0, 0, 0, 1, 3), ...upright(1, 0, 0, 3, 3)] }])).toEqual([]);
});

test('a slit is found where it is', async () => {
  const flaws = await flawsOf([{ positions: [...upright(0, 0, 0, 1, 3), ...upright(1.02, 0, 0, 2.98, 3)] }]);
  expect(flaws.length).toBeGreaterThan(0);
  expect(flaws.filter(([x]) => Math.abs(x - 1.01) > 0.011)).toEqual([]);
});

test('another colour is a flaw', async () => {
  expect((await flawsOf([{ positions: upright(0, 0, 0, 4, 3), color: BLUE }])).length).toBeGreaterThan(0);
});
