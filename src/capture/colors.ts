// Colours: exact ones where draws contend, since they decide what is `visible`, and a mean for each draw's picture.

import type { Capture, CapturedDraw } from '../formats/capture/format.js';
import { makeNamesUnique } from '../formats/common/names.js';
import { hexOfBytes } from '../scene/color.js';
import { colorName } from '../words.js';
import { pixelBoundsOf } from './geometry.js';
import { type Call, garbled, received } from './link.js';
import { pixelsIn } from './masks.js';
import type { Solo } from './protocol.js';
import type { Sightings } from './sightings.js';
import type { PageView } from './views.js';

function soloOf({ number, pixels }: CapturedDraw, width: number): Solo {
  const runs: number[] = [];
  let [left, right] = [width, 0];
  pixels.forEach((pixel, at) => {
    if (at > 0 && pixel === pixels[at - 1] + 1) runs[runs.length - 1]++;
    else runs.push(pixel, 1);
    [left, right] = [Math.min(left, pixel % width), Math.max(right, pixel % width)];
  });
  const [top, bottom] = [pixels[0], pixels[pixels.length - 1]].map((pixel) => Math.floor(pixel / width));
  return { number, box: [left, top, right - left + 1, bottom - top + 1], runs };
}

/** Adds four bytes to a sum of four, whose fifth number counts them. */
function addTo(sum: number[], bytes: Uint8Array, at: number): void {
  for (let channel = 0; channel < 4; channel++) sum[channel] += bytes[at + channel];
  sum[4]++;
}

const meanOf = (sum: number[]): number[] => sum.slice(0, 4).map((total) => Math.round(total / sum[4]));

export async function addColors(
  call: Call,
  canvas: number,
  view: PageView,
  { draws, scene }: Capture,
  { shown, contested }: Sightings,
): Promise<void> {
  const [width, height] = view.size;
  draws.forEach((draw, at) => {
    // What writes only depth has no colour to compare, so a fight with it is taken to show.
    if (view.draws[at].draw.writesColor) draw.pixels = contested[at];
  });
  const sampled = draws.filter(({ pixels }) => pixels.length > 0);
  if (sampled.length > 0) {
    const solos = sampled.map((draw) => soloOf(draw, width));
    const { bytes } = await received(call, call('colors', canvas, solos, width));
    let at = 0;
    for (const draw of sampled) {
      draw.colors = new Uint8Array(bytes.slice(at, at + 8 * draw.pixels.length));
      at += 8 * draw.pixels.length;
    }
    if (at !== bytes.byteLength) garbled();
  }

  const picture = new Uint8Array((await received(call, call('picture', canvas, view.last.number))).bytes);
  if (picture.length !== 4 * width * height) garbled();
  const [background, ...seen] = Array.from({ length: draws.length + 1 }, () => [0, 0, 0, 0, 0]);
  shown.forEach((draw, pixel) => {
    const at = 4 * ((height - 1 - Math.floor(pixel / width)) * width + (pixel % width));
    addTo(draw === 0 ? background : seen[draw - 1], picture, at);
  });
  if (background[3] > 0) scene.background = hexOfBytes(meanOf(background).slice(0, 3));

  draws.forEach((draw, index) => {
    // Where it fights, the picture shows its rival as often as itself.
    const own = [0, 0, 0, 0, 0];
    for (let at = 0; at < draw.colors.length; at += 8)
      if (draw.colors[at] <= draw.colors[at + 4]) addTo(own, draw.colors, at + 4);
    const isSampled = own[4] > 0 && 4 * own[4] > seen[index][4];
    const mean = isSampled || seen[index][4] > 0 ? meanOf(isSampled ? own : seen[index]) : undefined;
    if (mean) draw.color = [mean[0], mean[1], mean[2], isSampled ? mean[3] : draw.color[3]];
    if (view.draws[index].draw.name !== undefined) return;
    const bounds = pixelBoundsOf(view.draws[index].draw);
    const place = [bounds.left + (bounds.width >> 1), bounds.top + (bounds.height >> 1)];
    const details = [mean && colorName(mean), pixelsIn(bounds) > 0 && `at ${place.join(' ')}`].filter(Boolean);
    draw.name = `draw ${draw.number}${details.length > 0 ? ` (${details.join(', ')})` : ''}`;
  });
  makeNamesUnique(draws);
}
