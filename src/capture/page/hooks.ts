// Wraps WebGL2's methods, so that every context of the page is followed from its start.

import type { Command, DrawSpan } from './commands.js';
import { BUFFER_FOLLOWERS } from './follow-buffers.js';
import { type Follower, stateFollowers } from './follow-state.js';
import { Frames } from './frames.js';
import { deleted, GL, type StateCall } from './journal.js';
import { beforeLink } from './programs.js';
import { GlState } from './state.js';

export interface Context {
  state: GlState;
  frames: Frames;
}

type Method = (...args: unknown[]) => unknown;
type Methods = Record<string, Method>;

const contexts = new WeakMap<GL, Context>();
/** Weakly, so that a canvas which the page drops can be freed. */
let known: WeakRef<GL>[] = [];

/** Counts the buffers, textures and programs that the page makes, to tell when it has loaded. */
export const activity = { count: 0 };

export function liveContexts(): Context[] {
  known = known.filter((own) => own.deref());
  return known.flatMap((own) => contexts.get(own.deref() as GL) ?? []);
}

const native: Methods = {};

export function followedContext(gl: GL): Context {
  let context = contexts.get(gl);
  if (context) return context;
  const { drawingBufferWidth, drawingBufferHeight } = gl;
  const bound = Object.entries(native).map(([name, method]) => [name, method.bind(gl)]);
  const state = new GlState({ ...Object.fromEntries(bound), drawingBufferWidth, drawingBufferHeight });
  context = { state, frames: new Frames(state) };
  if (!contexts.has(gl)) known.push(new WeakRef(gl));
  contexts.set(gl, context);
  return context;
}

/** Runs `follow` after a method. Whatever goes wrong in it, the page must not notice. */
export function after(owner: object, name: string, follow: (self: never, args: never, result: never) => void): void {
  const original = (owner as Methods)[name];
  if (typeof original !== 'function') return;
  (owner as Methods)[name] = function (this: unknown, ...args) {
    const result = original.apply(this, args);
    try {
      follow(this as never, args as never, result as never);
    } catch {
      // Arguments that WebGL has refused too.
    }
    return result;
  };
}

type DrawArguments = [mode: number, type: number | undefined, spans: DrawSpan[]];
const one = (start: number, count: number, instances = 1): DrawSpan[] => [{ start, count, instances }];

const DRAWS: Record<string, (args: number[]) => DrawArguments> = {
  drawArrays: ([mode, first, count]) => [mode, undefined, one(first, count)],
  drawArraysInstanced: ([mode, first, count, instances]) => [mode, undefined, one(first, count, instances)],
  drawElements: ([mode, count, type, offset]) => [mode, type, one(offset, count)],
  drawElementsInstanced: ([mode, count, type, offset, instances]) => [mode, type, one(offset, count, instances)],
  drawRangeElements: ([mode, , , count, type, offset]) => [mode, type, one(offset, count)],
};

function addDraw({ frames }: Context, [mode, type, spans]: DrawArguments, run: () => void): void {
  if (spans.some(({ count, instances }) => count > 0 && instances > 0))
    frames.add({ kind: 'draw', number: 0, mode, type, spans, run });
}

function followMultiDraw(context: Context, extension: WEBGL_multi_draw): void {
  const { multiDrawArraysInstancedWEBGL: arrays, multiDrawElementsInstancedWEBGL: elements } = extension;
  context.state.multiDraw = { multiDrawArraysInstancedWEBGL: arrays.bind(extension) } as WEBGL_multi_draw;
  for (const isIndexed of [false, true]) {
    for (const isInstanced of [false, true]) {
      const name = `multiDraw${isIndexed ? 'Elements' : 'Arrays'}${isInstanced ? 'Instanced' : ''}WEBGL`;
      after(extension, name, (_, args: unknown[]) => {
        const [mode, length] = [args[0], args.at(-1)] as number[];
        const list = (at: number): number[] =>
          Array.from({ length }, (_, step) => (args[at] as number[])[(args[at + 1] as number) + step]);
        const type = isIndexed ? (args[3] as number) : undefined;
        const [starts, counts] = isIndexed ? [list(4), list(1)] : [list(1), list(3)];
        const instances = isInstanced ? list(isIndexed ? 6 : 5) : counts.map(() => 1);
        const spans = counts.map((count, at) => ({ start: starts[at], count, instances: instances[at] }));
        addDraw(context, [mode, type, spans], () =>
          type === undefined
            ? arrays.call(extension, mode, starts, 0, counts, 0, instances, 0, length)
            : elements.call(extension, mode, counts, 0, type, starts, 0, instances, 0, length),
        );
      });
    }
  }
}

const LOWER_LEFT = 0x8ca1;
const NEGATIVE_ONE_TO_ONE = 0x935e;
const followed = new WeakSet<object>();

function followExtension(context: Context, extension: Methods | null): void {
  if (!extension || followed.has(extension)) return;
  followed.add(extension);
  const { state } = context;
  if (extension.multiDrawArraysWEBGL) followMultiDraw(context, extension as unknown as WEBGL_multi_draw);
  for (const [name, key] of [
    ['clipControlEXT', 'clipControl'],
    ['polygonOffsetClampEXT', 'polygonOffset'],
  ]) {
    const run: StateCall['run'] = extension[name]?.bind(extension);
    const initial = (): StateCall => ({ run, args: [LOWER_LEFT, NEGATIVE_ONE_TO_ONE] });
    after(extension, name, (_, args: unknown[]) => state.set(state, key, { run, args }, initial));
  }
}

function clearOf(gl: GL, name: string, args: unknown[]): Command {
  const masks: Record<number, number> = {
    [GL.COLOR]: GL.COLOR_BUFFER_BIT,
    [GL.DEPTH]: GL.DEPTH_BUFFER_BIT,
    [GL.STENCIL]: GL.STENCIL_BUFFER_BIT,
    [GL.DEPTH_STENCIL]: GL.DEPTH_BUFFER_BIT | GL.STENCIL_BUFFER_BIT,
  };
  const own = args.map((arg) => (typeof arg === 'object' ? Array.from(arg as number[]) : arg));
  const mask = name === 'clear' ? (args[0] as number) : masks[args[0] as number];
  return { kind: 'clear', mask, run: () => native[name].apply(gl, own) };
}

/** A page may delete what it drew with at once, so the deletion waits for as long as the frame is kept. */
function deferDeletion(name: string, unbind: (gl: GL, state: GlState, object: object) => void): void {
  (GL.prototype as unknown as Methods)[name] = function (this: GL, object) {
    if (typeof object !== 'object' || object === null) return native[name].call(this, object);
    const { state, frames } = followedContext(this);
    unbind(this, state, object);
    return frames.deleteLater(() => {
      if (state.program === object) return false;
      deleted.add(object);
      native[name].call(this, object);
      return true;
    });
  };
}

export function hookWebGL2(): void {
  const prototype = GL.prototype;
  for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(prototype)))
    if (typeof value === 'function' && name !== 'constructor') native[name] = value as Method;

  const followers: Record<string, Follower> = { ...stateFollowers(), ...BUFFER_FOLLOWERS };
  for (const [name, follow] of Object.entries(followers))
    after(prototype, name, (gl: GL, args, result) => follow(followedContext(gl).state, args, result));
  for (const [name, argumentsOf] of Object.entries(DRAWS)) {
    after(prototype, name, (gl: GL, args: number[]) =>
      addDraw(followedContext(gl), argumentsOf(args), () => native[name].apply(gl, args)),
    );
  }
  for (const name of ['clear', 'clearBufferfv', 'clearBufferiv', 'clearBufferuiv', 'clearBufferfi'])
    after(prototype, name, (gl: GL, args: unknown[]) => followedContext(gl).frames.add(clearOf(gl, name, args)));
  after(prototype, 'blitFramebuffer', (gl: GL, args: number[]) =>
    followedContext(gl).frames.add({ kind: 'blit', mask: args[8] }),
  );
  for (const name of ['copyTexImage2D', 'copyTexSubImage2D']) {
    after(prototype, name, (gl: GL, [target]: number[]) => {
      const { state, frames } = followedContext(gl);
      const to = state.texture(target);
      if (!to) return;
      state.targets.add(to);
      frames.add({ kind: 'copy', to });
    });
  }
  after(prototype, 'getExtension', (gl: GL, _, extension: Methods | null) =>
    followExtension(followedContext(gl), extension),
  );
  for (const name of ['createBuffer', 'createTexture', 'createProgram']) after(prototype, name, () => activity.count++);

  prototype.linkProgram = function (this: GL, program) {
    if (program instanceof WebGLProgram) beforeLink(followedContext(this).state, program);
    native.linkProgram.call(this, program);
  };
  deferDeletion('deleteProgram', () => {});
  deferDeletion('deleteVertexArray', (gl, state, array) => state.vertexArray === array && gl.bindVertexArray(null));
  deferDeletion('deleteBuffer', (gl, state, buffer) => {
    for (const target of [GL.ARRAY_BUFFER, GL.PIXEL_PACK_BUFFER, GL.PIXEL_UNPACK_BUFFER, GL.TRANSFORM_FEEDBACK_BUFFER])
      if (state.buffer(target) === buffer) gl.bindBuffer(target, null);
  });
}

/** A restored context starts again from WebGL's defaults. */
export function forget(gl: GL): void {
  contexts.delete(gl);
  known = known.filter((own) => own.deref() !== gl);
}
