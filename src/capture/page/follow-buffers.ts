// Buffers' bytes. Engines write one buffer many times in a frame, so each write can be undone.

import type { Follower } from './follow-state.js';
import { GL } from './journal.js';
import type { GlState } from './state.js';

type Data = ArrayBufferLike | ArrayBufferView;

/** `from` and `length` count elements, as in WebGL. */
function bytesOf(data: Data, from = 0, length = 0): Uint8Array {
  if (!ArrayBuffer.isView(data)) return new Uint8Array(data).slice();
  const size = (data as Uint8Array).BYTES_PER_ELEMENT ?? 1;
  const all = new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  return all.slice(from * size, length ? (from + length) * size : undefined);
}

function write(state: GlState, target: number, offset: number, after: Uint8Array | undefined): void {
  const buffer = state.buffer(target);
  const whole = buffer && state.contents.get(buffer);
  if (!buffer || !whole) return;
  if (!after) return void state.contents.delete(buffer);
  if (offset < 0 || offset + after.length > whole.length) return;
  const before = whole.slice(offset, offset + after.length);
  const put = (bytes: Uint8Array) => (): void => {
    whole.set(bytes, offset);
    // Once the GPU has written to a buffer, its bytes are no longer ours to put back.
    if (state.contents.has(buffer)) state.gl.bufferSubData(target, offset, bytes);
  };
  whole.set(after, offset);
  state.journal.note({ undo: put(before), redo: put(after) }, 2 * after.length);
}

export const BUFFER_FOLLOWERS: Record<string, Follower> = {
  bufferData(state, [target, data, usage, from, length]: [number, Data | number | null, number, number?, number?]) {
    const buffer = state.buffer(target);
    if (!buffer || data === null || target === GL.TRANSFORM_FEEDBACK_BUFFER || target === GL.PIXEL_PACK_BUFFER) return;
    const before = state.contents.get(buffer);
    const after = typeof data === 'object' ? bytesOf(data, from, length) : new Uint8Array(data);
    state.contents.set(buffer, after);
    const put = (bytes: Uint8Array) => (): void => {
      if (!state.contents.has(buffer)) return;
      state.contents.set(buffer, bytes);
      state.gl.bufferData(target, bytes, usage);
    };
    if (before) state.journal.note({ undo: put(before), redo: put(after) }, after.length);
  },
  bufferSubData(state, [target, offset, data, from, length]: [number, number, Data, number?, number?]) {
    write(state, target, offset, bytesOf(data, from, length));
  },
  copyBufferSubData(state, [source, target, from, offset, length]: number[]) {
    const buffer = state.buffer(source);
    write(state, target, offset, (buffer && state.contents.get(buffer)?.slice(from, from + length)) ?? undefined);
  },
};
