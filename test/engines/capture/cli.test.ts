import { execFile } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import * as library from '../../../src/index.js';
import { serve } from '../../../src/node/capture/serve.js';
import { CLI, folderWith } from '../../support/cli.js';
import { browserScript, siteOf } from './support.js';

let site: string;
beforeAll(async () => {
  site = await siteOf('raw');
  writeFileSync(join(site, 'browser'), browserScript(join(site, 'pid')));
  chmodSync(join(site, 'browser'), 0o755);
});
afterAll(() => rmSync(site, { recursive: true }));

/** Not synchronous, so that this process can serve a page meanwhile. */
function zfight(cwd: string, args: string[], input = '', env = process.env) {
  return new Promise<{ status: number; stdout: string; stderr: string }>((resolve) => {
    const child = execFile(process.execPath, [CLI, ...args], { cwd, env }, (error, stdout, stderr) =>
      resolve({ status: Number(error?.code ?? 0), stdout, stderr }),
    );
    child.stdin?.end(input);
  });
}

async function capture(cwd: string, page: string, flags: string[] = [], input = '') {
  const result = await zfight(cwd, ['capture', page, '--browser', join(site, 'browser'), ...flags], input);
  expect(() => process.kill(Number(readFileSync(join(site, 'pid'), 'utf8')), 0), 'the browser').toThrow(/ESRCH/);
  return result;
}

test('a capture exits 0, holds nothing of its URL, and opens in the other commands with the same counts', async () => {
  const cwd = folderWith();
  const server = await serve(site);
  const { status, stdout } = await capture(cwd, `${server.origin}/?fight&token=hush`, ['--json']).finally(server.close);
  const { capture: file, picture, ...report } = JSON.parse(stdout);
  expect([status, existsSync(join(cwd, picture))]).toEqual([0, true]);
  expect(report.pixels.visible).toBeGreaterThan(1000);
  expect(stdout + readFileSync(join(cwd, file), 'latin1')).not.toContain('hush');

  const run = (command: string, ...flags: string[]) => zfight(cwd, [command, file, ...flags]);
  expect(JSON.parse((await run('render', '--json')).stdout)).toEqual(report);
  expect((await run('probe', ...report.pairs[0].at.map(String))).stdout).toContain(report.pairs[0].back);
  expect(JSON.parse((await run('advise', '--json')).stdout).fixes).not.toEqual([]);
  expect((await run('check')).status).toBe(1);
  expect((await run('view', '-o', 'page.html')).status).toBe(0);
});

test("the library's capture returns what --json prints, and writes the same files", async () => {
  const cwd = folderWith();
  const [page, output] = [`${site}?fight`, join(cwd, 'shop.zcap')];
  const printed = JSON.parse((await capture(cwd, page, ['--json', '--size', '320x180', '-o', output])).stdout);
  const picture = readFileSync(printed.picture);
  for (const file of [output, printed.picture]) rmSync(file);

  const result = await library.capture(page, { browser: join(site, 'browser'), size: [320, 180], output });
  expect(result).toEqual(printed);
  expect(result.pixels.visible).toBeGreaterThan(0);
  expect(readFileSync(result.picture)).toEqual(picture);
  expect(library.render(await library.loadScene(output)).report.pixels).toEqual(result.pixels);
});

test('a local folder is served, and --wait-for chooses the frame', async () => {
  const late = '<script>setTimeout(() => import("./page.js").then(() => (window.late = true)), 1500)</script>';
  const cwd = folderWith({
    'index.html': `<canvas width=240 height=160></canvas>${late}`,
    'page.js': readFileSync(join(site, 'page.js')),
  });
  const { status, stdout } = await capture(cwd, '.', ['--wait-for', 'late', '-o', 'wall.zcap']);
  expect([status, stdout]).toEqual([
    0,
    expect.stringMatching(/2 draws, 240x160.*\nNo z-fighting[\s\S]*wrote wall.zcap and wall.png/),
  ]);
});

test('with --headed, Enter takes the frame', async () => {
  const flags = ['--headed', '--json'];
  const cwd = folderWith({
    'index.html': `<canvas></canvas><script type=module>${readFileSync(join(site, 'page.js'))}</script>`,
  });
  const { stdout, stderr } = await capture(cwd, 'index.html?fight', flags, '\n');
  expect(stderr).toContain('press Enter');
  expect(JSON.parse(stdout).pixels.visible).toBeGreaterThan(1000);
});

const canvas = (script: string) =>
  `<canvas></canvas><script>const canvas = document.querySelector('canvas'); ${script}</script>`;

test.each([
  ['WebGL 1', canvas('canvas.getContext("webgl").drawArrays(4, 0, 3)'), /WebGL 1.*"webgl2"/],
  ['WebGPU', canvas('canvas.getContext("webgpu")'), /WebGPU.*zfight\/three/],
  ['a canvas in a worker', canvas('canvas.transferControlToOffscreen()'), /worker.*main thread/],
  [
    'a page that never draws',
    canvas('canvas.getContext("webgl2"); boom()'),
    /never drew.*--wait-for.*boom is not defined/,
  ],
])('%s is refused with its cause and the way round, and nothing is written', async (_, html, message) => {
  const cwd = folderWith({ 'index.html': html });
  const { status, stderr } = await capture(cwd, 'index.html', ['--timeout', '6000']);
  expect([status, stderr, readdirSync(cwd)]).toEqual([2, expect.stringMatching(message), ['index.html']]);
});

test('a dead URL is named without its query string', async () => {
  const server = await serve(site);
  const missing = await capture(folderWith(), `${server.origin}/gone?token=hush`).finally(server.close);
  const dead = await capture(folderWith(), `${server.origin}/?token=hush`);
  expect([missing.status, dead.status]).toEqual([2, 2]);
  expect(missing.stderr).toMatch(/\/gone: .*(404|HTTP_RESPONSE).* Check the address/);
  expect(dead.stderr).toBe(
    `error: ${server.origin}/: cannot be opened (ERR_CONNECTION_REFUSED). Check the address, and that its server is running.\n`,
  );
});

test.runIf(process.platform === 'linux')('with no browser installed, it says to install or name one', async () => {
  const { status, stderr } = await zfight(site, ['capture', '.'], '', { PATH: '' });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/no Chrome, Chromium or Edge was found.*--browser/)]);
});
