// From a draw's vertices in clip space to a mesh before the camera.

import { compact, gather } from '../formats/common/mesh.js';
import type { Rectangle } from '../scene/model.js';
import { type Arithmetic, distanceAt, fits, type PageLens } from './lens.js';
import type { RecordedDraw } from './protocol.js';

/** The draw with only its sound triangles, and the vertices that they use. Shaders hide things with NaN. */
export function tidied(draw: RecordedDraw): RecordedDraw {
  const { clip, indices: all } = draw;
  const count = clip.length / 4;
  const isSound = (vertex: number): boolean =>
    Number.isFinite(clip[4 * vertex] + clip[4 * vertex + 1] + clip[4 * vertex + 2] + clip[4 * vertex + 3]) &&
    clip[4 * vertex + 3] !== 0;
  const isWhole = (at: number): boolean => isSound(all[at]) && isSound(all[at + 1]) && isSound(all[at + 2]);
  const sound = all.every(isSound) ? all : all.filter((_, at) => isWhole(at - (at % 3)));
  const { indices, vertices } = compact(sound, count);
  return { ...draw, indices, clip: gather(clip, 4, vertices) };
}

const FAR_PLANE_TOLERANCE = 2e-6;

/** Whether its shader puts it all at the far plane, as for a sky. `farthest` is z / w there. */
export function isBackdrop({ clip }: RecordedDraw, farthest: number): boolean {
  for (let at = 0; at < clip.length; at += 4)
    if (Math.abs(clip[at + 2] / clip[at + 3] - farthest) > FAR_PLANE_TOLERANCE) return false;
  return true;
}

/**
 * As `CapturedDraw.positions`. Where the shader has edited z, as for a bias, each vertex slides along its ray to where
 * the lens gives it that same depth. Undefined if one would have to slide past infinity.
 */
export function positionsOf(
  { clip }: RecordedDraw,
  lens: PageLens,
  arithmetic: Arithmetic,
  ignoresZ: boolean,
): Float32Array | undefined {
  let isEdited = false;
  for (let at = 0; at < clip.length && !isEdited && !ignoresZ; at += 4) isEdited = !fits(clip, at, lens, arithmetic);
  const positions = new Float32Array((3 * clip.length) / 4);
  for (let from = 0, to = 0; from < clip.length; from += 4, to += 3) {
    const z = clip[from + 2];
    const w = clip[from + 3];
    const divisor = lens.orthographic ? w : isEdited ? (z - lens.slope * w) / lens.offset : 1;
    if (!(divisor > 0)) return undefined;
    positions[to] = clip[from] / divisor;
    positions[to + 1] = clip[from + 1] / divisor;
    positions[to + 2] = lens.orthographic ? -distanceAt(lens, z / w) : -w / divisor;
  }
  return positions.every(Number.isFinite) ? positions : undefined;
}

/** The part that two rectangles share. It may have no area. */
export function intersection(a: Rectangle, b: Rectangle): Rectangle {
  const [left, top] = [Math.max(a.left, b.left), Math.max(a.top, b.top)];
  const width = Math.max(Math.min(a.left + a.width, b.left + b.width) - left, 0);
  return { left, top, width, height: Math.max(Math.min(a.top + a.height, b.top + b.height) - top, 0) };
}

/** The pixels of its viewport that a draw could touch. */
export function pixelBoundsOf({ clip, viewport: [, , width, height] }: RecordedDraw): Rectangle {
  const whole = { left: 0, top: 0, width, height };
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (let at = 0; at < clip.length; at += 4) {
    if (clip[at + 3] <= 0) return whole;
    const x = ((1 + clip[at] / clip[at + 3]) * width) / 2;
    const y = ((1 - clip[at + 1] / clip[at + 3]) * height) / 2;
    [left, top, right, bottom] = [Math.min(left, x), Math.min(top, y), Math.max(right, x), Math.max(bottom, y)];
  }
  [left, top] = [Math.floor(left), Math.floor(top)];
  return intersection(whole, { left, top, width: Math.ceil(right) - left, height: Math.ceil(bottom) - top });
}

/** What the scissor leaves of a draw's viewport. */
export function scissorOf({ viewport: [x, y, width, height], scissor }: RecordedDraw): Rectangle {
  const whole = { left: 0, top: 0, width, height };
  if (!scissor) return whole;
  const [left, bottom, across, up] = scissor;
  return intersection(whole, { left: left - x, top: y + height - bottom - up, width: across, height: up });
}
