// Measures how fast the page redraws at full size. Usage: npx tsx test/browser/frame-rate.ts [SCENE...]
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { globSync } from 'tinyglobby';
import { launchChromium } from '../support/chromium.js';

// As text, since tsx would add calls to its own helpers to a function.
const MEASURE = `(async () => {
  const [warmUp, frames] = [30, 90];
  const canvas = document.getElementById('picture');
  const context = canvas.getContext('2d');
  const put = context.putImageData;
  let onPut;
  context.putImageData = (image, ...at) => {
    if (image.width !== 960 || image.height !== 540) throw new Error('a frame was not of full size');
    put.call(context, image, ...at);
    onPut();
  };
  // Single presses, which are never drawn smaller: six to the right, then twelve each way.
  let presses = 6;
  const press = () =>
    canvas.dispatchEvent(new KeyboardEvent('keydown', { key: presses++ % 24 < 12 ? 'ArrowRight' : 'ArrowLeft' }));
  const drawn = () => new Promise((resolve) => (onPut = resolve));
  const painted = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));

  const delays = [];
  for (let frame = 0; frame < warmUp + frames; frame++) {
    const start = performance.now();
    press();
    await drawn();
    await painted();
    if (frame >= warmUp) delays.push(performance.now() - start);
  }

  // As in a drag, input comes with every refresh of the screen. Only frames that reach the screen count.
  let fresh = false;
  onPut = () => (fresh = true);
  const drag = async (count) => {
    for (let shown = 0; shown < count; fresh = false) {
      press();
      await new Promise(requestAnimationFrame);
      if (fresh) shown++;
    }
  };
  await drag(2 * warmUp);
  const [start, used] = [performance.now(), await processorMs()];
  await drag(frames);
  const rate = (1000 * frames) / (performance.now() - start);
  return { delay: delays.sort((a, b) => a - b)[frames / 2], rate, cost: ((await processorMs()) - used) / frames };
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
    const { delay, rate, cost } = await page.evaluate<Record<'delay' | 'rate' | 'cost', number>>(MEASURE);
    console.log(
      `${scene}: ${rate.toFixed(1)} frames a second, ${delay.toFixed(0)} ms from input to paint, ${cost.toFixed(0)} ms of processor time a frame`,
    );
    await page.close();
  }
} finally {
  await browser.close();
  rmSync(folder, { recursive: true });
}
