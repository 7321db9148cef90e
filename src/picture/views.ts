import type { Vec3 } from '../geometry/vector.js';
import { AT_RISK, CLIPPED, COPLANAR, FIGHTING, INVERSION } from '../render/raster/flags.js';
import { type Buffers, type Frame, objectId } from '../render/report/frame.js';
import { PAIRS_SHOWN } from '../render/report/summary.js';
import type { Image } from '../scene/model.js';
import { isClipStripe, MARKS, type Mark, markedView } from './marked.js';
import type { ViewName } from './options.js';
import { FULL_ALPHA, opaqueWord, shade } from './shade.js';

/** The marks of the `fights` view. They are from Okabe and Ito's palette for colour-blind readers. */
export const LEGEND = {
  coplanar: { label: 'coplanar', hue: 'vermilion', color: [213, 94, 0] },
  tie: { label: 'tie', hue: 'yellow', color: [240, 228, 66] },
  inversion: { label: 'inversion', hue: 'white', color: [255, 255, 255] },
  atRisk: { label: 'at risk', hue: 'sky blue', color: [86, 180, 233] },
  clipped: MARKS.clipped,
} satisfies Record<string, Mark>;

function gray(level: number): number {
  return (level * 0x010101) | FULL_ALPHA;
}

function markOf(flags: number): Vec3 {
  if (!(flags & FIGHTING)) return LEGEND.atRisk.color;
  return LEGEND[flags & COPLANAR ? 'coplanar' : flags & INVERSION ? 'inversion' : 'tie'].color;
}

function fightsView(buffers: Buffers): Int32Array {
  const { flags, stride } = buffers;
  const pixels = shade(buffers, true);
  for (let pixel = 0; pixel < pixels.length; pixel++) {
    const color = pixels[pixel];
    const luma = (54 * (color & 255) + 183 * ((color >> 8) & 255) + 19 * ((color >> 16) & 255)) >> 8;
    pixels[pixel] = gray(14 + ((luma * 90) >> 8));
    if (flags[pixel] & AT_RISK) pixels[pixel] = opaqueWord(markOf(flags[pixel]));
    else if (flags[pixel] & CLIPPED && isClipStripe(pixel % stride, Math.floor(pixel / stride))) {
      pixels[pixel] = opaqueWord(LEGEND.clipped.color);
    }
  }
  return pixels;
}

/** Stored codes, stretched over those in use: white is nearest, and black the background. */
function depthView({ depth, ids, plan }: Buffers): Int32Array {
  let low = Infinity;
  let high = -Infinity;
  for (let pixel = 0; pixel < depth.length; pixel++) {
    if (ids[pixel] === 0) continue;
    low = Math.min(low, depth[pixel]);
    high = Math.max(high, depth[pixel]);
  }
  const nearest = plan.passes[0].reversed ? high : low;
  const scale = high > low ? 223 / (high - low) : 0;
  return new Int32Array(depth.length).map((_, pixel) =>
    gray(ids[pixel] === 0 ? 0 : 255 - Math.round(Math.abs(depth[pixel] - nearest) * scale)),
  );
}

function idView(buffers: Buffers): Int32Array {
  return new Int32Array(buffers.ids.length).map((_, pixel) => objectId(buffers, buffers.ids[pixel]) | FULL_ALPHA);
}

/** One of the pictures of a frame. It owns its pixels. Only `marked` is larger than the frame, by its key. */
export function imageOf(buffers: Frame, view: ViewName): Image {
  if (view === 'marked') return markedView(buffers, buffers.report.pairs.slice(0, PAIRS_SHOWN));
  const painters = {
    color: () => shade(buffers, false),
    truth: () => shade(buffers, true),
    fights: () => fightsView(buffers),
    depth: () => depthView(buffers),
    id: () => idView(buffers),
  };
  const [width, height] = buffers.scene.size;
  return { width, height, data: new Uint8Array(painters[view]().buffer) };
}
