import type { Drawable } from '../../depth/strategy.js';
import { length3 } from '../../geometry/math.js';
import { addScaled, distanceBetween, scaled, type Vec3 } from '../../geometry/vector.js';
import { areCoplanar, isOnSeam } from '../analysis/relations.js';
import { AT_RISK, BLENDED, WRONG } from '../raster/flags.js';
import { sceneBounds } from '../raster/scene-bounds.js';
import { Surface } from '../raster/surface.js';
import { cameraAxes, viewOf } from '../raster/view.js';
import { type Frame, surfaceLoader } from '../report/frame.js';
import type { Pair, PixelCounts, Report } from '../report/report.js';
import type { Renderer } from './renderer.js';

// The whole move, in pixels where it shows most. The two parts sum to less than 1.
const BACKWARD_PIXELS = 0.6;
const SIDEWAYS_PIXELS = 0.35;

/** A report that may have been counted over several frames. Its other counts are the first frame's. */
export interface FlickerReport extends Report {
  pixels: PixelCounts & { flicker?: number };
  pairs: (Pair & { flicker?: number })[];
}

/**
 * The scene for frame `index` of `count`, from 0. Frame 0 is the scene itself. The camera then backs away, which
 * changes how depths round, and turns or (if orthographic) slides, which changes how vertices snap. Nothing in view
 * moves by a whole pixel, and near and far stay as they are.
 */
export function flickerFrame<Moved extends Drawable>(scene: Moved, index: number, count: number): Moved {
  if (index === 0) return scene;
  // Equal steps could each span a whole number of depth codes, and so round alike in every frame.
  const share = (index * index) / ((count - 1) * (count - 1));
  const { camera } = scene;
  const view = viewOf(camera, scene.size);
  const [right, up, back] = cameraAxes(camera);
  const aside = addScaled(scaled(right, 0.8), up, 0.6);
  const pixel = share * view.rayStepX;

  if (view.orthographic) {
    const moved = (point: Vec3): Vec3 =>
      addScaled(addScaled(point, back, BACKWARD_PIXELS * pixel), aside, SIDEWAYS_PIXELS * pixel);
    return { ...scene, camera: { ...camera, position: moved(camera.position), target: moved(camera.target) } };
  }
  // Both moves show most in a corner. There a step d shifts the slope s of a point at distance w by s d / w,
  // and a turn shifts it by 1 + s^2 times the angle.
  const slope = length3(1 / view.zoomX, 1 / view.zoomY, 0);
  const nearest = sceneBounds(scene, view)?.nearest ?? camera.near;
  const position = addScaled(camera.position, back, (BACKWARD_PIXELS * pixel * nearest) / slope);
  const toTarget = distanceBetween(camera.target, camera.position);
  const turn = (SIDEWAYS_PIXELS * pixel) / (1 + slope * slope);
  const target = addScaled(addScaled(position, back, -toTarget), aside, turn * toTarget);
  // With an `up` that runs nearly along the view, the least turn would roll the picture.
  return { ...scene, camera: { ...camera, position, target, up } };
}

const SEEN_RIGHT = 1;
const SEEN_WRONG = 2;
const UNSTEADY = 4;

/** The pixels that are at risk in the first frame. No others can flicker. */
interface Watched {
  pixels: Uint32Array;
  intended: Uint32Array;
  contenders: Uint32Array;
  seen: Uint8Array;
}

function watch({ flags, intended, contenders, report }: Frame): Watched {
  const pixels = new Uint32Array(report.pixels.atRisk);
  for (let pixel = 0, found = 0; found < pixels.length; pixel++) if (flags[pixel] & AT_RISK) pixels[found++] = pixel;
  return {
    pixels,
    intended: pixels.map((pixel) => intended[pixel]),
    contenders: pixels.map((pixel) => contenders[pixel]),
    seen: new Uint8Array(pixels.length),
  };
}

function observe(watched: Watched, frame: Frame): void {
  const { flags, ids, intended, contenders, owners, stride, plan } = frame;
  const load = surfaceLoader(frame);
  const [before, now] = [new Surface(), new Surface()];
  // A pixel may slip from one triangle of a surface to the next, which a fine mesh does all the time.
  const continues = (first: number, current: number, pixel: number): boolean => {
    if (first === current) return true;
    load(before, first);
    load(now, current);
    const [x, y] = [pixel % stride, Math.floor(pixel / stride)];
    return areCoplanar(plan.view, before, now, x, y) || isOnSeam(before, now, x, y);
  };
  // Where the contender has gone or given way to a farther one, its edge or a seam has crossed the pixel.
  const isSteady = (pixel: number, at: number): boolean =>
    (flags[pixel] & AT_RISK) !== 0 &&
    owners[watched.intended[at] - 1] === owners[intended[pixel] - 1] &&
    continues(watched.intended[at], intended[pixel], pixel) &&
    continues(watched.contenders[at], contenders[pixel], pixel);
  watched.pixels.forEach((pixel, at) => {
    if (!isSteady(pixel, at)) watched.seen[at] |= UNSTEADY;
    else if (flags[pixel] & WRONG) watched.seen[at] |= SEEN_WRONG;
    else if (ids[pixel] === intended[pixel] || flags[pixel] & BLENDED) watched.seen[at] |= SEEN_RIGHT;
  });
}

/** The same text for two names in either order. */
export function pairName(a: string, b: string): string {
  return JSON.stringify(a < b ? [a, b] : [b, a]);
}

/**
 * Draws `count` frames, and counts as `flicker` the pixels that keep their intended surface while they are drawn
 * wrong in some frames and right in others. `onFrame` sees each frame while its buffers are valid.
 */
export function analyseFlicker(
  renderer: Renderer,
  scene: Drawable,
  count: number,
  onFrame?: (frame: Frame, index: number) => void,
): FlickerReport {
  const first = renderer.analyse(scene);
  const watched = watch(first);
  const needed = onFrame || watched.pixels.length > 0 ? count : 1;
  let frame = first;
  for (let index = 0; index < needed; index++) {
    if (index > 0) frame = renderer.analyse(flickerFrame(scene, index, count));
    observe(watched, frame);
    onFrame?.(frame, index);
  }

  const nameOf = (id: number): string => scene.objects[frame.owners[id - 1]].name;
  const byPair = new Map<string, number>();
  let flicker = 0;
  watched.seen.forEach((seen, at) => {
    if (seen !== (SEEN_RIGHT | SEEN_WRONG)) return;
    const key = pairName(nameOf(watched.intended[at]), nameOf(watched.contenders[at]));
    byPair.set(key, (byPair.get(key) ?? 0) + 1);
    flicker++;
  });
  const { pixels, pairs } = first.report;
  return {
    ...first.report,
    pixels: { ...pixels, flicker },
    pairs: pairs.map((pair) => ({ ...pair, flicker: byPair.get(pairName(pair.front, pair.back)) ?? 0 })),
  };
}
