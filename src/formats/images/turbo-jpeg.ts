/** libjpeg-turbo's TurboJPEG interface, built to WebAssembly. Pointers are offsets into `memory`. */
interface TurboJpeg {
  memory: WebAssembly.Memory;
  malloc(bytes: number): number;
  tjInitDecompress(): number;
  tjDecompress2(...handleInputAndOutput: number[]): number;
}

export interface JpegJob {
  module: WebAssembly.Module;
  bytes: Uint8Array;
  width: number;
  height: number;
}

export interface JpegTexels {
  data: Uint8Array;
  /** The decoder had to skip or make up data. */
  flawed: boolean;
}

const RGBA = 7;

/** Runs the decoder. `shared` puts the texels where other threads can read them without a copy. */
export async function runTurboJpeg({ module, bytes, width, height }: JpegJob, shared = false): Promise<JpegTexels> {
  // The library leaves by longjmp on a fatal error, and has no use for the system. A new instance for each image
  // makes it safe to throw from there, and gives the memory back.
  const imports: Record<string, Record<string, () => number>> = {};
  for (const { module: group, name } of WebAssembly.Module.imports(module)) {
    imports[group] ??= {};
    imports[group][name] = () => {
      if (name === 'setjmp' || name === 'environ_sizes_get') return 0;
      throw new Error('the decoder gave up');
    };
  }
  const turbo = (await WebAssembly.instantiate(module, imports)).exports as unknown as TurboJpeg;
  const length = 4 * width * height;
  const input = turbo.malloc(bytes.length) >>> 0;
  const output = turbo.malloc(length) >>> 0;
  if (input === 0 || output === 0) throw new Error('out of memory');
  new Uint8Array(turbo.memory.buffer).set(bytes, input);
  const status = turbo.tjDecompress2(turbo.tjInitDecompress(), input, bytes.length, output, width, 0, height, RGBA, 0);
  const texels = new Uint8Array(turbo.memory.buffer, output, length);
  if (texels[length - 1] !== 255) throw new Error('the last row was never written');
  const data = new Uint8Array(shared ? new SharedArrayBuffer(length) : new ArrayBuffer(length));
  data.set(texels);
  return { data, flawed: status !== 0 };
}
