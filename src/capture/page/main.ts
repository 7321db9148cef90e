// The recorder. It is built into one script, which runs in a page before the page's own.

import { charactersOf } from '../../formats/common/bytes.js';
import { joinedBytes } from '../../lists.js';
import { type Answer, type Obstacle, RECORDER_KEY, type Recorder } from '../protocol.js';
import { activity, after, type Context, followedContext, forget, hookWebGL2, liveContexts } from './hooks.js';
import { GL } from './journal.js';
import { watchThree } from './labels.js';
import { colorRanges, nearestDepths } from './readings.js';
import { replayUpTo } from './solo.js';
import { surveyFrame } from './survey.js';
import { Targets } from './targets.js';

const obstacles = new Set<Obstacle>();
/** Canvases that the page has let go of, and not drawn on itself. */
const transferred = new Set<unknown>();

function watchCanvases(): void {
  const watched = new WeakSet<object>();
  for (const { prototype } of [HTMLCanvasElement, OffscreenCanvas]) {
    after(prototype, 'getContext', (canvas: EventTarget, [kind]: [string], context: object | null) => {
      transferred.delete(canvas);
      if (kind === 'webgpu' && context) obstacles.add('webgpu');
      if (kind === 'webgl2' && !context) obstacles.add('refused');
      if (!(context instanceof GL) || watched.has(context)) return;
      watched.add(context);
      followedContext(context);
      canvas.addEventListener('webglcontextlost', () => {
        if (followedContext(context).frames.latest) obstacles.add('lost');
        forget(context);
      });
      canvas.addEventListener('webglcontextrestored', () => obstacles.delete('lost'));
    });
  }
  // Many pages make a WebGL 1 context only to ask what it can do.
  for (const name of ['drawArrays', 'drawElements', 'viewport'])
    after(WebGLRenderingContext.prototype, name, () => obstacles.add('webgl1'));
  after(HTMLCanvasElement.prototype, 'transferControlToOffscreen', (_, __, canvas) => transferred.add(canvas));
}

/** Returns a switch that holds back the page's animation callbacks, so that its textures stay as the frame left them. */
function animationHold(): (isOn: boolean) => void {
  const request = requestAnimationFrame.bind(window);
  const waiting = new Map<number, FrameRequestCallback>();
  let isHeld = false;
  window.requestAnimationFrame = (callback) => {
    const id = request((time) => (isHeld ? waiting.set(id, callback) : callback(time)));
    return id;
  };
  after(window, 'cancelAnimationFrame', (_, [id]: [number]) => waiting.delete(id));
  return (isOn) => {
    isHeld = isOn;
    for (const [id, callback] of isOn ? [] : waiting)
      request((time) => !isHeld && waiting.delete(id) && callback(time));
  };
}

function base64Of(bytes: Uint8Array): string {
  const { toBase64 } = bytes as { toBase64?(): string };
  return toBase64?.call(bytes) ?? btoa(charactersOf(bytes));
}

function createRecorder(): Recorder {
  const request = requestAnimationFrame.bind(window);
  const holdAnimation = animationHold();
  const quiet = { since: -1, frames: 0 };
  let held: Context[] = [];
  let bytes = new Uint8Array();

  function answer(canvas: number, work: (context: Context, targets: Targets) => [unknown, ArrayBufferView[]]): Answer {
    const context = held[canvas];
    const { gl } = context.state;
    if (gl.isContextLost()) throw new Error('the page lost its WebGL context');
    if (gl.getQuery(GL.ANY_SAMPLES_PASSED, GL.CURRENT_QUERY) || gl.getParameter(GL.TRANSFORM_FEEDBACK_ACTIVE))
      throw new Error('the page leaves a query or transform feedback running between frames');
    const targets = new Targets(context.state);
    try {
      const [json, parts] = work(context, targets);
      bytes = joinedBytes(parts);
      return { json: JSON.stringify(json), bytes: bytes.length };
    } finally {
      targets.dispose();
      // A draw that failed for the page fails again here, and the page must not be told twice.
      for (let left = 16; left > 0 && gl.getError() !== GL.NO_ERROR; ) left--;
    }
  }

  return {
    status() {
      if (quiet.since !== activity.count) Object.assign(quiet, { since: activity.count, frames: 0 });
      request(() => quiet.frames++);
      const latest = liveContexts().map(({ frames }) => frames.latest);
      return {
        hasContext: latest.length > 0,
        hasFrame: latest.some(Boolean),
        hasDepth: latest.some((frame) => frame?.testsDepth),
        activity: activity.count,
        quietFrames: quiet.frames,
        obstacles: transferred.size > 0 ? [...obstacles, 'worker'] : [...obstacles],
      };
    },
    hold() {
      holdAnimation(true);
      for (const { frames } of liveContexts()) frames.close();
      held = liveContexts().filter(({ frames }) => frames.kept);
      for (const { frames } of held) frames.isHeld = true;
      return held.length;
    },
    release() {
      for (const { frames } of held) frames.isHeld = false;
      [held, bytes] = [[], new Uint8Array()];
      holdAnimation(false);
    },
    survey: (canvas) =>
      answer(canvas, (context, targets) => {
        const { gl } = context.state;
        gl.bindFramebuffer(GL.FRAMEBUFFER, null);
        const canvasBits = gl.getParameter(GL.DEPTH_BITS);
        targets.create([0, 0, 1, 1], GL.RGBA8);
        return surveyFrame(context, canvasBits);
      }),
    depths: (canvas, solos) => answer(canvas, (context, targets) => [null, nearestDepths(context, targets, solos)]),
    colors: (canvas, solos, width) =>
      answer(canvas, (context, targets) => [null, colorRanges(context, targets, solos, width)]),
    picture: (canvas, number) => answer(canvas, (context, targets) => [null, [replayUpTo(context, targets, number)]]),
    read: (from, length) => base64Of(bytes.subarray(from, from + length)),
  };
}

const key = Symbol.for(RECORDER_KEY);
if (GL && !(key in globalThis)) {
  hookWebGL2();
  watchCanvases();
  watchThree();
  Object.defineProperty(globalThis, key, { value: createRecorder() });
}
