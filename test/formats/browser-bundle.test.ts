import { statSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import { build } from 'esbuild';
import { beforeAll, expect, test } from 'vitest';
import { everyKindOfPng, jpegOf, rawPng } from './fixtures/images.js';
import { load } from './fixtures/models.js';
import { binaryStl, OBJ, packedGrid } from './fixtures/samples.js';

let code: string;
let importInPage: (name: string, bytes: Uint8Array) => Promise<unknown>;

beforeAll(async () => {
  const options = {
    bundle: true,
    platform: 'browser',
    target: 'es2022',
    minify: true,
    write: false,
    globalName: 'zfight',
    // The table names the editors too, and reading never calls them.
    external: ['*/edit.js', '*/edit/index.js'],
  };
  code = (await build({ entryPoints: ['src/formats/index.ts'], ...options })).outputFiles[0].text;
  // A bare engine with a few of a page's globals: no process, Buffer, require or fetch.
  const page = { TextDecoder, atob, setTimeout, console };
  importInPage = runInNewContext(
    `var window = globalThis; ${code}; (name, bytes) => zfight.importModel(name, new Uint8Array(bytes))`,
    page,
  );
});

const plain = (model) => JSON.stringify(model, (_, value) => (ArrayBuffer.isView(value) ? [...value] : value));

test('the importers, with Draco, meshopt and JPEG, bundle to under 700 kB beside the WebP decoder', () => {
  const webpAsBase64 = (4 / 3) * statSync('node_modules/@cwasm/webp/webp.wasm').size;
  expect(code.length - webpAsBase64).toBeLessThan(700_000);
});

test('the bundle reads every format to the same numbers and texels as Node does', async () => {
  const kinds = everyKindOfPng(13, 11);
  const files = [
    ['a.obj', Buffer.from(OBJ)],
    ['a.stl', binaryStl('solid', [0, 0, 0, 1, 0, 0, 0, 1, 0])],
    ['a.glb', await packedGrid('edgebreaker', jpegOf(37, 21))],
    ['a.glb', await packedGrid('meshopt', kinds[17].bytes)],
    ['a.glb', await packedGrid('sequential', kinds[26].bytes)],
    ['a.glb', await packedGrid('meshopt', rawPng({ width: 1, height: 1 }, Buffer.alloc(1e6)))],
  ];
  for (const [name, bytes] of files)
    expect(plain(await importInPage(name, bytes))).toBe(plain(await load(name, bytes)));
});
