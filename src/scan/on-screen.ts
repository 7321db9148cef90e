import { heightOver, type Plane, planeThrough, wallsOf } from '../geometry/polygon.js';
import { add, addScaled, cornerOf, dot, scaled, subtract, type Vec3 } from '../geometry/vector.js';
import { cameraAxes } from '../render/raster/view.js';
import { type Buffers, intendedId } from '../render/report/frame.js';
import { type Faces, normalOf } from './faces.js';
import type { Piece } from './pieces.js';

interface Outline {
  plane: Plane;
  walls: Plane[];
}

/** The pixels of a picture that show some pieces. They need not fight there: a gap within the tolerance only does from afar. */
export function pixelsShowing(buffers: Buffers, faces: Faces, pieces: readonly Piece[]): number[] {
  const outlines = new Map<number, Outline[]>();
  for (const { over, under, polygon } of pieces) {
    const normal = normalOf(faces, over);
    const outline = { plane: planeThrough(cornerOf(polygon, 0), normal), walls: wallsOf(polygon, normal) };
    for (const face of [over, under]) outlines.get(face)?.push(outline) ?? outlines.set(face, [outline]);
  }
  const { view } = buffers.plan;
  const [right, up, back] = cameraAxes(buffers.scene.camera);
  const eye = subtract(view.eye, faces.origin);
  const pixels: number[] = [];
  for (let pixel = 0; pixel < view.width * view.height; pixel++) {
    const own = outlines.get(intendedId(buffers, pixel) - 1);
    if (!own) continue;
    const [x, y] = [
      view.rayX + (pixel % view.width) * view.rayStepX,
      view.rayY + Math.floor(pixel / view.width) * view.rayStepY,
    ];
    const aside = addScaled(scaled(right, x), up, y);
    const [start, direction]: Vec3[] = view.orthographic ? [add(eye, aside), back] : [eye, subtract(aside, back)];
    const holds = ({ plane, walls }: Outline): boolean => {
      const point = addScaled(start, direction, -heightOver(plane, start) / dot(cornerOf(plane, 0), direction));
      return walls.every((wall) => heightOver(wall, point) >= 0);
    };
    if (own.some(holds)) pixels.push(pixel);
  }
  return pixels;
}
