// A copy of one context's state. Asking the context instead would wait for the GPU at every draw.

import { remembered } from '../../cached.js';
import type { PixelBox } from '../protocol.js';
import type { Attachment, Command } from './commands.js';
import { apply, GL, Journal, type StateCall, type StateSlot } from './journal.js';

export class GlState {
  readonly journal = new Journal<Command>();
  /** Each buffer's bytes, but for those that the GPU writes. */
  readonly contents = new WeakMap<WebGLBuffer, Uint8Array>();
  /** The internal format of textures and renderbuffers. */
  readonly formats = new WeakMap<Attachment, number>();
  /** Those that were ever drawn or copied to. */
  readonly targets = new WeakSet<Attachment>();
  readonly canvas = { color: {}, depth: {} };
  multiDraw: WEBGL_multi_draw | undefined;
  private attributes: WebGLContextAttributes | undefined;
  private readonly slots = new WeakMap<object, Map<string | number, StateSlot>>();

  /** `gl` has the browser's own methods, which are not recorded. */
  constructor(readonly gl: GL) {
    const whole = [0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight];
    const first = (key: string | number, run: StateCall['run'], ...args: unknown[]): unknown =>
      this.slot(this, key, { run, args });
    first('viewport', gl.viewport, ...whole);
    first('scissor', gl.scissor, ...whole);
    first(GL.DITHER, gl.enable, GL.DITHER);
    first('program', gl.useProgram, null);
    first('vertexArray', gl.bindVertexArray, null);
    first('activeTexture', gl.activeTexture, GL.TEXTURE0);
    first('colorMask', gl.colorMask, true, true, true, true);
    first('depthMask', gl.depthMask, true);
    first('depthFunc', gl.depthFunc, GL.LESS);
    first('depthRange', gl.depthRange, 0, 1);
    first('cullFace', gl.cullFace, GL.BACK);
    first('frontFace', gl.frontFace, GL.CCW);
    first('polygonOffset', gl.polygonOffset, 0, 0);
    first('blendFunc', gl.blendFunc, GL.ONE, GL.ZERO);
    first('blendEquation', gl.blendEquation, GL.FUNC_ADD);
    first('blendColor', gl.blendColor, 0, 0, 0, 0);
    first('clearColor', gl.clearColor, 0, 0, 0, 0);
    first('clearDepth', gl.clearDepth, 1);
    first('clearStencil', gl.clearStencil, 0);
    for (const face of [GL.FRONT, GL.BACK]) {
      first(`stencilFunc${face}`, gl.stencilFuncSeparate, face, GL.ALWAYS, 0, 0xff);
      first(`stencilOp${face}`, gl.stencilOpSeparate, face, GL.KEEP, GL.KEEP, GL.KEEP);
      first(`stencilMask${face}`, gl.stencilMaskSeparate, face, 0xff);
    }
  }

  /** The slots of the context itself, or of a program, a vertex array or a framebuffer. */
  slotsOf(owner: object): Map<string | number, StateSlot> {
    return remembered(this.slots, owner, () => new Map());
  }

  private slot(owner: object, key: string | number, initial: StateCall): StateSlot {
    const slot = { now: initial };
    this.slotsOf(owner).set(key, slot);
    return slot;
  }

  /** `initial` gives WebGL's default, for a slot that is new. */
  set(owner: object, key: string | number, call: StateCall, initial?: () => StateCall): void {
    const slot = this.slotsOf(owner).get(key) ?? this.slot(owner, key, initial?.() ?? { args: [] });
    this.journal.set(slot, call);
  }

  args<Args extends unknown[] = number[]>(key: string | number, owner: object = this): Args {
    return (this.slotsOf(owner).get(key)?.now.args ?? []) as Args;
  }

  /** Puts back the page's own settings. A number is a capability, such as BLEND. */
  restore(...keys: (string | number)[]): void {
    for (const key of keys) {
      const slot = this.slotsOf(this).get(key);
      if (slot) apply(slot.now);
      else if (typeof key === 'number') this.gl.disable(key);
    }
  }

  isOn(capability: number): boolean {
    return this.slotsOf(this).get(capability)?.now.run === this.gl.enable;
  }

  get program(): WebGLProgram | null {
    return this.args<[WebGLProgram | null]>('program')[0];
  }

  get vertexArray(): object {
    return this.args<[object | null]>('vertexArray')[0] ?? this.canvas;
  }

  get viewport(): PixelBox {
    return this.args('viewport').map(Math.trunc) as PixelBox;
  }

  get scissor(): PixelBox | undefined {
    return this.isOn(GL.SCISSOR_TEST) ? (this.args('scissor').map(Math.trunc) as PixelBox) : undefined;
  }

  get writesColor(): boolean {
    return this.args('colorMask').slice(0, 3).some(Boolean) && this.colorTargets().length > 0;
  }

  /** The object that is bound to a target. */
  bound(key: string, owner: object = this): object | null {
    return this.args<[number, object | null]>(key, owner)[1] ?? null;
  }

  buffer(target: number): WebGLBuffer | null {
    return this.bound(`buffer${target}`, target === GL.ELEMENT_ARRAY_BUFFER ? this.vertexArray : this);
  }

  texture(target: number, unit = this.args('activeTexture')[0] - GL.TEXTURE0): WebGLTexture | null {
    const isFace = target >= GL.TEXTURE_CUBE_MAP_POSITIVE_X && target <= GL.TEXTURE_CUBE_MAP_NEGATIVE_Z;
    return this.bound(`texture${unit} ${isFace ? GL.TEXTURE_CUBE_MAP : target}`);
  }

  framebuffer(target: number): WebGLFramebuffer | null {
    return this.bound(target === GL.READ_FRAMEBUFFER ? 'read' : 'draw');
  }

  private attached(framebuffer: WebGLFramebuffer, point: number): Attachment | undefined {
    return this.args<[Attachment | null]>(point, framebuffer)[0] ?? undefined;
  }

  colorTargets(target: number = GL.DRAW_FRAMEBUFFER): Attachment[] {
    const framebuffer = this.framebuffer(target);
    if (!framebuffer) return [this.canvas.color];
    const chosen = this.args(target === GL.READ_FRAMEBUFFER ? 'readBuffer' : 'drawBuffers', framebuffer);
    return (chosen.length > 0 ? chosen : [GL.COLOR_ATTACHMENT0]).flatMap((at) => this.attached(framebuffer, at) ?? []);
  }

  private hasOwn(buffer: 'depth' | 'stencil'): boolean {
    this.attributes ??= this.gl.getContextAttributes() ?? {};
    return Boolean(this.attributes[buffer]);
  }

  depthTarget(target: number = GL.DRAW_FRAMEBUFFER): Attachment | undefined {
    const framebuffer = this.framebuffer(target);
    if (framebuffer) return this.attached(framebuffer, GL.DEPTH_ATTACHMENT);
    return this.hasOwn('depth') ? this.canvas.depth : undefined;
  }

  get testsDepth(): boolean {
    return this.isOn(GL.DEPTH_TEST) && this.depthTarget() !== undefined;
  }

  get hasStencil(): boolean {
    const framebuffer = this.framebuffer(GL.DRAW_FRAMEBUFFER);
    return framebuffer ? this.attached(framebuffer, GL.STENCIL_ATTACHMENT) !== undefined : this.hasOwn('stencil');
  }

  /** Whether the stencil test could fail. */
  get testsStencil(): boolean {
    const mayFail = (face: number): boolean => this.args(`stencilFunc${face}`)[1] !== GL.ALWAYS;
    return this.isOn(GL.STENCIL_TEST) && this.hasStencil && (mayFail(GL.FRONT) || mayFail(GL.BACK));
  }
}
