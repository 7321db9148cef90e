import { UNSET } from '../geometry/math.js';
import type { Vec3 } from '../geometry/vector.js';
import { over } from '../render/fragment/blend.js';
import { lightOn, Paint, packColor } from '../render/fragment/paint.js';
import { TILE } from '../render/raster/constants.js';
import { BLENDED, HAS_INTENDED } from '../render/raster/flags.js';
import { isSolid } from '../render/raster/objects.js';
import { Surface } from '../render/raster/surface.js';
import { type Buffers, intendedId, surfaceLoader } from '../render/report/frame.js';
import { isPlain } from '../scene/material/face-point.js';

export const FULL_ALPHA = 0xff000000 | 0;
const CACHE_SLOTS = 512;

/** An opaque pixel's word. */
export const opaqueWord = ([red, green, blue]: Vec3): number => red | (green << 8) | (blue << 16) | FULL_ALPHA;

/** Colours one triangle at a time. */
export interface Shader {
  /** Takes up the paint's triangle. Returns whether it has one colour all over. */
  setUp(paint: Paint): boolean;
  /** Three sRGB bytes, red lowest. */
  colorAt(paint: Paint, x: number, y: number): number;
}

interface Lighting {
  shader(): Shader;
  background: Vec3;
}

const color = new Float64Array(4);

/** Base colour under one light for each triangle. */
class FlatShader implements Shader {
  private light = UNSET;

  setUp({ surface }: Paint): boolean {
    this.light = lightOn(surface);
    return isPlain(surface.draw.placement.state);
  }

  colorAt(paint: Paint, x: number, y: number): number {
    paint.colorAt(x, y, color);
    return packColor(color, this.light);
  }
}

/** A triangle ready to be coloured. */
class ShadedTriangle {
  id = 0;
  readonly surface = new Surface();
  readonly paint = new Paint();
  /** Its packed colour, or -1 if that varies. */
  flat = -1;

  constructor(readonly shader: Shader) {}
}

/** Colours pixels while they show one triangle and have none of the `unusual` flags. Returns the next pixel. */
function fillRun(
  pixels: Int32Array,
  { ids, flags }: Buffers,
  first: number,
  end: number,
  id: number,
  unusual: number,
  word: number,
): number {
  let pixel = first;
  while (pixel < end && ids[pixel] === id && !(flags[pixel] & unusual)) pixels[pixel++] = word;
  return pixel;
}

/**
 * Colours each pixel once, from the triangle that shows or, `asIntended`, the one that should.
 * Returns RGBA bytes in words, red lowest.
 */
export function shade(
  buffers: Buffers,
  asIntended: boolean,
  lighting: Lighting = { shader: () => new FlatShader(), background: buffers.scene.background },
): Int32Array {
  const { scene, plan, flags, ids } = buffers;
  const [width, height] = scene.size;
  const background = opaqueWord(lighting.background) & ~FULL_ALPHA;
  const blend = asIntended ? buffers.intendedBlend : buffers.blend;
  const load = surfaceLoader(buffers);
  const slots: (ShadedTriangle | undefined)[] = new Array(CACHE_SLOTS).fill(undefined);
  const pixels = new Int32Array(width * height);

  function colorOf(id: number, x: number, y: number): number {
    slots[id % CACHE_SLOTS] ??= new ShadedTriangle(lighting.shader());
    const slot = slots[id % CACHE_SLOTS] as ShadedTriangle;
    const { surface, paint, shader } = slot;
    if (slot.id !== id) {
      slot.id = id;
      load(surface, id);
      paint.setUp(plan.view, surface);
      // What writes no depth is in the blend already.
      if (!isSolid(surface.draw.placement.state)) slot.flat = background;
      else slot.flat = shader.setUp(paint) ? shader.colorAt(paint, x, y) : -1;
    }
    return slot.flat >= 0 ? slot.flat : shader.colorAt(paint, x, y);
  }

  const unusual = asIntended ? BLENDED | HAS_INTENDED : BLENDED;
  function shadeRow(left: number, right: number, y: number): void {
    const start = y * width;
    for (let pixel = start + left; pixel < start + right; ) {
      const id = asIntended ? intendedId(buffers, pixel) : ids[pixel];
      const opaque = (id === 0 ? background : colorOf(id, pixel - start, y)) | FULL_ALPHA;
      pixels[pixel] = flags[pixel] & BLENDED ? over(blend[pixel], opaque) : opaque;
      pixel++;
      if (id === 0 || slots[id % CACHE_SLOTS]?.flat !== -1)
        pixel = fillRun(pixels, buffers, pixel, start + right, id, unusual, opaque);
    }
  }
  // In columns, so that a triangle is still in the cache on its next row.
  for (let left = 0; left < width; left += TILE) {
    for (let y = 0; y < height; y++) shadeRow(left, Math.min(left + TILE, width), y);
  }
  return pixels;
}
