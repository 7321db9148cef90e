import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Browser, BrowserContextOptions, Page } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { COUNT_NAMES } from '../../src/render/report/report.js';
import { launchChromium } from '../support/chromium.js';
import { folderWith, zfight } from '../support/cli.js';

let browser: Browser;
beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser?.close());

/**
 * Writes files, makes the page for the first of them, and opens it from a file URL.
 * The test fails if the page logs an error or asks for anything but itself.
 */
export async function openMarked(files, flags: string[] = [], options: BrowserContextOptions = {}) {
  const folder = folderWith(files);
  const run = (...args: string[]) => {
    const { status, stdout, stderr } = zfight(args, { cwd: folder });
    expect(status, stderr).toBe(0);
    return stdout;
  };
  run('view', Object.keys(files)[0], '-o', 'page.html', ...flags);

  const url = pathToFileURL(join(folder, 'page.html')).href;
  const context = await browser.newContext({
    viewport: { width: 1440, height: 900 },
    permissions: ['clipboard-read', 'clipboard-write'],
    ...options,
  });
  const faults: string[] = [];
  context.on('console', (message) => ['error', 'warning'].includes(message.type()) && faults.push(message.text()));
  context.on('weberror', (error) => faults.push(String(error.error())));
  context.on('request', (request) => {
    if (request.url() !== url && !/^(blob|data):/.test(request.url())) faults.push(`request for ${request.url()}`);
  });
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  const page = await context.newPage();
  await page.goto(url);
  await settled(page);
  return { page, folder, run, json: (...args: string[]) => JSON.parse(run(...args, '--json')) };
}

/** The same, turned to the `color` view, whose pixels on screen are those of `zfight render`. */
export async function openPage(...given: Parameters<typeof openMarked>) {
  const opened = await openMarked(...given);
  await click(opened.page, 'color');
  await settled(opened.page);
  return opened;
}

/** Waits until the picture is of full size, and shows the last edit. */
export async function settled(page: Page) {
  await page.waitForSelector('#stage[aria-busy=false]');
}

export async function countsOn(page: Page) {
  await settled(page);
  const read = async (name) => [name, Number((await page.textContent(`#count-${name}`)).replaceAll(',', ''))];
  return Object.fromEntries(await Promise.all(COUNT_NAMES.map(read)));
}

/** A canvas's RGBA bytes, in base64. It reads a copy, since reading the canvas itself draws a warning. */
export async function pixelsOn(page: Page, id = 'picture') {
  await settled(page);
  return page.evaluate((id) => {
    const canvas = document.getElementById(id) as HTMLCanvasElement;
    const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d');
    copy.drawImage(canvas, 0, 0);
    const { data } = copy.getImageData(0, 0, canvas.width, canvas.height);
    return btoa(Array.from(data, (byte) => String.fromCharCode(byte)).join(''));
  }, id);
}

export async function type(page: Page, label: string, text: string) {
  await page.getByLabel(label, { exact: true }).fill(text);
  await page.keyboard.press('Enter');
}

export function click(page: Page, name: string | RegExp) {
  return page.getByRole('button', { name, exact: true }).first().click();
}

/** The text of each cell of a table's body. */
export function rowsOf(page: Page, id: string) {
  return page.$$eval(`#${id} tbody tr`, (rows) => rows.map((row) => [...row.children].map((cell) => cell.textContent)));
}

/** Presses a button that saves a file, and puts the file in a folder. */
export async function save(page: Page, name: string, folder: string) {
  const [download] = await Promise.all([page.waitForEvent('download'), click(page, name)]);
  const path = join(folder, download.suggestedFilename());
  await download.saveAs(path);
  return { name: download.suggestedFilename(), bytes: readFileSync(path) };
}

export async function drop(page: Page, files: Record<string, unknown>) {
  const encode = (content) =>
    Buffer.from(typeof content === 'string' || content instanceof Uint8Array ? content : JSON.stringify(content));
  const encoded = Object.entries(files).map(([name, content]) => [name, encode(content).toString('base64')]);
  await page.evaluate((encoded) => {
    const dataTransfer = new DataTransfer();
    for (const [name, base64] of encoded) {
      dataTransfer.items.add(new File([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))], name));
    }
    document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
  }, encoded);
  await page.waitForSelector('#notice:not([data-kind=progress])');
  await settled(page);
}
