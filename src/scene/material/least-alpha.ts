import type { Image, Texture } from '../model.js';
import { wrap } from './texture.js';

interface Alphas {
  least: number;
  /** The least in each run of `RUN` texels of a row. */
  runs: Uint8Array;
}

const RUN = 32;
const known = new WeakMap<Image, Alphas>();

function alphasOf(image: Image): Alphas {
  const { width, height, data } = image;
  let alphas = known.get(image);
  if (alphas) return alphas;
  const perRow = Math.ceil(width / RUN);
  const runs = new Uint8Array(perRow * height).fill(255);
  for (let row = 0, at = 3; row < height; row++) {
    for (let column = 0; column < width; column++, at += 4) {
      const run = row * perRow + ((column / RUN) | 0);
      if (data[at] < runs[run]) runs[run] = data[at];
    }
  }
  alphas = { runs, least: runs.reduce((a, b) => Math.min(a, b), 255) };
  known.set(image, alphas);
  return alphas;
}

/** The least and greatest x of a convex polygon between two heights. */
function spanOf(xs: number[], ys: number[], top: number, bottom: number): [number, number] {
  const found = xs.flatMap((x, at) => {
    const [y, next] = [ys[at], (at + 1) % xs.length];
    const crossed = [top, bottom].filter((level) => y < level !== ys[next] < level);
    const crossings = crossed.map((level) => x + ((level - y) / (ys[next] - y)) * (xs[next] - x));
    return y >= top && y <= bottom ? [x, ...crossings] : crossings;
  });
  return [Math.min(...found), Math.max(...found)];
}

/** From 0 to 1: the least alpha of the texels that are read anywhere in a convex polygon of texture coordinates. */
export function leastAlphaIn({ image, wrapU, wrapV, filter }: Texture, us: number[], vs: number[]): number {
  const { width, height, data } = image;
  const { least: leastOfAll, runs } = alphasOf(image);
  const [xs, ys] = [us.map((u) => u * width), vs.map((v) => v * height)];
  // A texel is read up to this far outside its square. An edge that only touches one does not read it.
  const reach = (filter === 'linear' ? 0.5 : 0) - 1e-3;
  const rangeOf = (low: number, high: number): number[] => [
    Math.floor(Math.min(low - reach, high)),
    Math.floor(Math.max(high + reach, low)),
  ];
  const [top, bottom] = rangeOf(Math.min(...ys), Math.max(...ys));
  const [left, right] = rangeOf(Math.min(...xs), Math.max(...xs));
  // Beyond two repeats each way, reading them all would cost much and tell little.
  if (leastOfAll === 255 || !((bottom - top) * (right - left + RUN) <= 4 * (width + RUN) * height))
    return leastOfAll / 255;
  let least = 255;
  for (let y = top; y <= bottom && least > leastOfAll; y++) {
    const row = wrap(wrapV, y, height);
    const margin = Math.max(reach, 0);
    const [first, last] = rangeOf(...spanOf(xs, ys, y - margin, y + 1 + margin));
    for (let x = first; x <= last; x++) {
      const column = wrap(wrapU, x, width);
      const isIdle = runs[row * Math.ceil(width / RUN) + ((column / RUN) | 0)] >= least;
      if (!isIdle) least = Math.min(least, data[4 * (row * width + column) + 3]);
      else if (column === x) x = Math.min(x | (RUN - 1), width - 1);
    }
  }
  return least / 255;
}
