import type { DepthBuffer } from '../depth/format.js';
import { explaining } from '../errors.js';
import type { Scene } from '../formats/scene-file/scene.js';
import { sharedRenderer } from '../node/renderers.js';
import { readOptions } from '../options/table.js';
import { RENDER_OPTIONS, type RenderOptions } from '../picture/options.js';
import { imageOf } from '../picture/views.js';
import { SPEED_OPTIONS, type SpeedOptions } from '../render/options.js';
import { type Probe, probePixel } from '../render/pipeline/probe.js';
import * as FLAGS from '../render/raster/flags.js';
import { intendedId, objectId } from '../render/report/frame.js';
import type { Report } from '../render/report/report.js';
import type { Image } from '../scene/model.js';
import { asScene, readOwnOptions, SETTINGS_REMEDY } from './arguments.js';

/** One view, drawn and counted. Each array has an entry for each pixel, in rows from the top left. */
export interface Rendering {
  report: Report;
  /** The `marked` view has its key under the frame's pixels, and so is larger. */
  image: Image;
  /** The stored codes, in the format's own kind of array. */
  depth: DepthBuffer;
  /** The object that shows, counted from 1 in draw order. 0 is the background. */
  objectIds: Uint32Array;
  /** The object that an exact depth buffer would show. */
  truthIds: Uint32Array;
  /** The bits of `PIXEL`. */
  flags: Uint16Array;
}

/**
 * The bits of `Rendering.flags`. A fighting pixel with neither `coplanar` nor `inversion` is a tie.
 *
 * @example
 * const fights = (flags[y * width + x] & PIXEL.fighting) !== 0;
 */
export const PIXEL = {
  covered: FLAGS.COVERED,
  fighting: FLAGS.FIGHTING,
  wrong: FLAGS.WRONG,
  atRisk: FLAGS.AT_RISK,
  visible: FLAGS.VISIBLE,
  seam: FLAGS.SEAM,
  clipped: FLAGS.CLIPPED,
  coplanar: FLAGS.COPLANAR,
  inversion: FLAGS.INVERSION,
} as const;

/**
 * Draws a scene as a GPU's depth buffer would, and counts where that differs from the exact picture.
 *
 * @example
 * const { report, image } = render(await loadScene('street.json'), { view: 'marked' });
 * console.log(report.pixels.fighting, report.pairs[0]);
 */
export function render(scene: Scene, given: RenderOptions = {}): Rendering {
  return explaining(() => {
    const { view = RENDER_OPTIONS.view.default, ...options } = readOptions(RENDER_OPTIONS, given, SETTINGS_REMEDY);
    const frame = sharedRenderer(options).analyse(asScene(scene));
    return {
      report: { ...frame.report, warnings: [...scene.warnings, ...frame.report.warnings] },
      image: imageOf(frame, view),
      depth: frame.depth.slice(),
      objectIds: frame.ids.map((id) => objectId(frame, id)),
      truthIds: frame.ids.map((_, pixel) => objectId(frame, intendedId(frame, pixel))),
      flags: frame.flags.slice(),
    };
  });
}

/**
 * One pixel's history: every fragment in draw order, and the verdict. (0, 0) is the top left.
 *
 * @example
 * const [x, y] = render(scene).report.pairs[0].at;
 * console.table(probe(scene, x, y).fragments);
 */
export function probe(scene: Scene, x: number, y: number, options: SpeedOptions = {}): Probe {
  return explaining(() => probePixel(sharedRenderer(readOwnOptions(SPEED_OPTIONS, options)), asScene(scene), x, y));
}
