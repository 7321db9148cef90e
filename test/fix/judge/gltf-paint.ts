// A glTF material's colour and opacity, by the specification.

import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import decodeWebp, { init as initWebp } from '@jsquash/webp/decode.js';
import jpeg from 'jpeg-js';
import { PNG } from 'pngjs';
import type { Paint } from './surface.js';

interface Pixels {
  width: number;
  height: number;
  data: ArrayLike<number>;
}

let webpReady: Promise<unknown> | undefined;

/** Gives an image's pixels, decoded at most once. An image of an unknown kind has none, and is read as white. */
export async function imageOf(bytes: Uint8Array | null): Promise<() => Pixels | undefined> {
  const buffer = Buffer.from(bytes ?? []);
  let pixels: Pixels | undefined;
  if (buffer.toString('latin1', 8, 12) === 'WEBP') {
    const path = createRequire(import.meta.url).resolve('@jsquash/webp/codec/dec/webp_dec.wasm');
    webpReady ??= initWebp(new WebAssembly.Module(readFileSync(path)));
    await webpReady;
    pixels = await decodeWebp(new Uint8Array(buffer).buffer);
  }
  return () => {
    if (buffer[0] === 0x89) pixels ??= PNG.sync.read(buffer);
    if (buffer[0] === 0xff) pixels ??= jpeg.decode(buffer);
    return pixels;
  };
}

const [NEAREST, CLAMP, MIRROR] = [9728, 33071, 33648];

function wrapped(index: number, size: number, mode: number): number {
  if (mode === CLAMP) return Math.min(size - 1, Math.max(0, index));
  const period = mode === MIRROR ? 2 * size : size;
  const rest = ((index % period) + period) % period;
  return rest < size ? rest : period - 1 - rest;
}

function sample({ width, height, data }: Pixels, sampler, u: number, v: number): number[] {
  const [x, y] = [u * width - 0.5, v * height - 0.5].map(sampler.magFilter === NEAREST ? Math.round : Number);
  const color = [0, 0, 0, 0];
  for (let row = Math.floor(y); row < y + 1; row++) {
    for (let column = Math.floor(x); column < x + 1; column++) {
      const at = 4 * (wrapped(row, height, sampler.wrapT) * width + wrapped(column, width, sampler.wrapS));
      const weight = (1 - Math.abs(x - column)) * (1 - Math.abs(y - row));
      for (let channel = 0; channel < 4; channel++) color[channel] += (weight * data[at + channel]) / 255;
    }
  }
  return color;
}

export function paintOf(material, json, images: (() => Pixels | undefined)[]): Paint {
  const { alphaMode = 'OPAQUE', alphaCutoff = 0.5, doubleSided = false, extensions = {} } = material;
  const glossy = extensions.KHR_materials_pbrSpecularGlossiness;
  const factor = glossy?.diffuseFactor ?? material.pbrMetallicRoughness?.baseColorFactor ?? [1, 1, 1, 1];
  const map = glossy?.diffuseTexture ?? material.pbrMetallicRoughness?.baseColorTexture;
  const texelAt = (attribute) => {
    if (!map) return undefined;
    const texture = json.textures[map.index];
    const transform = map.extensions?.KHR_texture_transform ?? {};
    const { offset = [0, 0], scale = [1, 1], rotation = 0, texCoord = map.texCoord ?? 0 } = transform;
    const [u, v] = (attribute(`TEXCOORD_${texCoord}`) ?? [0, 0]).map((value, axis) => value * scale[axis]);
    const [cos, sin] = [Math.cos(rotation), Math.sin(rotation)];
    const pixels = images[texture.extensions?.EXT_texture_webp?.source ?? texture.source]?.();
    const sampler = json.samplers?.[texture.sampler] ?? {};
    return pixels && sample(pixels, sampler, offset[0] + cos * u + sin * v, offset[1] - sin * u + cos * v);
  };
  const colorAt = (attribute) => {
    const [texel, tint] = [texelAt(attribute), attribute('COLOR_0')];
    return factor.map((value, at) => value * (texel?.[at] ?? 1) ** (at < 3 ? 2.2 : 1) * (tint?.[at] ?? 1));
  };
  const most = extensions.KHR_materials_transmission?.transmissionFactor > 0 ? 0.5 : 1;
  const coverAt = (attribute) => {
    if (alphaMode === 'OPAQUE') return most;
    const alpha = colorAt(attribute)[3];
    return most * (alphaMode === 'MASK' ? Number(alpha >= alphaCutoff - 1e-9) : Math.round(255 * alpha) / 255);
  };
  return { key: JSON.stringify(material), doubleSided, colorAt, coverAt };
}
