import { depthFormat } from '../../depth/format.js';
import { OPEN_RANGE, type Step, stepCurve } from '../../depth/step.js';
import { hatchedImage, ringsOf } from '../../picture/marked.js';
import type { ViewName } from '../../picture/options.js';
import type { Highlight } from '../../picture/ring.js';
import { imageOf } from '../../picture/views.js';
import { distanceOf, Surface } from '../../render/raster/surface.js';
import { type Frame, intendedId, surfaceLoader } from '../../render/report/frame.js';
import type { Report } from '../../render/report/report.js';
import { PAIRS_SHOWN } from '../../render/report/summary.js';
import type { Image } from '../../scene/model.js';
import { isPair, type PairNames } from '../pair-names.js';
import { maskOfPair, spotlight, tintIds } from './marks.js';

export interface PictureOptions {
  view: ViewName;
  /** Also paint the intended picture. */
  wipe: boolean;
  /** The pair to mark. */
  pair?: PairNames;
}

/** All that the page shows of one frame. */
export interface Picture {
  report: Report;
  image: Image;
  intended?: Image;
  /** Of the worst pairs, in the marked view. */
  rings: Highlight[];
  /** The distance of what is in the middle of the view. */
  focus?: number;
  /** The depth step from the near plane to the far one. */
  steps: Step[];
}

const PLOT_SAMPLES = 120;
const FOCUS_GRID = 9;

/** At the middle pixel, or where that is empty the median over a grid. */
function focusOf(frame: Frame): number | undefined {
  const [width, height] = frame.scene.size;
  const load = surfaceLoader(frame);
  const surface = new Surface();
  const distancesAt = (across: number, down: number): number[] => {
    const [x, y] = [Math.floor(across * width), Math.floor(down * height)];
    const id = intendedId(frame, y * width + x);
    if (id === 0) return [];
    load(surface, id);
    return [distanceOf(frame.plan.view, surface.qAt(x, y))].filter(Number.isFinite);
  };
  const shares = Array.from({ length: FOCUS_GRID }, (_, index) => (index + 0.5) / FOCUS_GRID);
  const grid = shares.flatMap((down) => shares.flatMap((across) => distancesAt(across, down))).sort((a, b) => a - b);
  return distancesAt(0.5, 0.5)[0] ?? grid[grid.length >> 1];
}

function stepsOf({ scene: { depth }, plan: { passes, view, near, far } }: Frame): Step[] {
  if (far <= 0) return [];
  const { format, clipRange } = depth;
  const layout = { passes, format: depthFormat(format), orthographic: view.orthographic, clipRange };
  return stepCurve(layout, near > 0 ? near : far / OPEN_RANGE, far < Infinity ? far : near * OPEN_RANGE, PLOT_SAMPLES);
}

export function pictureOf(frame: Frame, { view, wipe, pair }: PictureOptions): Picture {
  const { report } = frame;
  // The page has its own key, and draws the rings itself.
  const marked = view === 'marked';
  const rings = marked ? ringsOf(frame, report.pairs.slice(0, PAIRS_SHOWN)) : [];
  const images = [marked ? hatchedImage(frame).image : imageOf(frame, view)];
  if (wipe) images.push(imageOf(frame, 'truth'));
  if (view === 'id') tintIds(images[0]);
  if (pair && report.pairs.some((found) => isPair(found, pair))) {
    const mask = maskOfPair(frame, pair);
    for (const image of images) spotlight(image, mask);
  }
  return { report, image: images[0], intended: images[1], rings, focus: focusOf(frame), steps: stepsOf(frame) };
}
