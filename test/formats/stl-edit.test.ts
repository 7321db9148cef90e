import { Triangle } from 'three';
import { STLLoader } from 'three/addons/loaders/STLLoader.js';
import { expect, test } from 'vitest';
import { mendFiles } from '../fix/support.js';
import { upright } from '../support/models.js';
import { binaryStl, textStl } from './fixtures/samples.js';

const CORNERS = [...upright(0, 0, 0, 4, 3), ...upright(3, 1, 0, 2, 1)];

function areaOf(bytes) {
  const { position } = new STLLoader().parse(bytes.slice().buffer).attributes;
  return Array.from({ length: position.count / 3 }, (_, at) =>
    new Triangle().setFromAttributeAndIndices(position, 3 * at, 3 * at + 1, 3 * at + 2).getArea(),
  ).reduce((sum, area) => sum + area);
}

test.each([
  ['text', textStl('plate', CORNERS), 'solid plate\n'],
  ['binary', binaryStl('made by hand', CORNERS), 'made by hand'],
])('a %s file keeps its kind and its header, and covers its area once', async (_, file, start) => {
  const { before, after, spots } = await mendFiles({ 'plate.stl': file }, { all: true });
  expect(Buffer.from(after).toString('latin1').startsWith(start)).toBe(true);
  expect([areaOf(before), areaOf(after), spots]).toEqual([14, expect.closeTo(13, 5), []]);
});
