// What `#draco-encoder` means in Node. src/formats/gltf/edit/draco-encoder-browser.ts is its twin.
import { wasmModule } from './codecs.js';

export const encoderModule = (): Promise<WebAssembly.Module> => wasmModule('dracoEncoder');
