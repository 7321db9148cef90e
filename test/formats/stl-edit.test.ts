import { Triangle, Vector3 } from 'three';
import { STLLoader } from 'three/addons/loaders/STLLoader.js';
import { expect, test } from 'vitest';
import { mendFiles } from '../fix/support.js';
import { upright } from '../support/models.js';
import { editing, sink } from './fixtures/editing.js';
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

/** A tetrahedron whose first face looks up, with more digits than are usually printed. */
const [A, B, C, D] = [
  [1 / 3, 1 / 7, 0],
  [Math.PI, 0, 0],
  [0, Math.E, 0],
  [1, 1, -Math.SQRT2],
];
const SOLID = [A, B, C, A, D, B, B, D, C, C, D, A].flat();

test('a text solid stays closed to the last digit, and each skirt has its own normal', async () => {
  const model = await editing('solid.stl', textStl('outer', SOLID));
  const bytes = await model.write({ outer: sink(0) });
  const points = Array.from(
    Buffer.from(bytes)
      .toString()
      .matchAll(/vertex\s+(.*)/g),
    ([, own]) => String(own.trim().split(/\s+/).map(Number)),
  );
  const edges = points.map((point, at) => [point, points[at % 3 === 2 ? at - 2 : at + 1]]);
  expect(edges).toHaveLength(3 * 10);
  for (const [from, to] of edges) expect(edges).toContainEqual([to, from]);

  const { position, normal } = new STLLoader().parse(bytes.slice().buffer).attributes;
  for (let at = 3; at < 21; at += 3) {
    const own = new Triangle().setFromAttributeAndIndices(position, at, at + 1, at + 2).getNormal(new Vector3());
    expect(own.dot(new Vector3().fromBufferAttribute(normal, at))).toBeCloseTo(1, 5);
  }
});

test('new binary facets have the spare bytes of the old, which also keep faces apart', async () => {
  const file = Buffer.from(binaryStl('', SOLID));
  for (const facet of [0, 1, 2, 3]) file.writeUInt16LE(7 + facet, 84 + 50 * facet + 48);
  const model = await editing('solid.stl', file);
  const after = Buffer.from(await model.write({ solid: sink(0) }));
  const spare = Array.from({ length: after.readUInt32LE(80) }, (_, facet) => after.readUInt16LE(84 + 50 * facet + 48));
  expect(spare).toEqual([...Array(7).fill(7), 8, 9, 10]);
  const { attributes, staysClosed } = await model.storedOf('solid');
  expect([new Set(attributes[0].values).size, staysClosed]).toEqual([4, true]);
});

test('a text file with a facet that cannot be found again is refused', async () => {
  const text = Buffer.from(textStl('solid', SOLID))
    .toString()
    .replace(/facet normal.*/, 'facet');
  await expect((await editing('solid.stl', text)).write({ solid: sink(1) })).rejects.toThrow('has facets without');
});
