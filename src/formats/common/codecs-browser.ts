// What `#codecs` means in a browser bundle. src/node/codecs.ts is its twin.
import jpeg from '@cwasm/jpeg-turbo/jpeg-turbo.wasm' with { type: 'bytes' };
import webp from '@cwasm/webp/webp.wasm' with { type: 'bytes' };
import draco from 'draco3dgltf/draco_decoder_gltf.wasm' with { type: 'bytes' };
import { inflateSync } from 'fflate';

const WASM_BYTES = { draco, jpeg, webp };
type BundledCodec = keyof typeof WASM_BYTES;
const compiled: Partial<Record<BundledCodec, Promise<WebAssembly.Module>>> = {};

export function wasmModule(codec: BundledCodec): Promise<WebAssembly.Module> {
  compiled[codec] ??= WebAssembly.compile(WASM_BYTES[codec]);
  return compiled[codec];
}

/** A page has no spare thread. */
export const decodeJpegElsewhere = async (): Promise<undefined> => undefined;

/** Unpacks raw deflate data that should come to `length` bytes. Data that comes to far more throws. */
export function inflate(packed: Uint8Array, length: number): Uint8Array {
  const raw = inflateSync(packed, { out: new Uint8Array(2 * length + 1) });
  if (raw.length > 2 * length) throw new Error('too much data');
  return raw;
}
