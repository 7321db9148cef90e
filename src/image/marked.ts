// The `marked` view: the scene well lit, with each fault hatched, ringed and numbered.

import { AT_RISK, CLIPPED, FIGHTING, VISIBLE } from '../raster/flags.js';
import type { Buffers } from '../report/frame.js';
import type { Pair } from '../report/report.js';
import { pairAmount } from '../report/summary.js';
import { clamp } from '../scene/math.js';
import type { Image, Vec3 } from '../scene/model.js';
import { pairOfNames } from '../words.js';
import { INSET_SIZE, magnified, withKey } from './key.js';
import { drawRings, type Ring, ringAround } from './ring.js';
import { pack } from './shade.js';
import { studioImage } from './studio.js';

export interface Mark {
  label: string;
  hue: string;
  color: Vec3;
}

/** Magenta, yellow and cyan are colours that few models have. */
export const MARKS = {
  fighting: { label: 'fighting', hue: 'magenta', color: [255, 0, 200] },
  atRisk: { label: 'at risk', hue: 'yellow', color: [255, 220, 0] },
  alike: { label: 'faces look alike', hue: 'cyan', color: [0, 220, 255] },
  clipped: { label: 'clipped', hue: 'striped blue', color: [0, 114, 178] },
} satisfies Record<string, Mark>;

/** A fault with fewer pixels than this gets an inset. */
const SMALL = 600;
const ZOOMS = { least: 3, most: 8 };

export const isClipStripe = (x: number, y: number): boolean => (x + y) % 6 < 2;

/** Whether a patch's pixel is on its rim or a stripe. The faces show between the stripes, and a small patch is all rim. */
export function isHatched(pixel: number, width: number, isInPatch: (pixel: number) => boolean): boolean {
  const x = pixel % width;
  if ((x + (pixel - x) / width) % 8 < 3) return true;
  return !(
    isInPatch(pixel - 2) &&
    isInPatch(pixel + 2) &&
    isInPatch(pixel - 2 * width) &&
    isInPatch(pixel + 2 * width)
  );
}

/** The frame's own pixels with its faults hatched, and the marks that were used. */
export function hatchedImage(buffers: Buffers): { image: Image; legend: Mark[] } {
  const { flags } = buffers;
  const image = studioImage(buffers);
  const { width } = image;
  const pixels = new Int32Array(image.data.buffer);
  const marks: Mark[] = Object.values(MARKS);
  const words = marks.map(({ color }) => pack(color));
  const isAtRisk = (pixel: number): boolean => (flags[pixel] & AT_RISK) !== 0;
  let used = 0;
  for (let pixel = 0; pixel < pixels.length; pixel++) {
    const own = flags[pixel];
    if (!(own & (AT_RISK | CLIPPED))) continue;
    if (!(own & AT_RISK ? isHatched(pixel, width, isAtRisk) : isClipStripe(pixel % width, Math.floor(pixel / width))))
      continue;
    const kind = !(own & AT_RISK) ? 3 : !(own & VISIBLE) ? 2 : own & FIGHTING ? 0 : 1;
    pixels[pixel] = words[kind];
    used |= 1 << kind;
  }
  return { image, legend: marks.filter((_, kind) => used & (1 << kind)) };
}

export function markOfPair({ visible, fighting }: Pair): Mark {
  return MARKS[visible === 0 ? 'alike' : fighting > 0 ? 'fighting' : 'atRisk'];
}

/** The at-risk pixels of each of some pairs. */
export function pixelsOfPairs(
  { scene, flags, intended, contenders, owners }: Buffers,
  pairs: readonly Pair[],
): number[][] {
  const lists = pairs.map((): number[] => []);
  let [front, back] = [0, 0];
  let list: number[] | undefined;
  for (let pixel = 0; pairs.length > 0 && pixel < flags.length; pixel++) {
    if (!(flags[pixel] & AT_RISK)) continue;
    if (intended[pixel] !== front || contenders[pixel] !== back) {
      [front, back] = [intended[pixel], contenders[pixel]];
      const [a, b] = [scene.objects[owners[front - 1]].name, scene.objects[owners[back - 1]].name];
      list = lists[pairs.findIndex((p) => (p.front === a && p.back === b) || (p.front === b && p.back === a))];
    }
    list?.push(pixel);
  }
  return lists;
}

/** The rings of some pairs, numbered from 1. */
export function ringsOf(buffers: Buffers, pairs: readonly Pair[]): Ring[] {
  return pixelsOfPairs(buffers, pairs).map((pixels, index) => ({
    number: index + 1,
    color: markOfPair(pairs[index]).color,
    ...ringAround(buffers.plan.view, pixels, pairs[index].at),
  }));
}

export function markedView(buffers: Buffers, pairs: readonly Pair[]): Image {
  const { image, legend } = hatchedImage(buffers);
  const rings = ringsOf(buffers, pairs);
  const entries = pairs.map((pair, index) => {
    const zoom = clamp(Math.floor(INSET_SIZE[1] / (2 * Math.sqrt(pair.atRisk) + 12)), ZOOMS.least, ZOOMS.most);
    return {
      ...rings[index],
      names: pairOfNames([pair.front, pair.back]),
      amount: pairAmount(pair),
      inset: pair.atRisk < SMALL ? magnified(image, pair.at, zoom) : undefined,
    };
  });
  drawRings(image, rings);
  return withKey(
    image,
    entries,
    legend,
    legend.some((mark) => mark !== MARKS.clipped) ? '' : 'no z-fighting in this view',
  );
}
