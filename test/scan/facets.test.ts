// A flat patch of many triangles is searched by a few that stand in for them. Its spots must not tell.

import { describe, expect, test } from 'vitest';
import { GltfBuilder } from '../formats/fixtures/gltf.js';
import { pngOf } from '../formats/fixtures/images.js';
import { modelOf, RED, scanModel, upright } from '../support/models.js';

const range = (length) => Array.from({ length }, (_, at) => at);
const rim = (radius, turns) => [radius * Math.cos(2 * Math.PI * turns), radius * Math.sin(2 * Math.PI * turns), 0];
const SIDES = 200;
/** All its triangles start at one corner of its rim. */
const fan = (radius, phase) =>
  range(SIDES - 2).flatMap((at) => [0, at + 1, at + 2].flatMap((own) => rim(radius, (own + phase) / SIDES)));
/** Sixteen by sixteen cells of a quarter of a metre. */
const cells = (has = (_) => true) =>
  range(256)
    .filter(has)
    .flatMap((at) => upright((at % 16) / 4, (at >> 4) / 4, 0, 0.25, 0.25));
const isIn = (at, low, high) => [at % 16, at >> 4].every((own) => own >= low && own < high);
const uvsOf = (positions, uAt) =>
  range(positions.length / 3).flatMap((at) => [uAt(positions[3 * at]), positions[3 * at + 1] / 4]);

describe.each([
  ['upright', {}],
  ['turned', { rotation: [0.1, 0.5, 0.7, 0.5], translation: [7, -3, 2] }],
  ['turned and mirrored', { rotation: [0, 0.6, 0, 0.8], scale: [-1, 1, 1] }],
])('%s', (_, node) => {
  const spotsOf = async (under, over, gltf?) => {
    const parts = [
      { name: 'under', node, ...under },
      { name: 'over', node, ...over },
    ];
    return (await scanModel(modelOf(parts, gltf), { fromBelow: true })).spots;
  };

  test.each([
    ['plain', RED],
    ['alike', undefined],
  ])('a fan within a fan is one %s spot, with the area of its polygon', async (grade, color) => {
    const spots = await spotsOf({ positions: fan(2, 0) }, { positions: fan(1, 70.5), color });
    const area = expect.closeTo((SIDES / 2) * Math.sin((2 * Math.PI) / SIDES), 4);
    expect(spots).toMatchObject([{ objects: ['over', 'under'], grade, area }]);
    expect(spots[0].faces[0]).toEqual(range(SIDES - 2));
    // The chord to corner k passes 2 cos(πk/n) from the middle, which is within 1 m from k = n/3 to 2n/3.
    expect(spots[0].faces[1]).toEqual(range(SIDES - 2).filter((at) => at + 2 > SIDES / 3 && at + 1 < (2 * SIDES) / 3));
  });

  test('a poster on a grid names the triangles under it, and none that it only meets', async () => {
    const spots = await spotsOf({ positions: cells() }, { positions: upright(1, 1, 0, 1, 1), color: RED });
    const faces = [[0, 1], range(512).filter((face) => isIn(face >> 1, 4, 8))];
    expect(spots).toMatchObject([{ objects: ['over', 'under'], grade: 'plain', area: expect.closeTo(1, 4), faces }]);
  });

  test("a grid's hole is no part of the area", async () => {
    const spots = await spotsOf(
      { positions: cells((at) => !isIn(at, 6, 10)) },
      { positions: cells((at) => isIn(at, 4, 12)), color: RED },
    );
    expect(spots).toMatchObject([{ grade: 'plain', area: expect.closeTo(4 - 1, 4) }]);
    expect(spots[0].faces.map(({ length }) => length)).toEqual([96, 96]);
  });

  // The mask keeps u below a half. Both layouts agree at the grid's corners.
  test.each([
    ['evenly', (x) => x / 4, 2],
    ['unevenly', (x) => (x < 1 ? x / 2 : 0.5 + (x - 1) / 6), 1],
  ])('a mask whose coordinates run %s keeps the area that they say', async (_, uAt, width) => {
    const gltf = new GltfBuilder();
    const sampler = gltf.add('samplers', { magFilter: 9728 });
    const index = gltf.texture(pngOf(2, 1, [255, 0, 0, 255, 255, 0, 0, 0]), { sampler });
    const material = { alphaMode: 'MASK', pbrMetallicRoughness: { baseColorTexture: { index } } };
    const over = { positions: cells(), uvs: uvsOf(cells(), uAt), material };
    const spots = await spotsOf({ positions: upright(-1, -1, 0, 6, 6) }, over, gltf);
    expect(spots).toMatchObject([{ objects: ['over', 'under'], grade: 'plain' }]);
    expect(spots[0].area / (4 * width)).toBeCloseTo(1, 1);
  });
});
