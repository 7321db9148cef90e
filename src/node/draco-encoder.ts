// What `#draco-encoder` means in Node. src/export/gltf/draco-encoder-browser.ts is its twin.
import { wasmModule } from './codecs.js';

export const encoderModule = (): Promise<WebAssembly.Module> => wasmModule('dracoEncoder');
