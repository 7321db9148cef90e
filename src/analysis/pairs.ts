import { AT_RISK, FIGHTING, VISIBLE, WRONG } from '../raster/flags.js';
import type { SceneObject } from '../scene/stage.js';
import { pairKey } from '../scene/stage.js';
import { tidy } from '../words.js';
import { addRun, type Census, causeOf, causesOf, countsOf } from './census.js';
import { type Buffers, surfaceLoader } from './frame.js';
import type { Cause, ObjectOrigin, Pair } from './report.js';
import { distanceOf, Surface } from './surface.js';

const CAUSES: readonly Cause[] = ['coplanar', 'inversion', 'tie'];

function keyAt({ owners, truth, rivals }: Buffers, pixel: number): number {
  return pairKey(owners[truth[pixel] - 1], owners[rivals[pixel] - 1]);
}

/** The first pixel and the length of each run of at-risk pixels in a row that share their flags and two triangles. */
function runsAtRisk({ flags, truth, rivals, stride }: Buffers): number[] {
  const runs: number[] = [];
  const pairs = new Int32Array(flags.buffer, flags.byteOffset, flags.length >> 1);
  const either = AT_RISK | (AT_RISK << 16);
  for (let pixel = 0; pixel < flags.length; ) {
    let pair = pixel >> 1;
    while (pair < pairs.length && (pairs[pair] & either) === 0) pair++;
    const start = Math.max(pixel, 2 * pair);
    pixel = start + 1;
    if (start >= flags.length || (flags[start] & AT_RISK) === 0) continue;
    const own = flags[start];
    const front = truth[start];
    const back = rivals[start];
    const end = start - (start % stride) + stride;
    while (pixel < end && flags[pixel] === own && truth[pixel] === front && rivals[pixel] === back) pixel++;
    runs.push(start, pixel - start);
  }
  return runs;
}

/** The search for the pixel that stands for a pair: of its worst kind, the one nearest their middle. */
interface Example {
  cause: Cause;
  flags: number;
  x: number;
  y: number;
  best: number;
  bestDistance: number;
}

function exampleOf(census: Census): Example {
  const causes = causesOf(census, countsOf(census).fighting > 0 ? FIGHTING : AT_RISK);
  const cause = CAUSES.reduce((a, b) => (causes[b] > causes[a] ? b : a));
  const severity = (flags: number): number =>
    (flags & FIGHTING ? 8 : 0) +
    (causeOf(flags) === cause ? 4 : 0) +
    (flags & VISIBLE ? 2 : 0) +
    (flags & WRONG ? 1 : 0);
  const [flags, { count, sumX, sumY }] = [...census].reduce((a, b) => (severity(b[0]) > severity(a[0]) ? b : a));
  return { cause, flags, x: sumX / count, y: sumY / count, best: -1, bestDistance: Infinity };
}

function originOf({ path, material }: SceneObject): ObjectOrigin | undefined {
  if (path === undefined && material.name === undefined) return undefined;
  return {
    ...(path === undefined ? {} : { path }),
    ...(material.name === undefined ? {} : { material: material.name }),
  };
}

/** The pairs of objects that contend, worst first. */
export function pairsOf(buffers: Buffers): Pair[] {
  const runs = runsAtRisk(buffers);
  const forEachRun = (visit: (pixel: number, x: number, y: number, length: number) => void): void => {
    for (let at = 0; at < runs.length; at += 2) {
      visit(runs[at], runs[at] % buffers.stride, Math.floor(runs[at] / buffers.stride), runs[at + 1]);
    }
  };
  const censuses = new Map<number, Census>();
  forEachRun((pixel, x, y, length) => {
    const key = keyAt(buffers, pixel);
    const census = censuses.get(key) ?? new Map();
    if (census.size === 0) censuses.set(key, census);
    addRun(census, buffers.flags[pixel], x, y, length);
  });
  const examples = new Map([...censuses].map(([key, census]) => [key, { census, example: exampleOf(census) }]));
  forEachRun((pixel, x, y, length) => {
    const example = examples.get(keyAt(buffers, pixel))?.example;
    if (example?.flags !== buffers.flags[pixel]) return;
    const column = Math.min(Math.max(Math.round(example.x), x), x + length - 1);
    const distance = (column - example.x) * (column - example.x) + (y - example.y) * (y - example.y);
    if (distance >= example.bestDistance) return;
    example.bestDistance = distance;
    example.best = pixel + column - x;
  });

  const load = surfaceLoader(buffers);
  const surface = new Surface();
  const pairs = [...examples.values()].map(({ census, example }) => {
    const at: [number, number] = [example.best % buffers.stride, Math.floor(example.best / buffers.stride)];
    const [front, back] = [buffers.truth, buffers.rivals].map((ids) => {
      load(surface, ids[example.best]);
      return { object: surface.draw.placement.object, distance: distanceOf(buffers.plan.view, surface.qAt(...at)) };
    });
    const { fighting, wrong, atRisk, visible } = countsOf(census);
    const gap = Math.abs(back.distance - front.distance);
    const frontOrigin = originOf(front.object);
    const backOrigin = originOf(back.object);
    return {
      front: front.object.name,
      back: back.object.name,
      fighting,
      wrong,
      atRisk,
      visible,
      cause: example.cause,
      gap: gap < 1e-13 * Math.abs(front.distance) ? 0 : tidy(gap),
      distance: tidy(front.distance),
      at,
      ...(frontOrigin && { frontOrigin }),
      ...(backOrigin && { backOrigin }),
    };
  });
  return pairs.sort(worstFirst);
}

function worstFirst(a: Pair, b: Pair): number {
  return (
    b.fighting - a.fighting || b.visible - a.visible || b.atRisk - a.atRisk || a.at[1] - b.at[1] || a.at[0] - b.at[0]
  );
}
