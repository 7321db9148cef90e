// Installs the committed package as users do. It needs git and an npm registry.

import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { folderWith } from '../support/cli.js';

const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });

const PROGRAM = `
import { createScene, loadScene, type Report, render } from 'zfight';

const scene = await loadScene('street.json', { size: [320, 180] });
let instances = 0;
WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
  construct: (target, args) => (instances++, Reflect.construct(target, args)),
});
const reports: Report[] = [render(scene, { threads: 2 }).report, render(scene, { kernel: 'typescript' }).report];
// @ts-expect-error: the types are real, and know the views
const misspelt = () => render(createScene({ objects: [] }), { view: 'colour' });
console.log(JSON.stringify({ reports, instances }));
`;

function tarball() {
  const folder = folderWith();
  run('.', 'npm', 'pack', '--pack-destination', folder);
  return join(folder, readdirSync(folder)[0]);
}

test.each([
  ["npm pack's tarball", tarball],
  ['a git URL', () => `git+${pathToFileURL(resolve('.')).href}`],
])('installed from %s, the command and the typed library work, with SIMD and workers', (_, source) => {
  const cwd = folderWith({
    'package.json': { type: 'module', private: true },
    'street.json': readFileSync('scenes/street.json'),
    'wedge.obj': 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\nf 1 2 3\n',
    'program.ts': PROGRAM,
    'index.html': '',
  });
  run(cwd, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', source());
  const zfight = (...args) => run(cwd, join(cwd, 'node_modules/.bin/zfight'), ...args);

  const report = JSON.parse(zfight('render', 'street.json', '--size', '320x180', '--threads', '2', '--json'));
  expect(report.pixels.fighting).toBeGreaterThan(0);
  expect(zfight('render', 'wedge.obj')).toContain('coplanar');
  expect(zfight('fix', 'wedge.obj', '--all')).toContain('mended 1 spot');
  expect(JSON.parse(zfight('advise', 'street.json', '--size', '160x90', '--json')).fixes).not.toEqual([]);
  zfight('check', 'street.json');
  // It gets as far as starting a browser, so its driver is installed.
  expect(() => zfight('capture', 'index.html', '--browser', process.execPath)).toThrow(/did not start/);
  expect(existsSync(join(cwd, 'node_modules/zfight/dist/recorder.js'))).toBe(true);
  zfight('view', 'street.json', '-o', 'page.html');
  expect(['out/street.png', 'page.html'].filter((file) => !existsSync(join(cwd, file)))).toEqual([]);

  run(
    cwd,
    process.execPath,
    resolve('node_modules/typescript/bin/tsc'),
    '--strict',
    '--module',
    'nodenext',
    '--target',
    'es2022',
    'program.ts',
  );
  expect(JSON.parse(run(cwd, process.execPath, 'program.js'))).toEqual({ reports: [report, report], instances: 1 });

  const shipped = readdirSync(join(cwd, 'node_modules/zfight'), { recursive: true }).filter(
    (file) => !file.startsWith('node_modules'),
  );
  expect(shipped.filter((file) => !file.startsWith('dist')).sort()).toEqual(['README.md', 'package.json']);
  expect(shipped.filter((file) => /(?<!\.d)\.ts$|\.test\.|\.map$/.test(file))).toEqual([]);
});
