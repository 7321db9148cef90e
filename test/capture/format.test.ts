import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { surveySchema } from '../../src/capture/protocol.js';
import { decodeCapture, encodeCapture } from '../../src/formats/capture/format.js';
import { importModel } from '../../src/formats/index.js';
import { transformed } from '../../src/geometry/transform.js';
import { loadScene, render } from '../../src/index.js';
import { meshBox } from '../../src/scene/extent.js';
import { folderWith, zfight } from '../support/cli.js';

// The three.js page of the engine tests, with "fight cutOut".
const FIXTURE = 'test/fixtures/capture/version-1.zcap';
const bytes = new Uint8Array(readFileSync(FIXTURE));
const decoded = () =>
  decodeCapture(bytes, (problem) => {
    throw new Error(problem);
  });
const replaced = (from: string, to: string) =>
  Buffer.from(Buffer.from(bytes).toString('latin1').replace(from, to), 'latin1');

test('a capture of version 1 opens, and its whole sign fights visibly through the clear pane before it', async () => {
  const { report } = render(await loadScene(FIXTURE));
  const sign = {
    size: [240, 160],
    camera: { position: [4, 2, 7], target: [0, 0, 0], fov: 55 },
    objects: [{ shape: 'plane', size: [3.4, 2.2] }],
  };
  const { covered } = render(await loadScene(join(folderWith({ 'sign.json': sign }), 'sign.json'))).report.pixels;
  expect(report.pairs).toMatchObject([{ front: 'wall', back: 'sign', cause: 'coplanar', fighting: covered }]);
  expect(covered - report.pixels.visible).toBeLessThan(0.01 * covered);
  expect(render(await loadScene(FIXTURE), { kernel: 'typescript' }).report).toEqual(report);
});

test("a captured mesh has its own box in the page's world", async () => {
  const sign = (await loadScene(FIXTURE)).objects.find(({ name }) => name === 'sign');
  const { centre, half } = meshBox(sign.mesh);
  expect([...transformed(sign.matrix, centre), ...half]).toEqual(
    [0, 0, 0, 1.7, 1.1, 0].map((own) => expect.closeTo(own, 4)),
  );
});

test('check finds a capture in a folder, and fails it', () => {
  const { status, stdout } = zfight(['check', '.'], { cwd: folderWith({ 'shop.zcap': bytes }) });
  expect([status, stdout]).toEqual([1, expect.stringContaining('sign')]);
});

test.each([
  ['a newer version', replaced('"version":1', '"version":2'), /version 2, and this zfight reads version 1\. Update/],
  ['changed line ends', replaced('\r\n', '\n'), /damaged.*binary/],
  ['half of the file', bytes.subarray(0, bytes.length >> 1), /damaged/],
  ['its signature alone', bytes.subarray(0, 8), /damaged/],
  ['one changed byte', bytes.with(-40, bytes.at(-40) ^ 1), /damaged/],
  ['a count that its bytes do not bear out', replaced('"vertices":4', '"vertices":9'), /damaged/],
  ['another kind of file', Buffer.from('{ "objects": [] }'), /not a capture.*zfight capture URL/],
  ['a Git LFS pointer', Buffer.from('version https://git-lfs.github.com/spec/v1'), /git lfs pull/],
])('a capture with %s is refused', async (_, content, message) => {
  await expect(importModel('shop.zcap', content)).rejects.toThrow(message);
});

test('a capture is untrusted: stray indices and impossible cameras are refused, and names are scrubbed', async () => {
  const edited = (edit) => {
    const capture = decoded();
    edit(capture);
    return importModel('shop.zcap', encodeCapture(capture));
  };
  await expect(edited(({ draws }) => draws[0].indices.fill(1e6))).rejects.toThrow(/damaged/);
  await expect(edited(({ scene }) => Object.assign(scene.camera, { near: -1 }))).rejects.toThrow(
    /shop.zcap: camera.near/,
  );
  const { parts, sceneFile } = await edited(({ draws, scene }) => {
    draws[0].name = '\x1b[2Jwall';
    scene.objects = [{ model: '../other.glb' }];
  });
  expect([parts[0].name, sceneFile.objects]).toEqual(['\ufffd[2Jwall', [{ model: 'shop.zcap' }]]);
});

test('what an engine says of a draw may have keys of a later release, and its name has a limit', () => {
  const reread = (inEngine) => {
    const capture = decoded();
    Object.assign(capture.draws[0], { inEngine });
    return decodeCapture(encodeCapture(capture), (problem) => {
      throw new Error(problem);
    }).draws[0].inEngine;
  };
  const inPage = surveySchema.entries.draws.item.entries.inEngine;
  const longest = { name: 'x'.repeat(1000), group: 2 ** 40 };
  expect(reread({ ...longest, later: 1 })).toEqual(longest);
  expect(v.parse(inPage, { ...longest, later: 1 })).toEqual(longest);
  expect(() => reread({ name: 'x'.repeat(1001) })).toThrow(/damaged/);
  expect(v.is(inPage, { name: 'x'.repeat(1001) })).toBe(false);
});
