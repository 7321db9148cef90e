import { type CreateOptions, createScene } from '../../src/formats/scene-file/create-scene.js';
import { Renderer } from '../../src/render/pipeline/renderer.js';

const renderer = new Renderer();

/** A scene file, drawn and judged. The buffers are valid until the next call. */
export const draw = (file: unknown, options: CreateOptions = {}) => renderer.analyse(createScene(file, options));

export const count = (file: unknown, options: CreateOptions = {}) => draw(file, options).report.pixels;

export const CLEAN = { fighting: 0, atRisk: 0, clipped: 0 };
export const FORMATS = ['uint16', 'uint24', 'uint32', 'float32'];
