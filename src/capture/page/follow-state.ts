// For each WebGL2 call that changes state: how the copy follows it. Each runs after the browser's own.

import { deleted, GL, type StateCall } from './journal.js';
import { noteVaryings } from './programs.js';
import type { GlState } from './state.js';

/** The arguments are the page's, of the types that WebGL states. */
export type Follower = (state: GlState, args: never, result: never) => void;

const method = (state: GlState, name: string): StateCall['run'] => state.gl[name as 'flush'];

const locations = new WeakMap<WebGLUniformLocation, { program: WebGLProgram; name: string }>();

/** Calls that set one slot of the context, with that slot. */
const PLAIN = {
  useProgram: 'program',
  bindVertexArray: 'vertexArray',
  blendFuncSeparate: 'blendFunc',
  blendEquationSeparate: 'blendEquation',
  ...Object.fromEntries(
    `viewport scissor activeTexture colorMask depthMask depthFunc depthRange cullFace frontFace polygonOffset
    blendFunc blendEquation blendColor clearColor clearDepth clearStencil`
      .split(/\s+/)
      .map((name) => [name, name]),
  ),
};

/** A copy of the list among a uniform's arguments, since pages use theirs again. */
function copied(name: string, args: unknown[]): unknown[] {
  if (!name.endsWith('v')) return args;
  const at = name.includes('Matrix') ? 2 : 1;
  const [list, from = 0, length = 0] = args.slice(at) as [ArrayLike<number>, number?, number?];
  const all = Array.isArray(list) || ArrayBuffer.isView(list) ? list : Array.from(list);
  const end = length ? from + length : all.length;
  const values: number[] = [];
  for (let index = from; index < end; index++) values.push(all[index]);
  return [...args.slice(0, at), values];
}

function followUniform(name: string): Follower {
  return (state, given: [WebGLUniformLocation | null, ...unknown[]]) => {
    const place = given[0] && locations.get(given[0]);
    if (!place) return;
    const [run, args] = [method(state, name), copied(name, given)];
    const zero = (arg: unknown, at: number): unknown => (at === 0 ? arg : Array.isArray(arg) ? arg.map(() => 0) : 0);
    state.set(place.program, place.name, { run, args }, () => ({ run, args: args.map(zero) }));
  };
}

/** For a call whose last argument is an object to bind. */
function bind(state: GlState, owner: object, key: string, run: StateCall['run'], args: unknown[]): void {
  state.set(owner, key, { run, args }, () => ({ run, args: [args[0], null] }));
}

function bindBuffer(state: GlState, [target, buffer]: [number, WebGLBuffer | null]): void {
  const isGpuWritten = target === GL.TRANSFORM_FEEDBACK_BUFFER || target === GL.PIXEL_PACK_BUFFER;
  if (isGpuWritten && buffer) state.contents.delete(buffer);
  const owner = target === GL.ELEMENT_ARRAY_BUFFER ? state.vertexArray : state;
  // A replay must leave these two alone: it has its own use for them.
  bind(state, owner, `buffer${target}`, isGpuWritten ? undefined : state.gl.bindBuffer, [target, buffer]);
}

function bindIndexed(state: GlState, args: [number, number, WebGLBuffer | null, number?, number?]): void {
  const { gl } = state;
  const [target, index, buffer] = args;
  const run = (...[, , own, start, length]: typeof args): void => {
    if (own && length) gl.bindBufferRange(target, index, own, start ?? 0, length);
    else gl.bindBufferBase(target, index, own);
    state.restore(`buffer${target}`);
  };
  bindBuffer(state, [target, buffer]);
  if (target === GL.UNIFORM_BUFFER)
    state.set(state, `block${index}`, { run, args }, () => ({ run, args: [target, index, null] }));
}

function followPointer(name: string): Follower {
  return (state, args: number[]) => {
    const run = (buffer: WebGLBuffer | null): void => {
      state.gl.bindBuffer(GL.ARRAY_BUFFER, buffer);
      Reflect.apply(state.gl[name as 'flush'], undefined, args);
      state.restore(`buffer${GL.ARRAY_BUFFER}`);
    };
    state.set(state.vertexArray, `pointer${args[0]}`, { run, args: [state.buffer(GL.ARRAY_BUFFER)] });
  };
}

function followStencil(name: 'stencilFunc' | 'stencilOp' | 'stencilMask'): Record<string, Follower> {
  const separate = (state: GlState, [faces, ...rest]: number[]): void => {
    for (const face of [GL.FRONT, GL.BACK]) {
      if (faces === face || faces === GL.FRONT_AND_BACK)
        state.set(state, `${name}${face}`, { run: state.gl[`${name}Separate`], args: [face, ...rest] });
    }
  };
  return {
    [`${name}Separate`]: separate,
    [name]: (state, args: number[]) => separate(state, [GL.FRONT_AND_BACK, ...args]),
  };
}

function attach(state: GlState, target: number, point: number, surface: object | null): void {
  const framebuffer = state.framebuffer(target);
  if (!framebuffer) return;
  if (surface) state.targets.add(surface);
  const points = point === GL.DEPTH_STENCIL_ATTACHMENT ? [GL.DEPTH_ATTACHMENT, GL.STENCIL_ATTACHMENT] : [point];
  for (const each of points) state.set(framebuffer, each, { args: [surface] });
}

function noteFormat(state: GlState, surface: object | null, format: number, type?: unknown): void {
  const isFloat = format === GL.RGBA && (type === GL.FLOAT || type === GL.HALF_FLOAT);
  if (surface) state.formats.set(surface, isFloat ? GL.RGBA16F : format);
}

type Attaching = [target: number, point: number, kind: number, surface: object | null];

export function stateFollowers(): Record<string, Follower> {
  const named = (pattern: RegExp): string[] =>
    Object.getOwnPropertyNames(GL.prototype).filter((name) => pattern.test(name));
  const each = (chosen: string[], follower: (name: string) => Follower): Record<string, Follower> =>
    Object.fromEntries(chosen.map((name) => [name, follower(name)]));
  const textureFormat = (state: GlState, args: number[]): void =>
    noteFormat(state, state.texture(args[0]), args[2], args[7]);
  return {
    ...each(Object.keys(PLAIN), (name) => (state, args: unknown[]) => {
      state.set(state, PLAIN[name as keyof typeof PLAIN], { run: method(state, name), args });
    }),
    ...each(['enable', 'disable'], (name) => (state, args: [number]) => {
      state.set(state, args[0], { run: method(state, name), args }, () => ({ run: state.gl.disable, args }));
    }),
    ...followStencil('stencilFunc'),
    ...followStencil('stencilOp'),
    ...followStencil('stencilMask'),

    ...each(named(/^uniform(\d|Matrix)/), followUniform),
    getUniformLocation(_, [program, name]: [WebGLProgram, string], location: WebGLUniformLocation | null) {
      if (location) locations.set(location, { program, name: name.replace(/\[0]$/, '') });
    },
    uniformBlockBinding(state, args: [WebGLProgram, number, number]) {
      const run = state.gl.uniformBlockBinding;
      state.set(args[0], args[1], { run, args }, () => ({ run, args: [args[0], args[1], 0] }));
    },
    transformFeedbackVaryings: (_, [program, varyings]: [WebGLProgram, string[]]) => noteVaryings(program, varyings),

    bindBuffer,
    bindBufferBase: bindIndexed,
    bindBufferRange: bindIndexed,
    ...each(['vertexAttribPointer', 'vertexAttribIPointer'], followPointer),
    ...each(['enableVertexAttribArray', 'disableVertexAttribArray'], (name) => (state, args: [number]) => {
      const initial = (): StateCall => ({ run: state.gl.disableVertexAttribArray, args });
      state.set(state.vertexArray, `array${args[0]}`, { run: method(state, name), args }, initial);
    }),
    vertexAttribDivisor(state, args: number[]) {
      const run = state.gl.vertexAttribDivisor;
      state.set(state.vertexArray, `divisor${args[0]}`, { run, args }, () => ({ run, args: [args[0], 0] }));
    },
    ...each(named(/^vertexAttribI?\d/), (name) => (state, args: [number]) => {
      const initial = (): StateCall => ({ run: state.gl.vertexAttrib4f, args: [args[0], 0, 0, 0, 1] });
      state.set(state, `constant${args[0]}`, { run: method(state, name), args: copied(name, args) }, initial);
    }),

    bindTexture(state, args: [number, WebGLTexture | null]) {
      const unit = state.args('activeTexture')[0] - GL.TEXTURE0;
      bind(state, state, `texture${unit} ${args[0]}`, state.gl.bindTexture, args);
    },
    bindSampler: (state, args: [number, object | null]) =>
      bind(state, state, `sampler${args[0]}`, state.gl.bindSampler, args),
    ...each(['texImage2D', 'texImage3D', 'texStorage2D', 'texStorage3D'], () => textureFormat),

    // A replay draws to its own framebuffers, so the page's are only followed.
    bindFramebuffer(state, args: [number, WebGLFramebuffer | null]) {
      if (args[0] !== GL.READ_FRAMEBUFFER) state.set(state, 'draw', { args });
      if (args[0] !== GL.DRAW_FRAMEBUFFER) state.set(state, 'read', { args });
    },
    bindRenderbuffer: (state, args: unknown[]) => state.set(state, 'renderbuffer', { args }),
    renderbufferStorage: (state, args: number[]) => noteFormat(state, state.bound('renderbuffer'), args[1]),
    renderbufferStorageMultisample: (state, args: number[]) => noteFormat(state, state.bound('renderbuffer'), args[2]),
    framebufferTexture2D: (state, [target, point, , surface]: Attaching) => attach(state, target, point, surface),
    framebufferRenderbuffer: (state, [target, point, , surface]: Attaching) => attach(state, target, point, surface),
    framebufferTextureLayer: (state, [target, point, surface]: [number, number, object | null]) =>
      attach(state, target, point, surface),
    drawBuffers(state, [points]: [Iterable<number>]) {
      state.set(state.framebuffer(GL.DRAW_FRAMEBUFFER) ?? state.canvas, 'drawBuffers', { args: [...points, GL.NONE] });
    },
    readBuffer(state, args: [number]) {
      state.set(state.framebuffer(GL.READ_FRAMEBUFFER) ?? state.canvas, 'readBuffer', { args });
    },
    deleteFramebuffer(state, [framebuffer]: [object | null]) {
      for (const key of ['draw', 'read']) if (state.bound(key) === framebuffer) state.set(state, key, { args: [] });
    },
    ...each(['deleteTexture', 'deleteSampler', 'deleteRenderbuffer'], () => (_, [object]: [object | null]) => {
      if (object) deleted.add(object);
    }),
  };
}
