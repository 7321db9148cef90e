// Questions to the recorder in a page, with their answers checked.

import * as v from 'valibot';
import { attempt, ZFightError } from '../errors.js';
import { bytesOfBase64, sumOf } from '../lists.js';
import { answerSchema, type RecordedDraw, type Recorder, type Survey, surveySchema } from './protocol.js';

/** Calls a method of the recorder. It gives undefined where a page has none. */
export type Call = <Name extends keyof Recorder>(name: Name, ...args: Parameters<Recorder[Name]>) => Promise<unknown>;

const PART_BYTES = 12 << 20;

export function garbled(): never {
  throw new ZFightError(
    "the recorder's answer makes no sense. Does the page replace WebGL's or JavaScript's own methods?",
  );
}

export function checked<Schema extends v.GenericSchema>(schema: Schema, value: unknown): v.InferOutput<Schema> {
  const result = v.safeParse(schema, value, { abortEarly: true });
  return result.success ? result.output : garbled();
}

/** Fetches the bytes that go with an answer. */
export async function received(call: Call, answer: Promise<unknown>): Promise<{ json: unknown; bytes: ArrayBuffer }> {
  const { json, bytes: length } = checked(answerSchema, await answer);
  const bytes = new Uint8Array(length);
  for (let from = 0; from < length; from += PART_BYTES) {
    const base64 = checked(v.string(), await call('read', from, PART_BYTES));
    const part = attempt(() => bytesOfBase64(base64));
    if (part?.length !== Math.min(PART_BYTES, length - from)) garbled();
    bytes.set(part, from);
  }
  if (length % 4 !== 0) garbled();
  return attempt(() => ({ json: JSON.parse(json), bytes: bytes.buffer })) ?? garbled();
}

export async function surveyOf(
  call: Call,
  canvas: number,
): Promise<{ engine: Survey['engine']; draws: RecordedDraw[] }> {
  const { json, bytes } = await received(call, call('survey', canvas));
  const { engine, draws } = checked(surveySchema, json);
  if (sumOf(draws, (draw) => 16 * draw.vertices + 12 * draw.triangles) !== bytes.byteLength) garbled();
  let at = 0;
  const withGeometry = (draw: Survey['draws'][number]): RecordedDraw => {
    const clip = new Float32Array(bytes, at, 4 * draw.vertices);
    const indices = new Uint32Array(bytes, at + clip.byteLength, 3 * draw.triangles);
    at += clip.byteLength + indices.byteLength;
    return indices.some((index) => index >= draw.vertices) ? garbled() : { ...draw, clip, indices };
  };
  return { engine, draws: draws.map(withGeometry) };
}
