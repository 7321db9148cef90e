// The `marked` view: the scene well lit, with each fault hatched, ringed and numbered.

import { clamp } from '../geometry/math.js';
import { sumOf } from '../lists.js';
import { AT_RISK, CLIPPED, FIGHTING, VISIBLE } from '../render/raster/flags.js';
import type { Buffers } from '../render/report/frame.js';
import type { Pair } from '../render/report/report.js';
import { pairAmount } from '../render/report/summary.js';
import type { Image } from '../scene/model.js';
import { pairKey } from '../scene/stage.js';
import { pairOfNames } from '../words.js';
import { INSET_SIZE, magnified, withKey } from './key.js';
import { type Bounds, boundsAt, drawRings, grow, type Highlight, ringAround } from './ring.js';
import { opaqueWord } from './shade.js';
import type { LegendEntry } from './sheet.js';
import { studioImage } from './studio.js';

export interface Mark extends LegendEntry {
  hue: string;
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
/** With more pixels than this, the pairs' bounds come from some rows only. A ring has that much to spare. */
const MANY = 20_000;
const ROWS_SKIPPED = 3;
const ZOOMS = { least: 3, most: 8 };

export const isClipStripe = (x: number, y: number): boolean => (x + y) % 6 < 2;

/**
 * Whether a pixel is on a stripe or the rim of its patch, which is where `plane` has `bit`. The faces show between the
 * stripes, and a small patch is all rim.
 */
export function isHatched(plane: Uint16Array, bit: number, width: number, x: number, y: number): boolean {
  const pixel = y * width + x;
  if (((x + y) & 7) < 3 || y < 2 || pixel + 2 * width >= plane.length) return true;
  return !(plane[pixel - 2] & plane[pixel + 2] & plane[pixel - 2 * width] & plane[pixel + 2 * width] & bit);
}

const KINDS: Mark[] = [MARKS.fighting, MARKS.atRisk, MARKS.alike, MARKS.clipped];
const WORDS = Int32Array.from(KINDS, ({ color }) => opaqueWord(color));

/** Returns a bit for each of `KINDS` that it used. */
function hatchRow(pixels: Int32Array, flags: Uint16Array, width: number, y: number): number {
  let used = 0;
  for (let x = 0, pixel = y * width; x < width; x++, pixel++) {
    const own = flags[pixel];
    if (!(own & (AT_RISK | CLIPPED))) continue;
    if (!(own & AT_RISK ? isHatched(flags, AT_RISK, width, x, y) : isClipStripe(x, y))) continue;
    const kind = !(own & AT_RISK) ? 3 : !(own & VISIBLE) ? 2 : own & FIGHTING ? 0 : 1;
    pixels[pixel] = WORDS[kind];
    used |= 1 << kind;
  }
  return used;
}

/** The frame's own pixels with its faults hatched, and the marks that were used. */
export function hatchedImage(buffers: Buffers): { image: Image; legend: Mark[] } {
  const image = studioImage(buffers);
  const pixels = new Int32Array(image.data.buffer);
  let used = 0;
  for (let y = 0; y < image.height; y++) used |= hatchRow(pixels, buffers.flags, image.width, y);
  return { image, legend: KINDS.filter((_, kind) => used & (1 << kind)) };
}

export function markOfPair({ visible, fighting }: Pair): Mark {
  return MARKS[visible === 0 ? 'alike' : fighting > 0 ? 'fighting' : 'atRisk'];
}

/** The bounds of the at-risk pixels of each of some pairs. */
function boundsOfPairs({ scene, flags, intended, contenders, owners }: Buffers, pairs: readonly Pair[]): Bounds[] {
  const [width, height] = scene.size;
  const all = pairs.map(({ at }) => boundsAt(at));
  const indexOf = (name: string): number => scene.objects.findIndex((object) => object.name === name);
  const keys = pairs.map(({ front, back }) => pairKey(indexOf(front), indexOf(back)));
  const growInRow = (y: number): void => {
    for (let x = 0, pixel = y * width; x < width; x++, pixel++) {
      if (!(flags[pixel] & AT_RISK)) continue;
      const first = x;
      const front = intended[pixel];
      const back = contenders[pixel];
      while (
        x + 1 < width &&
        flags[pixel + 1] & AT_RISK &&
        intended[pixel + 1] === front &&
        contenders[pixel + 1] === back
      ) {
        x++;
        pixel++;
      }
      const index = keys.indexOf(pairKey(owners[front - 1], owners[back - 1]));
      if (index < 0) continue;
      grow(all[index], first, y);
      grow(all[index], x, y);
    }
  };
  const step = sumOf(pairs, ({ atRisk }) => atRisk) > MANY ? ROWS_SKIPPED + 1 : 1;
  for (let y = 0; pairs.length > 0 && y < height; y += step) growInRow(y);
  return all;
}

/** The rings of some pairs, numbered from 1. */
export function ringsOf(buffers: Buffers, pairs: readonly Pair[]): Highlight[] {
  return boundsOfPairs(buffers, pairs).map((bounds, index) => ({
    number: index + 1,
    color: markOfPair(pairs[index]).color,
    ...ringAround(buffers.plan.view, bounds, pairs[index].at),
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
  const hasFault = legend.some((mark) => mark !== MARKS.clipped);
  return withKey(image, entries, legend, hasFault ? '' : 'no z-fighting in this view');
}
