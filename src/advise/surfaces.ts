import { cached } from '../cached.js';
import { cornerOf, dot, type Vec3 } from '../geometry/vector.js';
import { Surface } from '../render/raster/surface.js';
import { type Buffers, surfaceLoader } from '../render/report/frame.js';

const loaderOf = cached(surfaceLoader);

/** Returns a function that gives a picture's triangle by its id. Set-up is dear, so the last one is kept. */
export function surfacesOf(buffers: Buffers): (id: number) => Surface {
  const surface = new Surface();
  let loaded = 0;
  return (id) => {
    if (id !== loaded) loaderOf(buffers)(surface, id);
    loaded = id;
    return surface;
  };
}

export const eyeCornersOf = ({ eye }: Surface): Vec3[] => [0, 3, 6].map((at) => cornerOf(eye, at));

export const eyeNormalOf = ({ normalX, normalY, normalZ }: Surface): Vec3 => [normalX, normalY, normalZ];

/** By more than float32 vertices would tilt two faces of one plane. */
export const areTilted = (a: Surface, b: Surface): boolean => dot(eyeNormalOf(a), eyeNormalOf(b)) < 1 - 1e-10;

export const isTurnedAway = ({ isFront, draw }: Surface): boolean => isFront === draw.placement.mirrored;
