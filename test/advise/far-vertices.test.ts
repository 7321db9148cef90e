import { join } from 'node:path';
import { expect, it } from 'vitest';
import { rebuildScene } from '../../src/formats/scene-file/build-scene.js';
import { advise, createScene, loadScene, render } from '../../src/index.js';
import { folderWith } from '../support/cli.js';
import { adviceFor, changeOf, remediesOf } from './support.js';

const SIZE: [number, number] = [160, 90];
const MAP = [500_000, 0, 4_000_000];
const quad = ([x, y, z]: number[], side: number) => [
  [x, y, z],
  [x + side, y, z],
  [x + side, y + side, z],
  [x, y + side, z],
];
const meshes = ([x, y, z]: number[], gap: number) =>
  Object.entries({ wall: quad([x, y, z], 4), sign: quad([x + 1, y + 1, z + gap], 1) });
const objOf = (origin: number[], gap: number) =>
  meshes(origin, gap)
    .map(([name, corners]) => `o ${name}\n${corners.map((at) => `v ${at.join(' ')}\n`).join('')}f -4 -3 -2 -1\n`)
    .join('');
const cameraAt = ([x, y, z]: number[]) => ({ position: [x + 5, y + 3, z + 6], target: [x + 2, y + 2, z] });

function load(origin: number[], gap: number, more = {}, entry = {}) {
  const scene = { size: SIZE, camera: cameraAt(origin), objects: [{ model: 'site.obj', ...entry }], ...more };
  return loadScene(join(folderWith({ 'site.obj': objOf(origin, gap), 'site.json': scene }), 'site.json'));
}

it.each([
  ['separate', MAP, 0.05],
  ['separate', [7750, 0, 7750], 0.001],
  ['precomposed', MAP, 0.05],
])(
  'a model in map coordinates is recentred, and then looks as it does at the origin (%s, %j)',
  async (transform, origin, gap) => {
    const scene = await load(origin, gap, { depth: { transform } });
    const { fixes } = advise(scene, { threads: 1 });
    expect(remediesOf(fixes)).toEqual(['recentre']);
    expect(fixes[0].title).toMatch(/^Recentre the vertices of wall and sign: in your exporter or loader/);
    expect(fixes[0].scene.objects).toMatchObject([{ model: 'site.obj', recentre: true }]);
    expect(render(rebuildScene(scene, fixes[0].scene)).objectIds).toEqual(render(await load([0, 0, 0], gap)).objectIds);
  },
);

it('a bare model in map coordinates is recentred in all its views', async () => {
  const scene = await loadScene(join(folderWith({ 'site.obj': objOf(MAP, 0.05) }), 'site.obj'), { size: SIZE });
  const { views, fixes } = advise(scene, { threads: 1 });
  expect([views.length, remediesOf(fixes)]).toEqual([14, ['recentre']]);
});

it('inline vertices are recentred, though float32 had shifted their outlines by many pixels', () => {
  const objects = meshes(MAP, 0.05).map(([name, corners]) => ({ name, positions: corners.slice(0, 3).flat() }));
  const { fixes } = adviceFor({ size: [320, 180], objects });
  expect(remediesOf(fixes)).toEqual(['recentre']);
  expect(render(createScene(fixes[0].scene)).report.pixels.atRisk).toBe(0);
});

it('coplanar faces in map coordinates are recentred first, so that a small offset parts them', async () => {
  const { fixes } = advise(await load(MAP, 0), { threads: 1 });
  const atOrigin = advise(await load([0, 0, 0], 0), { threads: 1 });
  expect(remediesOf(fixes)[0]).toBe('recentre+offset');
  expect(changeOf(fixes, 'offset')).toEqual(changeOf(atOrigin.fixes, 'offset'));
});

it('recentre moves nothing in a model that is turned, scaled and stood upright', async () => {
  const entry = { up: 'z', scale: 0.5, rotation: [70, 20, 0], parts: { sign: { move: [0, 0, 1] } } };
  const idsOf = async (more: object) => render(await load([1, 0, 1], 0.5, {}, { ...entry, ...more })).objectIds;
  const plain = await idsOf({});
  expect(new Set(plain).size).toBe(3);
  expect(await idsOf({ recentre: true })).toEqual(plain);
});
