import type { Mesh } from '../../scene/model.js';
import { FRACTION_BITS, ONE_PIXEL, OUTSIDE, VERTEX_WORDS } from './constants.js';
import type { Draw } from './draw.js';
import { type ClipVolume, type Job, mappedDepth } from './job.js';
import type { Store } from './layout.js';
import * as PAST from './outcodes.js';
import type { LightMatrix } from './placement.js';

// A vertex in clip space is four numbers in a Float64Array: x, y, z and its distance.

const { fround } = Math;

function round(float64: boolean, value: number): number {
  return float64 ? value : fround(value);
}

/** One row of a matrix times a point, summed from left to right, with every entry, product and sum rounded. */
function rowTimes(float64: boolean, m: LightMatrix, row: number, x: number, y: number, z: number): number {
  if (float64) return m[row] * x + m[4 + row] * y + m[8 + row] * z + m[12 + row];
  const xy = fround(fround(fround(m[row]) * x) + fround(fround(m[4 + row]) * y));
  return fround(fround(xy + fround(fround(m[8 + row]) * z)) + fround(m[12 + row]));
}

function applyMatrix(float64: boolean, m: LightMatrix, vertex: Float64Array, at: number): void {
  const x = vertex[at];
  const y = vertex[at + 1];
  const z = vertex[at + 2];
  for (let row = 0; row < 4; row++) vertex[at + row] = rowTimes(float64, m, row, x, y, z);
}

/** The vertex shader: writes a mesh's vertex to `clip` at `at`. */
export function toClipSpace(
  job: Job,
  draw: Draw,
  positions: Mesh['positions'],
  vertex: number,
  clip: Float64Array,
  at: number,
): void {
  const { float64 } = job;
  for (let axis = 0; axis < 3; axis++) clip[at + axis] = round(float64, positions[3 * vertex + axis]);
  applyMatrix(float64, draw.first, clip, at);
  applyMatrix(float64, draw.second, clip, at);
  if (job.vertexCurve === undefined) return;
  const distance = clip[at + 3];
  const depth = mappedDepth(job, job.vertexCurve, distance);
  const zOverW = round(float64, job.settings.clipRange === '-1..1' ? 2 * depth - 1 : depth);
  clip[at + 2] = job.view.orthographic ? zOverW : round(float64, zOverW * distance);
}

/** The planes that a clip-space vertex is outside. Written so that NaN is outside them all. */
export function outcodeOf(volume: ClipVolume, clip: Float64Array, at: number): number {
  const x = clip[at];
  const y = clip[at + 1];
  const distance = clip[at + 3];
  const w = volume.orthographic ? 1 : distance;
  const limitX = volume.guardX * w;
  const limitY = volume.guardY * w;
  return (
    (distance >= volume.near ? 0 : PAST.NEAR) |
    ((volume.openFar ? distance < volume.far : distance <= volume.far) ? 0 : PAST.FAR) |
    (x >= -limitX ? 0 : PAST.LEFT) |
    (x <= limitX ? 0 : PAST.RIGHT) |
    (y >= -limitY ? 0 : PAST.BOTTOM) |
    (y <= limitY ? 0 : PAST.TOP)
  );
}

/** To 24.8 fixed point, through the nearest even multiple of 2^-bits. */
function snap(pixels: number, bits: number): number {
  const magic = 0x18000000000000;
  return (pixels * (1 << bits) + magic - magic) << (FRACTION_BITS - bits);
}

/** Divides a clip-space vertex by w, maps it to the image, snaps it and stores it as vertex `target`. */
export function project(store: Store, job: Job, draw: Draw, clip: Float64Array, at: number, target: number): void {
  const { float64, view } = job;
  const distance = clip[at + 3];
  const w = view.orthographic ? 1 : distance;
  const halfWidth = view.width / 2;
  const halfHeight = view.height / 2;
  const x = round(float64, round(float64, round(float64, clip[at] / w) * halfWidth) + halfWidth);
  const y = round(float64, round(float64, round(float64, clip[at + 1] / w) * -halfHeight) + halfHeight);
  const inverseW = round(float64, 1 / w);
  let key: number;
  if (job.pixelCurve !== undefined) {
    key = view.orthographic ? round(float64, distance) : -inverseW;
  } else {
    const scaled = round(float64, round(float64, clip[at + 2] / w) * draw.windowScale);
    key = job.direction * round(float64, scaled + draw.windowBias);
  }

  const word = VERTEX_WORDS * target;
  store.vertexInts[word] = snap(x, job.settings.subpixelBits);
  store.vertexInts[word + 1] = snap(y, job.settings.subpixelBits);
  store.vertexFloats[word + 2] = key;
  store.vertexFloats[word + 3] = inverseW;
  if (float64) {
    store.float64Vertices[3 * target] = ONE_PIXEL * x;
    store.float64Vertices[3 * target + 1] = ONE_PIXEL * y;
    store.float64Vertices[3 * target + 2] = key;
  }
}

const clip = new Float64Array(4);

export function transformVertices(
  store: Store,
  job: Job,
  draw: Draw,
  positions: Mesh['positions'],
  firstVertex: number,
): void {
  const count = positions.length / 3;
  for (let vertex = 0; vertex < count; vertex++) {
    toClipSpace(job, draw, positions, vertex, clip, 0);
    const outcode = outcodeOf(job.volume, clip, 0);
    if (outcode === 0) {
      project(store, job, draw, clip, 0, firstVertex + vertex);
    } else {
      store.vertexInts[VERTEX_WORDS * (firstVertex + vertex)] = OUTSIDE;
      store.vertexInts[VERTEX_WORDS * (firstVertex + vertex) + 1] = outcode;
    }
  }
}
