// Texels as a scene file holds them. pngjs needs Node, and a canvas encodes only asynchronously, and loses colour under alpha.

import { strFromU8, strToU8, zlibSync } from 'fflate';
import type { Image } from '../../scene/model.js';
import type { ImageEntry } from '../../scene/schema-objects.js';
import { decodedImages } from '../scene-file/surfaces.js';

const CRC_OF_BYTE = Uint32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
  return crc;
});
const EIGHT_BIT_RGBA = [8, 6, 0, 0, 0];
const UP_FILTER = 2;

const bigEndian = (value: number): number[] => [24, 16, 8, 0].map((shift) => (value >>> shift) & 255);

/** As a text with one character for each byte. */
function chunk(type: string, content: ArrayLike<number>): string {
  const bytes = new Uint8Array(content.length + 12);
  bytes.set([...bigEndian(content.length), ...strToU8(type)]);
  bytes.set(content, 8);
  let crc = -1;
  for (let at = 4; at < bytes.length - 4; at++) crc = CRC_OF_BYTE[(crc ^ bytes[at]) & 255] ^ (crc >>> 8);
  bytes.set(bigEndian(~crc), bytes.length - 4);
  return strFromU8(bytes, true);
}

function base64Png({ width, height, data }: Image): string {
  const stride = 4 * width;
  const rows = new Uint8Array(height * (stride + 1));
  for (let from = 0, to = 0; from < data.length; from++) {
    if (from % stride === 0) rows[to++] = UP_FILTER;
    rows[to++] = data[from] - (from < stride ? 0 : data[from - stride]);
  }
  const header = chunk('IHDR', [...bigEndian(width), ...bigEndian(height), ...EIGHT_BIT_RGBA]);
  return btoa(`\x89PNG\r\n\x1a\n${header}${chunk('IDAT', zlibSync(rows, { level: 3 }))}${chunk('IEND', [])}`);
}

/** It is encoded only once it is read, which a scene that is checked and never saved does not do. */
export function imageEntry(image: Image): ImageEntry {
  let png: string | undefined;
  const entry = {
    get png(): string {
      png ??= base64Png(image);
      return png;
    },
  };
  decodedImages.set(entry, image);
  return entry;
}
