import { build } from 'esbuild';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { mend } from '../fix/support.js';
import { launchChromium } from '../support/chromium.js';
import { box, RED, upright } from '../support/models.js';

// For each frame of a small camera move: the poster's pixels that something else won, and the pixels that are covered.
const PAGE = `
import * as THREE from 'three';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';

globalThis.drawModel = async (bytes) => {
  const { scene } = await new GLTFLoader().parseAsync(Uint8Array.from(bytes).buffer, '');
  scene.traverse(({ material }) => material?.emissive.copy(material.color));
  const renderer = new THREE.WebGLRenderer({ alpha: true });
  renderer.setSize(320, 240);
  const [gl, camera] = [renderer.getContext(), new THREE.PerspectiveCamera(50, 4 / 3, 0.1, 2000)];
  const draw = (withWall) => {
    scene.getObjectByName('wall').visible = withWall;
    renderer.render(scene, camera);
    const pixels = new Uint8Array(4 * 320 * 240);
    gl.readPixels(0, 0, 320, 240, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
    return new Uint32Array(pixels.buffer);
  };
  return Array.from({ length: 8 }, (_, frame) => {
    camera.position.set(3.7 + 0.013 * frame, 2.3, 4.1);
    camera.lookAt(2, 1.5, 0);
    const [whole, poster] = [draw(true), draw(false)];
    return { lost: poster.filter((color, at) => color && color !== whole[at]).length, covered: whole.filter(Boolean).length };
  });
};`;

let browser: Browser;
let page: Page;
beforeAll(async () => {
  const { outputFiles } = await build({ stdin: { contents: PAGE, resolveDir: '.' }, bundle: true, write: false });
  browser = await launchChromium(['--use-angle=swiftshader', '--enable-unsafe-swiftshader']);
  page = await browser.newPage();
  await page.addScriptTag({ content: outputFiles[0].text });
});
afterAll(() => browser.close());

test.each([
  ['cut', {}],
  ['lifted', { keepParts: true }],
])('in three.js a %s poster no longer flickers, and leaves no crack', async (kind, options) => {
  const wall = { name: 'wall', positions: box([0, 0, -0.2], [4, 3, 0]) };
  const result = await mend([wall, { name: 'poster', positions: upright(0.7, 0.9, 0, 2.1, 1.3), color: RED }], options);
  const draw = (bytes) => page.evaluate((list) => globalThis.drawModel(list), [...bytes]);
  const [before, after] = [await draw(result.before), await draw(result.after)];
  expect(result[kind]).toHaveLength(1);
  const losses = before.map(({ lost }) => lost);
  expect(Math.max(...losses) - Math.min(...losses)).toBeGreaterThan(100);
  expect(after).toEqual(before.map(({ covered }) => ({ lost: 0, covered })));
});
