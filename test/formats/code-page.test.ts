import { describe, expect, test } from 'vitest';
import { GltfBuilder, TRIANGLE } from './fixtures/gltf.js';
import { cornersOf, load } from './fixtures/models.js';

const FACE = 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n';
const FILES = {
  'a.obj': `o NAME\n${FACE}`,
  'a.stl':
    'solid NAME\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 1 0\nendloop\nendfacet\nendsolid',
  'a.gltf': new GltfBuilder().draw(TRIANGLE, {}, { name: 'NAME' }).text(),
};
const withName = (text, name) => Buffer.from(text.replace('NAME', name.toString('latin1')), 'latin1');
const WARNING = expect.stringContaining('are in an unknown code page');

describe.each(Object.entries(FILES))('%s', (file, text) => {
  test.each([
    ['shift_jis', '壁', '95c7'],
    ['shift_jis', 'ドア', '83688341'],
    ['gbk', '门', 'c3c5'],
    ['gbk', '墙壁', 'c7bdb1da'],
    ['euc-kr', '바닥', 'b9d9b4da'],
    ['windows-1251', 'Стена', 'd1f2e5ede0'],
    ['windows-1250', 'Podłoga', '506f64b36f6761'],
  ])('a name in %s, %s, gets a warning', async (codePage, name, hex) => {
    const bytes = Buffer.from(hex, 'hex');
    expect(new TextDecoder(codePage).decode(bytes)).toBe(name);
    expect((await load(file, withName(text, bytes))).warnings).toEqual([WARNING]);
  });

  test.each([
    ['latin1', 'Größe'],
    ['latin1', 'salle à manger 90°'],
    ['utf8', 'Стена'],
    ['utf8', 'lost \ufffd'],
  ])('a name in %s, %s, is read without one', async (encoding, name) => {
    const { parts, warnings } = await load(file, withName(text, Buffer.from(name, encoding as BufferEncoding)));
    expect([parts[0].name, warnings]).toEqual([name, []]);
  });
});

test('a comment in another code page gets no warning', async () => {
  expect((await load('a.obj', withName(`# NAME\n${FACE}`, Buffer.from('d1f2e5ede0', 'hex')))).warnings).toEqual([]);
});

test('a Shift JIS name whose last byte is a backslash does not swallow the next line', async () => {
  const { parts, warnings } = await load('a.obj', withName(FILES['a.obj'], Buffer.from('955c', 'hex')));
  expect([parts.map(cornersOf), warnings]).toEqual([[[0, 0, 0, 1, 0, 0, 0, 1, 0]], [WARNING]]);
});
