// What passes between Node and the recorder in a page. A page can say anything, so each answer has a schema.

import * as v from 'valibot';
import { LIMITS } from '../scene/limits.js';
import { capturedInEngine } from '../scene/schema-in-engine.js';

/** The recorder's key on a page's `window`, for `Symbol.for`. */
export const RECORDER_KEY = 'zfight.recorder';

const whole = (most: number, least = 0) => v.pipe(v.number(), v.integer(), v.minValue(least), v.maxValue(most));
const real = v.pipe(v.number(), v.finite());
const count = whole(Number.MAX_SAFE_INTEGER);
const words = v.pipe(v.string(), v.maxLength(1000));
const matrix = v.pipe(v.array(real), v.length(16));
const place = whole(2 * LIMITS.imageSide, -2 * LIMITS.imageSide);

/** Left, bottom, width and height, as WebGL gives them. */
const box = v.tuple([place, place, whole(2 ** 31), whole(2 ** 31)]);
export type PixelBox = v.InferOutput<typeof box>;

/** Why a canvas cannot be recorded. */
export const OBSTACLES = ['webgl1', 'webgpu', 'worker', 'lost', 'refused'] as const;
export type Obstacle = (typeof OBSTACLES)[number];

export const statusSchema = v.object({
  /** Whether a WebGL2 context was made, and whether one has a frame with a depth test to give. */
  hasContext: v.boolean(),
  hasFrame: v.boolean(),
  hasDepth: v.boolean(),
  /** Rises while the page makes buffers, textures and programs. */
  activity: count,
  /** Animation frames since it last rose. */
  quietFrames: count,
  obstacles: v.array(v.picklist(OBSTACLES)),
});
export type Status = v.InferOutput<typeof statusSchema>;

export const DEPTH_TESTS = ['never', 'less', 'equal', 'lequal', 'greater', 'notequal', 'gequal', 'always'] as const;
const DRAW_FAULTS = ['lines', 'feedback', 'size', 'failed'] as const;

const drawSchema = v.object({
  /** Among the frame's draws, from 1. */
  number: count,
  /** Draws share a pass if they share a depth buffer between two clears. */
  pass: count,
  depthBuffer: count,
  program: count,
  format: v.picklist(['uint16', 'uint24', 'float32']),
  viewport: box,
  scissor: v.optional(box),
  depthRange: v.tuple([real, real]),
  zeroToOne: v.boolean(),
  test: v.picklist(DEPTH_TESTS),
  writesDepth: v.boolean(),
  writesColor: v.boolean(),
  blends: v.boolean(),
  /** With counter-clockwise as the front. */
  cull: v.picklist(['none', 'back', 'front']),
  /** Factor, units and clamp. */
  offset: v.tuple([real, real, real]),
  /** Its shader, the stencil or a clip distance may throw fragments away. */
  discards: v.boolean(),
  setsDepth: v.boolean(),
  /** Its uniforms by name: 4x4 matrices, and those numbers that tell how depth is mapped. */
  matrices: v.record(words, matrix),
  numbers: v.record(words, v.array(real)),
  /** What the engine told of it. */
  name: v.optional(words),
  path: v.optional(words),
  material: v.optional(words),
  inEngine: v.optional(capturedInEngine),
  view: v.optional(matrix),
  planes: v.optional(v.array(real)),
  fault: v.optional(v.picklist(DRAW_FAULTS)),
  /** The answer's bytes hold, draw after draw, four floats a vertex and then three indices a triangle. */
  vertices: whole(LIMITS.vertices),
  triangles: whole(LIMITS.triangles),
});
export type DrawFacts = v.InferOutput<typeof drawSchema>;

const ENGINE_MARKS = ['three', 'babylon', 'playcanvas', 'cesium'] as const;

export const surveySchema = v.object({
  engine: v.optional(v.picklist(ENGINE_MARKS)),
  /** The depth-tested draws of the passes that reach the canvas. */
  draws: v.pipe(v.array(drawSchema), v.maxLength(LIMITS.objects)),
});
export type Survey = v.InferOutput<typeof surveySchema>;

/** A draw with its geometry, in clip space. */
export interface RecordedDraw extends DrawFacts {
  clip: Float32Array;
  indices: Uint32Array;
}

/** An answer's bytes are fetched after it, a part at a time. */
export const answerSchema = v.object({ json: v.string(), bytes: whole(LIMITS.fileBytes) });
export type Answer = v.InferOutput<typeof answerSchema>;

/** One draw to replay alone, in a box of its viewport. The box and the pixels count from the top left. */
export interface Solo {
  number: number;
  box: PixelBox;
  /** Runs of pixels whose colours are wanted: a first pixel and a length for each. */
  runs?: number[];
}

/** What the recorder does for Node. */
export interface Recorder {
  status(): Status;
  /** Keeps each canvas's last frame, and holds the page's animation. Returns the number of canvases. */
  hold(): number;
  release(): void;
  survey(canvas: number): Answer;
  /** For each box, rows from the top: the depth of the nearest fragment that is kept, or -n for n pixels with none. */
  depths(canvas: number, solos: Solo[]): Answer;
  /** For each pixel: the least and the greatest colour of the nearest fragments. */
  colors(canvas: number, solos: Solo[], width: number): Answer;
  /** The viewport of a draw once that draw is done, in rows from the bottom. */
  picture(canvas: number, number: number): Answer;
  /** Part of the last answer's bytes, in base64. */
  read(from: number, length: number): string;
}
