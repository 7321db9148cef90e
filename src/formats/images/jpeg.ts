import { decodeJpegElsewhere, wasmModule } from '#codecs';
import { dataViewOf } from '../common/bytes.js';
import { type JpegTexels, runTurboJpeg } from './turbo-jpeg.js';

/** Encoders write about ten. Each scan costs a pass over the image, however few its bytes. */
const MOST_SCANS = 100;
/** Every block of 64 pixels takes at least one bit. */
const MOST_PIXELS_A_BYTE = 512;

export function jpegSize(bytes: Uint8Array): [number, number] {
  const view = dataViewOf(bytes);
  for (let at = 2; at < bytes.length; ) {
    const marker = bytes[at + 1];
    if (bytes[at] !== 0xff || marker === 0xff || marker === 0) at++;
    else if (marker >= 0xc0 && marker <= 0xc2) return [view.getUint16(at + 7), view.getUint16(at + 5)];
    else at += 2 + view.getUint16(at + 2);
  }
  throw new Error('no baseline or progressive frame');
}

function countScans(bytes: Uint8Array): number {
  let scans = 0;
  for (let at = bytes.indexOf(0xff); at >= 0; at = bytes.indexOf(0xff, at + 1)) {
    if (bytes[at + 1] === 0xda && bytes[at + 2] === 0) scans++;
  }
  return scans;
}

export async function decodeJpeg(bytes: Uint8Array): Promise<JpegTexels> {
  const [width, height] = jpegSize(bytes);
  if (width * height > bytes.length * MOST_PIXELS_A_BYTE) throw new Error('too little data for its size');
  if (countScans(bytes) > MOST_SCANS) throw new Error('too many scans');
  const job = { module: await wasmModule('jpeg'), bytes, width, height };
  return (await decodeJpegElsewhere(job)) ?? runTurboJpeg(job);
}
