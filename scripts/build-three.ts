import { build } from 'esbuild';

/** Writes `zfight/three` as one module that imports nothing, so that an import map needs one line for it. */
export async function buildThree(): Promise<void> {
  await build({
    entryPoints: ['src/three.ts'],
    outfile: 'dist/three.browser.js',
    bundle: true,
    format: 'esm',
    platform: 'browser',
    target: 'es2023',
    banner: { js: '/*! zfight/three. The licences of the libraries in it are in THIRD-PARTY-NOTICES.txt. */' },
  });
}
