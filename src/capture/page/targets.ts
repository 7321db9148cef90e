// The framebuffers that replays draw to, and reading them back.

import { remembered } from '../../cached.js';
import { linkedProgram } from '../../formats/common/browser.js';
import { clamp } from '../../geometry/math.js';
import { byteOfLinear } from '../../scene/color.js';
import type { PixelBox } from '../protocol.js';
import { deleted, GL } from './journal.js';
import type { GlState } from './state.js';

export interface Target {
  framebuffer: WebGLFramebuffer;
  depth: WebGLTexture;
  isFloat: boolean;
}

const PACKING = ['PACK_ALIGNMENT', 'PACK_ROW_LENGTH', 'PACK_SKIP_PIXELS', 'PACK_SKIP_ROWS'] as const;
const TESTS = [
  'BLEND',
  'CULL_FACE',
  'DEPTH_TEST',
  'DITHER',
  'RASTERIZER_DISCARD',
  'SCISSOR_TEST',
  'STENCIL_TEST',
] as const;

const COVER = `#version 300 es
void main() { gl_Position = vec4(gl_VertexID == 1 ? 3 : -1, gl_VertexID == 2 ? 3 : -1, 0, 1); }`;
// WebGL cannot read depth back, so its bits are drawn as a colour.
const DEPTH_AS_BYTES = `#version 300 es
precision highp float; precision highp int;
uniform highp sampler2D depth;
out vec4 bytes;
void main() {
  uint bits = floatBitsToUint(texelFetch(depth, ivec2(gl_FragCoord.xy), 0).r);
  bytes = vec4(uvec4(bits, bits >> 8, bits >> 16, bits >> 24) & 255u) / 255.0;
}`;

const DEPTH_PUSHED_BACK = `#version 300 es
precision highp float;
uniform highp sampler2D depth;
void main() { gl_FragDepth = texelFetch(depth, ivec2(gl_FragCoord.xy), 0).r + 2e-4; }`;

/** As a tone map would, it keeps values over 1 apart. */
const byteOfRadiance = (value: number): number => byteOfLinear(value < 0.5 ? value : 1 - 0.25 / value);

/** Makes targets, and on `dispose` deletes them and gives the page back its bindings. */
export class Targets {
  private readonly cleanUps: (() => void)[] = [];
  private readonly programs = new Map<string, WebGLProgram>();
  private readonly array: WebGLVertexArrayObject;
  private bytes: Target | undefined;

  constructor(private readonly state: GlState) {
    const { gl } = state;
    for (const name of PACKING) {
      const value = gl.getParameter(GL[name]);
      gl.pixelStorei(GL[name], name === 'PACK_ALIGNMENT' ? 4 : 0);
      this.cleanUps.push(() => gl.pixelStorei(GL[name], value));
    }
    this.array = gl.createVertexArray();
    this.cleanUps.push(() => gl.deleteVertexArray(this.array));
    const packBuffer = gl.getParameter(GL.PIXEL_PACK_BUFFER_BINDING);
    gl.bindBuffer(GL.PIXEL_PACK_BUFFER, null);
    this.cleanUps.push(() => gl.bindBuffer(GL.PIXEL_PACK_BUFFER, packBuffer));
  }

  private rebind(unit?: number): void {
    const texture = this.state.texture(GL.TEXTURE_2D, unit);
    this.state.gl.bindTexture(GL.TEXTURE_2D, texture && !deleted.has(texture) ? texture : null);
  }

  private attach(point: number, format: number, width: number, height: number): WebGLTexture {
    const { gl } = this.state;
    const texture = gl.createTexture();
    gl.bindTexture(GL.TEXTURE_2D, texture);
    gl.texStorage2D(GL.TEXTURE_2D, 1, format, width, height);
    gl.texParameteri(GL.TEXTURE_2D, GL.TEXTURE_MIN_FILTER, GL.NEAREST);
    gl.texParameteri(GL.TEXTURE_2D, GL.TEXTURE_MAG_FILTER, GL.NEAREST);
    gl.framebufferTexture2D(GL.FRAMEBUFFER, point, GL.TEXTURE_2D, texture, 0);
    this.rebind();
    this.cleanUps.push(() => gl.deleteTexture(texture));
    return texture;
  }

  /** One that holds a viewport where it lies, so that `gl_FragCoord` is as it was. It is left bound. */
  create([left, bottom, across, up]: PixelBox, color: number): Target {
    const { gl } = this.state;
    const [width, height] = [Math.max(left + across, 1), Math.max(bottom + up, 1)];
    const framebuffer = gl.createFramebuffer();
    this.cleanUps.push(() => gl.deleteFramebuffer(framebuffer));
    gl.bindFramebuffer(GL.FRAMEBUFFER, framebuffer);
    this.attach(GL.COLOR_ATTACHMENT0, color, width, height);
    const depth = this.attach(GL.DEPTH_STENCIL_ATTACHMENT, GL.DEPTH32F_STENCIL8, width, height);
    return { framebuffer, depth, isFloat: color === GL.RGBA16F };
  }

  /** sRGB bytes and alpha, in rows from the bottom. */
  colors({ framebuffer, isFloat }: Target, box: PixelBox): Uint8Array {
    const { gl } = this.state;
    const values = new (isFloat ? Float32Array : Uint8Array)(4 * box[2] * box[3]);
    gl.bindFramebuffer(GL.READ_FRAMEBUFFER, framebuffer);
    gl.readPixels(...box, GL.RGBA, isFloat ? GL.FLOAT : GL.UNSIGNED_BYTE, values);
    if (values instanceof Uint8Array) return values;
    const bytes = new Uint8Array(values.length);
    for (let at = 0; at < values.length; at++)
      bytes[at] = at % 4 === 3 ? 255 * clamp(values[at], 0, 1) : byteOfRadiance(values[at]);
    return bytes;
  }

  private programOf(fragmentSource: string): WebGLProgram {
    const { gl } = this.state;
    return remembered(this.programs, fragmentSource, () => {
      const program = linkedProgram(gl, COVER, fragmentSource);
      this.cleanUps.push(() => gl.deleteProgram(program));
      return program;
    });
  }

  /** Runs a shader over a box of one target, with the depths of another. It leaves `to` bound. */
  private cover(source: string, from: Target, to: Target, box: PixelBox, writes: 'color' | 'depth'): void {
    const { state } = this;
    const { gl } = state;
    const tests = TESTS.map((name) => GL[name]);
    gl.bindFramebuffer(GL.FRAMEBUFFER, to.framebuffer);
    for (const test of tests) gl.disable(test);
    const shows = writes === 'color';
    gl.colorMask(shows, shows, shows, shows);
    if (!shows) gl.enable(GL.DEPTH_TEST);
    gl.depthFunc(GL.ALWAYS);
    gl.depthMask(true);
    gl.viewport(...box);
    gl.useProgram(this.programOf(source));
    gl.bindVertexArray(this.array);
    gl.activeTexture(GL.TEXTURE0);
    gl.bindTexture(GL.TEXTURE_2D, from.depth);
    gl.bindSampler(0, null);
    gl.drawArrays(GL.TRIANGLES, 0, 3);
    this.rebind(0);
    state.restore(...tests, 'colorMask', 'depthFunc', 'depthMask', 'viewport');
    state.restore('program', 'vertexArray', 'activeTexture', 'sampler0');
  }

  /** In rows from the bottom. */
  depths(target: Target, viewport: PixelBox, box: PixelBox): Float32Array {
    this.bytes ??= this.create(viewport, GL.RGBA8);
    this.cover(DEPTH_AS_BYTES, target, this.bytes, box, 'color');
    return new Float32Array(this.colors(this.bytes, box).buffer);
  }

  /** Copies logarithmic depths, a few thousandths of their distance farther off. */
  pushBack(from: Target, to: Target, box: PixelBox): void {
    this.cover(DEPTH_PUSHED_BACK, from, to, box, 'depth');
  }

  dispose(): void {
    const { state } = this;
    for (const cleanUp of this.cleanUps) cleanUp();
    for (const target of [GL.DRAW_FRAMEBUFFER, GL.READ_FRAMEBUFFER])
      state.gl.bindFramebuffer(target, state.framebuffer(target));
  }
}
