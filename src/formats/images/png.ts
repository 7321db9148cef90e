import { inflate } from '#codecs';
import { joinedBytes, sumOf } from '../../lists.js';
import type { Image } from '../../scene/model.js';
import { BEST_DEFLATE_RATIO, dataViewOf } from '../common/bytes.js';

/** Samples a pixel, and the bit depths allowed, for each colour type. */
const COLOR_TYPES: Record<number, [number, number[]] | undefined> = {
  0: [1, [1, 2, 4, 8, 16]],
  2: [3, [8, 16]],
  3: [1, [1, 2, 4, 8]],
  4: [2, [8, 16]],
  6: [4, [8, 16]],
};

/** Left, top, step across and step down, for each pass. */
const PLAIN = [[0, 0, 1, 1]];
const ADAM7 = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
];

interface PixelLayout {
  depth: number;
  channels: number;
  /** For one sample of up to 8 bits, grey or indexed: the four bytes of each value. */
  palette?: Uint32Array;
  /** The samples of the one colour that is transparent. */
  key?: number[];
}

export function pngSize(bytes: Uint8Array): [number, number] {
  return [dataViewOf(bytes).getUint32(16), dataViewOf(bytes).getUint32(20)];
}

/** The data of all chunks of one type, joined. */
function chunkData(bytes: Uint8Array, type: string): Uint8Array {
  const view = dataViewOf(bytes);
  const pieces: Uint8Array[] = [];
  for (let at = 8; at + 8 <= bytes.length; at += 12 + view.getUint32(at)) {
    const found = String.fromCharCode(...bytes.subarray(at + 4, at + 8));
    if (found === 'IEND') break;
    if (found === type) pieces.push(bytes.subarray(at + 8, at + 8 + view.getUint32(at)));
  }
  return joinedBytes(pieces);
}

function layoutOf(bytes: Uint8Array): PixelLayout {
  const [depth, colorType] = bytes.subarray(24, 26);
  const [channels, depths] = COLOR_TYPES[colorType] ?? [0, []];
  if (!depths.includes(depth)) throw new Error('unknown colour type');
  const alphas = chunkData(bytes, 'tRNS');
  const keyed = (colorType === 0 || colorType === 2) && alphas.length === 2 * channels;
  const key = keyed ? Array.from({ length: channels }, (_, at) => dataViewOf(alphas).getUint16(2 * at)) : undefined;
  if (channels > 1 || depth > 8) return { depth, channels, key };

  const colors = chunkData(bytes, 'PLTE');
  if (colorType === 3 && colors.length === 0) throw new Error('no palette');
  const palette = new Uint8Array(4 << depth);
  for (let value = 0; value < 1 << depth; value++) {
    if (colorType === 3) palette.set(colors.subarray(3 * value, 3 * value + 3), 4 * value);
    else palette.fill((value * 255) / ((1 << depth) - 1), 4 * value, 4 * value + 3);
    palette[4 * value + 3] = colorType === 3 ? (alphas[value] ?? 255) : value === key?.[0] ? 0 : 255;
  }
  return { depth, channels, palette: new Uint32Array(palette.buffer) };
}

function paeth(left: number, above: number, corner: number): number {
  const fromLeft = Math.abs(above - corner);
  const fromAbove = Math.abs(left - corner);
  const fromCorner = Math.abs(left + above - 2 * corner);
  return fromLeft <= fromAbove && fromLeft <= fromCorner ? left : fromAbove <= fromCorner ? above : corner;
}

/** Undoes a row's filter in place. `step` is the bytes of a pixel. */
function unfilter(filter: number, row: Uint8Array, above: Uint8Array, step: number): void {
  const { length } = row;
  if (filter === 1) {
    for (let at = step; at < length; at++) row[at] += row[at - step];
  } else if (filter === 2) {
    for (let at = 0; at < length; at++) row[at] += above[at];
  } else if (filter === 3) {
    for (let at = 0; at < length; at++) row[at] += ((at < step ? 0 : row[at - step]) + above[at]) >> 1;
  } else if (filter === 4) {
    for (let at = 0; at < step; at++) row[at] += above[at];
    for (let at = step; at < length; at++) row[at] += paeth(row[at - step], above[at], above[at - step]);
  } else if (filter !== 0) throw new Error('unknown filter');
}

/** Writes a row's pixels as four bytes each. */
function expand({ depth, channels, palette, key }: PixelLayout, row: Uint8Array, count: number, out: Uint8Array): void {
  if (palette) {
    const words = new Uint32Array(out.buffer);
    const mask = (1 << depth) - 1;
    for (let x = 0, bit = 0; x < count; x++, bit += depth) {
      words[x] = palette[(row[bit >> 3] >> (8 - depth - (bit & 7))) & mask];
    }
    return;
  }
  const wide = depth === 16;
  const sample = (at: number): number => (wide ? (row[2 * at] << 8) | row[2 * at + 1] : row[at]);
  const byte = (at: number): number => (wide ? Math.round(sample(at) / 257) : row[at]);
  const spread = channels < 3 ? 0 : 1;
  for (let x = 0, at = 0; x < count; x++, at += channels) {
    out[4 * x] = byte(at);
    out[4 * x + 1] = byte(at + spread);
    out[4 * x + 2] = byte(at + 2 * spread);
    const keyed = key?.every((value, channel) => sample(at + channel) === value);
    out[4 * x + 3] = channels % 2 === 0 ? byte(at + channels - 1) : keyed ? 0 : 255;
  }
}

/** Decodes any PNG, the same in Node and in a browser. Gamma and profiles are ignored, as glTF requires. */
export function decodePng(bytes: Uint8Array): Image {
  const [width, height] = pngSize(bytes);
  const layout = layoutOf(bytes);
  const pixelBits = layout.depth * layout.channels;
  const passes = (bytes[28] ? ADAM7 : PLAIN).map(([left, top, across, down]) => {
    const columns = Math.ceil((width - left) / across);
    const rows = columns > 0 ? Math.ceil((height - top) / down) : 0;
    return { left, top, across, down, columns, rows, rowBytes: Math.ceil((columns * pixelBits) / 8) };
  });
  const length = sumOf(passes, (pass) => pass.rows * (pass.rowBytes + 1));
  const packed = chunkData(bytes, 'IDAT').subarray(2);
  if (length > packed.length * BEST_DEFLATE_RATIO) throw new Error('too little data for its size');
  const raw = inflate(packed, length);
  if (raw.length < length) throw new Error('cut short');

  const pixels = new Uint32Array(width * height);
  const line = new Uint32Array(width);
  const lineBytes = new Uint8Array(line.buffer);
  let at = 0;
  for (const { left, top, across, down, columns, rows, rowBytes } of passes) {
    let above: Uint8Array = new Uint8Array(rowBytes);
    for (let y = 0; y < rows; y++, at += rowBytes + 1) {
      const row = raw.subarray(at + 1, at + 1 + rowBytes);
      unfilter(raw[at], row, above, Math.ceil(pixelBits / 8));
      above = row;
      if (layout.channels === 4 && layout.depth === 8) lineBytes.set(row);
      else expand(layout, row, columns, lineBytes);
      const start = (top + y * down) * width + left;
      if (across === 1) pixels.set(line, start);
      else for (let x = 0; x < columns; x++) pixels[start + x * across] = line[x];
    }
  }
  return { width, height, data: new Uint8Array(pixels.buffer) };
}
