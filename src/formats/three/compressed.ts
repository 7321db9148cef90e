// Compressed textures, as KTX2 files give them, decoded by the page's own GPU.

import type { CompressedTexture } from 'three';
import type { Image } from '../../scene/model.js';
import { linkedProgram } from '../common/browser.js';

const VERTEX = `#version 300 es
void main() { gl_Position = vec4(gl_VertexID == 1 ? 3. : -1., gl_VertexID == 2 ? 3. : -1., 0., 1.); }`;
const FRAGMENT = `#version 300 es
precision highp float;
uniform sampler2D image;
out vec4 color;
void main() { color = texelFetch(image, ivec2(gl_FragCoord.xy), 0); }`;

/** It uses a context of its own, so the page's renderer is left as it was. three.js's formats are WebGL's numbers. */
export function decompress({ mipmaps, format }: CompressedTexture): Image | undefined {
  if (typeof OffscreenCanvas === 'undefined' || !mipmaps[0]) return undefined;
  const { width, height, data: blocks } = mipmaps[0];
  const gl = new OffscreenCanvas(width, height).getContext('webgl2', { antialias: false, depth: false });
  if (!gl) return undefined;
  for (const name of gl.getSupportedExtensions() ?? []) if (name.includes('compress')) gl.getExtension(name);
  gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
  gl.compressedTexImage2D(gl.TEXTURE_2D, 0, format, width, height, 0, blocks);
  gl.useProgram(linkedProgram(gl, VERTEX, FRAGMENT));
  gl.drawArrays(gl.TRIANGLES, 0, 3);
  const data = new Uint8Array(4 * width * height);
  gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, data);
  const isWhole = gl.getError() === gl.NO_ERROR && gl.drawingBufferWidth * gl.drawingBufferHeight === width * height;
  // A page may hold only a few contexts, and the oldest, its own, would be taken from it.
  gl.getExtension('WEBGL_lose_context')?.loseContext();
  return isWhole ? { width, height, data } : undefined;
}
