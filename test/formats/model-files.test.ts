import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { loadModel } from '../../src/formats/load.js';
import { diskHost, readInput } from '../../src/node/model-files.js';
import { GltfBuilder } from './fixtures/gltf.js';
import { pngOf } from './fixtures/images.js';
import { MTL, OBJ } from './fixtures/samples.js';

const gltf = new GltfBuilder().draw();
const OUTSIDE = "lies outside the model's folder. Pass --root";
const unix = test.skipIf(process.platform === 'win32');
let top: string;

beforeEach(() => {
  top = realpathSync(mkdtempSync(join(tmpdir(), 'zfight-')));
});
afterEach(() => rmSync(top, { recursive: true }));

const loadModelFile = (path, { root, inputs } = {}) => loadModel(path, diskHost(root, inputs));

function put(name, content) {
  const path = join(top, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  return path;
}

test('a model finds its files in any letter case, and every file read is reported', async () => {
  const files = [put('a.obj', OBJ), put('WALL.mtl', MTL), put('Maps/Brick.PNG', pngOf(1, 1, [1, 2, 3, 4]))];
  const inputs = new Set();
  const { warnings } = await loadModelFile(files[0], { inputs });
  expect([[...inputs], warnings]).toEqual([files, []]);
});

test.each(['../data.bin', '%2e%2e/data.bin', '..\\data.bin', '../house-2/data.bin'])(
  '%s is read only when root allows it',
  async (uri) => {
    put('data.bin', gltf.binary);
    put('house-2/data.bin', gltf.binary);
    const model = put('house/a.gltf', gltf.text(uri));
    await expect(loadModelFile(model)).rejects.toThrow(OUTSIDE);
    expect((await loadModelFile(model, { root: top })).parts).toHaveLength(1);
  },
);

test('an absolute path is read only when root allows it, and is not shown', async () => {
  const model = put('house/a.gltf', gltf.text(put('data.bin', gltf.binary)));
  await expect(loadModelFile(model)).rejects.toThrow('the buffer "data.bin" is missing');
  expect((await loadModelFile(model, { root: top })).parts).toHaveLength(1);
});

unix('a link is followed only within the folder', async () => {
  const model = put('house/a.gltf', gltf.text('link.bin'));
  symlinkSync(put('data.bin', gltf.binary), join(top, 'house/link.bin'));
  await expect(loadModelFile(model)).rejects.toThrow(OUTSIDE);
  symlinkSync(put('house/data.bin', gltf.binary), join(top, 'house/inner.bin'));
  expect((await loadModelFile(put('house/b.gltf', gltf.text('inner.bin')))).parts).toHaveLength(1);
});

test('warnings about files that cannot be read hold no path of this machine', async () => {
  put('house/folder.mtl/x', '');
  const { warnings } = await loadModelFile(put('house/a.obj', `mtllib ../up.mtl\nmtllib folder.mtl\n${OBJ}`));
  expect(warnings).toEqual([OUTSIDE, 'is a folder', 'is missing'].map((text) => expect.stringContaining(text)));
  expect(warnings.join()).not.toContain(top);
});

unix('a named pipe is refused without waiting for a writer', async () => {
  execFileSync('mkfifo', [join(top, 'pipe.bin')]);
  await expect(loadModelFile(put('a.gltf', gltf.text('pipe.bin')))).rejects.toThrow('"pipe.bin" is not a regular file');
});

test('a missing file, a folder, a missing root and a file over the limit each say so', async () => {
  await expect(readInput(join(top, 'gone.glb'))).rejects.toThrow('gone.glb: no such file');
  await expect(readInput(top)).rejects.toThrow('is a folder');
  await expect(loadModelFile(put('a.obj', OBJ), { root: join(top, 'gone') })).rejects.toThrow('no such folder');
  truncateSync(put('huge.glb', ''), 2_000_000_001);
  await expect(readInput(join(top, 'huge.glb'))).rejects.toThrow('over the limit of 2,000,000,000 bytes');
});
