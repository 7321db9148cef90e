import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { type BuildOptions, build } from 'esbuild';
import { buildKernel } from './build-kernel.js';
import { buildThree } from './build-three.js';
import { buildViewer } from './build-viewer.js';
import { noticesOf } from './notices.js';
import { sceneJsonSchema } from './schema.js';

const { dependencies, peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
// What every run needs is bundled, because loading a hundred small modules would double the start-up time.
const bundled = ['commander', 'earcut', 'gl-matrix', 'jsonc-parser', 'pngjs', 'valibot'];
const shared: BuildOptions = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  mainFields: ['module', 'main'],
  external: Object.keys({ ...dependencies, ...peerDependencies }).filter((name) => !bundled.includes(name)),
};

rmSync('dist', { recursive: true, force: true });
await buildKernel();

await build({
  ...shared,
  entryPoints: {
    index: 'src/index.ts',
    vitest: 'src/vitest.ts',
    playwright: 'src/playwright.ts',
    three: 'src/three.ts',
    'check-thread': 'src/node/check/thread.ts',
    'scan-thread': 'src/node/scan-thread.ts',
    'tile-thread': 'src/node/tile-thread.ts',
    'jpeg-thread': 'src/node/jpeg-thread.ts',
  },
  outdir: 'dist',
  chunkNames: 'chunks/[name]-[hash]',
  splitting: true,
  format: 'esm',
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
});

// The command is one CommonJS file, which Node starts sooner than any ES module.
await build({
  ...shared,
  entryPoints: ['src/cli/main.ts'],
  outfile: 'dist/cli.cjs',
  format: 'cjs',
  minifyWhitespace: true,
  define: { 'import.meta.url': '__filename' },
});
chmodSync('dist/cli.cjs', 0o755);

// The script that `capture` runs in a page, before the page's own.
await build({ entryPoints: ['src/capture/page/main.ts'], outfile: 'dist/recorder.js', bundle: true, target: 'es2022' });

const notices = noticesOf(Object.keys(dependencies).filter((name) => name !== 'playwright-core'));
await buildViewer(notices);
await buildThree();
writeFileSync('dist/THIRD-PARTY-NOTICES.txt', notices);
writeFileSync('dist/scene.schema.json', `${JSON.stringify(sceneJsonSchema())}\n`);
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '--emitDeclarationOnly'], { stdio: 'inherit' });
