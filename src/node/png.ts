import { PNG } from 'pngjs';
import type { Image } from '../scene/model.js';

/**
 * An image as the bytes of a PNG file.
 *
 * @example
 * writeFileSync('street.png', encodePng(render(scene).image));
 */
export function encodePng({ width, height, data }: Image): Uint8Array {
  const png = { width, height, data: Buffer.from(data.buffer, data.byteOffset, data.byteLength) } as PNG;
  // Run-length deflate uses no hash of the input, which zlib computes differently from one processor to the next.
  const runLength = 3;
  // Half the time of the Paeth filter, for files a little larger.
  const up = 2;

  return PNG.sync.write(png, { filterType: up, deflateStrategy: runLength });
}

/** A text chunk goes before the closing chunk, which has these bytes. */
const END_BYTES = 12;

function crc32(bytes: Uint8Array): number {
  let crc = ~0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc >>> 0;
}

/** The same PNG, with a text as its last chunk. */
export function withText(png: Uint8Array, key: string, text: string): Uint8Array {
  const chunk = Buffer.from(`....tEXt${key}\0${text}....`, 'latin1');
  chunk.writeUInt32BE(chunk.length - 12);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), chunk.length - 4);
  return Buffer.concat([png.subarray(0, -END_BYTES), chunk, png.subarray(-END_BYTES)]);
}

/** Takes apart what `withText` gave. */
export function textOfPng(png: Uint8Array, key: string): { text: string; rest: Uint8Array } | undefined {
  const bytes = Buffer.from(png.buffer, png.byteOffset, png.byteLength);
  const head = `tEXt${key}\0`;
  const at = bytes.lastIndexOf(head, undefined, 'latin1');
  if (at < 4) return undefined;
  const text = bytes.toString('latin1', at + head.length, bytes.length - END_BYTES - 4);
  return { text, rest: Buffer.concat([bytes.subarray(0, at - 4), bytes.subarray(-END_BYTES)]) };
}
