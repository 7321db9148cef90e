import { wasmModule } from '#codecs';
import { dataViewOf } from '../common/bytes.js';

/** libwebp's decoder, built to WebAssembly. Pointers are offsets into `memory`. */
interface LibWebp {
  memory: WebAssembly.Memory;
  malloc(bytes: number): number;
  WebPDecodeRGBA(input: number, length: number, width: number, height: number): number;
}

/** From the first chunk, which is the lossy, the lossless or the extended header. */
export function webpSize(bytes: Uint8Array): [number, number] {
  const view = dataViewOf(bytes);
  const kind = String.fromCharCode(...bytes.subarray(12, 16));
  if (kind === 'VP8 ') return [view.getUint16(26, true) & 0x3fff, view.getUint16(28, true) & 0x3fff];
  if (kind === 'VP8X') return [1 + (view.getUint32(23, true) >>> 8), 1 + (view.getUint32(26, true) >>> 8)];
  if (kind !== 'VP8L') throw new Error('no image header');
  const bits = view.getUint32(21, true);
  return [1 + (bits & 0x3fff), 1 + ((bits >>> 14) & 0x3fff)];
}

/** Each image gets a new instance, so a damaged one cannot spoil the next. */
export async function decodeWebp(bytes: Uint8Array): Promise<{ data: Uint8Array }> {
  const [width, height] = webpSize(bytes);
  const giveUp = (): never => {
    throw new Error('the decoder gave up');
  };
  const system = { wasi_snapshot_preview1: { fd_close: giveUp, fd_seek: giveUp, fd_write: giveUp } };
  const webp = (await WebAssembly.instantiate(await wasmModule('webp'), system)).exports as unknown as LibWebp;
  const input = webp.malloc(bytes.length) >>> 0 || giveUp();
  const size = webp.malloc(8) >>> 0 || giveUp();
  new Uint8Array(webp.memory.buffer).set(bytes, input);
  const output = webp.WebPDecodeRGBA(input, bytes.length, size, size + 4) >>> 0 || giveUp();
  return { data: new Uint8Array(webp.memory.buffer, output, 4 * width * height).slice() };
}
