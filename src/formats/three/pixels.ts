// A three.js texture's texels, from wherever they can be had.

import type { CompressedTexture, Texture, WebGLRenderer, WebGLRenderTarget } from 'three';
import { clamp } from '../../geometry/math.js';
import { byteOfLinear, LINEAR_OF_BYTE } from '../../scene/color.js';
import type { Image } from '../../scene/model.js';
import { decompress } from './compressed.js';

/** Larger images are scaled down, so that a scene with many of them still fits in one file. */
const LONGEST_SIDE = 2048;

const ZERO = -1;
const ONE = -2;
/** By three.js's format: where a shader finds red, green, blue and alpha among a texel's values. */
const LAYOUTS: Record<number, number[] | undefined> = {
  1021: [ZERO, ZERO, ZERO, 0],
  1022: [0, 1, 2, ONE],
  1023: [0, 1, 2, 3],
  1024: [0, 0, 0, ONE],
  1025: [0, 0, 0, 1],
  1028: [0, ZERO, ZERO, ONE],
  1030: [0, 1, ZERO, ONE],
};
const RGBA_FORMAT = 1023;

/** Good for 0 to 1, which is all that is kept: values under 2^-14 come out a little large, and still round to 0. */
function halfFloat(bits: number): number {
  return bits & 0x8000 ? 0 : ((1024 + (bits & 1023)) * 2 ** (bits >> 10)) / 2 ** 25;
}

interface ValueType {
  List: new (length: number) => Uint8Array | Uint16Array | Float32Array;
  byteOf(value: number): number;
}

/** By three.js's UnsignedByteType, FloatType and HalfFloatType. */
const VALUE_TYPES: Record<number, ValueType | undefined> = {
  1009: { List: Uint8Array, byteOf: (value) => value },
  1015: { List: Float32Array, byteOf: (value) => Math.round(255 * clamp(value, 0, 1)) },
  1016: { List: Uint16Array, byteOf: (value) => Math.round(255 * Math.min(halfFloat(value), 1)) },
};

interface PixelSource {
  width: number;
  height: number;
  data?: ArrayLike<number> | null;
  naturalWidth?: number;
  naturalHeight?: number;
  videoWidth?: number;
  videoHeight?: number;
  displayWidth?: number;
  displayHeight?: number;
  complete?: boolean;
  readyState?: number;
  getContext?: unknown;
}

function fromData({ width, height, data }: PixelSource, { format, type }: Texture): Image | undefined {
  const [layout, byteOf] = [LAYOUTS[format], VALUE_TYPES[type]?.byteOf];
  if (!data || !layout || !byteOf) return undefined;
  const stride = Math.max(...layout) + 1;
  if (!(width > 0 && height > 0 && data.length >= stride * width * height)) return undefined;
  const bytes = new Uint8Array(4 * width * height);
  for (let at = 0; at < bytes.length; at++) {
    const place = layout[at & 3];
    bytes[at] = place >= 0 ? byteOf(data[stride * (at >> 2) + place]) : place === ONE ? 255 : 0;
  }
  return { width, height, data: bytes };
}

/** A page's canvas is copied, since asking it for a context would give it one. Node's canvas packages allow no copy. */
function contextWith(source: PixelSource, width: number, height: number): CanvasImageData | null | undefined {
  if (typeof OffscreenCanvas === 'undefined') return (source as HTMLCanvasElement).getContext?.('2d');
  const context = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true });
  context?.drawImage(source as CanvasImageSource, 0, 0, width, height);
  return context;
}

/** From a canvas, an ImageBitmap, an image element or a video's current frame. */
function fromDrawable(source: PixelSource): Image | undefined {
  const width = source.naturalWidth ?? source.videoWidth ?? source.displayWidth ?? source.width;
  const height = source.naturalHeight ?? source.videoHeight ?? source.displayHeight ?? source.height;
  const isLoading = source.complete === false || (source.readyState ?? 2) < 2;
  if (isLoading || !(width > 0 && height > 0)) return undefined;
  try {
    const { data } = contextWith(source, width, height)?.getImageData(0, 0, width, height) ?? {};
    // A WebGL canvas reads as blank once it has been shown, and a mocked canvas always does.
    const isBlank = source.getContext !== undefined && data?.every((byte) => byte === 0);
    return data?.length === 4 * width * height && !isBlank ? { width, height, data: new Uint8Array(data) } : undefined;
  } catch {
    // It comes from another origin, or is nothing that a canvas can draw.
    return undefined;
  }
}

/** Averages blocks of texels, as a mipmap does. */
function shrunk(image: Image): Image {
  const [across, down] = [image.width, image.height].map((side) => Math.ceil(side / LONGEST_SIDE));
  if (across * down === 1) return image;
  const [width, height] = [Math.floor(image.width / across), Math.floor(image.height / down)];
  const data = new Uint8Array(4 * width * height);
  for (let y = 0, at = 0; y < height; y++) {
    const row = Math.floor((y * image.height) / height) * image.width;
    for (let x = 0; x < width; x++) {
      const corner = row + Math.floor((x * image.width) / width);
      for (let channel = 0; channel < 4; channel++) {
        let sum = 0;
        for (let j = 0; j < down; j++) {
          for (let i = 0; i < across; i++) sum += image.data[4 * (corner + j * image.width + i) + channel];
        }
        data[at++] = Math.round(sum / (across * down));
      }
    }
  }
  return { width, height, data };
}

/** WebGPURenderer gives a target's texels only asynchronously. One that reads as blank has not been drawn, or cannot be read. */
function fromTarget(texture: Texture, renderer?: WebGLRenderer): Image | undefined {
  const target = texture.renderTarget as WebGLRenderTarget | null | undefined;
  const List = VALUE_TYPES[texture.type]?.List;
  if (!renderer?.readRenderTargetPixels || target?.texture !== texture || !List) return undefined;
  const { width, height } = target;
  const data = new List(4 * width * height);
  renderer.readRenderTargetPixels(target, 0, 0, width, height, data);
  return data.some(Boolean) ? fromData({ width, height, data }, texture) : undefined;
}

function storedTexels(texture: Texture, renderer?: WebGLRenderer): Image | undefined {
  if (texture.isRenderTargetTexture) return fromTarget(texture, renderer);
  const source = (texture.mipmaps?.[0] ?? texture.image) as PixelSource | null | undefined;
  if (!source) return undefined;
  if ('isCompressedTexture' in texture && texture.format !== RGBA_FORMAT) {
    return decompress(texture as CompressedTexture);
  }
  return 'data' in source ? fromData(source, texture) : fromDrawable(source);
}

const SRGB_OF_LINEAR_BYTE = Uint8Array.from({ length: 256 }, (_, byte) => byteOfLinear(byte / 255));
const LINEAR_BYTE_OF_SRGB = Uint8Array.from({ length: 256 }, (_, byte) => Math.round(255 * LINEAR_OF_BYTE[byte]));

/** Rows come as they are stored, whatever `flipY` says. An alpha map's channel becomes the alpha of a white image. */
export function texelsOf(texture: Texture, renderer?: WebGLRenderer, alphaChannel?: number): Image | undefined {
  const isAlphaMap = alphaChannel !== undefined;
  const stored = storedTexels(texture, renderer);
  if (!stored) return undefined;
  const image = shrunk(stored);
  const { data } = image;
  const isSrgb = texture.colorSpace === 'srgb' || texture.colorSpace === 'display-p3';
  for (let at = 0; at < data.length && (isAlphaMap || !isSrgb); at += 4) {
    if (isAlphaMap) data[at + 3] = isSrgb ? LINEAR_BYTE_OF_SRGB[data[at + alphaChannel]] : data[at + alphaChannel];
    for (let channel = at; channel < at + 3; channel++) {
      data[channel] = isAlphaMap ? 255 : SRGB_OF_LINEAR_BYTE[data[channel]];
    }
  }
  return image;
}
