import { cached } from '../cached.js';
import { bvhOf, someItem } from '../geometry/bvh.js';
import { boxOf, heightOver, holds, wallsOf } from '../geometry/polygon.js';
import { add, addScaled, cornerOf, dot, scaled, subtract, type Vec3 } from '../geometry/vector.js';
import { cameraAxes } from '../render/raster/view.js';
import { type Buffers, intendedId } from '../render/report/frame.js';
import { cosineOf, toleranceBetween } from './contact.js';
import { type Faces, normalOf, planeOf } from './faces.js';
import { PARALLEL_COSINE } from './patches.js';
import type { Piece } from './piece.js';

/** One list of pieces is looked for in several pictures. */
const treesOf = cached((faces: Faces) =>
  cached((pieces: readonly Piece[]) =>
    bvhOf(pieces, ({ over, under, polygon }) => boxOf(polygon, 2 * toleranceBetween(faces, over, under))),
  ),
);

/** The pixels of a picture that show some pieces. They need not fight there: a gap within the tolerance only does from afar. */
export function pixelsShowing(buffers: Buffers, faces: Faces, pieces: readonly Piece[]): number[] {
  const tree = treesOf(faces)(pieces);
  const { view } = buffers.plan;
  const [right, up, back] = cameraAxes(buffers.scene.camera);
  const eye = subtract(view.eye, faces.origin);
  const pixels: number[] = [];
  for (let pixel = 0; pixel < view.width * view.height; pixel++) {
    const face = intendedId(buffers, pixel) - 1;
    if (face < 0) continue;
    const [x, y] = [
      view.rayX + (pixel % view.width) * view.rayStepX,
      view.rayY + Math.floor(pixel / view.width) * view.rayStepY,
    ];
    const aside = addScaled(scaled(right, x), up, y);
    const [start, direction]: Vec3[] = view.orthographic ? [add(eye, aside), back] : [eye, subtract(aside, back)];
    const plane = planeOf(faces, face);
    const point = addScaled(start, direction, -heightOver(plane, start) / dot(cornerOf(plane, 0), direction));
    const isShown = (at: number): boolean => {
      const { over, under, polygon } = pieces[at];
      const isParallel = Math.abs(cosineOf(faces, face, over)) >= PARALLEL_COSINE;
      const isLevel = Math.abs(heightOver(planeOf(faces, over), point)) <= 2 * toleranceBetween(faces, over, under);
      return isParallel && isLevel && holds(wallsOf(polygon, normalOf(faces, over)), point);
    };
    if (someItem(tree, boxOf(point), isShown)) pixels.push(pixel);
  }
  return pixels;
}
