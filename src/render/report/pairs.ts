import { clamp } from '../../geometry/math.js';
import type { SceneObject } from '../../scene/stage.js';
import { tidy } from '../../words.js';
import { AT_RISK, FIGHTING, VISIBLE, WRONG } from '../raster/flags.js';
import { distanceOf, Surface } from '../raster/surface.js';
import { type Census, causeOf, causesOf, countsOf, type FrameCensus } from './census.js';
import { type Buffers, surfaceLoader } from './frame.js';
import type { Cause, ObjectOrigin, Pair } from './report.js';

const CAUSES: readonly Cause[] = ['coplanar', 'inversion', 'tie'];
/** A gap under this share of its distance is float64's own rounding. */
const NOISE = 1e-13;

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
  const { flags, count, sumX, sumY } = census.reduce((a, b) => (severity(b.flags) > severity(a.flags) ? b : a));
  return { cause, flags, x: sumX / count, y: sumY / count, best: -1, bestDistance: Infinity };
}

function originOf({ path, material }: SceneObject): ObjectOrigin | undefined {
  if (material.name === undefined) return path === undefined ? undefined : { path };
  return path === undefined ? { material: material.name } : { path, material: material.name };
}

/** Takes a stretch's pixel as the example if it is the nearest so far. Of two as near, the earlier stays. */
function considerStretch(
  { flags, intended, contenders, stride }: Buffers,
  example: Example,
  y: number,
  first: number,
  end: number,
): void {
  const down = (y - example.y) * (y - example.y);
  let middle = clamp(y * stride + Math.round(example.x), first, end - 1);
  // Halfway between two pixels, the right one is taken only if both are of the same two triangles.
  const isHalfway = middle > first && middle - y * stride - example.x === 0.5;
  if (isHalfway && (intended[middle] !== intended[middle - 1] || contenders[middle] !== contenders[middle - 1]))
    middle--;
  for (let step = -1; step <= 1; step += 2) {
    for (let pixel = middle; pixel >= first && pixel < end; pixel += step) {
      const across = pixel - y * stride - example.x;
      if (across * across + down >= example.bestDistance) break;
      if (flags[pixel] !== example.flags) continue;
      example.bestDistance = across * across + down;
      example.best = pixel;
    }
  }
}

/** Considers each stretch whose row is under `reach` from its pair's middle. */
function searchRows(buffers: Buffers, census: FrameCensus, examples: readonly Example[], reach: number): void {
  const { stretches, stretchWords } = census;
  const { stride } = buffers;
  for (let at = 0, y = 0, rowEnd = stride; at < stretchWords; at += 3) {
    for (; stretches[at + 1] >= rowEnd; rowEnd += stride) y++;
    const example = examples[stretches[at]];
    const down = Math.abs(y - example.y);
    if (down < reach && down * down < example.bestDistance)
      considerStretch(buffers, example, y, stretches[at + 1], stretches[at + 2]);
  }
}

/** The pairs of objects that contend, worst first. */
export function pairsOf(buffers: Buffers, census: FrameCensus): Pair[] {
  const censuses = census.pairs;
  const examples = censuses.map(exampleOf);
  // The rows nearest each middle give a first bound, which spares the search most of the others.
  searchRows(buffers, census, examples, 1);
  // An earlier pixel that is just as near still has to win.
  for (const example of examples) example.bestDistance += 1e-6;
  searchRows(buffers, census, examples, Infinity);

  const load = surfaceLoader(buffers);
  const surface = new Surface();
  const pairs = examples.map((example, index) => {
    const at: [number, number] = [example.best % buffers.stride, Math.floor(example.best / buffers.stride)];
    const [front, back] = [buffers.intended, buffers.contenders].map((ids) => {
      load(surface, ids[example.best]);
      return {
        object: buffers.scene.objects[surface.draw.index],
        distance: distanceOf(buffers.plan.view, surface.qAt(...at)),
      };
    });
    const { fighting, wrong, atRisk, visible } = countsOf(censuses[index]);
    const gap = Math.abs(back.distance - front.distance);
    const pair: Pair = {
      front: front.object.name,
      back: back.object.name,
      fighting,
      wrong,
      atRisk,
      visible,
      cause: example.cause,
      gap: gap < NOISE * Math.abs(front.distance) ? 0 : tidy(gap),
      distance: tidy(front.distance),
      at,
    };
    const [frontOrigin, backOrigin] = [originOf(front.object), originOf(back.object)];
    if (frontOrigin) pair.frontOrigin = frontOrigin;
    if (backOrigin) pair.backOrigin = backOrigin;
    return pair;
  });
  return pairs.sort(worstFirst);
}

function worstFirst(a: Pair, b: Pair): number {
  return (
    b.fighting - a.fighting || b.visible - a.visible || b.atRisk - a.atRisk || a.at[1] - b.at[1] || a.at[0] - b.at[0]
  );
}
