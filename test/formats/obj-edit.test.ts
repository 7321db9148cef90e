import { OBJLoader } from 'three/addons/loaders/OBJLoader.js';
import { expect, test } from 'vitest';
import { mendFiles } from '../fix/support.js';

const MTL = 'newmtl brick\nKd 0.5 0.5 0.5\nnewmtl paper\nKd 0.9 0.1 0.1\n';
const WALL_FACE = 'f 1/1/1 2/2/1 3/3/1 4/4/1';
const LINES = [
  '# Façade',
  'mtllib shop.mtl',
  'o wall',
  ...['0 0', '4 0', '4 3', '0 3'].map((place) => `v ${place} 0`),
  ...['0 0', '1 0', '1 1', '0 1'].map((place) => `vt ${place}`),
  'vn 0 0 1',
  'usemtl brick',
  WALL_FACE,
  'o poster',
  ...['1 1', '2 1', '2 1.5', '1 1.5'].map((place) => `v ${place} 0.000`),
  'usemtl paper',
  's off',
  'f -4 -3 -2 -1',
  '# the end',
];

test.each([
  ['Unix', '\n'],
  ['Windows', '\r\n'],
])('every other line of a file from %s is kept, in order', async (_, end) => {
  const result = await mendFiles({ 'shop.obj': LINES.join(end) + end, 'shop.mtl': MTL });
  expect([result.cut.length, result.spots]).toEqual([1, []]);
  const lines = Buffer.from(result.after).toString().split(end);
  const kept = LINES.filter((line) => line !== WALL_FACE);
  expect(lines.reduce((found, line) => found + (line === kept[found]), 0)).toBe(kept.length);
  expect(lines.filter((line) => /[\r\n]/.test(line))).toEqual([]);
});

test("three.js reads the wall's new faces with their material, UVs and normals", async () => {
  const { after } = await mendFiles({ 'shop.obj': LINES.join('\n'), 'shop.mtl': MTL });
  const walls = new OBJLoader().parse(Buffer.from(after).toString()).children.filter(({ name }) => name === 'wall');
  expect(walls.reduce((sum, { geometry }) => sum + geometry.attributes.position.count, 0)).toBe(3 * 8);
  for (const { geometry, material } of walls) {
    const { position, uv, normal } = geometry.attributes;
    expect(material.name).toBe('brick');
    for (let at = 0; at < position.count; at++) {
      expect(uv.getX(at)).toBeCloseTo(position.getX(at) / 4, 5);
      expect(uv.getY(at)).toBeCloseTo(position.getY(at) / 3, 5);
      expect(normal.getZ(at)).toBe(1);
    }
  }
});
