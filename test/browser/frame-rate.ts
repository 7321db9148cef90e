// Measures how fast the page orbits, at full size and in a drag. Usage: npx tsx test/browser/frame-rate.ts [SCENE...]
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { globSync } from 'tinyglobby';
import { launchChromium } from '../support/chromium.js';

// As text, since tsx would add calls to its own helpers to a function.
const MEASURE = `(async () => {
  const [warmUp, frames] = [60, 90];
  const canvas = document.getElementById('picture');
  const context = canvas.getContext('2d');
  const put = context.putImageData;
  let width = 0;
  context.putImageData = (image, ...at) => {
    put.call(context, image, ...at);
    width = image.width;
  };
  // Six to the right, then twelve each way. A held key may be drawn smaller, as a drag is, and single presses never are.
  let presses = 6;
  const press = (repeat) =>
    canvas.dispatchEvent(new KeyboardEvent('keydown', { key: presses++ % 24 < 12 ? 'ArrowRight' : 'ArrowLeft', repeat }));

  // Input comes with every refresh of the screen. Only frames that reach the screen count.
  const orbit = async (count, held) => {
    const widths = [];
    const [used, start] = [await processorMs(), performance.now()];
    for (; widths.length < count; width = 0) {
      press(held);
      await new Promise(requestAnimationFrame);
      if (width > 0) widths.push(width);
    }
    const rate = (1000 * count) / (performance.now() - start);
    const cost = ((await processorMs()) - used) / count;
    const median = widths.sort((a, b) => a - b)[count >> 1];
    return rate.toFixed(0) + ' frames a second, ' + median + ' wide, ' + cost.toFixed(0) + ' ms of processor time each';
  };
  await orbit(warmUp, false);
  return (await orbit(frames, false)) + '; dragged, ' + (await orbit(frames, true));
})()`;

const scenes = process.argv.length > 2 ? process.argv.slice(2) : globSync('scenes/*.json').sort();
const folder = mkdtempSync(join(tmpdir(), 'zfight-'));
const browser = await launchChromium();
const system = await browser.newBrowserCDPSession();
/** Of all the browser's processes. Unlike the rate, it means much the same on a busy machine. */
async function processorMs(): Promise<number> {
  const { processInfo } = await system.send('SystemInfo.getProcessInfo');
  return 1000 * processInfo.reduce((sum, { cpuTime }) => sum + cpuTime, 0);
}
try {
  for (const scene of scenes) {
    const html = join(folder, 'page.html');
    execFileSync(process.execPath, ['dist/cli.cjs', 'view', scene, '--size', '960x540', '-o', html]);
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
    await page.exposeFunction('processorMs', processorMs);
    await page.goto(pathToFileURL(html).href);
    await page.waitForSelector('#stage[aria-busy=false]');
    console.log(`${scene}: ${await page.evaluate<string>(MEASURE)}`);
    await page.close();
  }
} finally {
  await browser.close();
  rmSync(folder, { recursive: true });
}
