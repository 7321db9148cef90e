// What `#codecs` means in Node. src/formats/common/codecs-browser.ts is its twin.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { inflateRawSync } from 'node:zlib';
import type { JpegJob, JpegTexels } from '../formats/images/turbo-jpeg.js';

const { resolve } = createRequire(import.meta.url);
const WASM_FILES = {
  draco: 'draco3dgltf/draco_decoder_gltf.wasm',
  dracoEncoder: 'draco3dgltf/draco_encoder.wasm',
  jpeg: '@cwasm/jpeg-turbo/jpeg-turbo.wasm',
  webp: '@cwasm/webp/webp.wasm',
};
type Codec = keyof typeof WASM_FILES;
const compiled: Partial<Record<Codec, WebAssembly.Module>> = {};

export async function wasmModule(codec: Codec): Promise<WebAssembly.Module> {
  compiled[codec] ??= new WebAssembly.Module(new Uint8Array(readFileSync(resolve(WASM_FILES[codec]))));
  return compiled[codec];
}

/** Fewer texels decode in about the time that a thread takes to start. */
const WORTHWHILE_TEXELS = 2048 * 2048;
let spareThreads = Math.min(availableParallelism() - 1, 4);

/** Decodes a large JPEG on a spare core. Undefined leaves the job to the caller, as does any failure. */
export async function decodeJpegElsewhere(job: JpegJob): Promise<JpegTexels | undefined> {
  if (job.width * job.height < WORTHWHILE_TEXELS || spareThreads < 1) return undefined;
  spareThreads--;
  try {
    // A view would take the whole model file along.
    const workerData: JpegJob = { ...job, bytes: new Uint8Array(job.bytes) };
    const worker = new Worker(resolve('#dist/jpeg-thread.js'), { workerData, execArgv: [] });
    return await new Promise((done, failed) => worker.on('message', done).on('error', failed).on('exit', failed));
  } catch {
    return undefined;
  } finally {
    spareThreads++;
  }
}

/** Unpacks raw deflate data that should come to `length` bytes. Data that comes to far more throws. */
export function inflate(packed: Uint8Array, length: number): Uint8Array {
  const raw = inflateRawSync(packed, { maxOutputLength: 2 * length, chunkSize: length + 64 });
  return new Uint8Array(raw.buffer, raw.byteOffset, raw.length);
}
