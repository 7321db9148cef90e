// Copies of the product with one line broken, to show that the suite notices.

import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, type Plugin } from 'esbuild';
import type { ErrorBound } from '../../src/render/analysis/error-bound.js';
import type { Renderer } from '../../src/render/pipeline/renderer.js';

export interface Mutation {
  /** Under src/. */
  file: string;
  line: RegExp;
  replacement: string;
}

const sourcePath = (file: string): string => fileURLToPath(new URL(`../../src/${file}`, import.meta.url));

const ENTRY = "export { Renderer } from '../pipeline/renderer.js'; export { ErrorBound } from './error-bound.js';";

export interface Mutant {
  /** It uses the TypeScript kernel, since the SIMD one is compiled already. */
  renderer: Renderer;
  bound: ErrorBound;
}

export async function mutantOf({ file, line, replacement }: Mutation): Promise<Mutant> {
  let changed = false;
  const mutate: Plugin = {
    name: 'mutate',
    setup: (bundler) =>
      bundler.onLoad({ filter: /\.ts$/ }, ({ path }) => {
        if (path !== sourcePath(file)) return undefined;
        const source = readFileSync(path, 'utf8');
        const contents = source.replace(line, replacement);
        changed = contents !== source;
        return { contents, loader: 'ts' };
      }),
  };
  const folder = mkdtempSync(join(tmpdir(), 'zfight-mutant-'));
  try {
    const outfile = join(folder, 'renderer.cjs');
    const stdin = { contents: ENTRY, resolveDir: sourcePath('render/analysis') };
    await build({ stdin, outfile, bundle: true, platform: 'node', plugins: [mutate] });
    if (!changed) throw new Error(`the renderer has no line like ${line} in src/${file}. Update the mutation.`);
    const copy = createRequire(import.meta.url)(outfile);
    return { renderer: new copy.Renderer({ kernel: 'typescript' }), bound: new copy.ErrorBound() };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export const BROKEN_FILL_RULE: Mutation = {
  file: 'render/raster/triangle.ts',
  line: /const isTopOrLeft = [^;]+;/,
  replacement: 'const isTopOrLeft = a > 0 || (a === 0 && b < 0);',
};

/** Sets one field of `ErrorBound` to zero. */
export const withoutTerm = (field: string): Mutation => ({
  file: 'render/analysis/error-bound.ts',
  line: new RegExp(`this\\.${field} = [^;]+;`),
  replacement: `this.${field} = 0;`,
});
