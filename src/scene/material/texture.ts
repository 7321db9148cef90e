import { clamp } from '../../geometry/math.js';
import { LINEAR_OF_BYTE } from '../color.js';
import type { Texture, Wrap } from '../model.js';

const ALPHA_OF_BYTE = Float64Array.from({ length: 256 }, (_, byte) => byte / 255);

export function wrap(mode: Wrap, texel: number, size: number): number {
  if (texel >= 0 && texel < size) return texel;
  if (mode === 'clamp') return texel < 0 ? 0 : size - 1;
  const period = mode === 'mirror' ? 2 * size : size;
  const within = ((texel % period) + period) % period;
  return within < size ? within : period - 1 - within;
}

/** Multiplies linear red, green, blue and alpha by the texture's at (u, v). */
export function multiplyByTexel(
  color: Float64Array,
  { image, wrapU, wrapV, filter }: Texture,
  u: number,
  v: number,
): void {
  const { width, height, data } = image;
  const centre = filter === 'linear' ? 0.5 : 0;
  const x = clamp(u * width - centre, -1e9, 1e9) || 0;
  const y = clamp(v * height - centre, -1e9, 1e9) || 0;
  const column = Math.floor(x) | 0;
  const row = Math.floor(y) | 0;
  const right = filter === 'linear' ? x - column : 0;
  const below = filter === 'linear' ? y - row : 0;
  const left0 = wrap(wrapU, column, width);
  const left1 = wrap(wrapU, column + 1, width);
  const top0 = wrap(wrapV, row, height) * width;
  const top1 = wrap(wrapV, row + 1, height) * width;
  const a = 4 * (top0 + left0);
  const b = 4 * (top0 + left1);
  const c = 4 * (top1 + left0);
  const d = 4 * (top1 + left1);
  for (let channel = 0; channel < 4; channel++) {
    const decode = channel < 3 ? LINEAR_OF_BYTE : ALPHA_OF_BYTE;
    const upperLeft = decode[data[a + channel]];
    const lowerLeft = decode[data[c + channel]];
    const upper = upperLeft + right * (decode[data[b + channel]] - upperLeft);
    const lower = lowerLeft + right * (decode[data[d + channel]] - lowerLeft);
    color[channel] *= upper + below * (lower - upper);
  }
}
