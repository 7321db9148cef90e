// What `#draco-encoder` means in a browser bundle. src/node/draco-encoder.ts is its twin.
import bytes from 'draco3dgltf/draco_encoder.wasm' with { type: 'bytes' };

export const encoderModule = (): Promise<WebAssembly.Module> => WebAssembly.compile(bytes);
