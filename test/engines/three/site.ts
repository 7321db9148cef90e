// A user's site on loopback, with three.js and the built package installed. Any other request fails the test.

import { existsSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join, resolve } from 'node:path';
import { build } from 'esbuild';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { launchChromium } from '../../support/chromium.js';
import { folderWith } from '../../support/cli.js';

const FLAGS = [
  '--use-angle=swiftshader',
  '--enable-unsafe-swiftshader',
  '--enable-unsafe-webgpu',
  '--enable-features=Vulkan',
  '--use-vulkan=swiftshader',
  '--use-webgpu-adapter=swiftshader',
];
const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.wasm': 'application/wasm' };
const IMPORTS = {
  three: '/node_modules/three/build/three.module.js',
  'three/webgpu': '/node_modules/three/build/three.webgpu.js',
  'three/addons/': '/node_modules/three/examples/jsm/',
  'zfight/three': '/node_modules/zfight/dist/three.browser.js',
};

let browser: Browser;
beforeAll(async () => {
  browser = await launchChromium(FLAGS);
});
afterAll(() => browser?.close());

export async function openTab(url: string) {
  const context = await browser.newContext();
  const faults: string[] = [];
  await context.route('**/*', (route) => {
    const asked = route.request().url();
    if (asked.startsWith(url) || /^(blob|data):/.test(asked)) return route.continue();
    faults.push(`request for ${asked}`);
    return route.abort();
  });
  context.on('weberror', (error) => faults.push(String(error.error())));
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  const page = await context.newPage();
  await page.goto(url);
  return page;
}

/** Loads `script`, a module beside this file. `call` runs one of its exports. */
export async function openSite(script: string, { bundled = false, files = {} } = {}) {
  const head = bundled ? '' : `<script type="importmap">${JSON.stringify({ imports: IMPORTS })}</script>`;
  const sources = [script, 'stage.js'].map((name) => [name, readFileSync(new URL(name, import.meta.url))]);
  const folder = folderWith({ 'index.html': `<!doctype html>${head}`, ...Object.fromEntries(sources), ...files });
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(resolve('node_modules/three'), join(folder, 'node_modules/three'), 'junction');
  symlinkSync(resolve('.'), join(folder, 'node_modules/zfight'), 'junction');
  const entry = bundled ? 'bundle.js' : script;
  if (bundled)
    await build({ absWorkingDir: folder, entryPoints: [script], outfile: entry, bundle: true, format: 'esm' });

  const server = createServer(({ url }, response) => {
    const path = join(folder, url === '/' ? 'index.html' : url);
    if (!existsSync(path)) return response.writeHead(404).end();
    response.writeHead(200, { 'content-type': TYPES[extname(path)] ?? 'application/octet-stream' });
    response.end(readFileSync(path));
  });
  await new Promise<void>((listening) => server.listen(0, '127.0.0.1', listening));
  onTestFinished(() => void server.close());
  const page = await openTab(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
  // As text, since the test runner would rewrite an import.
  const call = (name: string, ...values: unknown[]) =>
    page.evaluate(`import('/${entry}').then((module) => module.${name}(...${JSON.stringify(values)}))`);
  return { page, folder, call };
}
