import { appendFileSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { PNG } from 'pngjs';
import { expect, test } from 'vitest';
import { encodePng } from '../../src/index.js';
import { Places } from '../../src/node/beside.js';
import { sealedSet } from '../../src/node/pictures.js';
import { writeOutputs } from '../../src/node/write.js';
import { PLAIN_ENV, posterGlb } from '../check/scenes.js';
import { zfight } from '../support/cli.js';
import { folderOfFiles, photo, put } from './support.js';

const drawn = (shade) => encodePng({ width: 1, height: 1, data: Uint8Array.of(shade, 0, 0, 255) });

function save(folder, shade, { owner = 'shop.zcap', replaces = false, others = undefined } = {}) {
  const set = { stem: join(folder, 'shop'), png: drawn(shade), others };
  const outputs = sealedSet({ path: join(folder, owner), replaces }, set, new Places([]));
  writeOutputs(outputs);
  return outputs.map(([path]) => basename(path)).join(' ');
}

test.each([photo(), drawn(9)])("a picture leaves somebody's file, and replaces its own", (theirs) => {
  const folder = folderOfFiles({ 'shop.png': theirs });
  expect([save(folder, 1), save(folder, 2, { replaces: true })]).toEqual(['shop-2.png', 'shop-2.png']);
  expect(readFileSync(join(folder, 'shop.png')).equals(theirs)).toBe(true);
  expect(PNG.sync.read(readFileSync(join(folder, 'shop-2.png'))).data[0]).toBe(2);
});

test('an unsealed picture is replaced only if it came from our encoder', () => {
  const names = [drawn(9), photo()].map((old) => save(folderOfFiles({ 'shop.png': old }), 1, { replaces: true }));
  expect(names).toEqual(['shop.png', 'shop-2.png']);
});

test('a set of which one file has been edited is kept', () => {
  const folder = folderOfFiles({});
  const saveWith = (text) => save(folder, 1, { others: { '.json': Buffer.from(text) } });
  expect([saveWith('a'), saveWith('b')]).toEqual(['shop.json shop.png', 'shop.json shop.png']);
  appendFileSync(join(folder, 'shop.json'), 'edited');
  expect(saveWith('c')).toBe('shop-2.json shop-2.png');
});

test('two models of one name each keep their picture', () => {
  const cwd = folderOfFiles({ 'a/m.glb': posterGlb(), 'b/m.glb': posterGlb({ width: 2 }) });
  const pictureOf = (own) =>
    JSON.parse(zfight(['fix', `${own}/m.glb`, '-o', `mended/${own}/m.glb`, '--json'], { cwd }).stdout).picture;
  expect(['a', 'b', 'a', 'b'].map(pictureOf)).toEqual(
    ['', '-2', '', '-2'].map((end) => `out/m-before-after${end}.png`),
  );
});

test("frames take another name where one is somebody's file", () => {
  const cwd = folderOfFiles({ 'm.glb': posterGlb(), 'out/m-frame-2.png': photo() });
  for (const size of ['32x32', '48x48'])
    expect(zfight(['render', 'm.glb', '--frames', '2', '--size', size], { cwd }).stdout).toContain('m-2-frame-1.png');
  expect(readdirSync(join(cwd, 'out'))).toEqual(['m-2-frame-1.png', 'm-2-frame-2.png', 'm-frame-2.png', 'm.png']);
});

test("check neither replaces nor removes somebody's picture", () => {
  const cwd = folderOfFiles({ 'm.glb': posterGlb() });
  const check = () => JSON.parse(zfight(['check', 'm.glb', '--json'], { cwd, env: PLAIN_ENV }).stdout).files[0];
  const { picture } = check().spots[0];
  put(cwd, { [picture]: photo() });
  expect(check().spots[0].picture).toBe(picture.replace('.png', '.copy-2.png'));
  put(cwd, { 'm.glb': posterGlb({ lift: 0.5 }) });
  expect(check().status).toBe('passed');
  expect(readdirSync(join(cwd, picture, '..'))).toEqual([basename(picture)]);
  expect(readFileSync(join(cwd, picture))).toEqual(photo());
});
