import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { partsOfGlb } from '../fix/support.js';
import { box, inverted, modelOf, posterOnWall, RED, upright } from '../support/models.js';
import { SIGN, TILES_MTL, TILES_OBJ } from '../viewer/scenes.js';
import { click, countsOn, drop, openMarked, rowsOf, save, settled } from './page.js';

const SMALL = ['--size', '320x200'];
const LONG_NAME = 'Building_A_Floor_02_Interior_Decoration_Poster_Framed_Large_0017';
const HOUSE = modelOf([
  { name: 'outside', positions: box([-0.2, -0.2, -0.2], [4.2, 3.2, 4.2]) },
  { name: 'room', positions: inverted(box([0, 0, 0], [4, 3, 4])) },
  { name: LONG_NAME, positions: upright(1.5, 1, 0, 1, 0.7), color: RED },
]).glb();

const scanned = (page) => page.waitForSelector('#spots-panel[aria-busy=false]');
const ringNumbers = (page) => page.locator('#overlay .ring').allTextContents();

test('a scene opens with its pair ringed, and explains its words where they stand', async () => {
  const { page } = await openMarked({ 'sign.json': SIGN });
  expect(await page.getByRole('button', { name: 'marked' }).getAttribute('aria-pressed')).toBe('true');
  expect(await ringNumbers(page)).toEqual(['1']);
  expect(await page.isVisible('#spots-panel')).toBe(false);
  await click(page, 'sign and wall');
  await expect.poll(() => page.innerText('#pixel-words')).toMatch(/rival: \w.*tie: \w.*code: \w.*steps: \w/);
  await page.waitForSelector('#advice-panel[aria-busy=false]');
  for (const text of await page.locator('.fix').allTextContents()) expect(text).toContain('Proved for this view alone');
  expect(await page.locator('.fix').count()).toBeGreaterThan(0);
});

test('a spot indoors is listed by its whole name, and choosing it flies there and shows its faces', async () => {
  const { page, json } = await openMarked({ 'house.glb': HOUSE }, SMALL);
  const [{ faces }] = json('scan', 'house.glb').spots;
  await scanned(page);
  expect((await countsOn(page)).atRisk).toBe(0);
  expect(await ringNumbers(page)).toEqual(['1']);
  const item = page.locator('#spots button');
  expect(await item.innerText()).toContain(`${LONG_NAME} and room`);
  expect(await item.evaluate((node) => node.scrollWidth <= node.clientWidth)).toBe(true);

  await item.click();
  await expect.poll(() => page.textContent('#command')).toContain('--target 2,1.');
  await expect.poll(async () => (await countsOn(page)).visible).toBeGreaterThan(1000);
  expect((await countsOn(page)).clipped).toBe(0);
  expect(await page.innerText('#spots .faces')).toContain(`room: faces ${faces[1].join(', ')}`);
  expect((await page.getAttribute('#overlay .over', 'd')).match(/M/g)).toHaveLength(2);
  await click(page, 'Reset view');
  expect(await countsOn(page)).toMatchObject({ atRisk: 0, clipped: 0 });
});

test("a pixel's history gives an OBJ's faces by their lines", async () => {
  const { page } = await openMarked({ 'tiles.obj': TILES_OBJ, 'tiles.mtl': TILES_MTL }, SMALL);
  await page.locator('.pair-name').click();
  const lineOf = (face: string) => String(TILES_OBJ.split('\n').indexOf(face) + 1);
  await expect
    .poll(async () => (await rowsOf(page, 'fragments')).map((row) => row.slice(0, 2)))
    .toEqual([
      ['left', lineOf('f 1 2 3 4')],
      ['right', lineOf('f 5 6 7 8')],
    ]);
});

test.each([
  ['house.glb', { 'house.glb': HOUSE }],
  ['tiles.obj', { 'tiles.obj': TILES_OBJ, 'tiles.mtl': TILES_MTL }],
])(
  'Mend downloads the bytes that zfight fix writes for a dropped %s, and the result has no spot',
  async (name, files) => {
    const { page, folder, run } = await openMarked({ 'sign.json': SIGN, ...files });
    await drop(page, files);
    await scanned(page);
    const saved = await save(page, 'Mend', folder);
    run('fix', name);
    expect(saved.name).toBe(name.replace('.', '-mended.'));
    expect(saved.bytes.equals(readFileSync(join(folder, 'out', name)))).toBe(true);
    expect(await page.innerText('#mend-verdict')).toContain('mended 1 spot, and no plain spot is left');
    expect(await page.isVisible('#mend-picture')).toBe(true);

    await click(page, 'Open the mended model');
    await expect.poll(() => page.textContent('#spots-status')).toBe('none is plain to see');
    await settled(page);
    expect(await page.textContent('#file-name')).toBe(saved.name);
    expect(await page.isVisible('#mend')).toBe(false);
  },
);

test('a glTF whose buffer changes comes as a zip, which opens beside the original', async () => {
  const { json: gltf, binary } = partsOfGlb(modelOf(posterOnWall()).glb());
  gltf.buffers[0].uri = 'wall.bin';
  const { page, folder, json } = await openMarked({ 'wall.gltf': JSON.stringify(gltf), 'wall.bin': binary }, SMALL);
  await scanned(page);
  const { name, bytes } = await save(page, 'Mend', folder);
  expect(name).toBe('wall-mended.zip');
  for (const [path, content] of Object.entries(unzipSync(bytes))) writeFileSync(join(folder, path), content);
  expect([json('scan', 'wall.gltf').spots.length, json('scan', 'wall-mended.gltf').spots.length]).toEqual([1, 0]);
});

test('the unit changes the sizes of the spots, as --unit does', async () => {
  const { page } = await openMarked({ 'wall.glb': modelOf(posterOnWall()).glb() }, SMALL);
  await expect.poll(() => page.innerText('#spots')).toContain('0.5 m²');
  await page.locator('#unit').selectOption('dm');
  await expect.poll(() => page.innerText('#spots')).toContain('50 cm²');
});
