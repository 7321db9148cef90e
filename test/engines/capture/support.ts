import { mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { build } from 'esbuild';
import type { Browser } from 'playwright-core';
import { PNG } from 'pngjs';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { sceneOfCapture } from '../../../src/capture/record.js';
import { PIXEL, render } from '../../../src/index.js';
import { capturePage, recorderScript } from '../../../src/node/capture/page.js';
import { type ServedFolder, serve } from '../../../src/node/capture/serve.js';
import { sharedRenderer } from '../../../src/node/renderers.js';
import { chromiumPath, launchChromium } from '../../support/chromium.js';

export const SIZE = { width: 240, height: 160 };
export const FLAGS = [
  '--use-angle=swiftshader',
  '--enable-unsafe-swiftshader',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

/** A folder whose index.html runs one of pages/. Those draw once, set `ready`, and draw again for `nudge(step)`. */
export async function siteOf(name: string, head = '') {
  const folder = mkdtempSync(join(tmpdir(), 'zfight-'));
  symlinkSync(resolve('test/engines/node_modules'), join(folder, 'node_modules'));
  await build({
    entryPoints: [`test/engines/capture/pages/${name}.js`],
    outfile: join(folder, 'page.js'),
    bundle: true,
    format: 'esm',
    external: ['/node_modules/*', 'node:*'],
    logLevel: 'error',
  });
  const canvas = `<canvas width=${SIZE.width} height=${SIZE.height} style="display:block"></canvas>`;
  writeFileSync(
    join(folder, 'index.html'),
    `<!doctype html>${head}<body style="margin:0">${canvas}<script type=module src=page.js></script>`,
  );
  return folder;
}

/** Returns a function that opens the page with some options in its query string. */
export function usePage(name: string, head = '') {
  let browser: Browser;
  let folder: string;
  let site: ServedFolder;
  beforeAll(async () => {
    folder = await siteOf(name, head);
    site = await serve(folder);
    browser = await launchChromium(FLAGS);
  });
  afterAll(async () => {
    await browser?.close();
    site?.close();
    rmSync(folder, { recursive: true });
  });
  return async (options: string, isRecorded = true) => {
    const page = await browser.newPage({ viewport: SIZE });
    onTestFinished(() => page.close());
    page.setDefaultTimeout(150_000);
    if (isRecorded) await page.addInitScript(recorderScript());
    const failed = new Promise((_, reject) => page.on('pageerror', reject));
    await page.goto(`${site.origin}/?${options.replaceAll(' ', '&')}`);
    await Promise.race([page.waitForFunction('window.ready'), failed]);
    return page;
  };
}

export async function judged(page) {
  const captures = await capturePage(page, sharedRenderer({ threads: 1 }));
  return captures.map((capture) => {
    const scene = sceneOfCapture(capture);
    return { capture, scene, ...render(scene, { threads: 1 }) };
  });
}

export const total = (views, count: string) => views.reduce((sum, { report }) => sum + report.pixels[count], 0);

export async function screenshot(page, step?: number): Promise<Uint8Array> {
  if (step !== undefined) await page.evaluate(`nudge(${step})`);
  return PNG.sync.read(await page.screenshot()).data;
}

const differs = (a, at, b, to, by) => [0, 1, 2].some((part) => Math.abs(a[4 * at + part] - b[4 * to + part]) > by);

/**
 * The fighting page must have visible fights wherever its screenshots flicker, and its clean twin none.
 * A pixel on an outline of the twin may change as the camera moves, which is no flicker.
 */
export async function expectFightAndCleanTwin(open, options = '') {
  const twin = await open(options);
  const clean = await judged(twin);
  const still = await screenshot(twin);
  await twin.close();
  expect(total(clean, 'covered')).toBeGreaterThan(2000);
  expect(total(clean, 'visible'), JSON.stringify(clean.map(({ report }) => report.pairs))).toBe(0);

  const page = await open(`fight ${options}`);
  const first = await screenshot(page);
  const views = await judged(page);
  expect(Buffer.compare(await screenshot(page, 0), first), 'the picture after a capture').toBe(0);
  const flickering = new Set<number>();
  for (const step of [1, 11, 47]) {
    const next = await screenshot(page, step);
    for (let pixel = 0; pixel < SIZE.width * SIZE.height; pixel++) {
      const around = [-1, 1, -SIZE.width, SIZE.width].map((by) => pixel + by);
      const isOutline = () => around.some((other) => differs(still, pixel, still, other, 12));
      if (differs(first, pixel, next, pixel, 40) && !isOutline()) flickering.add(pixel);
    }
  }
  expect(flickering.size, 'pixels that really flicker').toBeGreaterThan(20);
  // The edge of a fight moves with the camera too, and multisampling spreads it, so it may be a pixel out.
  const reach = [-1, 0, 1];
  const isFlagged = (pixel) =>
    views.some(({ flags }) => reach.some((x) => reach.some((y) => flags[pixel + y * SIZE.width + x] & PIXEL.visible)));
  expect([...flickering].filter((pixel) => !isFlagged(pixel)).join(' '), 'flicker that is not flagged').toBe('');
  return { clean, views, fight: views.find(({ report }) => report.pixels.visible > 0) };
}

/** A program that starts Chromium with no window, and with no host but loopback. It leaves its id in `pidFile`. */
export const browserScript = (pidFile: string) =>
  `#!/bin/sh\necho $$ > '${pidFile}'\nexec '${chromiumPath()}' --headless --no-sandbox ${FLAGS.map((flag) => `'${flag}'`).join(' ')} "$@"\n`;
