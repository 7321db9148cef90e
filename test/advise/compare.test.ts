import { expect, it } from 'vitest';
import { STRATEGIES } from '../../src/depth/strategies/index.js';
import { compare, createScene, render, withOverrides } from '../../src/index.js';
import { drawText } from '../../src/picture/font.js';
import { thumbnailOf } from '../../src/picture/sheet.js';
import { LEGEND } from '../../src/picture/views.js';
import * as cases from '../cases/scenes.js';

const scene = createScene(cases.nearTooSmall(), { size: [160, 90] });
const countOf = (data: Uint8Array, color: number[]) =>
  data.filter((_, at) => at % 4 === 0 && color.every((value, channel) => data[at + channel] === value)).length;

it('has every strategy in three formats, each with the counts that render gives', () => {
  const { cells, formats } = compare(scene);
  expect(formats).toEqual(['uint16', 'uint24', 'float32']);
  expect(cells).toHaveLength(3 * STRATEGIES.length);
  for (const { strategy, format, ...counts } of cells) {
    expect(counts).toMatchObject({ pixels: render(withOverrides(scene, { strategy, format })).report.pixels });
  }
});

it("adds the scene's own format, and keeps its strategy's options", () => {
  const { strategies, formats } = compare(
    withOverrides(scene, { format: 'uint12', strategy: { name: 'logarithmic', c: 0.01 } }),
  );
  expect(formats).toContain('uint12');
  expect(strategies).toContain('logarithmic:c=0.01');
});

it('says why a strategy cannot draw a scene, and goes on', () => {
  const { cells } = compare(createScene(cases.orthographicSlabs()), {
    strategies: ['logarithmic', 'standard'],
    formats: ['d24'],
  });
  expect(cells).toMatchObject([
    { refused: expect.stringContaining('perspective') },
    { format: 'uint24', pixels: { covered: 144000 } },
  ]);
});

it("the sheet holds each cell's fighting pixels, and the legend's swatch", () => {
  const { sheet, cells } = compare(scene, { strategies: ['standard', 'reversed'], formats: ['uint16', 'uint24'] });
  const ties = cells.reduce((sum, cell) => sum + ('causes' in cell ? cell.causes.tie : 0), 0);
  expect(ties).toBeGreaterThan(1000);
  expect(countOf(sheet.data, LEGEND.tie.color)).toBe(ties + 14 * 14);
});

it('a thumbnail averages blocks, but keeps a lone marked pixel', () => {
  const image = { width: 960, height: 2, data: new Uint8Array(960 * 2 * 4) };
  image.data[0] = 200;
  expect(thumbnailOf(image).data[0]).toBe(50);
  expect(thumbnailOf(image, (pixel) => pixel === 0).data[0]).toBe(200);
});

it('every character of a label has a shape of its own', () => {
  const characters = [...'abcdefghijklmnopqrstuvwxyz0123456789 ,.-+:=/_()?'];
  const shapes = characters.map((character) => {
    const image = { width: 6, height: 11, data: new Uint8Array(6 * 11 * 4) };
    drawText(image, character, [0, 0], 1, [255, 255, 255]);
    return image.data.join();
  });
  expect(new Set(shapes).size).toBe(characters.length);
});
