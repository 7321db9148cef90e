// A real engine in Chromium, beside its preset.

import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { afterAll, beforeAll } from 'vitest';
import { rebuildScene } from '../../../src/formats/scene-file/build-scene.js';
import { PIXEL, render } from '../../../src/index.js';
import { planFrame } from '../../../src/render/raster/plan.js';
import { SWIFTSHADER } from '../../drivers/three/chromium.js';
import { launchChromium } from '../../support/chromium.js';
import { loadModel, modelOf } from '../../support/models.js';
import type { PageApi, Request } from './page.js';

const SIZE: [number, number] = [160, 120];
const SCRIPTS = { cesium: 'cesium/Build/Cesium/Cesium.js', playcanvas: 'playcanvas/build/playcanvas.js' };

const pathOf = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

/** A part of one pure colour: channel 1 is red, 2 green and 3 blue. */
export const painted = (channel: number, positions: number[], node = {}) => ({
  positions,
  node,
  color: [1, 2, 3].map((each) => Number(each === channel)).concat(1),
  material: { extensions: { KHR_materials_unlit: {} } },
});

type View = Pick<Request, 'position' | 'target'> & Partial<Pick<Request, 'multisample' | 'logarithmic'>>;

/** Opens an engine for a test file. Gives a function that draws some parts in it, and with its preset. */
export function besidePreset(engine: keyof PageApi) {
  let browser: Awaited<ReturnType<typeof launchChromium>>;
  let page: Awaited<ReturnType<typeof browser.newPage>>;
  beforeAll(async () => {
    const { outputFiles } = await build({ entryPoints: [pathOf('page.ts')], bundle: true, write: false });
    browser = await launchChromium(SWIFTSHADER.flags);
    page = await browser.newPage({ offline: true });
    await page.addScriptTag({ content: 'CESIUM_BASE_URL = "file:///"' });
    await page.addScriptTag({ path: pathOf(`../node_modules/${SCRIPTS[engine]}`) });
    await page.addScriptTag({ content: outputFiles[0].text });
  });
  afterAll(() => browser?.close());

  return async (parts: ReturnType<typeof painted>[], view: View, changes = {}) => {
    const { position, target, multisample = false, logarithmic = true } = view;
    const gltf = modelOf(parts);
    Object.assign(gltf.json, { scene: 0, extensionsUsed: ['KHR_materials_unlit'] });
    const model = `data:model/gltf-binary;base64,${Buffer.from(gltf.glb()).toString('base64')}`;
    const request: Request = { model, size: SIZE, position, target, multisample, logarithmic };
    const real = await page.evaluate(([name, each]) => (globalThis.engines as PageApi)[name](each), [
      engine,
      request,
    ] as const);

    const loaded = await loadModel(gltf, { engine, size: SIZE, camera: { position, target }, ...changes });
    const scene = rebuildScene(loaded, { ...loaded.file, depth: { ...loaded.file.depth, ...SWIFTSHADER.depth } });
    const { report, truthIds, flags } = render(scene);
    const intended = Array.from(truthIds, (id) => (id === 0 ? 0 : 1 + parts[id - 1].color.indexOf(1)));
    const isInside = (pixel: number) =>
      [1, -1, SIZE[0], -SIZE[0]].every((step) => intended[pixel + step] === intended[pixel]);
    const wrong = [...intended.keys()].filter((pixel) => isInside(pixel) && real.channels[pixel] !== intended[pixel]);
    const { passes, far } = planFrame(scene);
    return {
      real,
      scene,
      planes: [...passes.map(({ near }) => near).reverse(), far],
      pixels: report.pixels,
      /** The engine's wrong pixels, outlines aside, and those of them that are not at risk. */
      wrong: wrong.length,
      missed: wrong.filter((pixel) => !(flags[pixel] & PIXEL.atRisk)).length,
    };
  };
}
