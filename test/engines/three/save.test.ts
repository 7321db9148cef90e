import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { createScene, loadScene, render } from '../../../src/index.js';
import { zfight } from '../../support/cli.js';
import { REAL_FILES } from '../../support/real-files.js';
import { openSite, openTab } from './site.js';

async function download({ page, folder, call }, ...request) {
  const [file, answer] = await Promise.all([page.waitForEvent('download', { timeout: 150_000 }), call(...request)]);
  const path = join(folder, file.suggestedFilename());
  await file.saveAs(path);
  return { path, answer };
}

test.each([
  ['an import map', 'webgpu', false],
  ['a bundler', 'webgl', true],
])('loaded by %s, it saves a %s scene that render, check, advise and view open whole', async (_, kind, bundled) => {
  const site = await openSite('save-page.js', { bundled });
  const { answer: isPictureUnchanged } = await download(site, 'saveLevel', kind, {});
  expect(isPictureUnchanged).toBe(true);
  const run = (command, ...flags) => zfight([command, 'level.json', ...flags], { cwd: site.folder });

  const rendered = run('render', '--json');
  const { pixels, pairs } = JSON.parse(rendered.stdout);
  expect(pairs).toMatchObject([{ cause: 'coplanar' }]);
  expect(rendered.stdout + rendered.stderr).toContain('AxesHelper');
  // The badge's disc and bar cover this share of its square.
  const file = JSON.parse(readFileSync(join(site.folder, 'level.json'), 'utf8'));
  const square = render(
    createScene({ ...file, objects: file.objects.map((entry) => ({ ...entry, alphaMode: 'opaque' })) }),
  );
  expect(pixels.visible / square.report.pixels.visible).toBeCloseTo((Math.PI * 18 ** 2 + 26 * 12) / 64 ** 2, 1);

  expect(run('check')).toMatchObject({ status: 1, stdout: expect.stringContaining('decal') });
  expect(JSON.parse(run('advise', '--json').stdout).fixes).not.toEqual([]);
  expect(run('view', '-o', 'view.html').status).toBe(0);
  const viewer = await openTab(pathToFileURL(join(site.folder, 'view.html')).href);
  await viewer.waitForSelector('#stage[aria-busy=false]');
  expect(await viewer.textContent('#count-visible')).toBe(pixels.visible.toLocaleString('en'));
});

test("the renderer's depth settings are saved", async () => {
  const site = await openSite('save-page.js');
  for (const [kind, settings, depth] of [
    ['webgl', { logarithmicDepthBuffer: true }, { strategy: { name: 'logarithmic' }, clipRange: '-1..1' }],
    ['webgpu', { logarithmicDepthBuffer: true }, { strategy: { name: 'logarithmic', c: 10, fromNear: true } }],
    ['webgpu', { reversedDepthBuffer: true }, { strategy: { name: 'reversed' }, format: 'float32' }],
    ['webgpu', {}, { strategy: { name: 'standard' }, format: 'uint24', clipRange: '0..1' }],
  ]) {
    const { path } = await download(site, 'saveLevel', kind, settings);
    expect(await loadScene(path)).toMatchObject({ depth, size: [128, 128], camera: { near: 0.1, far: 100 } });
  }
});

test.runIf(REAL_FILES)(
  "Littlest Tokyo, saved from three.js, has the counts and picture that zfight's own glTF reader gives",
  async () => {
    const model = join(REAL_FILES, 'models/LittlestTokyo.glb');
    const site = await openSite('save-page.js', { files: { 'model.glb': readFileSync(model) } });
    const [position, target] = [
      [500, 200, 700],
      [-80, 0, 0],
    ];
    const { path } = await download(site, 'saveModel', position, target);
    const saved = await loadScene(path);
    const camera = { position, target, fov: 40, near: 10, far: 5000 };
    const [ours, direct] = [saved, await loadScene(model, { engine: 'three', size: [256, 256], camera })].map((scene) =>
      render(scene),
    );
    const covered = [...ours.objectIds.keys()].filter((pixel) => ours.objectIds[pixel] || direct.objectIds[pixel]);
    const differs = (pixel) =>
      [0, 1, 2].some((at) => Math.abs(ours.image.data[4 * pixel + at] - direct.image.data[4 * pixel + at]) > 24);
    expect(saved.warnings).toEqual([]);
    expect(ours.report.triangles).toBe(direct.report.triangles);
    expect(ours.report.pixels).toEqual(direct.report.pixels);
    expect(covered.length).toBeGreaterThan(20_000);
    expect(covered.filter(differs).length / covered.length).toBeLessThan(0.02);
  },
);
