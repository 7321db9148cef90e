// A captured draw's masks and colours, looked up by where a point of it fell in the captured frame.

import type { Imprint } from '../model.js';
import type { DrawState } from '../stage.js';

/** A point on a triangle. */
interface TrianglePoint {
  object: DrawState;
  /** The triangle's vertex numbers. */
  a: number;
  b: number;
  c: number;
  weightB: number;
  weightC: number;
}

/** The rows of `Imprint.matrix`. */
const [X, Y, DISTANCE, W] = [0, 1, 2, 3];
/** Bytes in a sample, and where its greatest values start. */
const [SAMPLE, GREATEST] = [8, 4];
/** Where its greatest opacity is. */
const OPACITY = 7;
/** Shading may change by this many sRGB bytes from one pixel to the next. */
const EDGE_COLOR = 4;

/** The four rows at each corner of the triangle that was last located. */
const corners = new Float64Array(12);

const mixed = ({ weightB, weightC }: TrianglePoint, row: number): number =>
  corners[row] + weightB * (corners[4 + row] - corners[row]) + weightC * (corners[8 + row] - corners[row]);

/** The number of the pixel that a point fell in, or -1 outside the frame. */
function locate(point: TrianglePoint, { matrix: m, size }: Imprint): number {
  const { positions: p } = point.object.mesh;
  for (let corner = 0; corner < 3; corner++) {
    const at = 3 * (corner === 0 ? point.a : corner === 1 ? point.b : point.c);
    for (let row = 0; row < 4; row++)
      corners[4 * corner + row] = m[row] * p[at] + m[4 + row] * p[at + 1] + m[8 + row] * p[at + 2] + m[12 + row];
  }
  const w = mixed(point, W);
  const x = Math.floor(mixed(point, X) / w);
  const y = Math.floor(mixed(point, Y) / w);
  return w > 0 && x >= 0 && x < size[0] && y >= 0 && y < size[1] ? y * size[0] + x : -1;
}

/** The distance of the located triangle's plane at a place in the frame. */
function distanceAt(x: number, y: number): number {
  let sum = 0;
  let total = 0;
  for (let own = 0; own < 12; own += 4) {
    const next = (own + 4) % 12;
    const last = (own + 8) % 12;
    const weight =
      (corners[next + X] - x * corners[next + W]) * (corners[last + Y] - y * corners[last + W]) -
      (corners[last + X] - x * corners[last + W]) * (corners[next + Y] - y * corners[next + W]);
    sum += weight * corners[own + DISTANCE];
    total += weight;
  }
  return sum / total;
}

/** Whether the page's shader, stencil or scissor threw the point away. Nothing is known outside the frame. */
export function wasDiscarded(point: TrianglePoint, imprint: Imprint): boolean {
  const { mask, size } = imprint;
  const pixel = mask ? locate(point, imprint) : -1;
  if (!mask || pixel < 0) return false;
  const x = pixel % size[0];
  const y = (pixel - x) / size[0];
  if (x < mask.left || x >= mask.left + mask.width || y < mask.top || y >= mask.top + mask.height) return true;
  const nearest = mask.nearest[(y - mask.top) * mask.width + x - mask.left];
  return nearest === Infinity || distanceAt(x + 0.5, y + 0.5) < nearest;
}

type Samples = NonNullable<Imprint['samples']>;

/** Where a pixel's sample starts in `colors`, or -1 if none was taken. */
function sampleAt({ pixels }: Samples, pixel: number): number {
  let low = 0;
  for (let high = pixels.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (pixels[middle] < pixel) low = middle + 1;
    else high = middle;
  }
  return pixels[low] === pixel ? SAMPLE * low : -1;
}

/** The widest gap between two samples' ranges, in any channel. */
function gapBetween({ colors: first }: Samples, from: number, { colors: second }: Samples, to: number): number {
  let most = 0;
  for (let channel = 0; channel < 3; channel++) {
    const own = from + channel;
    const other = to + channel;
    most = Math.max(most, first[own] - second[other + GREATEST], second[other] - first[own + GREATEST]);
  }
  return most;
}

/** Whether both draws have the colour of one's sample at a pixel beside it. */
function isSharedBeside(own: Samples, other: Samples, pixel: number, width: number): boolean {
  const sample = sampleAt(own, pixel);
  for (let side = 0; side < 4; side++) {
    const beside = pixel + (side % 2 === 0 ? 1 : -1) * (side < 2 ? 1 : width);
    const at = sampleAt(other, beside);
    if (at < 0 || gapBetween(own, sample, other, at) > EDGE_COLOR) continue;
    const ownAt = sampleAt(own, beside);
    if (ownAt >= 0 && gapBetween(own, sample, own, ownAt) <= EDGE_COLOR) return true;
  }
  return false;
}

/** By how many sRGB bytes the page's picture would change if the other point won. Infinity where that is not known. */
export function imprintedDifference(under: TrianglePoint, over: TrianglePoint): number {
  const below = under.object.material.imprint;
  const above = over.object.material.imprint;
  if (!below?.samples || !above?.samples) return Infinity;
  const [first, second] = [below.samples, above.samples];
  const pixel = locate(under, below);
  const from = sampleAt(first, pixel);
  const to = sampleAt(second, locate(over, above));
  if (from < 0 || to < 0) return Infinity;
  const { colors } = first;
  // A least value over the greatest means that the GPU drew nothing there.
  if (colors[from] > colors[from + GREATEST] || second.colors[to] > second.colors[to + GREATEST]) return 0;
  const opacity = (above.order > below.order ? second.colors[to + OPACITY] : colors[from + OPACITY]) / 255;
  if (below === above) {
    const spreadOf = (channel: number): number => colors[from + GREATEST + channel] - colors[from + channel];
    return opacity * Math.max(spreadOf(0), spreadOf(1), spreadOf(2));
  }
  const gap = gapBetween(first, from, second, to);
  // Two copies of one edge, as between a roof and a wall, may round to either side of a pixel.
  const width = below.size[0];
  const isEdge = gap > 0 && isSharedBeside(first, second, pixel, width) && isSharedBeside(second, first, pixel, width);
  return isEdge ? 0 : opacity * gap;
}
