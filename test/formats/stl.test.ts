import { expect, test } from 'vitest';
import { atCorners, cornersOf, largestDifference, load } from './fixtures/models.js';
import { binaryStl, textStl } from './fixtures/samples.js';

const TWO = [0, 0, 0, 1.5, 0, 0, 0, 1, 0, 0, 0, -2, 1, 0, -2, 0, 1, -2];
const TEXT = textStl('bracket', TWO);

test.each([
  ['binary', binaryStl('made by CAD', TWO)],
  ['binary whose header begins "solid"', binaryStl('solid bracket', TWO)],
  ['the same with bytes to spare', Buffer.concat([binaryStl('solid facet normal', TWO), Buffer.from('\r\n')])],
  ['text', TEXT],
  ['text in capitals with old Mac line ends', TEXT.toUpperCase().replaceAll('\n', '\r')],
  ['text on one line', TEXT.replaceAll('\n', ' ')],
  ['text with a word a line', TEXT.replace(/(vertex|\d) /g, '$1\n')],
  ['text that ends "end solid"', TEXT.replace('endsolid', 'end solid')],
  ['text in UTF-16', Buffer.from(TEXT, 'utf16le')],
  ['text whose normals are not numbers', TEXT.replaceAll('0 0 1', '-1.#IND00 nan nan')],
])('%s gives the two triangles', async (_, content) => {
  const { parts, warnings } = await load('Bracket.STL', content);
  expect(parts.map(cornersOf)).toEqual([TWO]);
  expect(parts[0].cull).toBe('none');
  expect(warnings).toEqual([]);
});

test('each solid of a text file is a part, with every typed digit', async () => {
  const far = TWO.with(0, 6378137.001);
  const { parts } = await load('kit.stl', textStl('lid vertex', far) + textStl('', TWO) + textStl('lid vertex', TWO));
  expect(parts.map((part) => part.name)).toEqual(['lid vertex', 'kit', 'lid vertex#2']);
  expect(cornersOf(parts[0])).toEqual(far);
});

test.each([
  ['VisCAM', 'x', [0x8000 | (31 << 10), 0], [1, 1, 1, 1]],
  ['Magics', 'COLOR=\x00\x00\xff\xff', [31, 0x8000], [0, 0, 1, 1]],
])('facet colours are read as %s writes them', async (_, header, words, second) => {
  const colors = atCorners((await load('a.stl', binaryStl(header, TWO, words))).parts[0], 'colors', 4);
  expect(largestDifference([...colors.slice(0, 4), ...colors.slice(-4)], [1, 0, 0, 1, ...second])).toBeLessThan(1e-7);
});

test.each([
  ['binary', binaryStl('solid', TWO).subarray(0, 150), 'states 2 triangles but the file has room for 1'],
  ['text', TEXT.slice(0, TEXT.lastIndexOf('vertex') + 3), 'ends without "endsolid"'],
  ['non-finite', binaryStl('', TWO.with(10, Number.NaN)), 'Left out 1 triangle'],
])('a cut or damaged %s file gives its whole triangles and a warning', async (_, content, warning) => {
  const { parts, warnings } = await load('a.stl', content);
  expect(parts.map(cornersOf)).toEqual([TWO.slice(0, 9)]);
  expect(warnings).toEqual([expect.stringContaining(warning)]);
});

test('a count left at zero is taken from the length', async () => {
  expect((await load('a.stl', binaryStl('', TWO).fill(0, 80, 84))).parts.map(cornersOf)).toEqual([TWO]);
});

test.each([
  [binaryStl('', TWO).fill(255, 80, 84), 'states 4,294,967,295 triangles'],
  [binaryStl('', TWO).subarray(0, 100), 'byte 80: the header states 2 triangles'],
  ['hello', 'is too short for binary STL'],
  ['Some other text. '.repeat(20), 'is not STL'],
  [TEXT.replace('1.5', '1,5'), 'a.stl: line 5: "1,5" has a decimal comma'],
  [TEXT.replace('   vertex 0 1 0\n', ''), 'line 6: expected 3 vertices in a facet, found 2'],
  [TEXT.replace('vertex', 'vortex'), 'line 4: expected "facet", "vertex" or "endsolid", found "vortex"'],
])('broken file %# is refused with its cause', async (content, message) => {
  await expect(load('a.stl', content)).rejects.toThrow(message);
});
