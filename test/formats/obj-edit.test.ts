import { OBJLoader } from 'three/addons/loaders/OBJLoader.js';
import { expect, test } from 'vitest';
import { mendFiles } from '../fix/support.js';
import { editing, remove, sink, split } from './fixtures/editing.js';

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

async function editedLines(lines, edits, encode = (text) => text) {
  const model = await editing('model.obj', encode(lines.join('\n')));
  return Buffer.from(await model.write(edits))
    .toString()
    .split('\n');
}

const CORNERS = ['v 0 0 0', 'v 10 0 0', 'v 0 10 0'];
const SECOND = ['v 0 0 5', 'v 1 0 5', 'v 0 1 5'];

test('an object stands once, and every later statement names the vertices that it did', async () => {
  const later = ['f 4 5 \\', '# 4', '6 # 5', 'f -6 -2 -1', 'l 1 6', 'curv 4 5 4 -4'];
  expect(await editedLines(['o a', ...CORNERS, 'f -3 -2 -1', 'o b', ...SECOND, ...later], { a: split(0) })).toEqual([
    ...['o a', ...CORNERS, 'v 3 0 0', 'f 1 4 3', 'f 4 2 3', 'o b', ...SECOND],
    ...['f 5 6 \\', '# 4', '7 # 5', 'f -7 -2 -1', 'l 1 7', 'curv 4 5 5 -5'],
  ]);
});

test('a face may come before its vertices, after a byte-order mark', async () => {
  const lines = await editedLines(['\ufefff 1 2 3', ...CORNERS], { model: split(0) });
  expect(lines).toEqual(['\ufeffv 3 0 0', 'f 2 1 4', 'f 1 3 4', ...CORNERS]);
});

test('the rest of a polygon stays when one of its triangles goes', async () => {
  const lines = await editedLines([...CORNERS, 'v 10 10 0', 'f 1 2 4 3', 'f 1 2 3'], { model: remove(1) });
  expect(lines.slice(4)).toEqual([expect.stringMatching(/^f \d \d \d$/), 'f 1 2 3']);
});

test('a new vertex has every component, and colours are blended as light', async () => {
  const vertices = ['v 0 0 0 0 1.5 0.25 1', 'v 10 0 0 1 1.5 0.25 0', 'v 0 10 0 0 1.5 0.25 1'];
  const lines = await editedLines([...vertices, 'vt 0 0 2', 'vt 1 0 4', 'vt 0 1 0', 'f 1/1 2/2 3/3'], {
    model: split(0, 0.5),
  });
  const [red, ...rest] = lines[3].split(' ').slice(4).map(Number);
  expect([red, ...rest, lines[7]]).toEqual([
    expect.closeTo(1.055 * 0.5 ** (1 / 2.4) - 0.055, 6),
    1.5,
    0.25,
    0.5,
    'vt 0.5 0 3',
  ]);
});

/** Each vertex with its colour. As in Blender, a block ends at the next vertex and belongs to the last ones before it. */
function paintedVertices(lines) {
  const vertices = [];
  let block = [];
  for (const line of [...lines, 'v ']) {
    if (line.startsWith('#MRGB ')) block.push(...line.slice(6).match(/.{8}/g));
    if (!line.startsWith('v ')) continue;
    for (const [at, color] of block.entries()) vertices[vertices.length - block.length + at] += ` ${color}`;
    block = [];
    vertices.push(line);
  }
  return vertices.slice(0, -1).sort();
}

const [FIRST_PAINT, SECOND_PAINT] = ['ff000000ffff0000ff00ff00', 'ff111111ff222222ff333333'];
const BOTH = `#MRGB ${FIRST_PAINT}${SECOND_PAINT}`;

test.each([
  ['one block', [...CORNERS, ...SECOND, BOTH, 'f 1 2 3']],
  ['a block for each part', [...CORNERS, `#MRGB ${FIRST_PAINT}`, 'f 1 2 3', ...SECOND, `#MRGB ${SECOND_PAINT}`]],
  ['a block at the end', [...CORNERS, 'f 1 2 3', ...SECOND, BOTH]],
  ['a block for the first part only', [...CORNERS, `#MRGB ${FIRST_PAINT}`, ...SECOND, 'f 1 2 3']],
])("ZBrush's colours stay, and a new vertex gets one, with %s", async (_, lines) => {
  const after = paintedVertices(await editedLines(lines, { model: split(0, 0.5) }));
  expect(after).toEqual([...paintedVertices(lines), 'v 5 0 0 ffbc0000'].sort());
});

test('skirts stay out of the smoothing group, which goes on after them', async () => {
  const lines = await editedLines([...CORNERS, 's 3', 'f 1 2 3', 'f 3 2 1'], { model: sink(0) });
  expect(
    lines
      .slice(6)
      .map((line) => (line[0] === 'f' ? 'f' : line))
      .join(),
  ).toBe('s 3,f,s off,f,f,f,f,f,f,s 3,f');
});

test('a material whose mask cannot be read may show through', async () => {
  const text = ['mtllib a.mtl', ...CORNERS, 'g a', 'usemtl lace', 'f 1 2 3', 'g b', 'usemtl brick', 'f 1 2 3'].join(
    '\n',
  );
  const { parts } = await editing('model.obj', text, {
    'a.mtl': 'newmtl lace\nmap_d a.png\nnewmtl brick\nmap_Kd a.png',
  });
  expect(parts.map(({ material }) => Boolean(material.mayShowThrough))).toEqual([true, false]);
});
