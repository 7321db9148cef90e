import { expect, test } from 'vitest';
import { flawsOf } from '../../src/fix/verify.js';
import { facesOf } from '../../src/scan/faces.js';
import { GltfBuilder } from '../formats/fixtures/gltf.js';
import { pngOf } from '../formats/fixtures/images.js';
import { BLUE, box, inverted, loadModel, modelOf, RED, upright } from '../support/models.js';

const ALLOWANCE = { moved: 0.002, limit: 0.005, seam: 1e-6 };
const around = (x, y, width, height) => [
  ...upright(0, 0, 0, 4, y),
  ...upright(0, y + height, 0, 4, 3 - y - height),
  ...upright(0, y, 0, x, height),
  ...upright(x + width, y, 0, 4 - x - width, height),
];
const [WALL, CUT] = [upright(0, 0, 0, 4, 3), around(1, 1, 1, 0.5)];
const piece = (z) => upright(1, 1, z, 1, 0.5);
const dent = (depth) => inverted(box([1, 1, -depth], [2, 1.5, 0]).slice(0, 5 * 18));
const wall = (positions, more = {}, shift = 0) => {
  const uvs = positions.flatMap((value, at) => (at % 3 === 2 ? [] : [value / 4 + shift]));
  return { name: 'wall', positions, uvs, ...more };
};
const POSTER = { name: 'poster', positions: piece(0), color: RED };

function textured([first, ...rest]) {
  const gltf = new GltfBuilder();
  const baseColorTexture = { index: gltf.texture(pngOf(1, 1, [255, 255, 255, 255])) };
  return modelOf([{ ...first, material: { pbrMetallicRoughness: { baseColorTexture } } }, ...rest], gltf);
}

async function flawsIn(after, before = wall(WALL)) {
  const scenes = [await loadModel(textured([before, POSTER])), await loadModel(textured(after))];
  const [was, is] = scenes.map(({ objects }) => facesOf(objects, {}));
  return flawsOf(was, is, ALLOWANCE);
}

test.each([
  ['other triangles', [wall([...CUT, ...piece(0)]), POSTER]],
  ['a cut under a cover', [wall(CUT), POSTER]],
  ['a dent with a skirt', [wall([...CUT, ...dent(0.0015)]), POSTER]],
])('the check passes %s', async (_, after) => {
  expect(await flawsIn(after)).toEqual([]);
});

test.each([
  ['a hole', [wall(around(3, 2, 0.03, 0.03)), POSTER]],
  ['a face that is gone', [wall(WALL.slice(9)), POSTER]],
  ['a cut that is a millimetre too wide', [wall(around(0.999, 1, 1.001, 0.5)), POSTER]],
  ['a slit under a raised cover', [wall(CUT), { ...POSTER, positions: piece(0.0015) }]],
  ['a move beyond what is claimed', [wall([...CUT, ...dent(0.004)]), POSTER]],
  ['another colour', [wall([...CUT, ...piece(0)], { color: BLUE }), POSTER]],
  ['a shifted texture', [wall([...CUT, ...piece(0)], {}, 0.02), POSTER]],
  ['a face that is turned over', [wall(inverted(WALL)), POSTER]],
])('the check finds %s', async (_, after) => {
  expect(await flawsIn(after)).not.toEqual([]);
});

test('the check finds a shifted texture on triangles that stay', async () => {
  expect(await flawsIn([wall(WALL, {}, 0.02), POSTER])).not.toEqual([]);
});

test('the check finds normals that are turned, and passes those that a coarse grid rounds', async () => {
  const lit = (normal) => wall(WALL, { normals: Array(6).fill(normal).flat() });
  expect(await flawsIn([lit([0.6, 0, 0.8]), POSTER], lit([0, 0, 1]))).not.toEqual([]);
  expect(await flawsIn([lit([0.028, 0, 0.9996]), POSTER], lit([0, 0, 1]))).toEqual([]);
});
