// What the page adds to a picture. None of it goes into a saved PNG.

import { cosDegrees } from '../../geometry/math.js';
import { FULL_ALPHA } from '../../picture/shade.js';
import { AT_RISK } from '../../render/raster/flags.js';
import { type Buffers, objectId } from '../../render/report/frame.js';
import type { Image } from '../../scene/model.js';

/** Magenta, which no view uses. Red is the low byte. */
const OUTLINE = 0xd63cff | FULL_ALPHA;

/** Hues a golden angle apart, at three levels of light, so that near numbers never look alike. */
const TINTS = Int32Array.from({ length: 255 }, (_, id) => {
  const channel = (phase: number): number => Math.round(100 + 45 * (id % 3) + 60 * cosDegrees(137.5 * id + phase));
  return channel(0) | (channel(120) << 8) | (channel(240) << 16) | FULL_ALPHA;
});

const wordsOf = ({ data }: Image): Int32Array => new Int32Array(data.buffer, data.byteOffset, data.length / 4);

/** 1 at each pixel that counts for the two objects of these names, in either order. */
export function maskOfPair(buffers: Buffers, names: readonly string[]): Uint8Array {
  const { scene, flags, intended, contenders } = buffers;
  const [one, other] = names.map((name) => scene.objects.findIndex((object) => object.name === name) + 1);
  const mask = new Uint8Array(flags.length);
  for (let pixel = 0; pixel < mask.length; pixel++) {
    if (!(flags[pixel] & AT_RISK)) continue;
    const front = objectId(buffers, intended[pixel]);
    const back = objectId(buffers, contenders[pixel]);
    if ((front === one && back === other) || (front === other && back === one)) mask[pixel] = 1;
  }
  return mask;
}

/** The least share of the picture's width and height that holds a mask, when it is centred on a pixel. */
export function extentOf(mask: Uint8Array, [width, height]: readonly number[], [x, y]: readonly number[]): number {
  let reach = 0;
  for (let pixel = mask.indexOf(1); pixel >= 0; pixel = mask.indexOf(1, pixel + 1)) {
    reach = Math.max(reach, Math.abs((pixel % width) - x) / width, Math.abs(Math.floor(pixel / width) - y) / height);
  }
  return 2 * reach;
}

/** Dims all that is outside a mask, and draws a line round it. The pixels within stay as they were drawn. */
export function spotlight(image: Image, mask: Uint8Array): void {
  const { width, height } = image;
  const pixels = wordsOf(image);
  for (let y = 0, pixel = 0; y < height; y++) {
    for (let x = 0; x < width; x++, pixel++) {
      if (mask[pixel]) continue;
      const beside = (x > 0 && mask[pixel - 1]) || (x < width - 1 && mask[pixel + 1]);
      const borders = beside || (y > 0 && mask[pixel - width]) || (y < height - 1 && mask[pixel + width]);
      const color = pixels[pixel];
      pixels[pixel] = borders ? OUTLINE : (((color >> 1) & 0x7f7f7f) + 0x080808) | FULL_ALPHA;
    }
  }
}

/** Gives the numbers of an `id` picture, which are all nearly black, colours that the eye can tell apart. */
export function tintIds(image: Image): void {
  const pixels = wordsOf(image);
  for (let pixel = 0; pixel < pixels.length; pixel++) {
    const id = pixels[pixel] & 0xffffff;
    if (id !== 0) pixels[pixel] = TINTS[id % TINTS.length];
  }
}
