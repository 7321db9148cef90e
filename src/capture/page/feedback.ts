// Runs draws' vertex shaders again with the rasterizer off, and collects `gl_Position` by transform feedback.

import { sumOf } from '../../lists.js';
import { LIMITS } from '../../scene/limits.js';
import type { DrawFacts } from '../protocol.js';
import type { DrawCommand, DrawSpan } from './commands.js';
import { GL } from './journal.js';
import { canFeedBack } from './programs.js';
import type { GlState } from './state.js';

const VERTEX_BYTES = 16;
/** Buffers are read back whole, once a frame is done: a read at each draw would wait for the GPU each time. */
const BUFFER_VERTICES = 1 << 18;
/** What a page's memory can be asked to hold. */
const MOST_VERTICES = 20_000_000;
/** No shader gives these bits, so a vertex that has them was never written. */
const UNWRITTEN = 0xffc1d2e3;

export interface ClipGeometry {
  fault?: DrawFacts['fault'];
  /** Filled in by `finish`. */
  clip: Float32Array;
  indices: Uint32Array;
}

/** The run of vertices that a span uses, and its triangles' corners within that run. */
interface VertexRun {
  first: number;
  length: number;
  corners: number[];
  instances: number;
}

function indicesOf(state: GlState, type: number, { start, count }: DrawSpan): ArrayLike<number> | undefined {
  const buffer = state.buffer(GL.ELEMENT_ARRAY_BUFFER);
  const Kind = type === GL.UNSIGNED_INT ? Uint32Array : type === GL.UNSIGNED_SHORT ? Uint16Array : Uint8Array;
  const bytes = buffer && state.contents.get(buffer)?.slice(start, start + count * Kind.BYTES_PER_ELEMENT);
  return bytes?.length === count * Kind.BYTES_PER_ELEMENT ? new Kind(bytes.buffer) : undefined;
}

function runOf(state: GlState, { mode, type }: DrawCommand, span: DrawSpan): VertexRun | undefined {
  const indices = type === undefined ? undefined : indicesOf(state, type, span);
  if (type !== undefined && !indices) return undefined;
  const restart = !indices ? -1 : type === GL.UNSIGNED_INT ? 0xffffffff : type === GL.UNSIGNED_SHORT ? 0xffff : 0xff;
  const vertex = (at: number): number => (indices ? indices[at] : span.start + at);
  const corners: number[] = [];
  for (let at = 0, begin = 0; at < span.count; at++) {
    const step = at - begin;
    if (vertex(at) === restart) begin = at + 1;
    else if (step < 2 || (mode === GL.TRIANGLES && step % 3 !== 2)) continue;
    else if (mode === GL.TRIANGLE_FAN) corners.push(vertex(begin), vertex(at - 1), vertex(at));
    else if (mode === GL.TRIANGLE_STRIP && step % 2 === 1) corners.push(vertex(at - 1), vertex(at - 2), vertex(at));
    else corners.push(vertex(at - 2), vertex(at - 1), vertex(at));
  }
  if (corners.length === 0 || span.instances <= 0) return { first: 0, length: 0, corners: [], instances: 0 };
  const first = corners.reduce((least, own) => Math.min(least, own));
  const length = corners.reduce((most, own) => Math.max(most, own)) - first + 1;
  return { first, length, corners: corners.map((own) => own - first), instances: span.instances };
}

function trianglesOf(runs: VertexRun[], corners: number): Uint32Array {
  const indices = new Uint32Array(corners);
  let [at, base] = [0, 0];
  for (const run of runs) {
    for (let instance = 0; instance < run.instances; instance++, base += run.length)
      for (const corner of run.corners) indices[at++] = base + corner;
  }
  return indices;
}

interface FeedbackStore {
  buffer: WebGLBuffer;
  size: number;
  used: number;
  parts: { geometry: ClipGeometry; from: number; count: number }[];
}

const faulty = (fault: ClipGeometry['fault']): ClipGeometry => ({
  fault,
  clip: new Float32Array(),
  indices: new Uint32Array(),
});

export class Feedback {
  private readonly stores: FeedbackStore[] = [];
  private readonly own: WebGLTransformFeedback;
  private readonly pages: [WebGLTransformFeedback | null, WebGLBuffer | null];
  private vertices = 0;
  private corners = 0;

  constructor(private readonly state: GlState) {
    const { gl } = state;
    this.pages = [
      gl.getParameter(GL.TRANSFORM_FEEDBACK_BINDING),
      gl.getParameter(GL.TRANSFORM_FEEDBACK_BUFFER_BINDING),
    ];
    this.own = gl.createTransformFeedback();
    gl.bindTransformFeedback(GL.TRANSFORM_FEEDBACK, this.own);
  }

  private storeFor(count: number): FeedbackStore {
    const { gl } = this.state;
    const last = this.stores.at(-1);
    if (last && last.used + count <= last.size) return last;
    const store = { buffer: gl.createBuffer(), size: Math.max(count, BUFFER_VERTICES), used: 0, parts: [] };
    gl.bindBuffer(GL.TRANSFORM_FEEDBACK_BUFFER, store.buffer);
    gl.bufferData(GL.TRANSFORM_FEEDBACK_BUFFER, new Uint32Array(4 * store.size).fill(UNWRITTEN), GL.STATIC_COPY);
    this.stores.push(store);
    return store;
  }

  /** Call it in the state that the draw ran in. */
  take(draw: DrawCommand): ClipGeometry {
    const { state } = this;
    const { gl } = state;
    if (draw.mode < GL.TRIANGLES) return faulty('lines');
    if (!canFeedBack(state)) return faulty('feedback');
    const runs = draw.spans.map((span) => runOf(state, draw, span));
    if (!runs.every((run) => run !== undefined)) return faulty('failed');
    const count = sumOf(runs, (run) => run.length * run.instances);
    const corners = sumOf(runs, (run) => run.corners.length * run.instances);
    if (count === 0) return faulty(undefined);
    if (this.vertices + count > MOST_VERTICES || this.corners + corners > 3 * LIMITS.triangles) return faulty('size');
    this.vertices += count;
    this.corners += corners;

    const store = this.storeFor(count);
    const geometry: ClipGeometry = { clip: new Float32Array(), indices: trianglesOf(runs, corners) };
    store.parts.push({ geometry, from: store.used, count });
    gl.bindBufferRange(GL.TRANSFORM_FEEDBACK_BUFFER, 0, store.buffer, VERTEX_BYTES * store.used, VERTEX_BYTES * count);
    store.used += count;
    gl.enable(GL.RASTERIZER_DISCARD);
    gl.colorMask(false, false, false, false);
    gl.beginTransformFeedback(GL.POINTS);
    // As points in order, each vertex keeps its gl_VertexID, and in a multi-draw its gl_DrawID.
    const [firsts, lengths, instances] = (['first', 'length', 'instances'] as const).map((key) =>
      runs.map((run) => run[key]),
    );
    if (runs.length === 1) gl.drawArraysInstanced(GL.POINTS, firsts[0], lengths[0], instances[0]);
    else state.multiDraw?.multiDrawArraysInstancedWEBGL(GL.POINTS, firsts, 0, lengths, 0, instances, 0, runs.length);
    gl.endTransformFeedback();
    state.restore(GL.RASTERIZER_DISCARD, 'colorMask');
    return geometry;
  }

  finish(): void {
    const { gl } = this.state;
    gl.bindBufferBase(GL.TRANSFORM_FEEDBACK_BUFFER, 0, null);
    for (const { buffer, used, parts } of this.stores) {
      const bits = new Uint32Array(4 * used);
      gl.bindBuffer(GL.TRANSFORM_FEEDBACK_BUFFER, buffer);
      gl.getBufferSubData(GL.TRANSFORM_FEEDBACK_BUFFER, 0, bits);
      gl.deleteBuffer(buffer);
      for (const { geometry, from, count } of parts) {
        if (bits[4 * (from + count) - 1] === UNWRITTEN) Object.assign(geometry, faulty('failed'));
        else geometry.clip = new Float32Array(bits.buffer, VERTEX_BYTES * from, 4 * count);
      }
    }
    gl.bindTransformFeedback(GL.TRANSFORM_FEEDBACK, this.pages[0]);
    gl.bindBuffer(GL.TRANSFORM_FEEDBACK_BUFFER, this.pages[1]);
    gl.deleteTransformFeedback(this.own);
  }
}
