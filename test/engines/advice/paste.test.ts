// Pastes each fix into its engine, and holds what the engine then draws against the scene that zfight proved.
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { build } from 'esbuild';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { sceneOfCapture } from '../../../src/capture/record.js';
import { rebuildScene } from '../../../src/formats/scene-file/build-scene.js';
import { transformed } from '../../../src/geometry/transform.js';
import type { Vec3 } from '../../../src/geometry/vector.js';
import { advise, loadScene, render, type Scene } from '../../../src/index.js';
import { capturePage, recorderScript } from '../../../src/node/capture/page.js';
import { sharedRenderer } from '../../../src/node/renderers.js';
import { gltfOf } from '../../advise/models.js';
import { launchChromium } from '../../support/chromium.js';
import { folderWith } from '../../support/cli.js';
import { CASES, remedyOf } from './cases.js';

const [WIDTH, HEIGHT] = [240, 160];
const CESIUM = join(import.meta.dirname, '../node_modules/cesium/Build/Cesium');
const files = new Map<string, string>();
const server = createServer(({ url = '' }, response) => {
  const type = url.endsWith('.js') ? 'text/javascript' : url.endsWith('.html') ? 'text/html' : 'application/json';
  try {
    const body = files.get(url) ?? readFileSync(join(CESIUM, url.replace('/cesium/', '')));
    response.setHeader('content-type', type).end(body);
  } catch {
    response.writeHead(404).end();
  }
});
let browser: Browser;

beforeAll(async () => {
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  browser = await launchChromium(['--use-angle=swiftshader', '--enable-unsafe-swiftshader']);
});
afterAll(async () => {
  await browser?.close();
  server.close();
});

/** Runs in the page. A picture is one digit for each pixel, with a bit for each channel. */
const DRAW = `async (options, code) => {
  const { scope, draw, settings, vertices } = await openScene(options);
  const picture = async () => {
    const copy = new OffscreenCanvas(...options.size).getContext('2d');
    copy.drawImage(await draw(), 0, 0);
    const { data } = copy.getImageData(0, 0, ...options.size);
    return Array.from({ length: data.length / 4 }, (_, at) => [0, 1, 2].reduce((sum, bit) => sum + ((data[4 * at + bit] > 127) << bit), 0)).join('');
  };
  const before = await picture();
  new Function(...Object.keys(scope), '"use strict";' + code)(...Object.values(scope));
  return { before, after: await picture(), settings: settings(), vertices: vertices?.() };
}`;

/** The pixels that differ from zfight's picture, away from its outlines. */
function strays(picture: string, scene: Scene): number {
  const digits = scene.objects.map(({ material: { color } }) =>
    String(Math.round(color[0]) + 2 * Math.round(color[1]) + 4 * Math.round(color[2])),
  );
  const own = Array.from(render(scene).objectIds, (id) => digits[id - 1] ?? '0');
  const steps = [-WIDTH, 0, WIDTH].flatMap((row) => [row - 1, row, row + 1]);
  return own.filter((digit, at) => steps.every((step) => own[at + step] === digit) && picture[at] !== digit).length;
}

/** For each of zfight's objects, how far its vertices are from those of the engine's mesh that is most like it. */
function misplacements(meshes: number[][][], { objects }: Scene): number[] {
  return objects.map(({ mesh: { positions }, matrix }) => {
    const points = Array.from({ length: positions.length / 3 }, (_, at) =>
      transformed(matrix, [...positions.slice(3 * at, 3 * at + 3)] as Vec3),
    );
    const miss = (mesh: number[][]) =>
      Math.max(
        ...points.map((point) =>
          Math.min(...mesh.map((other) => Math.hypot(...point.map((value, axis) => value - other[axis])))),
        ),
      );
    return Math.min(...meshes.map(miss));
  });
}

/** From the model's axes to those of a capture. Babylon.js mirrors x, and a capture of it then mirrors z. */
const turnFor = (engine: string) => (point: number[]) =>
  point.map((value, at) => (engine === 'babylon' && at % 3 !== 1 ? -value : value));

const addressOf = (engine: string) => `http://127.0.0.1:${(server.address() as AddressInfo).port}/${engine}.html`;

/** What `zfight capture` makes of the engine's picture of a model. */
async function captured(engine: string, options: object): Promise<Scene> {
  const page = await browser.newPage();
  await page.addInitScript(recorderScript());
  await page.goto(addressOf(engine), { timeout: 0 });
  await page.evaluate(`(async () => {
    const { draw } = await openScene(${JSON.stringify(options)});
    for (let frame = 0; frame < 3; frame++) {
      document.body.append(await draw());
      await new Promise(requestAnimationFrame);
    }
  })()`);
  const [capture] = await capturePage(page, sharedRenderer({ threads: 1 }));
  await page.close();
  return sceneOfCapture(capture);
}

describe.each(['three', 'babylon', 'playcanvas', 'cesium'])('%s', (engine) => {
  let page: Page;
  beforeAll(async () => {
    const entryPoints = [join(import.meta.dirname, `${engine}.js`)];
    const { outputFiles } = await build({
      entryPoints,
      bundle: true,
      write: false,
      external: ['node:*'],
      logLevel: 'error',
    });
    files.set(`/${engine}.js`, outputFiles[0].text);
    const library = engine === 'cesium' ? '<script src="/cesium/Cesium.js"></script>' : '';
    files.set(
      `/${engine}.html`,
      `<!doctype html><meta charset="utf-8"><body>${library}<script src="/${engine}.js"></script>`,
    );
    page = await browser.newPage();
    await page.goto(addressOf(engine), { timeout: 0 });
  }, 600_000);
  afterAll(() => page?.close());

  const cases = Object.entries(CASES).filter(([, { remedies }]) => engine in remedies);
  it.each(cases)(
    'the lines end the fight, and change nothing else: %s',
    { timeout: 600_000 },
    async (_, { nodes, camera, depth, remedies, calmIn, isCaptured, byHand, offset, hasGroups }) => {
      const url = `/model-${files.size}.gltf`;
      files.set(url, JSON.stringify(gltfOf(nodes)));
      const file = {
        size: [WIDTH, HEIGHT],
        camera,
        depth: { engine, ...depth },
        objects: [{ model: 'model.gltf', ...(offset && { parts: { decal: { polygonOffset: offset } } }) }],
      };
      const model = await loadScene(
        join(folderWith({ 'model.gltf': files.get(url), 'scene.json': file }), 'scene.json'),
      );
      const isLogarithmic = model.strategy.name === 'logarithmic';
      const options = { url, size: model.size, view: model.camera, isLogarithmic, offset, hasGroups };
      const scene = isCaptured ? await captured(engine, options) : model;
      const { fixes } = advise(scene, { threads: 1 });
      expect(fixes.map(({ changes }) => changes.map(remedyOf).join('+'))).toEqual(
        expect.arrayContaining(remedies[engine]),
      );

      // Babylon.js has two kinds of camera, which are moved in different ways.
      const runs = fixes.flatMap((fix) => {
        const movesCamera = fix.changes.some(({ kind }) => kind === 'pivot' || kind === 'recentre');
        return (engine === 'babylon' && movesCamera ? [false, true] : [false]).map((isOnRig) => ({ ...fix, isOnRig }));
      });
      for (const { title, changes, code, caveat, scene: fixedFile, isOnRig } of runs) {
        if (changes.some(({ kind }) => byHand?.includes(kind))) {
          expect.soft(code, title).toEqual([]);
          expect.soft(caveat, title).toMatch(/^No line can .* \(#\w{6}\), .* m in size, with its centre at/);
          continue;
        }
        const engineOption = /add (\w+): true to its options/.exec(caveat ?? '')?.[1];
        const drawn: { before: string; after: string; settings: object; vertices?: number[][][] } = await page.evaluate(
          `(${DRAW})(${JSON.stringify({ ...options, engineOption, isOnRig })}, ${JSON.stringify(code.join('\n'))})`,
        );
        const fixed = rebuildScene(scene, fixedFile);
        if (!engineOption && !calmIn?.includes(engine))
          expect.soft(strays(drawn.before, fixed), `before: ${title}`).toBeGreaterThan(50);
        expect.soft(strays(drawn.after, fixed), title).toBe(0);
        // Where the engine was calm already, only its settings show that a line took effect.
        for (const change of changes) {
          const { kind, ...planes } = change;
          if (['near', 'far', 'planes'].includes(kind)) expect.soft(drawn.settings, title).toMatchObject(planes);
          if (kind === 'reversed') expect.soft(drawn.settings, title).toMatchObject({ isReversed: true });
        }
        if (!drawn.vertices) continue;
        expect.soft(drawn.vertices.length, title).toBe(fixed.objects.length);
        const meshes = isCaptured ? drawn.vertices.map((mesh) => mesh.map(turnFor(engine))) : drawn.vertices;
        // Float32 matrices place a vertex to within about a millionth of its distance from the origin.
        const reach = Math.max(...drawn.vertices.flat(2).map(Math.abs));
        expect.soft(Math.max(...misplacements(meshes, fixed)), title).toBeLessThan(2e-6 * reach);
      }
    },
  );
});
