import { over } from '../fragment/blend.js';
import { lightOn, Paint, packColor } from '../fragment/paint.js';
import { isPlain } from '../material/face-point.js';
import { TILE } from '../raster/constants.js';
import { BLENDED } from '../raster/flags.js';
import { Surface } from '../raster/surface.js';
import { type Buffers, intendedId, surfaceLoader } from '../report/frame.js';
import { writesDepth } from '../scene/stage.js';

const OPAQUE = 0xff000000 | 0;
const CACHE_SLOTS = 512;

/** A triangle ready to be coloured. */
class Shader {
  id = 0;
  readonly surface = new Surface();
  readonly paint = new Paint();
  light = 0.5;
  /** Its packed colour, or -1 if that varies. */
  flat = -1;
  writes = true;
}

/**
 * Colours each pixel once, from the triangle that shows or, for the truth, the one that should.
 * Returns RGBA bytes in words, red lowest.
 */
export function shade(buffers: Buffers, truth: boolean): Int32Array {
  const { scene, plan, flags, ids } = buffers;
  const [width, height] = scene.size;
  const [red, green, blue] = scene.background;
  const background = red | (green << 8) | (blue << 16);
  const blend = truth ? buffers.intendedBlend : buffers.blend;
  const load = surfaceLoader(buffers);
  const shaders: (Shader | undefined)[] = new Array(CACHE_SLOTS).fill(undefined);
  const color = new Float64Array(4);
  const pixels = new Int32Array(width * height);

  function colorOf(id: number, x: number, y: number): number {
    const slot = id % CACHE_SLOTS;
    shaders[slot] ??= new Shader();
    const shader = shaders[slot];
    if (shader.id !== id) {
      shader.id = id;
      load(shader.surface, id);
      shader.paint.setUp(plan.view, shader.surface);
      shader.light = lightOn(shader.surface);
      const { state } = shader.surface.draw.placement;
      shader.writes = writesDepth(state);
      shader.flat = -1;
      if (isPlain(state)) {
        shader.paint.colorAt(x, y, color);
        shader.flat = packColor(color, shader.light);
      }
    }
    // What writes no depth is in the blend already.
    if (!shader.writes) return background;
    if (shader.flat >= 0) return shader.flat;
    shader.paint.colorAt(x, y, color);
    return packColor(color, shader.light);
  }

  function shadeRow(left: number, right: number, y: number): void {
    let flatId = 0;
    let opaque = background | OPAQUE;
    for (let x = left, pixel = y * width + left; x < right; x++, pixel++) {
      const id = truth ? intendedId(buffers, pixel) : ids[pixel];
      if (id !== flatId) {
        opaque = (id === 0 ? background : colorOf(id, x, y)) | OPAQUE;
        flatId = id === 0 || shaders[id % CACHE_SLOTS]?.flat !== -1 ? id : -1;
      }
      pixels[pixel] = flags[pixel] & BLENDED ? over(blend[pixel], opaque) : opaque;
    }
  }
  // In columns, so that a triangle is still in the cache on its next row.
  for (let left = 0; left < width; left += TILE) {
    for (let y = 0; y < height; y++) shadeRow(left, Math.min(left + TILE, width), y);
  }
  return pixels;
}
