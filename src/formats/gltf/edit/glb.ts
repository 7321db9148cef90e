import { bytesOf } from '../../common/bytes.js';
import { BINARY_CHUNK, JSON_CHUNK, MAGIC } from '../container.js';

export const ARRAY_BUFFER = 34962;
export const ELEMENT_ARRAY_BUFFER = 34963;

/** glTF aligns chunks and buffer views to four bytes. */
export const aligned = (length: number, unit = 4): number => unit * Math.ceil(length / unit);

/** Pieces one after another, each from a multiple of four bytes. */
export class BufferWriter {
  length = 0;
  private readonly pieces: [start: number, bytes: Uint8Array][] = [];

  /** Returns where the bytes start. */
  add(data: ArrayBufferView, unit = 4): number {
    const start = aligned(this.length, unit);
    this.pieces.push([start, bytesOf(data)]);
    this.length = start + data.byteLength;
    return start;
  }

  toBytes(): Uint8Array {
    const bytes = new Uint8Array(this.length);
    for (const [start, piece] of this.pieces) bytes.set(piece, start);
    return bytes;
  }
}

/** A GLB file. `trailer` holds any further chunks, whole. */
export function packGlb(
  json: string,
  binary: Uint8Array | undefined,
  trailer: Uint8Array = new Uint8Array(0),
): Uint8Array {
  const text = new TextEncoder().encode(json);
  const writer = new BufferWriter();
  const header = Uint32Array.of(MAGIC, 2, 0, aligned(text.length), JSON_CHUNK);
  writer.add(header);
  const padded = new Uint8Array(aligned(text.length)).fill(0x20);
  padded.set(text);
  writer.add(padded);
  if (binary?.length) {
    writer.add(Uint32Array.of(aligned(binary.length), BINARY_CHUNK));
    writer.add(binary);
  }
  writer.add(trailer);
  header[2] = writer.length;
  return writer.toBytes();
}
