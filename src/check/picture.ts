import { drawRing } from '../image/ring.js';
import { imageOf } from '../image/views.js';
import type { Scene } from '../load/scene.js';
import { viewThrough } from '../load/views.js';
import { GRADE_COLORS } from '../overlap/markers.js';
import { pixelsShowing } from '../overlap/on-screen.js';
import type { DetailedScan } from '../overlap/scan.js';
import type { FoundSpot } from '../overlap/spot.js';
import type { Renderer } from '../pipeline/renderer.js';
import type { Frame } from '../report/frame.js';
import type { Image, Vec3 } from '../scene/model.js';
import type { Failure } from './result.js';

/** From the same palette as the marks of the `fights` view, and none of them. */
export const RING = { label: 'failing pair', color: [204, 121, 167] as Vec3 };
const MOST_RINGS = 10;

/** The `fights` view with a ring on each failing pair, since a few pixels, or a new fight among old ones, are easy to miss. */
export function markedPicture(frame: Frame, failures: readonly Failure[]): Image {
  const image = imageOf(frame, 'fights');
  const pairs = failures.flatMap((failure) => ('pair' in failure ? [failure.pair] : failure.pairs));
  for (const { at } of pairs.slice(0, MOST_RINGS))
    drawRing(image, at, Math.max(5, Math.round(image.height / 30)), RING.color);
  return image;
}

/** A spot through its camera, hatched in its grade's colour so that the faces still show. */
export function spotPicture(
  renderer: Renderer,
  scene: Scene,
  { findings }: DetailedScan,
  { spot, exposed }: FoundSpot,
): Image {
  const frame = renderer.analyse(viewThrough(scene, spot.camera));
  const image = imageOf(frame, 'truth');
  const { width, height, data } = image;
  const pixels = new Set(pixelsShowing(frame, findings.faces, exposed.pieces));
  for (const pixel of pixels) {
    const isRim = [2, -2, 2 * width, -2 * width].some((step) => !pixels.has(pixel + step));
    if (isRim || ((pixel % width) + Math.floor(pixel / width)) % 8 < 3) data.set(GRADE_COLORS[spot.grade], 4 * pixel);
  }
  if (pixels.size < (width * height) / 200)
    drawRing(image, [width >> 1, height >> 1], height >> 3, GRADE_COLORS[spot.grade]);
  return image;
}
