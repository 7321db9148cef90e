import { availableParallelism } from 'node:os';
import jpeg from 'jpeg-js';
import { PNG } from 'pngjs';
import { expect, test } from 'vitest';
import { readImage } from '../../src/formats/images/index.js';
import { runTurboJpeg } from '../../src/formats/images/turbo-jpeg.js';
import { wasmModule } from '../../src/node/codecs.js';
import { LIMITS } from '../../src/scene/limits.js';
import { everyKindOfPng, jpegOf, pngOf, rawPng } from './fixtures/images.js';
import { largestDifference } from './fixtures/models.js';

async function decode(bytes, texels = 0) {
  const source = { file: 'a.glb', warnings: new Set(), texels };
  return { image: await readImage(source, { label: '"t"', bytes }), warnings: [...source.warnings] };
}

test.each([
  [1, 1],
  [3, 2],
  [13, 11],
])('every kind of PNG at %i x %i has the texels that pngjs finds', async (width, height) => {
  const kinds = everyKindOfPng(width, height);
  expect(kinds).toHaveLength(30);
  for (const { name, bytes } of kinds) {
    expect((await decode(bytes)).image, name).toEqual({
      width,
      height,
      data: new Uint8Array(PNG.sync.read(bytes).data),
    });
  }
});

test.each([
  [{ colorType: 2 }, [0, 1, 2, 3, 1, 2, 4], [0, 1, 0, 2, 0, 3], [1, 2, 3, 0, 1, 2, 4, 255]],
  [{ colorType: 0, depth: 4 }, [0, 0x12], [0, 1], [17, 17, 17, 0, 34, 34, 34, 255]],
  [{ colorType: 0, depth: 16 }, [0, 1, 1, 1, 2], [1, 1], [1, 1, 1, 0, 1, 1, 1, 255]],
])('the key colour of a PNG of %j is transparent', async (kind, row, tRNS, texels) => {
  const { image } = await decode(rawPng({ width: 2, height: 1, ...kind }, Buffer.from(row), { tRNS }));
  expect([...image.data]).toEqual(texels);
});

test('a JPEG has the texels that jpeg-js finds, to within their rounding', async () => {
  const bytes = jpegOf(37, 21);
  const { image, warnings } = await decode(bytes);
  expect([image.width, image.height, warnings]).toEqual([37, 21, []]);
  expect(largestDifference([...image.data], jpeg.decode(bytes).data)).toBeLessThanOrEqual(3);
});

test.skipIf(availableParallelism() < 2)('a large JPEG is decoded on another thread, to the same texels', async () => {
  const job = { module: await wasmModule('jpeg'), bytes: jpegOf(2048, 2048), width: 2048, height: 2048 };
  const { image } = await decode(job.bytes);
  expect(image.data.buffer).toBeInstanceOf(SharedArrayBuffer);
  expect(Buffer.compare(image.data, (await runTurboJpeg(job)).data)).toBe(0);
});

test('a JPEG that is cut short gives what it has, and a warning', async () => {
  const { image, warnings } = await decode(jpegOf(37, 21).slice(0, -60));
  expect([...image.data.subarray(0, 32)]).toEqual([...(await decode(jpegOf(37, 21))).image.data.subarray(0, 32)]);
  expect(warnings).toEqual([expect.stringContaining('is a damaged JPEG')]);
});

const sizedJpeg = (side) => {
  const bytes = Buffer.from(jpegOf(8, 8));
  const frame = bytes.indexOf(Buffer.of(0xff, 0xc0));
  for (const at of [5, 7]) bytes.writeUInt16BE(side, frame + at);
  return bytes;
};

test.each([
  ['a cut WebP', Buffer.from('RIFF1234WEBPVP8 '), 'damaged or unusual WebP'],
  ['KTX', Buffer.from('\xabKTX 20\xbb', 'latin1'), 'is KTX, not PNG, JPEG or WebP'],
  ['a cut PNG', pngOf(2, 2, new Uint8Array(16)).slice(0, 45), 'damaged or unusual PNG'],
  [
    'a PNG that unpacks to far more than its size',
    rawPng({ width: 1, height: 1 }, Buffer.alloc(1e7)),
    'damaged or unusual PNG',
  ],
  ['a PNG with a false size', rawPng({ width: 16_384, height: 16_384 }, Buffer.alloc(5)), 'damaged or unusual PNG'],
  ['a JPEG with a false size', sizedJpeg(16_384), 'damaged or unusual JPEG'],
  ['a JPEG with no scan', jpegOf(8, 8).slice(0, 300), 'damaged or unusual JPEG'],
])('%s is a warning', async (_, bytes, warning) => {
  expect(await decode(bytes)).toEqual({ image: undefined, warnings: [expect.stringContaining(warning)] });
});

test('an image over the size limit is refused from its header', async () => {
  const message = 'a.glb: image "t": is 16385 x 16385, over the limit of 16,384 texels a side';
  await expect(decode(rawPng({ width: 16_385, height: 16_385 }, Buffer.alloc(5)))).rejects.toThrow(message);
  await expect(decode(sizedJpeg(16_385))).rejects.toThrow(message);
});

test('an image past the model’s total of texels is left out with a warning', async () => {
  const bytes = pngOf(2, 1, new Uint8Array(8));
  expect((await decode(bytes, LIMITS.texels - 2)).warnings).toEqual([]);
  expect(await decode(bytes, LIMITS.texels - 1)).toEqual({ warnings: [expect.stringContaining('past the limit')] });
});
